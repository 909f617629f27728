"""Reads numbers and dates as people write them. The user is asked about those that stay ambiguous."""

import re
from collections import Counter
from collections.abc import Iterable
from datetime import date
from functools import cache
from typing import Any

from babel import Locale

from products.folding import folded

_SPACING = re.compile(r"(?<=\d)[\s'’](?=\d{3}\b)")
_AMBIGUOUS = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_SLASHED = re.compile(r"(\d{1,2})[/-](\d{1,2})[/-](\d{4}|\d\d)")
_MIDNIGHT = re.compile(r"[T ]+(0?0:00(:00)?(\.0+)?Z?|12:00(:00)? AM)$")
OTHER = {".": ",", ",": "."}


def _bare(text: str) -> str:
    return _SPACING.sub("", text).replace("−", "-")


def decimal_signs(cells: Iterable[Any]) -> Counter[str]:
    """How many cells prove that "." is the decimal sign, and how many prove that "," is."""
    signs: Counter[str] = Counter()
    for cell, count in Counter(cell for cell in cells if isinstance(cell, str)).items():
        found = re.findall(r"[.,]", text := _bare(cell))
        if found and not _AMBIGUOUS.fullmatch(text):
            last = found[-1]
            sign = OTHER[last] if found.count(last) > 1 else last  # a repeated sign groups thousands
            signs[sign] += count
    return signs


class Numbers:
    """Reads one column's numbers. "2,500" is 2500 in a column with 100 and 1000, but 2.5 beside "0,01"."""

    def __init__(self, cells: list[Any], in_file: Counter[str], *, whole: bool, answer: str = "") -> None:
        self.own, self.in_file, self.whole, self.answer = decimal_signs(cells), in_file, whole, answer
        self.otherwise_whole = not self.own and any(
            isinstance(cell, str) and cell.isdigit() for cell in cells
        )

    def read(self, text: str) -> str | None:
        """The number with a decimal point, or None if the user has to be asked."""
        text = _bare(text)
        if ambiguous := _AMBIGUOUS.fullmatch(text):
            if (sign := self._decimal_sign(ambiguous[1], text.endswith("0"))) is None:
                return None
            if sign == ambiguous[1]:  # drop the zeros, since "2.500" would be ambiguous again
                text = text.rstrip("0").rstrip(sign)
        else:
            sign = next(iter(decimal_signs([text])), ".")
            if OTHER[sign] in text and not re.fullmatch(
                rf"[+-]?\d{{1,3}}(\{OTHER[sign]}\d{{3}})+(\{sign}\d*)?", text
            ):
                return text  # no grouping of thousands: left for the form to refuse
        return text.replace(OTHER[sign], "").replace(sign, ".")

    def _decimal_sign(self, used: str, round_figure: bool) -> str | None:
        other = OTHER[used]
        if self.answer or self.whole:
            return self.answer or other
        if len(self.own) == 1:
            return next(iter(self.own))
        if self.own:
            # The column has both signs. This one is decimal only if the other is a rare slip.
            return used if self.own[used] > 10 * self.own[other] else None
        if self.in_file[other] > self.in_file[used] and (self.otherwise_whole or not self.in_file[used]):
            return other
        # Real lists have a size of "2,500" beside a tick of "0,01": the file's sign does not settle it.
        if not (self.in_file[other] or round_figure or (self.otherwise_whole and used == ",")):
            return used if self.in_file[used] or used == "." else None
        return None


class Dates:
    def __init__(self, cells: list[Any], answer: str = "") -> None:
        orders = set()
        for cell in cells:
            if isinstance(cell, str) and (match := _SLASHED.match(cell)):
                # A number above 12 is no month, so it shows where the column puts the day.
                if int(match[1]) > 12:
                    orders.add("dmy")
                if int(match[2]) > 12:
                    orders.add("mdy")
        self.order = answer or (orders.pop() if len(orders) == 1 else "")

    def read(self, text: str) -> str | None:
        """The date in ISO form; the text itself if it is no date; None if day and month could be swapped."""
        bare = _MIDNIGHT.sub("", text)
        parts: tuple[str, ...] = ()
        if match := re.fullmatch(r"(\d{4})[-/.](\d{1,2})[-/.](\d{1,2})|(\d{4})(\d\d)(\d\d)", bare):
            parts = tuple(filter(None, match.groups()))
        elif match := re.fullmatch(r"(\d{1,2})\. ?(\d{1,2})\. ?(\d{4}|\d\d)", bare):
            parts = match.groups()[::-1]
        elif match := _SLASHED.fullmatch(bare):
            if not self.order and int(match[1]) != int(match[2]):
                return None
            parts = (match[3], match[1], match[2]) if self.order == "mdy" else match.groups()[::-1]
        elif len(figures := re.findall(r"\d+", bare)) == 2:
            months = [_months()[word] for word in re.findall(r"[a-z]+", folded(bare)) if word in _months()]
            day, year = sorted(figures, key=lambda figure: len(figure) == 4)
            parts = (year, str(months[0]), day) if len(months) == 1 else ()
        try:
            year_number, month, day_number = map(int, parts)
            if year_number < 70:
                year_number += 2000
            elif year_number < 100:
                year_number += 1900
            return date(year_number, month, day_number).isoformat()
        except (ValueError, OverflowError):
            return text


@cache
def _months() -> dict[str, int]:
    names = {
        folded(name): number
        for code in ("en", "de")
        for number, name in Locale(code).months["format"]["wide"].items()
    }
    return names | {name[:3]: number for name, number in names.items()} | {"sept": 9, "mrz": 3, "maerz": 3}
