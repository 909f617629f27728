"""Forms of the exceptions from the expiry rules."""

from django.utils.translation import gettext as _

from products.attributes import Values
from products.forms.date_rules import RULE_FIELDS
from products.forms.record import RecordForm
from products.forms.reference_data import GroupedForm


class LaterRuleForm(GroupedForm):
    def check(self, values: Values) -> None:
        if values["group"] and values["product_id"]:
            self.add_error("group", _("Give a group or a product, not both."))
        elif values["group"]:
            self.check_groups("group", [values["group"]], values["family"])
        if not any(values[name] for name in RULE_FIELDS):
            self.add_error("expiry_rule", _("Give at least one of the three rules."))


class ContractDatesForm(RecordForm):
    def check(self, values: Values) -> None:
        # These read the declarations, which need this form.
        from products.contracts.by_hand import DAYS, ContractByHand
        from products.contracts.dating import Datings

        if not any(values[name] for name in DAYS):
            self.add_error("last_trading_day", _("Give at least one of the three days."))
            return
        if self.current and all(values[name] == self.current[name] for name in DAYS):
            return
        if contract := ContractByHand.named_in(values, Datings(self.snapshot)):
            why_not = contract.why_not_trading()
            for name, message in ({"contract": why_not} if why_not else contract.faults(values)).items():
                self.add_error(name, message)
