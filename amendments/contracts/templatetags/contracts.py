from collections import defaultdict
from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms, template
from django.http import HttpRequest
from django.utils.formats import date_format, get_format
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from amendments.contracts.impact import TROUBLE
from amendments.contracts.listing import contracts_on
from amendments.contracts.troubles import dates_out_of_range, troubles_on
from amendments.corporate_actions.models import Adjustment, CorporateAction
from amendments.market_data.models import Price
from products import clock
from products.attributes import Values, plain
from products.contract_fields import contract_name
from products.contracts.calendars import Calendars
from products.contracts.dating import Datings
from products.contracts.hours import Timetables
from products.contracts.in_words import statements
from products.contracts.listing import DECIDED, Contract
from products.contracts.parameters import strike_grid
from products.declarations import CONTRACT_DATES, FAMILY, HOURS, PRODUCT
from products.fields import validate_positive
from products.inputs import FigureInput
from products.languages import text_in
from products.rules.calendar import WEEKEND
from products.rules.expiries import AMENDED, BY_HAND, DIVIDEND
from products.rules.figures import RuleError
from products.snapshot import Snapshot

register = template.Library()
_REASONS = {
    WEEKEND: _("Weekend"),
    DIVIDEND: _("A dividend bars exercise"),
    DECIDED: _("Corporate action"),
    AMENDED: _("Amendment"),
    BY_HAND: _("Set by hand"),
}
_CHANGES = {
    "added": _("Listed"),
    "ended": _("Ended"),
    "redated": _("Last trading day"),
    "final": _("Final settlement day"),
    "notice": _("First notice day"),
    "settlement": _("Payment or delivery day"),
}
_ALREADY_ENDED = _(
    "Trading has already ended when this takes effect. The contracts settle from that last day."
)


class ReferencePrice(forms.Form):
    price = FigureInput(label=_("Reference price"), max_digits=12, validators=[validate_positive])


@register.filter
def shift_reason(reason: str) -> Any:
    return _REASONS.get(reason, reason)


@register.filter
def figure(value: Decimal | str | None) -> str:
    """A stored figure with the reader's decimal sign; text keeps the decimals it was rounded to."""
    return "" if value is None else str(plain(value)).replace(".", get_format("DECIMAL_SEPARATOR"))


@register.filter
def money(value: Decimal | None) -> str:
    """With at least two decimals."""
    if value is not None and value == round(value, 2):
        return figure(f"{value:.2f}")
    return figure(value)


@register.simple_tag
def with_family_names(
    impact: list[dict[str, Any]], day: date, drafted: Snapshot | None = None
) -> list[tuple[dict[str, Any], str]]:
    """`drafted` is the rulebook with a draft, which may bring the family itself."""
    names = FAMILY.titles((drafted or Snapshot(day)).records(FAMILY))
    return [(group, names.get(group["family"], group["family"])) for group in impact]


@register.filter
def before_and_after(pair: list[Any]) -> str:
    old, new = map(figure, pair)
    if old == new or not new:
        return old
    if not old:
        return format_html("<ins>{}</ins>", new)
    return format_html('<span class="nowrap"><del>{}</del><ins>{}</ins></span>', old, new)


@register.filter
def month_name(month: str) -> str:
    return contract_name(month)


@register.filter
def effect_lines(effects: list[list[str]], day: date | None = None) -> list[dict[str, Any]]:
    """Contracts listed or ended share a line; every other effect has its own, with old and new."""
    lines: dict[Any, dict[str, Any]] = {}
    for change, about, old, new in effects:
        if change in ("added", "ended"):
            line = lines.setdefault(change, {"label": _CHANGES[change], "change": change, "months": []})
            line["months"].append(month_name(about))
        elif change == TROUBLE:
            lines[change] = {"label": _("Contracts cannot be computed"), "note": new}
        elif change in _CHANGES:
            is_past = change == "redated" and day and date.fromisoformat(new) < day
            old, new = (each and date_format(date.fromisoformat(each)) for each in (old, new))
            lines[change, about] = {
                "label": f"{_CHANGES[change]}, {month_name(about)}",
                "old": old,
                "new": new,
                "note": _ALREADY_ENDED if is_past else "",
            }
        else:
            attribute = (HOURS if change == "hours" else PRODUCT).attributes[about]
            lines[change, about] = {
                "label": attribute.label,
                "old": attribute.show(old),
                "new": attribute.show(new),
            }
    return list(lines.values())


