"""The row that adds up a list. "Total" is also a company, so the word alone does not tell."""

import re
from collections.abc import Container
from decimal import Decimal

from amendments.imports.tables.grid import Line
from amendments.imports.tables.money import currencies_of, figure_and_sign

_WORD = r"(?:(?:grand|sub)[ -]?)?totals?|sum|(?:gesamt|zwischen|end)?summe|(?:ins)?gesamt|(?:gesamt)?ergebnis"
_LABEL = re.compile(rf"(?i)(?:{_WORD})\b.{{0,40}}|.{{1,20}} (?:{_WORD}):?")
_FIGURE = re.compile(r"[-+−–]?[\d.,'’\s]*%?|\d+( [^\W\d]+){1,3}")  # also "706 share futures"
_NOTHING = re.compile(r"(?i)[-–—]*|n/a|n\.a\.")
_DATE = re.compile(r"\d\d?\.\d\d?\.\d+|(19|20)\d\d[01]\d[0-3]\d")


def is_total(line: Line, known: Container[str]) -> bool:
    """One label, and otherwise only figures. `known` are the codes and names that records have."""
    labels: list[str] = []
    for cell in line.cells:
        if isinstance(cell, Decimal) or (isinstance(cell, str) and _NOTHING.fullmatch(cell)):
            continue
        if not isinstance(cell, str) or _DATE.fullmatch(cell):
            return False
        if not labels and _LABEL.fullmatch(cell):
            labels.append(cell)
        elif not (_FIGURE.fullmatch(figure_and_sign(cell)[0]) or (len(cell) == 3 and currencies_of(cell))):
            return False
    return bool(labels) and labels[0].casefold() not in known
