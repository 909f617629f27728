"""Turning a column's cells into what its form field takes."""

import re
from collections import Counter
from collections.abc import Callable, Mapping
from datetime import date, time
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from amendments.imports.tables.columns import normal
from amendments.imports.tables.spelling import Dates, Numbers
from products.attributes import plain
from products.inputs import CodeInput, CodesInput, PeriodInput

_FOOTNOTE = re.compile(r"\s*(?:\\?\*)+$|[¹²³†]+$")
_ERROR = re.compile(r"#(N/A|NV|(DIV/0|NULL|NUM|ZAHL|REF|BEZUG|VALUE|WERT|SPILL|CALC)!|NAME\?)|Err:5\d\d")
YES = {"1", "true", "yes", "y", "x", "ja", "j", "wahr"}
NO = {"", "0", "false", "no", "n", "nein", "falsch"}


class Ambiguous(Exception):
    """The cell reads two ways. `readings` gives each answer with what it would mean."""

    def __init__(self, readings: Mapping[str, str | None]) -> None:
        self.readings = readings


def reader_for(
    field: forms.Field,
    cells: list[Any],
    signs: Counter[str],
    answer: str,
    named: Mapping[str, str],
    *,
    verbatim: bool,
) -> Callable[[Any], str]:
    """A function that turns one of the column's `cells` into text for the form field.

    `signs` counts the file's decimal signs, and `answer` is the user's choice for ambiguous cells. `named`
    maps a choice's normalised labels to its value. `verbatim` leaves the prose in our own exports untidied.
    """
    read: Callable[[str], str] = str
    if isinstance(field, forms.IntegerField):  # Django's DecimalField is a subclass of it
        whole = not isinstance(field, forms.DecimalField)
        read = _asking(lambda answer: Numbers(cells, signs, whole=whole, answer=answer), answer, ".,")
    elif isinstance(field, forms.DateField):
        read = _asking(lambda answer: Dates(cells, answer), answer, ("dmy", "mdy"))
    elif isinstance(field, forms.BooleanField):
        read = _boolean
    elif isinstance(field, forms.TimeField):
        read = _time
    elif isinstance(field, CodeInput):
        read = _code
    elif named:
        read = lambda text: named.get(normal(text), text)  # noqa: E731
    is_prose = read is str and not isinstance(field, CodesInput | PeriodInput)

    def cell(value: Any) -> str:
        if isinstance(value, date | time) or not isinstance(value, str):
            return str(plain(value))
        if _ERROR.fullmatch(value):
            raise ValueError(_("The spreadsheet shows an error in this cell instead of a value."))
        return read(value if is_prose and verbatim else _FOOTNOTE.sub("", value).replace("\xa0", " "))

    return cell


def _asking(reading: Callable[[str], Numbers | Dates], answer: str, answers: Any) -> Callable[[str], str]:
    column = reading(answer)

    def read(text: str) -> str:
        if (value := column.read(text)) is None:
            raise Ambiguous({each: reading(each).read(text) for each in answers})
        return value

    return read


def _code(text: str) -> str:
    return re.sub(r"[ \xa0\u200b]", "", text).upper()


def _time(text: str) -> str:
    return re.sub(r"^(\d{1,2})\.(\d\d)$", r"\1:\2", re.sub(r"\s*(Uhr|CET|MEZ)$", "", text))


def _boolean(text: str) -> str:
    if text.lower() not in YES | NO:
        raise ValueError(_("Write yes or no."))
    return str(text.lower() in YES)
