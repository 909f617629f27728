"""Numbers and dates as people write them. Where column and file do not settle a reading, it is asked."""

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
    """How often each sign certainly stands for the decimal one."""
    signs: Counter[str] = Counter()
    for cell, count in Counter(cell for cell in cells if isinstance(cell, str)).items():
        found = re.findall(r"[.,]", text := _bare(cell))
        if found and not _AMBIGUOUS.fullmatch(text):
            signs[OTHER[found[-1]] if found.count(found[-1]) > 1 else found[-1]] += count
    return signs


class Numbers:
    """The reading of one column. "2,500" beside 100 and 1000 is whole; beside "0,01" it has decimals."""

    def __init__(self, cells: list[Any], in_file: Counter[str], *, whole: bool, answer: str = "") -> None:
        self.own, self.in_file, self.whole, self.answer = decimal_signs(cells), in_file, whole, answer
        self.otherwise_whole = not self.own and any(
            isinstance(cell, str) and cell.isdigit() for cell in cells
        )

    def read(self, text: str) -> str | None:
        """With a decimal point, or None if it has to be asked."""
        text = _bare(text)
        if ambiguous := _AMBIGUOUS.fullmatch(text):
            if (sign := self._decimal_sign(ambiguous[1], text.endswith("0"))) is None:
                return None
            if sign == ambiguous[1]:  # 2.5 reads one way, 2.500 again two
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
        if (
            self.own
        ):  # the column has both: only a sign that is a rare slip there is taken for the decimal one
            return used if self.own[used] > 10 * self.own[other] else None
        if self.in_file[other] > self.in_file[used] and (self.otherwise_whole or not self.in_file[used]):
            return other
        # Real lists have a size of "2,500" beside a tick of "0,01": the file's sign does not settle it.
        if not (self.in_file[other] or round_figure or (self.otherwise_whole and used == ",")):
            return used if self.in_file[used] or used == "." else None
        return None


class Dates:
    def __init__(self, cells: list[Any], answer: str = "") -> None:
        slashed = [match for cell in cells if isinstance(cell, str) and (match := _SLASHED.match(cell))]
        orders = {"dmy" for each in slashed if int(each[1]) > 12} | {
            "mdy" for each in slashed if int(each[2]) > 12
        }
        self.order = answer or (orders.pop() if len(orders) == 1 else "")

    def read(self, text: str) -> str | None:
        """As ISO; unchanged if it is no date; None if day and month could be either way round."""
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
            return date(
                year_number + (2000 if year_number < 70 else 1900) * (year_number < 100), month, day_number
            ).isoformat()
        except ValueError:
            return text


@cache
def _months() -> dict[str, int]:
    names = {
        folded(name): number
        for code in ("en", "de")
        for number, name in Locale(code).months["format"]["wide"].items()
    }
    return names | {name[:3]: number for name, number in names.items()} | {"sept": 9, "mrz": 3, "maerz": 3}
