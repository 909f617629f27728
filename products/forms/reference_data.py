"""Rules that span the fields of a family, its terms, a product or trading hours."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from products.attributes import Values
from products.forms.date_rules import DateRulesForm
from products.forms.date_rules import FamilyForm as FamilyForm
from products.forms.holiday import HolidayForm as HolidayForm
from products.forms.record import RecordForm
from products.forms.terms import TermsForm as TermsForm
from products.forms.terms import check_own_terms
from products.kinds import Kind, kind_named
from products.rules.adjustments import Regime
from products.snapshot import Snapshot

_NEED_A_CURRENCY = ("tick", "tick_value", "point_value", "price_unit", "underlying")


class GroupForm(DateRulesForm):
    def check(self, values: Values) -> None:
        check_own_terms(self, values)


class GroupedForm(RecordForm):
    def check_groups(self, field: str, codes: list[str], family: str) -> None:
        for code in codes:
            group = self.snapshot.get(kind_named("group"), code)
            if group and group["family"] != family:
                message = _("Group %(code)s belongs to the family %(family)s.")
                self.add_error(field, message % group)


class ProductForm(DateRulesForm, GroupedForm):
    """A product needs a tick, a currency and a size, unless it was knowingly imported without them."""

    takes_unspecified = False  # an import sets this when its user says so

    def __init__(
        self,
        data: Mapping[str, Any] | None = None,
        *,
        kind: Kind,
        snapshot: Snapshot,
        current: Values | None = None,
        **kwargs: Any,
    ) -> None:
        super().__init__(data, kind=kind, snapshot=snapshot, current=current, **kwargs)
        for name in ("tick", "currency"):
            if self._may_lack(name):
                self.fields[name].required = False

    def _may_lack(self, *names: str) -> bool:
        """What a product has stated once, it cannot take back."""
        if self.current:
            return not any(self.current[name] for name in names)
        return self.takes_unspecified

    def clean(self) -> None:
        # An import or a grid checks all its rows with one form, so `required` cannot tell.
        for name, empty in (("tick", None), ("currency", "")):
            if self.has_error(name, "required") and self._may_lack(name):
                del self.errors[name]
                self.cleaned_data[name] = empty
            elif name in self.cleaned_data and not (self.cleaned_data[name] or self._may_lack(name)):
                self.add_error(name, str(self.fields[name].error_messages["required"]))
        super().clean()

    def check(self, values: Values) -> None:
        self.check_groups("group", [values["group"]] if values["group"] else [], values["family"])
        check_own_terms(self, values)
        has_size = values["contract_size"] or values["point_value"]
        if not has_size and not self._may_lack("contract_size", "point_value"):
            self.add_error("contract_size", _("Give a contract size or, for an index, a value per point."))
        if not values["currency"] and any(values[name] for name in _NEED_A_CURRENCY):
            self.add_error(
                "currency", _("A tick, a value per point, a price unit or an underlying needs it.")
            )
        if values["last_day_close"] and values["last_day_event"]:
            self.add_error("last_day_event", _("The last day closes at a time or with an event, not both."))


class AdjustmentRulesForm(GroupedForm):
    def check(self, values: Values) -> None:
        self.check_groups("group", [values["group"]] if values["group"] else [], values["family"])
        if values["regime"] == Regime.EXCESS and not values["dividend_threshold"]:
            self.add_error("dividend_threshold", _("This way of classing dividends needs a threshold."))


class HoursForm(GroupedForm):
    def check(self, values: Values) -> None:
        self.check_groups("groups", values["groups"], values["family"])
        if not set(values["exception_months"]) <= {str(month) for month in range(1, 13)}:
            self.add_error("exception_months", _("Months are numbers from 1 to 12."))
        if bool(values["exception_months"]) != bool(values["exception_until"]):
            self.add_error("exception_until", _("Give both the months and their time, or neither."))
