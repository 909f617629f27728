"""What a table prints after a bare value: a tick's unit, the days of a period, and a time zone."""

from collections import defaultdict

from django.conf import settings
from django.utils.translation import gettext as _

from products.attributes import Values
from products.contracts.calendars import calendar_name
from products.contracts.hours import GROUPS, PRODUCTS, HoursIndex, hours_in, zone_of
from products.contracts.prices import quotation_of
from products.declarations import FAMILY, GROUP, HOURS, PRODUCT
from products.kinds import Kind
from products.rules.hours import PERIODS
from products.rules.sessions import DAY, Session
from products.snapshot import Snapshot
from products.zone_names import zone_name


def captioned(snapshot: Snapshot, kind: Kind, values: Values, field: str) -> str:
    """`snapshot.show`, with what a reader would otherwise take wrongly."""
    text, remarks = snapshot.show(kind, values, field), []
    if text and field == "tick" and kind == PRODUCT:
        quotation = quotation_of(snapshot, values)
        return text if quotation.is_plain else quotation.price(text)
    if text and field == "time_zone":
        return zone_name(text)
    if text and field == "calendars":
        return ", ".join(calendar_name(snapshot, code) for code in values[field])
    if text and field == "last_day_close" and kind == PRODUCT:
        remarks = [zone_name(zone) for zone in [zone_of(snapshot, values)] if zone != settings.TIME_ZONE]
    elif text and kind == HOURS and field in PERIODS:
        remarks = [which_days(hours_in(values).placed(field))]
        if field == "continuous":
            remarks.append(zones_of_row(snapshot, values))
    return f"{text} ({'; '.join(filter(None, remarks))})" if any(remarks) else text


def is_for_the_family(hours: Values) -> bool:
    return not (hours[GROUPS] or hours[PRODUCTS])


def whom_it_holds_for(snapshot: Snapshot, family: str) -> str:
    """For the family's own row of hours."""
    rows = snapshot.where(HOURS, "family", [family]).values()
    return _("All products") if all(map(is_for_the_family, rows)) else _("All other products")


def which_days(sessions: list[Session]) -> str:
    """Empty for what stays within the trading day's own date."""
    start, end = sessions[0].start, sessions[-1].end
    if start < 0:
        return _("from the day before") if end > 0 else _("on the day before")
    if end > DAY:
        return _("until the next day") if start < DAY else _("on the next day")
    return ""


def zones_of_row(snapshot: Snapshot, row: Values) -> str:
    """Empty where all that a row of hours covers keep the exchange's time."""
    codes = defaultdict(list)
    for code, record in _covered(snapshot, row).items():
        codes[zone_of(snapshot, record)].append(code)
    if len(codes) == 1:
        return "" if settings.TIME_ZONE in codes else zone_name(next(iter(codes)))
    parts = []
    for zone, named in codes.items():
        parts.append(f"{' '.join(named)}: {zone_name(zone)}" if all(named) else zone_name(zone))
    return "; ".join(parts)


def _covered(snapshot: Snapshot, row: Values) -> dict[str, Values]:
    """By code: what the row names, and whatever falls under it with a zone of its own. The family is ""."""
    family, groups = row["family"], snapshot.records(GROUP)
    found = {code: groups.get(code) for code in row[GROUPS]}
    found |= {code: snapshot.records(PRODUCT).get(f"{family}:{code}") for code in row[PRODUCTS]}
    whole_family = not found
    if whole_family:
        found[""] = snapshot.records(FAMILY).get(family)
    zoned_groups = [each for each in groups.values() if each["time_zone"] and each["family"] == family]
    zoned = [each for each in _with_a_zone(snapshot) if each["family"] == family]
    if zoned or zoned_groups:
        naming = HoursIndex(snapshot).naming
        for group in zoned_groups:
            if whole_family and (family, GROUPS, group["code"]) not in naming:
                found[group["code"]] = group
        for product in zoned:
            by_family = whole_family and (family, GROUPS, product["group"]) not in naming
            is_under_it = by_family or product["group"] in row[GROUPS]
            if is_under_it and (family, PRODUCTS, product["product_id"]) not in naming:
                found[product["product_id"]] = product
    return {code: record for code, record in found.items() if record}


def _with_a_zone(snapshot: Snapshot) -> list[Values]:
    stored = snapshot.stored(PRODUCT)
    zoned = stored.derived("zoned", lambda: {key: each for key, each in stored.items() if each["time_zone"]})
    return [each for each in (zoned | snapshot.laid_over(PRODUCT)).values() if each and each["time_zone"]]
