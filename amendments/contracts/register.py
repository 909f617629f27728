"""Keeping the register of listed contracts."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from datetime import date
from itertools import chain

from django.contrib.auth.models import User
from simple_history.utils import bulk_create_with_history, bulk_update_with_history

from amendments.contracts.impact import TROUBLE, Effect
from amendments.contracts.listing import contracts_on
from amendments.contracts.models import ListedContract
from amendments.jobs.registry import Line
from amendments.models import Job
from products import clock
from products.attributes import plain
from products.contracts.listing import Contract, Listed
from products.rules.expiries import Expiry
from products.rules.periods import in_order
from products.snapshot import Snapshot

DAILY = "daily"
CONTRACTS = Line("contracts", failure_blocks=True)  # each day builds on the one before
_DAYS = ("last_trading_day", "final_settlement_day", "first_notice_day", "settlement_day")
_FACTS = (*_DAYS, "size", "version")


def bring_up_to_date(day: date, keys: Collection[str], user: User | None, why: str) -> None:
    """For some products only. The register begins with the first daily run, and never goes back in time."""
    last = Job.objects.filter(task=DAILY, state=Job.State.DONE).order_by("key").last()
    if last and keys:
        latest = max(day, date.fromisoformat(last.key))
        enter(latest, contracts_on(Snapshot(latest), keys), keys, user, why)
        if day < latest:
            _redate_retired(day, keys, user, why)


def _redate_retired(since: date, keys: Collection[str], user: User | None, why: str) -> None:
    """A change approved after its date may have moved the last day of a contract retired meanwhile."""
    listed, moved = contracts_on(Snapshot(since), keys), []
    for row in ListedContract.objects.filter(product__in=keys, retired_on__gt=since):
        for expiry, _size, _version in listed.get(row.product, ()):
            days = dict(zip(_DAYS, _days_of(expiry), strict=True))
            if expiry.month == row.month and not days.items() <= vars(row).items():
                vars(row).update(days)
                moved.append(row)
    learned = {"default_user": user, "default_change_reason": why, "default_date": clock.now()}
    bulk_update_with_history(moved, ListedContract, _DAYS, 500, **learned)


def _days_of(expiry: Expiry) -> tuple[date | None, ...]:
    final = None if expiry.final_settlement_day == expiry.last_trading_day else expiry.final_settlement_day
    return expiry.last_trading_day, final, expiry.first_notice_day, expiry.settlement_day


def enter(
    day: date,
    listed: Mapping[str, tuple[Contract, ...]],
    keys: Collection[str] | None,
    user: User | None,
    why: str,
) -> dict[str, list[Effect]]:
    """Make the register agree with `listed`, for `keys` or for all. Returns what that changed.

    A product whose contracts cannot be computed keeps those it has.
    """
    troubles = listed.troubles if isinstance(listed, Listed) else {}
    rows = ListedContract.objects.filter(retired_on=None)
    rows = rows if keys is None else rows.filter(product__in=keys)
    stored = {row[1:3]: (row[0], row[3:]) for row in rows.values_list("pk", "product", "month", *_FACTS)}
    effects, added, updates = defaultdict(list), [], defaultdict(list)
    for key, contracts in listed.items():
        for expiry, size, version in contracts:
            facts = *_days_of(expiry), plain(size) or "", version
            pk, known = stored.pop((key, expiry.month), (None, None))
            if known is None:
                added.append(
                    ListedContract(
                        product=key,
                        month=expiry.month,
                        listed_on=day,
                        **dict(zip(_FACTS, facts, strict=True)),
                    )
                )
                effects[key].append(Effect("added", expiry.month, new=plain(facts[0])))
            elif known != facts:
                updates[tuple(zip(_FACTS, facts, strict=True))].append(pk)
                if known[0] != facts[0]:
                    effects[key].append(Effect("redated", expiry.month, plain(known[0]), plain(facts[0])))
    for key, month in sorted(stored, key=lambda each: (each[0], in_order(each[1]))):
        pk, known = stored[key, month]
        if key not in troubles:
            updates[("retired_on", day),].append(pk)
            effects[key].append(Effect("ended", month, plain(known[0])))
    for key, cause in troubles.items():
        effects[key].append(Effect(TROUBLE, "", new=cause))
    for values, pks in updates.items():
        ListedContract.objects.filter(pk__in=pks).update(**dict(values))
    learned = {
        "batch_size": 500,
        "default_user": user,
        "default_change_reason": why,
        "default_date": clock.now(),
    }
    updated = ListedContract.objects.in_bulk(list(chain(*updates.values()))).values()
    ListedContract.history.bulk_history_create(updated, update=True, **learned)
    bulk_create_with_history(added, ListedContract, **learned)
    return effects
