"""The layout of a record's form: the usual fields first, and the rest in sections that open when needed."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from django.forms import BoundField
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from products.forms import RecordForm
from products.forms.date_rules import RULE_FIELDS
from products.own.names import is_own

Layout = Mapping[StrOrPromise, tuple[str, ...]]

_EXPIRY, _TERMS, _PRICES = _("Expiry and settlement"), _("Listed contracts"), _("Price unit")
_OWN = _("The exchange's own fields")
_OWN_TERMS = ("contract_months", "contract_count", "consecutive_months")
# By kind, the sections after the first. That one takes every field which is not named here.
_LAYOUTS: dict[str, Layout] = {
    "product": {
        _("Value per point and per tick"): ("point_value", "tick_value", "tick_currency"),
        _PRICES: ("price_unit", "price_per"),
        _TERMS: ("max_term", *_OWN_TERMS),
        _EXPIRY: (*RULE_FIELDS, "calendars", "settlement_days", "dividend_bars_exercise"),
        _("Close and time zone"): ("last_day_close", "last_day_event", "time_zone"),
    },
    "group": {
        _PRICES: ("price_unit", "price_per"),
        _TERMS: _OWN_TERMS,
        _EXPIRY: (*RULE_FIELDS, "calendars", "settlement_days"),
        _("Time zone"): ("time_zone",),
    },
    "family": {
        _("Final settlement and first notice"): ("final_settlement_rule", "first_notice_rule"),
        _("More"): ("time_zone", "on_dividends", "stated_in"),
    },
}


@dataclass(frozen=True)
class Section:
    title: StrOrPromise
    fields: list[BoundField]
    is_open: bool


def fields_named(fields: Iterable[BoundField], form: RecordForm, names: Iterable[str]) -> list[BoundField]:
    """In the order of the names. That of a translated field stands for all its languages."""
    stored_as = {name: attribute.field.name for name, attribute in form.kind.attributes.items()}
    offered = list(fields)
    return [field for name in names for field in offered if stored_as.get(field.name) == name]


def section(title: StrOrPromise, form: RecordForm, fields: list[BoundField]) -> Section:
    return Section(title, fields, any(_needs_to_be_seen(form, field) for field in fields))


def sections_of(form: RecordForm) -> list[Section]:
    """The first has no title."""
    left = list(form.visible_fields())
    further = []
    if not form.kind.table and (own := [field for field in left if is_own(field.name)]):
        further.append(Section(_OWN, own, is_open=True))
    for title, names in _LAYOUTS.get(form.kind.name, {}).items():
        if fields := fields_named(left, form, names):
            further.append(section(title, form, fields))
    placed = {field.name for each in further for field in each.fields}
    return [Section("", [field for field in left if field.name not in placed], is_open=True), *further]


def _needs_to_be_seen(form: RecordForm, field: BoundField) -> bool:
    default = form.kind.attributes[field.name].default
    return bool(field.errors) or field.value() not in (None, "", default, str(default))
