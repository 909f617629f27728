from typing import Any

from django import template
from django.utils.translation import gettext as _

from products.attributes import Values, plain
from products.contract_fields import contract_name
from products.contracts.captions import which_days
from products.contracts.hours import HoursIndex, Timetables, hours_in, zone_of
from products.contracts.prices import point_value_of, quotation_of
from products.declarations import HOURS, PRODUCT
from products.rules.expiries import Expiry
from products.rules.hours import Day
from products.rules.sessions import DAY, HOUR, written
from products.snapshot import Snapshot

register = template.Library()


@register.inclusion_tag("trading_hours/day.html", takes_context=True)
def product_day(context: Any, snapshot: Snapshot, product: Values, expiry: Expiry | None) -> dict[str, Any]:
    """The ordinary day, an early close on the day shown, and the last day of the next contract to end."""
    timetable = Timetables(snapshot).of(product)
    path = f"products/{PRODUCT.key_for(product)}"
    if not timetable.hours:
        return {"lacks_hours": True}
    days = [(_("Ordinary day"), timetable.hours.day(), "")]
    if (shortened := timetable.phases(snapshot.on)) != timetable.hours.day():
        days.append((_("This day closes early"), shortened, ""))
    if expiry and not product["last_day_event"]:
        contract, ends = expiry.month, expiry.last_trading_day
        label = _("Last trading day of %(month)s") % {"month": contract_name(contract)}
        if timetable.calendar.early_close(ends):
            label += f" ({_('early close')})"
        days.append((label, timetable.phases(ends, contract), timetable.hours.exercise_until))
    return _drawn(context, days, timetable.zone, path)


@register.inclusion_tag("trading_hours/day.html", takes_context=True)
def group_day(context: Any, snapshot: Snapshot, group: Values) -> dict[str, Any]:
    index = HoursIndex(snapshot)
    if not (key := index.key_for(group["family"], group["code"])):
        return {}
    days = [(_("Ordinary day"), hours_in(index.rows[key]).day(), "")]
    return _drawn(context, days, zone_of(snapshot, group), f"groups/{group['code']}")


def _drawn(context: Any, days: list[tuple[str, Day, str]], zone: str, path: str) -> dict[str, Any]:
    sessions = [each for _label, day, _exercise in days for own in day.values() for each in own]
    first = min(each.start for each in sessions) // HOUR * HOUR
    last = (max(each.end for each in sessions) // HOUR + 1) * HOUR

    def percent(span: int) -> str:
        return f"{100 * span / (last - first):.2f}%"

    def phases(day: Day) -> list[dict[str, Any]]:
        return [
            {
                "name": name,
                "label": HOURS.attributes[name].label,
                "period": written(own),
                "days": which_days(own),
                "bars": [(percent(start - first), percent(end - start)) for start, end in own],
            }
            for name, own in day.items()
            if own
        ]

    return {
        "marks": [(f"{at % DAY // HOUR:02}", percent(at - first)) for at in range(first, last, HOUR)],
        "days": [(label, phases(day), exercise) for label, day, exercise in days],
        "zone": zone,
        "path": path,
        "drafts": context["own_drafts"],
        "roles": context["roles"],
    }


@register.inclusion_tag("trading_hours/quotation.html")
def product_quotation(snapshot: Snapshot, product: Values) -> dict[str, Any]:
    quotation, tick = quotation_of(snapshot, product), PRODUCT.attributes["tick"]
    if not product["tick"] or not point_value_of(product, quotation):
        return {"quotation": quotation}
    worth = tick.field.to_python(product["tick"]) * point_value_of(product, quotation)
    money = f"{worth:.2f}" if worth == round(worth, 2) else plain(worth)
    return {
        "quotation": quotation,
        "tick": quotation.price(tick.show(product["tick"])),
        "worth": f"{product['currency']} {tick.show(money)}",
    }


@register.simple_tag
def price_unit(snapshot: Snapshot, product: Values) -> str:
    return quotation_of(snapshot, product).words
