"""From blocks back to rule text, which `read_blocks` reads as the same blocks."""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby

from .blocks import Block, Paragraph, Row, Run, Table
from .data_signs import is_table, sign_for
from .inline import ADDRESS, BOLD, BREAK, masked
from .inline import literal as literal
from .items import Item, read_items, split_at_bars, split_depth, split_row
from .labels import split_item
from .merged_cells import JOINS
from .styled import Styled

_SIGNS = {"italic": ("{_", "_}"), "super": ("{^", "^}"), "sub": ("{~", "~}"), "bold": ("**", "**")}
_SPECIAL = re.compile(r"[*{}|]+|\[(?=\^)|^\^")
_JOIN_SIGNS = {join: sign for sign, join in JOINS.items()}
# Stars that end a word, as in "Group ID** and" or "x**2", open no bold.
_STRAY = re.compile(r"\*\*\s|(?<=[\w)])\*\*(?![{\[]|\w+\*\*)")


def as_typed(text: str) -> str:
    """Plain words, such as a product's name, to stand within rule text."""
    return write_runs([Run("equal", text)])


def all_as_typed(text: str) -> str:
    """Plain text of any number of lines, as rule text that has no labels, tables or styles."""
    return write_blocks(Paragraph("equal", 0, (), (Run("equal", line),)) for line in text.split("\n"))


def without_bare_bars(source: str) -> str:
    """Rule text that can stand in one cell."""
    return literal("|").join(split_at_bars(source))


def write_runs(runs: Sequence[Run], *, in_cell: bool = False) -> str:
    """Marks are ignored. Literal text is used only where the line would not read the same without it."""
    source = _styled(runs, 0, careful=False)
    misread = in_cell and ("|" in masked(source) or source in JOINS)
    if misread or _letters(Styled.read(source).runs("equal")) != _letters(runs):
        return _styled(runs, 0, careful=True)
    return source


def write_blocks(blocks: Iterable[Block]) -> str:
    """A depth is written only where the labels do not give it."""
    lines: list[str] = []
    levels: dict[int, int] = {}
    after_table = False
    for block in blocks:
        if isinstance(block, Table):
            if after_table:
                lines.append("{>0}")  # an empty paragraph keeps two tables apart
            lines += [_row(row) for row in block.rows]
            after_table = True
        elif isinstance(block, Paragraph) and (line := _paragraph(block)):
            if has_depth(block):
                levels[len(lines)] = max(block.level, 1) if block.label else block.level
            lines.append(line)
            after_table = False
    return at_depths(lines, levels)


def table_source(block: Block | Row) -> str:
    """What a paragraph asks for, if it is no more than the sign for a table of data."""
    if isinstance(block, Paragraph) and len(block.runs) == 1 and not block.label:
        return block.runs[0].data if block.runs[0].data and is_table(block.runs[0].data) else ""
    return ""


def has_depth(paragraph: Paragraph) -> bool:
    return not (paragraph.footnote or table_source(paragraph))


def write_line(line: Paragraph | Row) -> str:
    """Without its depth, which depends on the lines before it."""
    return _row(line) if isinstance(line, Row) else _paragraph(line)


def at_depths(lines: Sequence[str], levels: Mapping[int, int]) -> str:
    """The lines as a text in which those with an index in `levels` are read at that depth."""
    spelled, unspelled = list(lines), dict(levels)
    while wrong := _first_at_wrong_depth(spelled, unspelled):
        words = split_depth(spelled[wrong.line].strip())[1]
        spelled[wrong.line] = f"{{>{unspelled.pop(wrong.line)}}} {words}"
    return "\n".join(spelled)


def keep_stray_stars(text: str, stored: str = "") -> str:
    """Typed text in which "Group ID** and Market ID**" keeps its stars. Bold in `stored` stays bold."""
    if not _STRAY.search(text):
        return text
    lines = []
    for line in text.split("\n"):
        cells = split_at_bars(line) if split_row(line.strip()) else [line]
        lines.append("|".join(_with_literal_stars(cell, stored) for cell in cells))
    return "\n".join(lines)


def _with_literal_stars(source: str, stored: str) -> str:
    line, stray, position = masked(source), [], 0
    while pair := BOLD.search(line, position):
        if _STRAY.match(source, pair.start()) and source[pair.start() : pair.end()] not in stored:
            stray.append(pair.start())
            position = pair.start(1)
        else:
            position = pair.end()
    if stray and (last := line.find("**", position)) >= 0:
        stray.append(last)
    for start in reversed(stray):
        source = source[:start] + literal("**") + source[start + 2 :]
    return source