@register.filter
def contracts_counted(impact: list[dict[str, Any]], change: str) -> int:
    count = 0
    for group in impact:
        changes = [effect[0] for effect in group["effects"]]
        count += len(group["products"]) * changes.count(change)
    return count


@register.filter
def troubles_among(impact: list[dict[str, Any]]) -> dict[str, str]:
    troubles: dict[str, str] = {}
    for group in impact:
        for change, _about, _old, cause in group["effects"]:
            if change == TROUBLE:
                troubles |= {f"{group['family']}:{each}": cause for each in group["products"]}
    return troubles


@register.filter
def by_cause(troubles: Mapping[str, str]) -> list[tuple[str, list[tuple[str, str]]]]:
    """Each cause with the keys and IDs of its products."""
    products = defaultdict(list)
    for key, cause in sorted(troubles.items()):
        products[cause].append((key, key.partition(":")[2]))
    return list(products.items())


@register.inclusion_tag("contracts/troubles.html")
def data_to_mend() -> dict[str, Any]:
    troubles, misdated = troubles_on(clock.today()), dates_out_of_range(clock.today())
    causes = set(troubles.values())
    return {"troubles": troubles, "misdated": [each for each in misdated if each not in causes]}


@register.simple_tag
def product_trading(request: HttpRequest, snapshot: Snapshot, key: str, product: Values) -> dict[str, Any]:
    try:
        contracts, trouble = contracts_on(snapshot, [key])[key], ""
        trading = tuple(each for each in contracts if each.expiry.last_trading_day >= snapshot.on)
        strikes = _strikes(request, snapshot, product, trading)
    except RuleError as error:
        contracts, trading, strikes, trouble = (), (), None, str(error)
    timetable = Timetables(snapshot).of(product)
    adjustments = list(Adjustment.objects.filter(product=key).defer("steps", "contracts"))
    actions = {
        row.key: row for row in CorporateAction.objects.filter(key__in=[each.action for each in adjustments])
    }
    family, by_hand = snapshot.records(FAMILY)[product["family"]], snapshot.records(CONTRACT_DATES).values()
    return {
        "family": family,
        "contracts": [
            (each, timetable.close(each.expiry.month, each.expiry.last_trading_day)) for each in contracts
        ],
        "columns": optional_columns(contracts),
        "notes": {
            each["contract"]: text_in(each, "note") for each in by_hand if PRODUCT.key_for(each) == key
        },
        "statements": statements(Datings(snapshot), product),
        "next": min((each.expiry for each in trading), key=lambda each: each.last_trading_day, default=None),
        "zone": timetable.own_zone,
        "strikes": strikes,
        "trouble": trouble,
        "adjustments": [(each, actions[each.action]) for each in adjustments],
    }


def optional_columns(contracts: tuple[Contract, ...]) -> dict[str, bool]:
    """The days that need a column only where they say something."""
    expiries = [each.expiry for each in contracts]
    settles_later = any(each.final_settlement_day != each.last_trading_day for each in expiries)
    return {
        "first_notice": any(each.first_notice_day for each in expiries),
        "final_settlement": settles_later,
    }


@register.filter
def note_on(notes: Mapping[str, str], contract: str) -> str:
    return notes.get(contract, "")


def _strikes(
    request: HttpRequest, snapshot: Snapshot, product: Values, contracts: tuple[Contract, ...]
) -> dict[str, Any] | None:
    if (found := strike_grid(snapshot, product["family"])) is None:
        return None
    grid, low = found
    closes = Price.objects.filter(code=product["underlying"], basis=Price.Basis.CLOSE, day__lte=snapshot.on)
    price = request.GET.get("price") or plain(closes.values_list("price", flat=True).first())
    form = ReferencePrice({"price": price} if price else None)
    rows = []
    if form.is_valid():
        calendar = Calendars(snapshot).of(product)
        for contract in contracts:
            strikes = grid.strikes(form.cleaned_data["price"], snapshot.on, contract.expiry)
            takes_new_series = grid.takes_new_series(snapshot.on, contract.expiry, calendar)
            rows.append((contract.expiry.month, strikes, takes_new_series))
    return {"form": form, "rows": rows, "low": low}
