"""The tables on one page: first those that are drawn most fully."""

from dataclasses import replace
from itertools import permutations

from django.utils.translation import gettext as _

from amendments.imports.text.lines import Box
from amendments.imports.text.pdf.pages import Page, Shape, Word
from amendments.imports.text.pdf.rules import THICKEST, Rule, is_white, level_rules, upright_rules
from amendments.imports.text.pdf.tables.aligned import aligned_tables
from amendments.imports.text.pdf.tables.banded import banded_tables
from amendments.imports.text.pdf.tables.grid import Table, words_in
from amendments.imports.text.pdf.tables.lattice import Lattice, bounds, inside_frame, lattices, missing_sides
from amendments.imports.text.pdf.tables.ruled import frame, ruled_table

_MOST_RULES = 1_500  # more are a drawing


def tables_in(page: Page) -> list[Table]:
    """From top to bottom. Takes their words off the page, but for those of a frame."""
    shapes = [shape for shape in page.shapes if not (shape.mark or shape.slant)]
    shades = [shape for shape in shapes if _is_shade(shape, page) and not is_white(shape.colour)][
        :_MOST_RULES
    ]
    white = [shape for shape in shapes if is_white(shape.colour) and not _is_shade(shape, page)]
    shapes = [shape for shape in shapes if not is_white(shape.colour)]
    if len(white) <= _MOST_RULES:
        shapes += [shape for shape in white if _is_on_shade(shape, shades)]
    levels = [rule for rule in level_rules(shapes, gap=2.5) if rule.length > 6]
    uprights = upright_rules(shapes, gap=2.5)
    tables: list[Table] = []
    if len(levels) + len(uprights) <= _MOST_RULES:
        for lattice in lattices(levels, uprights):
            uprights += missing_sides(lattice, levels, shades)
        used: set[Rule] = set()
        for lattice in lattices(levels, uprights):
            if found := _in_lattice(page, lattice, shades):
                tables += found
                used.update(lattice[0])
        boxes = [table.box for table in tables if not table.is_frame]
        shades = [shade for shade in shades if not any(_holds(box, shade.box) for box in boxes)]
        tables += banded_tables(page, [rule for rule in levels if rule not in used], shades)
    tables += aligned_tables(page)
    _settle_frames(page, tables)
    _doubt_nested(tables)
    return sorted(tables, key=lambda table: (round(table.box.top / 4), table.box.left))


def part_of_tables(page: Page, candidates: list[Word]) -> set[int]:
    """The ids of those words, taken for a running head or foot, that belong to a table of the text."""
    ids = set(map(id, candidates))
    others = [word.baseline for word in page.words if id(word) not in ids]
    if not others:
        return set()
    top, bottom = min(others), max(others)
    if not any(top - 3.5 * word.size < word.baseline < bottom + 3.5 * word.size for word in candidates):
        return set()
    found: set[int] = set()
    for table in tables_in(replace(page)):
        own = set(map(id, table.words))
        if own - ids:
            found |= own & ids
    return found


def _is_shade(shape: Shape, page: Page) -> bool:
    left, top, right, bottom = shape.box
    return right - left > THICKEST and THICKEST < bottom - top < 0.9 * page.height


def _is_on_shade(shape: Shape, shades: list[Shape]) -> bool:
    """Only there is a white rule seen."""
    x, y = (shape.box.left + shape.box.right) / 2, (shape.box.top + shape.box.bottom) / 2
    return any(_holds(shade.box, Box(x, y, x, y)) for shade in shades)


def _holds(outer: Box, inner: Box) -> bool:
    is_between = outer.left - 3 <= inner.left and inner.right <= outer.right + 3
    return is_between and outer.top - 3 <= inner.top and inner.bottom <= outer.bottom + 3


def _in_lattice(page: Page, lattice: Lattice, shades: list[Shape]) -> list[Table]:
    box = bounds(lattice)
    if inner := inside_frame(lattice, page.words):
        return [frame(page, box), *(table for each in inner for table in _in_lattice(page, each, shades))]
    if table := ruled_table(page, lattice, shades):
        taken = set(map(id, table.words))
        page.words = [word for word in page.words if id(word) not in taken]
        return [table]
    levels, uprights = lattice
    sides = [rule.at for rule in uprights]
    has_rows = sum(box.top + 4 < rule.at < box.bottom - 4 for rule in levels) > 1
    if has_rows and (tables := banded_tables(page, levels, shades)):
        return tables
    # A border around the whole page sets nothing apart.
    is_page = box.bottom - box.top > 0.88 * page.height
    if max(sides) - min(sides) > page.width / 4 and not is_page:
        return [frame(page, box)]
    return []


def _settle_frames(page: Page, tables: list[Table]) -> None:
    """A table in a frame shares its doubt, and a frame without text of its own is dropped."""
    for outer in [table for table in tables if table.is_frame]:
        has_text = bool(words_in(outer.box, page.words))
        for table in tables:
            if not table.is_frame and has_text and _holds(outer.box, table.box):
                table.doubt = outer.doubt
        if not has_text:
            tables[:] = [table for table in tables if table is not outer]


def _doubt_nested(tables: list[Table]) -> None:
    """Rule text has no table within a table, so the inner one arrives after the outer."""
    for outer, inner in permutations(tables, 2):
        if not (outer.is_frame or inner.is_frame) and _holds(outer.box, inner.box):
            inner.doubt = _("This table stands in a cell of the table before it. Compare both with the page.")
