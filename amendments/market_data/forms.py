from typing import Any

from django import forms
from django.utils.translation import gettext as _

from amendments.market_data.models import Dividend, Price
from products.attributes import plain
from products.contracts.earlier_terms import periods_by_product_id
from products.inputs import DayInput, TextInput, parse_month
from products.rules.periods import MONTH, WEEK, contract_at, first_day, period_of, read_contract


class EntryForm(forms.ModelForm[Any]):
    """Checks one entry. Saving is the operations' job, and replaces an entry with the same `key`."""

    key: tuple[str, ...]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial = {name: plain(value) for name, value in self.initial.items()}
        for name, field in self.fields.items():
            field.disabled = bool(self.instance.pk) and name in self.key

    def _post_clean(self) -> None:
        """Not Django's: an existing entry is no error here. The model's validators still run."""
        for name, value in list(self.cleaned_data.items()):
            try:
                self.instance._meta.get_field(name).run_validators(value)
            except forms.ValidationError as error:
                self.add_error(name, error)


class PriceForm(EntryForm):
    key = ("code", "day", "basis", "month")

    class Meta:
        model = Price
        fields = ["code", "day", "basis", "month", "price", "note"]
        field_classes = {"day": DayInput, "note": TextInput}

    def clean(self) -> None:
        data = self.cleaned_data
        if self.errors:
            return
        if data["basis"] == Price.Basis.SETTLEMENT:
            try:
                data["month"] = _contract_of(data["code"], data["month"])
            except ValueError as error:
                missing = _("A settlement price needs its contract month, such as 2009-06.")
                self.add_error("month", str(error) if data["month"] else missing)
        elif data["month"]:
            self.add_error("month", _("Only a settlement price has a contract month."))
        elif not data["price"]:
            self.add_error("price", _("Enter a number above zero."))


def _contract_of(product_id: str, typed: str) -> str:
    """Only one that the product can have: a spreadsheet makes the day 2009-06-01 of the month 2009-06."""
    if period_of(typed.upper()) == MONTH:
        parse_month(typed)
    contract = read_contract(typed)
    periods = periods_by_product_id().get(product_id) or {MONTH, WEEK}
    if period_of(contract) not in periods:
        message = _("The contracts of %(code)s are written like %(example)s.")
        raise ValueError(
            message % {"code": product_id, "example": contract_at(first_day(contract), min(periods))}
        )
    return contract


class DividendForm(EntryForm):
    key = ("underlying", "ex_date", "special")

    class Meta:
        model = Dividend
        fields = [
            *("underlying", "ex_date", "amount", "currency", "pay_date", "special", "form", "scrip_ratio"),
            *("price_before", "issuer_rate", "clearing_rate", "paid", "note"),
        ]
        field_classes = {"ex_date": DayInput, "pay_date": DayInput, "note": TextInput}

    def clean(self) -> None:
        data = self.cleaned_data
        if self.errors:
            return
        if data["amount"] is None and not (data["form"] == Dividend.Form.SCRIP and data["scrip_ratio"]):
            self.add_error("amount", _("Give the amount or, for scrip, the new shares per share."))
        if data["pay_date"] and data["pay_date"] < data["ex_date"]:
            self.add_error("pay_date", _("A dividend is not paid before it goes ex."))
