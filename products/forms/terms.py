"""Rules that span the fields in which a family, group or product states its terms."""

from django import forms
from django.utils.translation import gettext as _

from products.attributes import Values
from products.forms.record import RecordForm
from products.rules.terms import DAILY, WEEKLY, months_in

_COUNTS = ("months", "quarters", "half_years", "years")


class TermsForm(RecordForm):
    def check(self, values: Values) -> None:
        if values["contract_months"] or values["contract_count"]:
            self._check_contract_months(values)
        elif not any(values[count] for count in _COUNTS):
            self.add_error("months", _("These terms would list no contract. Give at least one count."))
        elif (
            values["quarters"] and values["quarter_start"] != 3 and (values["half_years"] or values["years"])
        ):
            # A June would be listed, dropped when the cycle steps over it, and listed again.
            self.add_error("quarter_start", _("Junes and Decembers can only follow the March cycle."))

    def _check_contract_months(self, values: Values) -> None:
        chosen, total = values["contract_months"], values["contract_count"]
        if not (chosen and total):
            message = _("Give both the contract months and the number of contracts, or neither.")
            self.add_error("contract_count" if chosen else "contract_months", message)
        elif values["quarters"]:
            self.add_error("quarters", _("The contract months take the place of the quarter months. Give 0."))
        else:
            _check_other_counts(self, values, ("months", "half_years", "years"))
            for count, needed in (("half_years", {6, 12}), ("years", {12})):
                if values[count] and not needed <= set(months_in(chosen)):
                    self.add_error(count, _("These can only follow contract months that include them."))


def check_own_terms(form: forms.Form, values: Values) -> None:
    """Of a group or product. Whether they fit the levels above is for the checks."""
    if values["contract_months"]:
        _check_other_counts(form, values, ("consecutive_months",))


def _check_other_counts(form: forms.Form, values: Values, names: tuple[str, ...]) -> None:
    given = [name for name in names if values[name]]
    others = sum(values[name] for name in given)
    if given and values["contract_months"] in (WEEKLY, DAILY):
        form.add_error(given[0], _("Weekly and daily contracts are not counted in months."))
    elif values["contract_count"] and values["contract_count"] <= others:
        message = _("This is the number in all. It must be above %(others)d to reach the contract months.")
        form.add_error("contract_count", message % {"others": others})