def _first_at_wrong_depth(lines: list[str], levels: dict[int, int]) -> Item | None:
    for item in read_items("\n".join(lines)):
        if isinstance(item, Item) and levels.get(item.line, item.level) != item.level:
            return item
    return None


def _paragraph(paragraph: Paragraph) -> str:
    label, words = "".join(run.text for run in paragraph.label), write_runs(paragraph.runs).strip()
    if paragraph.footnote:
        return f"[^{label}]: {words}".strip()
    if label:
        line = f"{label} {words}".strip()
        # "1. Mai" would be a date.
        return line if split_item(line)[0] or not words else f"{label} {literal(words[0])}{words[1:]}"
    (item,) = read_items(words) or (None,)
    if not words or (isinstance(item, Item) and item.text == words):
        return words
    if paragraph.runs[0].note:  # a mark and a colon would begin a footnote
        return words.replace("]:", "]" + literal(":"), 1)
    first = split_item(words)[0] or words[0]
    return literal(first) + words.removeprefix(first)


def _row(row: Row) -> str:
    cells = []
    for runs, join in zip(row.cells, row.all_joins, strict=True):
        cells.append(_JOIN_SIGNS[join] if join else write_runs(runs, in_cell=True).strip())
    if split_row(f"| {' | '.join(cells)} |") != cells:  # a typed "{$" would reach into a later cell
        for index, (runs, join) in enumerate(zip(row.cells, row.all_joins, strict=True)):
            cells[index] = cells[index] if join else _styled(runs, 0, careful=True).strip()
    line = f"| {' | '.join(cells)} |"
    if not read_items(line):  # dashes alone would be the rule under a header
        return line.replace(cells[0], literal(cells[0]), 1)
    return line


def _letters(runs: Iterable[Run]) -> list[tuple[object, ...]]:
    found: list[tuple[object, ...]] = []
    for run in runs:
        style = (run.italic, run.script, run.link, run.note, run.formula, run.data)
        if run.is_whole:
            found.append((run.text, run.bold, *style))
        else:
            found += [(letter, run.bold and not letter.isspace(), *style) for letter in run.text]
    return found


def _signs_of(run: Run, depth: int) -> tuple[str, str]:
    """What opens and closes its style at this depth: a link is outermost, then bold, italics and script."""
    if depth == 0:
        return ("{[", f"]({run.link})}}") if re.fullmatch(ADDRESS, run.link) else ("", "")
    style = {1: "bold" * run.bold, 2: "italic" * run.italic, 3: run.script}[depth]
    return _SIGNS.get(style, ("", ""))


def _styled(runs: Sequence[Run], depth: int, *, careful: bool) -> str:
    if depth > 3:
        return _words(runs, careful=careful)
    parts: list[str] = []
    for (opening, closing), group in groupby(runs, lambda run: _signs_of(run, depth)):
        inner = _styled(list(group), depth + 1, careful=careful)
        if opening == "**":
            parts.append(_in_bold(inner, "".join(parts)))
        elif inner:
            parts.append(opening + inner + closing)
    return "".join(parts)


def _in_bold(source: str, before: str) -> str:
    """So that its stars do not look stray. A space looks the same in any weight, and stays outside."""
    words = source.lstrip()
    if not words:
        return source
    spaces = source.removesuffix(words)
    if _STRAY.match(f"{(before + spaces)[-1:] or ' '}**{words}**", 1):
        words = literal(words[0]) + words[1:]
    return f"{spaces}**{words}**"


def _whole_sign(run: Run) -> str:
    if run.data:
        return sign_for(run.data)
    return f"[^{run.text}]" if run.note else f"{{${run.text}$}}"


def _words(runs: Sequence[Run], *, careful: bool) -> str:
    parts: list[str] = []
    for is_whole, group in groupby(runs, lambda run: run.is_whole):
        if is_whole:
            parts += map(_whole_sign, group)
            continue
        lines = "".join(run.text for run in group).split("\n")
        if careful:
            lines = [_SPECIAL.sub(lambda special: literal(special[0]), line) for line in lines]
        parts.append(BREAK.join(lines))
    return "".join(parts)
