"""Model and form fields that name contracts, and how people read them."""

from typing import TYPE_CHECKING, Any

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.dates import MONTHS_3
from django.utils.formats import date_format
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext
from django_stubs_ext import StrOrPromise

from products.inputs import UncutInput
from products.rules.figures import RuleError
from products.rules.periods import MONTH, WEEK, first_day, period_of, read_contract
from products.rules.terms import ALL, DAILY, WEEKLY, months_in, read_contract_months

if TYPE_CHECKING:
    _Char = models.CharField[str, str]
    _Count = models.PositiveSmallIntegerField[int | None, int | None]
else:
    _Char, _Count = models.CharField, models.PositiveSmallIntegerField

MOST_CONTRACTS = 400


def contract_name(contract: str) -> str:
    day, period = first_day(contract), period_of(contract)
    if period == WEEK:
        return _("Week %(week)d/%(year)d") % {"week": day.isocalendar().week, "year": day.isocalendar().year}
    return date_format(day, "M Y" if period == MONTH else "DATE_FORMAT")


def month_names(months: tuple[int, ...]) -> str:
    return ", ".join(str(capfirst(MONTHS_3[month])) for month in months)


class ContractInput(UncutInput):
    def to_python(self, value: Any) -> str:
        text = super().to_python(value)
        try:
            return read_contract(text) if text else ""
        except RuleError as error:
            raise ValidationError(str(error)) from None


class ContractMonthsInput(UncutInput):
    def to_python(self, value: Any) -> str:
        text = super().to_python(" ".join(map(str, value)) if isinstance(value, list) else value)
        try:
            return read_contract_months(text) if text else ""
        except RuleError as error:
            raise ValidationError(str(error)) from None


class ContractField(_Char):
    """One contract: "2009-06", "2021-W01" or "2021-01-04"."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **{"max_length": 10, **kwargs})

    def formfield(self, *args: Any, **kwargs: Any) -> Any:
        return super().formfield(**{"form_class": ContractInput, **kwargs})

    def show(self, contract: str) -> str:
        return contract_name(contract)


class ContractMonthsField(_Char):
    """A cycle of contracts: "3 6 9 12", "all", "weekly" or "daily"."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(
            *args, **{"max_length": 30, "blank": True, "default": "", "db_default": "", **kwargs}
        )

    def formfield(self, *args: Any, **kwargs: Any) -> Any:
        return super().formfield(**{"form_class": ContractMonthsInput, **kwargs})

    def show(self, stored: str) -> str:
        words = {
            ALL: _("all months"),
            WEEKLY: pgettext("listed", "weekly"),
            DAILY: pgettext("listed", "daily"),
        }
        return words.get(stored) or month_names(months_in(stored))


def contract_months() -> ContractMonthsField:
    return ContractMonthsField(
        gettext_lazy("contract months"),
        help_text=gettext_lazy("For example 3 6 9 12 or Mar Jun Sep Dec; or all, weekly or daily."),
    )


def contract_count() -> _Count:
    help_text = gettext_lazy("How many are listed at a time, in all.")
    return _count(gettext_lazy("number of contracts"), help_text, 1, MOST_CONTRACTS)


def consecutive_months() -> _Count:
    help_text = gettext_lazy("How many of the nearest months are listed before the contract months go on.")
    return _count(gettext_lazy("consecutive months first"), help_text, 0, 60)


def _count(label: StrOrPromise, help_text: StrOrPromise, least: int, most: int) -> _Count:
    validators = [MinValueValidator(least), MaxValueValidator(most)]
    return models.PositiveSmallIntegerField(
        label, null=True, blank=True, validators=validators, help_text=help_text
    )
