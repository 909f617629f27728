"""What a date set by hand takes the place of, and whether it can stand."""

from datetime import date, timedelta

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from products.attributes import Values
from products.contract_fields import contract_name
from products.contracts.changeovers import changeovers
from products.contracts.dating import Dating, Datings, set_by_hand
from products.contracts.earlier_terms import earlier_terms
from products.contracts.listing import list_contracts
from products.declarations import CONTRACT_DATES, PRODUCT
from products.rules.expiries import FURTHEST, Expiry, SetByHand, expiry_if_any, last_trading_day
from products.rules.figures import RuleError
from products.rules.periods import first_day
from products.snapshot import Snapshot

DAYS = SetByHand._fields[1:]


class ContractByHand:
    """One contract of one product, whose days staff set or are about to."""

    def __init__(self, snapshot: Snapshot, product: Values, dating: Dating, contract: str) -> None:
        self.snapshot, self.product, self.dating, self.contract = snapshot, product, dating, contract
        self._rule = dating.rule._replace(by_hand=())

    @classmethod
    def named_in(cls, values: Values, datings: Datings) -> "ContractByHand | None":
        """None if its product is not in force."""
        product = datings.snapshot.get(PRODUCT, PRODUCT.key_for(values))
        dating = product and datings.of(product)
        return cls(datings.snapshot, product, dating, values["contract"]) if product and dating else None

    def by_the_rules(self) -> Expiry | None:
        """None where the rules in force give no days, as for a contract that keeps those of former ones."""
        try:
            return expiry_if_any(self.contract, self._rule, self.dating.calendar)
        except RuleError:
            return None

    def why_not_trading(self) -> str:
        """Empty for a contract that is listed, or will be."""
        if self._is_listed():
            return ""
        terms, words = self.dating.terms, {**self.product, "contract": contract_name(self.contract)}
        try:
            is_due = terms and terms.includes(self.contract)
            last = last_trading_day(self.contract, self.dating.rule, self.dating.calendar) if is_due else None
        except RuleError as error:
            return str(error)
        if last is None:
            return _("%(product_id)s has no contract for %(contract)s.") % words
        if last.day < self.snapshot.on:
            message = _("%(product_id)s %(contract)s expired on %(day)s, before the effective date.")
            return message % {**words, "day": date_format(last.day)}
        return ""

    def faults(self, values: Values) -> dict[str, str]:
        """By field. Days that were in force on the eve may have passed since."""
        days, found = set_by_hand(values), {}
        before = Snapshot(self.snapshot.on - timedelta(1)).get(CONTRACT_DATES, CONTRACT_DATES.key_for(values))
        for name in DAYS:
            day: date | None = getattr(days, name)
            if day is None or (before and before[name] == values[name]):
                continue
            if abs(day - first_day(self.contract)) > FURTHEST:
                found[name] = _("%(day)s is more than a year away from the contract.") % {
                    "day": date_format(day)
                }
            elif day < self.snapshot.on:
                found[name] = _("%(day)s is before the amendment takes effect.") % {"day": date_format(day)}
        if not found and self._rule.fits(self.contract):
            try:
                expiry_if_any(self.contract, self._rule._replace(by_hand=(days,)), self.dating.calendar)
            except RuleError as error:
                found["final_settlement_day"] = str(error)
        return found

    def _is_listed(self) -> bool:
        key = PRODUCT.key_for(self.product)
        products, earlier = {key: self.product}, earlier_terms(self.snapshot.on, [key])
        changed = changeovers(self.snapshot, products)
        listed = list_contracts(self.snapshot, products, earlier, {}, {}, changed=changed)
        return any(each.expiry.month == self.contract for each in listed.get(key, ()))
