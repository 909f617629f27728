from calendar import Calendar as MonthGrid
from datetime import date

from dateutil.relativedelta import relativedelta
from django.contrib import messages
from django.core.exceptions import BadRequest
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from amendments.contracts.by_hand import drafts_that_set, drafts_to_offer, set_dates
from amendments.contracts.calendar import as_csv, as_icalendar, expiring_in, troubles_in
from amendments.contracts.expired import dividend_contract, dividend_futures, expired_contracts
from amendments.contracts.first_notices import first_notices_in
from amendments.contracts.forms import ContractDatesForm, RestatementForm
from amendments.contracts.impact import affected_products, grouped, impact_of
from amendments.contracts.listing import contracts_on
from amendments.contracts.models import FinalSettlement
from amendments.contracts.settling import changed_its_dividends, differs, restate
from amendments.contracts.valuation import value
from amendments.corporate_actions.declarations import ACTION
from amendments.corporate_actions.showing import show_action
from amendments.imports.tables.writing import download
from amendments.models import Job
from amendments.roles import STAFF, Role, allow, has_role
from amendments.timeline.standing import standing, standing_of
from amendments.web import Records, Request, amendment_for, if_unchanged, reported, viewed_date
from products.contracts.calendars import Calendars, exchange_calendar
from products.declarations import CONTRACT_DATES, FAMILY, PRODUCT
from products.folding import alphabetical
from products.inputs import parse_month
from products.rules.periods import in_order, is_contract
from products.snapshot import Snapshot


@allow(*STAFF)
def impact(request: Request, reference: str) -> HttpResponse:
    amendment = amendment_for(request, reference)
    job = amendment.jobs.filter(task="recompute").exclude(state=Job.State.CANCELLED).first()
    if job and job.state == Job.State.DONE:
        comparison = standing_of(amendment, amendment.changes.filter(kind_name=ACTION.name))
        result = job.result
    else:
        comparison = standing(amendment)
        keys = affected_products(comparison)
        result = {"recomputed": len(keys), "impact": grouped(impact_of(comparison, keys))}
    actions = [
        (each, show_action(key, each.new, comparison.after))
        for key, each in comparison.of(ACTION).items()
        if each.new
    ]
    context = {
        "amendment": amendment,
        "tab": "impact",
        "job": job,
        "result": result,
        "actions": actions,
        "drafted": comparison.after,
    }
    return render(request, "contracts/impact.html", context)


@allow(*STAFF)
def expiry_calendar(request: Request, ending: str = "") -> HttpResponse:
    first, family = _month(request), request.GET.get("family", "")
    expiring, troubles = expiring_in(first, family), troubles_in(first, family)
    notices = first_notices_in(first, family)
    if ending:
        if ending == "ics":
            content = as_icalendar(expiring, request.get_host(), troubles, notices)
        else:
            content = as_csv(expiring, troubles, notices)
        return download(content, f"expiries-{first:%Y-%m}.{ending}")
    snapshot = Snapshot(first + relativedelta(day=31))
    calendar = exchange_calendar(snapshot)
    weeks = [
        [(day, calendar.closed_for(day), [each for each in expiring if each.day == day]) for day in week]
        for week in MonthGrid().monthdatescalendar(first.year, first.month)
    ]
    families = FAMILY.titles(snapshot.records(FAMILY))
    context = {
        "first": first,
        "months": [first + relativedelta(months=step) for step in (-1, 1)],
        "weeks": weeks,
        "expiring": expiring,
        "notices": notices,
        "troubles": troubles,
        "family": family,
        "families": sorted(families.items(), key=lambda family: alphabetical(family[1])),
    }
    return render(request, "contracts/calendar.html", context)


def _month(request: Request) -> date:
    if not (month := request.GET.get("month")):
        return viewed_date(request).replace(day=1)
    try:
        return parse_month(month)
    except ValueError as error:
        raise BadRequest(str(error)) from None


