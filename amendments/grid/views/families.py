"""The guided page for a new family. It is made of the forms of a family, its terms, hours and a product."""

from typing import Any

from django.contrib import messages
from django.forms import BoundField, Select
from django.http import HttpResponse, QueryDict
from django.shortcuts import render
from django.utils.translation import gettext as _

from amendments.grid.copying import identifying_fields
from amendments.grid.families import add_family, key_from
from amendments.grid.sections import fields_named, section
from amendments.roles import Role, allow
from amendments.timeline.standing import standing
from amendments.web import Request, amendment_for, back_or, reported
from products.declarations import CALENDAR, FAMILY, HOURS, PRODUCT, TERMS
from products.forms import RecordForm
from products.kinds import Kind
from products.languages import languages
from products.snapshot import Snapshot

_STAND_IN = "new-family"  # lets the other forms be checked while the family's own is faulty
# The fields that a new family has no use for yet. Whatever else their forms have is on the page.
_LEFT_OUT = {TERMS: ("max_term", "stated_in"), HOURS: ("groups", "products"), PRODUCT: ("group",)}
_ASKED = {
    TERMS: ("contract_months", "contract_count", "months"),
    HOURS: ("pre_trading", "continuous", "post_trading", "trading_until"),
    PRODUCT: ("product_id", "name", "currency", "tick", "contract_size", "point_value", "price_unit"),
}
_OF_THE_FAMILY = {
    "naming": ("name", "instrument"),
    "expiry": ("expiry_rule", "calendars"),
    "settlement": ("settlement", "settlement_days"),
    "zone": ("time_zone",),
}


class _Part:
    """The terms, the hours or the first product. One that is left empty is not added."""

    def __init__(self, kind: Kind, posted: QueryDict | None, snapshot: Snapshot, family: str) -> None:
        self.kind = kind
        options: dict[str, Any] = {"kind": kind, "snapshot": snapshot, "prefix": kind.name}
        self.form = kind.form(use_required_attribute=False, **options)
        if posted is not None:
            data = posted.copy()
            data[f"{kind.name}-family"] = family
            filled_in = kind.form(data, use_required_attribute=False, **options)
            if any(field.html_name in data and field._has_changed() for field in self._fields(filled_in)):  # type: ignore[attr-defined]
                self.form = filled_in

    def _fields(self, form: RecordForm) -> list[BoundField]:
        left_out = ("family", *_LEFT_OUT[self.kind])
        if self.kind == PRODUCT:  # the family has just said all this
            left_out += (*FAMILY.built_in.keys() - {"name"}, *TERMS.built_in, "consecutive_months")
        return [field for field in form.visible_fields() if field.name not in left_out]

    def layout(self) -> dict[str, Any]:
        fields, names = self._fields(self.form), list(_ASKED[self.kind])
        names += [name for name in identifying_fields(self.form.kind) if name not in names]
        asked = fields_named(fields, self.form, names)
        further = [field for field in fields if field not in asked]
        errors: list[Any] = []
        for name, found in self.form.errors.items():
            if name not in [field.name for field in fields]:
                errors += found
        return {"asked": asked, "further": section(_("More"), self.form, further), "errors": errors}


@allow(Role.EDITOR)
def add(request: Request, reference: str) -> HttpResponse:
    amendment = amendment_for(request, reference)
    snapshot = standing(amendment).after
    form = _family_form(request, snapshot)
    key = form.values["code"] if form.is_valid() else _STAND_IN
    family = form.values if form.is_valid() else FAMILY.with_defaults({"code": key, "expiry_rule": ""})
    with_the_family = snapshot.overlaid({(FAMILY, key): family})
    parts = [_Part(kind, request.POST or None, with_the_family, key) for kind in _ASKED]
    given = [part for part in parts if part.form.is_bound]
    if form.is_valid() and any(part.form.errors for part in given):
        form.add_error(None, _("Please mend the marked fields. What you typed is kept."))
    if form.is_valid():
        with reported(form):
            add_family(request.user, amendment, family, {part.kind: part.form.values for part in given})
            messages.success(request, _("Saved in the draft: %(title)s") % {"title": FAMILY.title(family)})
            for part in parts:
                if part not in given and part.kind != PRODUCT:
                    message = _("The family still lacks this, which the checks will point out: %(kind)s.")
                    messages.warning(request, message % {"kind": part.kind.plural})
            return back_or(request, amendment)
    calendars = snapshot.records(CALENDAR)
    context = {
        "amendment": amendment,
        "form": form,
        "calendars": [(code, CALENDAR.title(calendars[code])) for code in snapshot.in_order(CALENDAR)],
        **_family_layout(form),
        **{part.kind.name: part.layout() for part in parts},
    }
    return render(request, "amendments/drafting/family.html", context)


def _family_form(request: Request, snapshot: Snapshot) -> RecordForm:
    """A key that was derived is not shown again, so that it follows the name when that is mended."""
    data = request.POST.copy()
    is_derived = bool(data) and not data.get("code", "").strip()
    if is_derived:
        data["code"] = key_from(data.get(f"name_{languages()[0]}", ""))
    form = FAMILY.form(data or None, kind=FAMILY, snapshot=snapshot)
    if is_derived and "code" not in form.errors:
        data["code"] = ""
    settlement: Any = form.fields["settlement"]  # left at cash, it would be published for a delivered good
    settlement.widget = Select()
    settlement.choices, form.initial["settlement"] = [("", "—"), *settlement.choices], ""
    form.fields["code"].required = False
    form.fields["code"].help_text = _("For files and programs. If left empty, it is made from the name.")
    return form


def _family_layout(form: RecordForm) -> dict[str, Any]:
    left = form.visible_fields()
    layout: dict[str, Any] = {}
    for step, names in _OF_THE_FAMILY.items():
        layout[step] = fields_named(left, form, names)
        left = [field for field in left if field not in layout[step]]
    rules = fields_named(left, form, ("final_settlement_rule", "first_notice_rule"))
    layout["rules"] = section(_("Final settlement and first notice"), form, rules)
    layout["further"] = section(_("More"), form, [field for field in left if field not in rules])
    return layout
