"""Circulars' numbers. Those of past circulars may have any form."""

import re

from products.folding import folded_letter

LONGEST = 60


def slug_of(number: str) -> str:
    """For addresses and files' names: 024/10 is 024-10."""
    letters = "".join(each if each.isascii() else folded_letter(each) for each in number)
    return re.sub(r"[^A-Za-z0-9]+", "-", letters).strip("-")


def identity_of(number: str) -> str:
    """The same for 024/10 and 24-10, which readers would take for one circular."""
    return re.sub(r"(?<!\d)0+(?=\d)", "", slug_of(number).lower())


def count_in(number: str, series: str, year: int) -> int:
    """24 for 024/10 and 24/2010. Zero for a number of another series, year or form."""
    lead = f"{series}-" if series else ""
    found = re.fullmatch(rf"{lead}(\d{{1,3}})-(?:{year}|{year % 100:02})", slug_of(number), re.IGNORECASE)
    return int(found[1]) if found else 0