@allow(Role.EDITOR)
def set_contract_dates(request: Request, key: str, contract: str) -> HttpResponse:
    snapshot = Snapshot(viewed_date(request))
    product = snapshot.get(PRODUCT, key)
    if not (product and is_contract(contract)):
        raise Http404
    named = {"family": product["family"], "product_id": product["product_id"], "contract": contract}
    record_key = CONTRACT_DATES.key_for(named)
    drafts = drafts_to_offer(request.user, record_key)
    form = ContractDatesForm(request.POST or None, named=named, snapshot=snapshot, drafts=drafts)
    if form.is_valid():
        draft = form.cleaned_data["draft"]
        with reported(form), if_unchanged(request, Records(draft, CONTRACT_DATES, [record_key])):
            amendment = set_dates(request.user, form.typed, draft or form.cleaned_data["effective"])
            messages.success(
                request, _("Saved in the draft: %(title)s") % {"title": CONTRACT_DATES.title(named)}
            )
            return redirect(amendment)
    context = {
        "key": key,
        "record_key": record_key,
        "product": product,
        "title": CONTRACT_DATES.title(named),
        "form": form,
        "drafts": drafts_that_set(request.user, record_key),
    }
    return render(request, "contracts/set_dates.html", context)


@allow(*STAFF)
def final_settlement(request: Request, key: str) -> HttpResponse:
    """Of the dividend future's contract for `?month=`, or of the next one to expire."""
    return _settlement_page(request, key, request.GET.get("month", ""))


@allow(Role.APPROVER)
@require_POST
def restate_price(request: Request, key: str) -> HttpResponse:
    form = RestatementForm(request.POST)
    if form.is_valid():
        with reported(form):
            restated = restate(request.user, key, **form.cleaned_data)
            messages.success(request, _("The price is restated."))
            return redirect(restated)
    return _settlement_page(request, key, form.cleaned_data.get("month", ""), form)


def _settlement_page(
    request: Request, key: str, month: str, sent: RestatementForm | None = None
) -> HttpResponse:
    if key not in dividend_futures():
        raise Http404
    snapshot = Snapshot(viewed_date(request))
    listed, expired = contracts_on(snapshot, [key]), expired_contracts().get(key, {})
    product, calendars = snapshot.get(PRODUCT, key), Calendars(snapshot)
    trading = {}
    if product:
        for expiry, _size, _version in listed.get(key, ()):
            trading[expiry.month] = dividend_contract(key, product, expiry, snapshot.on, calendars)
    on_record = list(FinalSettlement.objects.filter(product=key).select_related("by"))
    in_force = {each.month: each for each in on_record}
    past = sorted({*expired, *in_force}, key=in_order, reverse=True)
    month = month or next(iter([*trading, *past]), "")
    contract, frozen = expired.get(month) or trading.get(month), in_force.get(month)
    if not (contract or frozen or listed.troubles):
        raise Http404
    valuation = value(contract) if contract else None
    context = {
        "key": key,
        "product_id": key.partition(":")[2],
        "product": contract.product if contract else product,
        "month": month,
        "months": list(trading),
        "troubles": listed.troubles,
        "valuation": valuation,
        "has_expired": month in expired,
        "frozen": frozen,
        "on_record": [each for each in on_record if each.month == month],
        "expired": [(each, in_force.get(each)) for each in past],
        "refused": sent and sent.non_field_errors(),
    }
    if frozen and valuation and differs(frozen, valuation):
        context["differs"] = True
        if valuation.price and has_role(request.user, Role.APPROVER):
            context["form"] = _restatement_form(month, valuation.price, sent)
            context["is_own_change"] = changed_its_dividends(request.user, frozen)
    return render(request, "contracts/final_settlement.html", context)


def _restatement_form(month: str, price: str, sent: RestatementForm | None) -> RestatementForm:
    """With the reason as it was typed, and the price that the page now shows."""
    shown = {"month": month, "price": price}
    if sent:
        return RestatementForm(shown | {"reason": sent.data.get("reason", "")})
    return RestatementForm(initial=shown)
