"""Recomputing on an amendment's effective date, rolling contracts each day, and freezing prices."""

from datetime import date, datetime, timedelta

from django.utils.translation import gettext_lazy as _

from amendments.contracts.expired import DividendContract, expired_contracts
from amendments.contracts.impact import Effect, affected_products, grouped, impact_of
from amendments.contracts.listing import contracts_on
from amendments.contracts.register import CONTRACTS, DAILY, bring_up_to_date, enter
from amendments.contracts.settling import PriceOpen, contracts_to_freeze, freeze
from amendments.jobs.queue import schedule
from amendments.jobs.registry import Run, Wait, planner, task
from amendments.log import log
from amendments.models import Job
from amendments.roles import Role
from amendments.timeline.standing import standing
from amendments.workflow.notify import notify_role
from products import clock
from products.contracts.calendars import Calendars
from products.contracts.hours import Timetables
from products.declarations import PRODUCT
from products.rules.prices import Quotation
from products.snapshot import Snapshot

SETTLE = "settle"
_BATCH = 500


@task("recompute", _("Amendment takes effect"), line=CONTRACTS)
def recompute(run: Run) -> None:
    amendment = run.job.amendment
    assert amendment is not None
    comparison = standing(amendment)
    keys = affected_products(comparison)
    impact: dict[str, list[Effect]] = {}
    for start in range(0, len(keys), _BATCH):
        impact |= impact_of(comparison, keys[start : start + _BATCH])
        run.progress(start + _BATCH, len(keys) + _BATCH)
    with run.finishing() as result:
        bring_up_to_date(amendment.effective, keys, run.job.user, amendment.reference)
        result.update(recomputed=len(keys), impact=grouped(impact))


@task("relist", _("Amendment is taken back"), line=CONTRACTS)
def relist(run: Run) -> None:
    """The register may hold what an amendment did that was in force until it went back to draft."""
    keys = run.job.arguments["products"]
    with run.finishing() as result:
        bring_up_to_date(date.fromisoformat(run.job.arguments["day"]), keys, run.job.user, run.job.key)
        result.update(recomputed=len(keys))


@task(DAILY, _("Daily listing"), line=CONTRACTS)
def roll(run: Run) -> None:
    day = date.fromisoformat(run.job.key)
    listed = contracts_on(Snapshot(day))
    run.progress(1, 2)
    with run.finishing() as result:
        result.update(
            recomputed=len(listed), impact=grouped(enter(day, listed, None, None, f"daily listing {day}"))
        )


@planner
def plan_daily_listing() -> None:
    """One run for every day of trading since the last, so that it catches up after downtime."""
    today, last = clock.today(), Job.objects.filter(task=DAILY).order_by("key").last()
    if last:
        since = date.fromisoformat(last.key)
        days = [since + timedelta(offset) for offset in range(1, (today - since).days + 1)]
        days = [day for day in days if _anything_trades(day)]
    else:
        days = [today] if PRODUCT.in_force(today).exists() else []
    for day in days:
        schedule(DAILY, str(day), user=None, due=clock.moment(day), subject=str(day))


def _anything_trades(day: date) -> bool:
    """A product on another calendar lists and ends contracts while the exchange's own is closed."""
    snapshot = Snapshot(day)
    calendars = Calendars(snapshot)
    if calendars.exchange.is_open(day):
        return True
    return any(calendars.of(product).is_open(day) for product in snapshot.records(PRODUCT).values())


@task(SETTLE, _("Final settlement price"), line=CONTRACTS)
def settle(run: Run) -> None:
    job = run.job
    contract = expired_contracts().get(job.arguments["product"], {}).get(job.arguments["month"])
    try:
        with run.finishing() as result:
            if contract and _job_key(contract) == job.key:
                frozen = freeze(contract)
                result.update(price=Quotation(frozen.currency, frozen.price_unit).price(frozen.price))
            else:
                result.update(outcome="Nothing frozen: the contract no longer ends on this day.")
    except PriceOpen as lack:
        if job.error != str(lack):
            notify_role(log(None, "settlement.alarm", job.subject, reason=str(lack)), Role.EDITOR)
        raise Wait(str(lack)) from None


@planner
def plan_final_settlements() -> None:
    """Each is due on its own day, however long ago, and so runs after the adjustments of its period."""
    contracts = contracts_to_freeze()
    if not contracts:
        return
    jobs = Job.objects.filter(task=SETTLE)
    states = dict(jobs.values_list("key", "state"))
    for contract in contracts:
        key = _job_key(contract)
        if key not in states:
            arguments = {"product": contract.key, "month": contract.expiry.month}
            due = _end_of_trading(contract)
            schedule(SETTLE, key, user=None, due=due, subject=str(contract), arguments=arguments)
        elif states[key] == Job.State.DONE:  # when it ran, the contract was not to be found
            jobs.filter(key=key, result__has_key="outcome").update(state=Job.State.DUE)


def _job_key(contract: DividendContract) -> str:
    return f"{contract.key}:{contract.expiry.month}:{contract.expiry.final_settlement_day}"


def _end_of_trading(contract: DividendContract) -> datetime:
    timetable, day = (
        Timetables(Snapshot(contract.ruled_on)).of(contract.product),
        contract.expiry.final_settlement_day,
    )
    # None for an event, or if the product has no hours.
    return timetable.trading_ends(contract.expiry.month, day) or clock.moment(day)
