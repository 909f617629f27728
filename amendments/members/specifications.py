"""A product's specifications and hours in words, on one day."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from products.attributes import Values
from products.contracts.calendars import Calendars
from products.contracts.dating import Datings
from products.contracts.hours import HoursIndex, zone_of
from products.contracts.in_words import Statement, statements
from products.contracts.prices import quotation_of
from products.declarations import FAMILY, GROUP, HOURS, PRODUCT
from products.kinds import Kind
from products.own.attributes import NAMES_A_RECORD
from products.snapshot import Snapshot

_OF_PRODUCT = (
    *("name", "product_id", "family", "group", "underlying", "cash_market", "contract_size", "currency"),
    *("tick", "point_value", "tick_value", "tick_currency", "max_term", "dividend_bars_exercise"),
)
_OF_LAST_DAY = ("last_day_close", "last_day_event")
_OF_HOURS = (
    *("pre_trading", "continuous", "post_trading", "otc", "trading_until", "exercise_until"),
    *("last_day_post_trading", "last_day_otc", "exception_months", "exception_until", "footnote"),
)


def specifications(snapshot: Snapshot, product: Values) -> list[Statement]:
    """With the exchange's own fields, also those of its group and family."""
    family = snapshot.records(FAMILY).get(product["family"])
    group = snapshot.records(GROUP).get(product["group"])
    found = list(_filled_in(snapshot, PRODUCT, product, _OF_PRODUCT))
    if unit := quotation_of(snapshot, product).words:
        found.append(Statement(_("Prices in"), unit))
    if group:
        found += _filled_in(snapshot, GROUP, group, ("market",))
    if family:
        found += _filled_in(snapshot, FAMILY, family, ("settlement",))
    for kind, values in ((PRODUCT, product), (GROUP, group), (FAMILY, family)):
        if values:
            found += _filled_in(snapshot, kind, values, tuple(snapshot.shaped(kind).own_by_name))
    return [*found, *_table_rows(snapshot, product)]


def hours(snapshot: Snapshot, product: Values) -> list[Statement]:
    index = HoursIndex(snapshot)
    found: list[Statement] = []
    if key := index.key_of(product):
        found += _filled_in(snapshot, HOURS, index.rows[key], _OF_HOURS)
    found += _filled_in(snapshot, PRODUCT, product, _OF_LAST_DAY)
    if found:
        found.append(Statement(PRODUCT.attributes["time_zone"].heading, zone_of(snapshot, product)))
    return found


def early_close(snapshot: Snapshot, product: Values) -> list[Statement]:
    time = Calendars(snapshot).of(product).early_close(snapshot.on)
    return [Statement(_("This day closes early"), time)] if time else []


def rules(snapshot: Snapshot, product: Values) -> list[Statement]:
    datings = Datings(snapshot)
    found = statements(datings, product)
    if dating := datings.of(product):
        found.append(
            Statement(PRODUCT.attributes["settlement_days"].heading, str(dating.rule.settlement_days))
        )
    return found


def _filled_in(snapshot: Snapshot, kind: Kind, values: Values, names: tuple[str, ...]) -> Iterator[Statement]:
    for name in names:
        attribute = snapshot.shaped(kind).attribute(name)
        if values.get(name) is not False and (text := snapshot.show(kind, values, name)):
            yield Statement(attribute.heading, text)


def _table_rows(snapshot: Snapshot, product: Values) -> Iterator[Statement]:
    """The rows of the exchange's own tables that name the product, its group or its family."""
    keys = {
        PRODUCT.name: PRODUCT.key_for(product),
        GROUP.name: product["group"],
        FAMILY.name: product["family"],
    }
    for table in map(snapshot.shaped, snapshot.tables()):
        naming = {each.name: keys.get(each.type) for each in table.own if each.type in NAMES_A_RECORD}
        others = tuple(each.name for each in table.own if each.name not in naming)
        rows = snapshot.records(table)
        for key in snapshot.in_order(table):
            named = [rows[key][name] == own for name, own in naming.items() if rows[key].get(name)]
            if named and all(named):
                cells = [
                    f"{each.label}: {each.text}" for each in _filled_in(snapshot, table, rows[key], others)
                ]
                yield Statement(table.label, " · ".join(cells) or _("yes"))
