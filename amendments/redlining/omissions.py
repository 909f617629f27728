"""A table whose changed rows are scattered says once that the others are left out, not between every two."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import pairwise

from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext as _

from amendments.redline import Block, Row, Table


@dataclass(frozen=True)
class Omission(Row):
    """The first row of such a table. It prints as "[...]" and its remark."""

    remark: str = ""


def omission() -> Omission:
    return Omission("gap", remark=_("Unchanged rows are left out."))


def gap_words(row: Row) -> str:
    return f"[...] {row.remark}" if isinstance(row, Omission) else "[...]"


def is_omission(words: str) -> bool:
    """As a file prints it, in any language and however it is spaced."""
    return words.startswith("[") and "".join(words.split()) in _spellings()


@cache
def _spellings() -> set[str]:
    found = set()
    for code, _name in settings.LANGUAGES:
        with translation.override(code):
            found.add("[...]" + "".join(omission().remark.split()))
    return found


def with_one_gap(block: Block) -> Block:
    """For a table in rule text. It keeps its gaps if they are few, or if only they can place a row."""
    if not isinstance(block, Table):
        return block
    head, body = block.rows[: block.header_rows], block.rows[block.header_rows :]
    if sum(row.op == "gap" for row in body[1:-1]) < 2 or any(row.joins for row in body):
        return block
    if not block.data and _inserts_after_a_gap(body):  # the data has an order of its own
        return block
    return replace(block, rows=(*head, omission(), *(row for row in body if row.op != "gap")))


def _inserts_after_a_gap(rows: Sequence[Row]) -> bool:
    return any((before.op, row.op) == ("gap", "insert") for before, row in pairwise(rows))
