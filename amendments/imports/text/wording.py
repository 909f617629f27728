"""What a Word file keeps of a text, and how an edited text gets back the rest from the stored one.

Word does not keep how a formula or an address was spelled, where a footnote was defined, or a weight that
cannot be seen. None of that may come back as a change.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple
from urllib.parse import unquote

from amendments.imports.text.equations import as_read, letters_of, outline_of
from amendments.imports.text.word_runs import trimmed, words_in
from amendments.redline import Block, Paragraph, Row, Run, Table, read_blocks, write_blocks
from amendments.redline.alignment import common_stretches, pair_up
from amendments.redline.blocks import Join, Runs, is_footnote
from amendments.redline.faults import formulas_in
from amendments.redline.inline import BREAK

_Change = Callable[[Runs, bool], Sequence[Run]]  # of a paragraph's or a cell's runs, and if in a header


class _Line(NamedTuple):
    source: str
    before: list[str]  # lines that print nothing
    printed: str


def as_printed(text: str) -> list[list[str]]:
    """The words of each line, which are the same for texts that Word cannot tell apart."""
    blocks = [_printed(block) for block in read_blocks(text)]
    notes = sorted(filter(is_footnote, blocks), key=_label)
    written = write_blocks([*(block for block in blocks if not is_footnote(block)), *notes])
    return [line.replace(BREAK, f" {BREAK} ").split() for line in written.split("\n") if line]


def restored(stored: str, edited: str) -> str:
    """The edited text, spelled as the stored one wherever it was left alone."""
    old = read_blocks(stored)
    new = _notes_in_place(old, read_blocks(edited))
    text = write_blocks(_stored_words(old, new))
    respelled = _stored_lines(stored, text)
    # A line's depth depends on the lines before it, so a stored line may mean something else now.
    return respelled if as_printed(respelled) == as_printed(text) else text


def with_stored_formulas(stored: str, edited: str) -> tuple[str, list[str]]:
    """Undoes what LibreOffice does to equations. Also gives the stored formulas that it cannot be sure of.

    LibreOffice garbles some signs, so an equation with the same letters and digits may well be untouched.
    """
    waiting, doubtful = formulas_in(stored), []
    found = formulas_in(edited)
    kept: dict[int, str] = {}
    for key in (outline_of, letters_of):
        for index, latex in enumerate(found):
            alike = [each for each in waiting if key(as_read(each)) == key(as_read(latex))]
            if alike and index not in kept:
                kept[index] = alike[0]
                waiting.remove(alike[0])
                if key is letters_of:
                    doubtful.append(alike[0])
    formulas = (kept.get(index, latex) for index, latex in enumerate(found))

    def put_back(runs: Runs, _in_header: bool) -> list[Run]:
        return [replace(run, text=next(formulas)) if run.formula else run for run in runs]

    return write_blocks([_changed(block, put_back) for block in read_blocks(edited)]), doubtful


def _label(block: Block) -> str:
    return words_in(block.label) if isinstance(block, Paragraph) else ""


def _address(link: str) -> str:
    scheme, _colon, rest = unquote(link).partition(":")
    host, _slash, path = rest.lstrip("/").partition("/")
    return link and f"{scheme.lower()}://{host.lower()}/{path}".replace(" ", "%20")


def _seen(run: Run, in_header: bool) -> Run:
    if run.formula:
        return Run("equal", as_read(run.text), formula=True)
    if run.data:
        return replace(run, bold=run.bold and not in_header)
    if run.note or run.text == "\n":
        return Run("equal", run.text, note=run.note)
    text = run.text.replace("\t", " ")
    return replace(run, text=text, bold=run.bold and not in_header, link=_address(run.link))


def _changed(block: Block, change: _Change) -> Block:
    if isinstance(block, Paragraph):
        return replace(block, runs=tuple(change(block.runs, False)))
    if not isinstance(block, Table):
        return block
    rows = []
    for index, row in enumerate(block.rows):
        rows.append(
            replace(row, cells=tuple(tuple(change(cell, index < block.header_rows)) for cell in row.cells))
        )
    return replace(block, rows=tuple(rows))


def _printed(block: Block) -> Block:
    block = _changed(block, lambda runs, in_header: [_seen(run, in_header) for run in trimmed(runs)])
    if not isinstance(block, Table):
        return block
    return replace(block, rows=tuple(map(_printed_row, _without_unseen_columns(block.rows))))


def _without_unseen_columns(rows: Sequence[Row]) -> Sequence[Row]:
    """LibreOffice drops a column that is merged with its left neighbour in every row."""
    if not all(row.joins and len(row.cells) == len(rows[0].cells) for row in rows):
        return rows
    kept = []
    for column in range(len(rows[0].cells)):
        below = [row.joins[max(column - 1, 0) : column + 1] for row in rows[1:]]
        if rows[0].joins[column] != "left" or any(
            each[-1] != "left" and each != ("up", "up") for each in below
        ):
            kept.append(column)
    found = []
    for row in rows:
        joins = tuple(row.joins[n] for n in kept)
        found.append(replace(row, cells=tuple(row.cells[n] for n in kept), joins=joins * any(joins)))
    return found


def _printed_row(row: Row) -> Row:
    """Within a cell that is merged both ways, it makes no difference which neighbour a cell joins."""
    joins: list[Join] = []
    for join in row.joins:
        joins.append("up" if join == "left" and joins[-1:] == ["up"] else join)
    return replace(row, joins=tuple(joins))


def _notes_in_place(old: Sequence[Block], new: Sequence[Block]) -> list[Block]:
    """The new blocks, with each footnote where the old ones define it."""
    old_text = [block for block in old if not is_footnote(block)]
    new_text = [block for block in new if not is_footnote(block)]
    pairs = dict(
        pair_up(*([write_blocks([each]) for each in text] for text in (old_text, new_text)), lone=True)
    )
    places: dict[str, tuple[int, int]] = {}  # by label: the index of the block after it, and its own old one
    passed = place = 0
    for index, block in enumerate(old):
        if is_footnote(block):
            places.setdefault(_label(block), (place if passed < len(old_text) else len(new_text), index))
        else:
            place, passed = pairs.get(passed, place - 1) + 1, passed + 1
    placed = [((index, len(old) + 1), block) for index, block in enumerate(new_text)]
    for note in filter(is_footnote, new):
        placed.append((places.get(_label(note), (len(new_text), len(old))), note))
    return [block for _place, block in sorted(placed, key=lambda pair: pair[0])]


def _words(runs: Runs) -> Iterator[Run]:
    """Each word, space, mark and formula as a run of its own."""
    for run in runs:
        if run.is_whole:
            yield run
        else:
            yield from (
                replace(run, text="".join(part)) for _is_space, part in groupby(run.text, str.isspace)
            )


def _all_words(blocks: Sequence[Block]) -> tuple[list[Run], list[Run]]:
    """The words of a text, and each as Word has it."""
    words: list[Run] = []
    seen: list[Run] = []

    def gather(runs: Runs, in_header: bool) -> Runs:
        for word in _words(runs):
            words.append(word)
            seen.append(_seen(word, in_header))
        return runs

    for block in blocks:
        _changed(block, gather)
    return words, seen


def _stored_words(old: Sequence[Block], new: Sequence[Block]) -> list[Block]:
    stored, stored_seen = _all_words(old)
    words, seen = _all_words(new)
    # These two also serve a formula that was moved, and a word that was changed within a link.
    formulas = {key: word.text for key, word in zip(stored_seen, stored, strict=True) if word.formula}
    links = {_address(word.link): word.link for word in stored}
    for index, word in enumerate(words):
        link = links.get(_address(word.link), word.link)
        words[index] = replace(word, text=formulas.get(seen[index], word.text), link=link)
    for start, new_start, size in common_stretches(stored_seen, seen):
        words[new_start : new_start + size] = stored[start : start + size]
    remaining = iter(words)
    return [
        _changed(block, lambda runs, _in_header: [next(remaining) for _ in _words(runs)]) for block in new
    ]


def _lines(text: str) -> list[_Line]:
    """Each paragraph and row."""
    printed = []
    for block in map(_printed, read_blocks(text)):
        if isinstance(block, Table):
            printed += write_blocks([block]).split("\n")
        elif isinstance(block, Paragraph):
            printed.append(write_blocks([block]))
    lines, remaining = [], iter(printed)
    before: list[str] = []
    for source in text.split("\n"):
        if read_blocks(source) and (words := next(remaining)):
            lines.append(_Line(source, before, words))
            before = []
        else:
            before.append(source)
    return lines


def _stored_lines(stored: str, text: str) -> str:
    old, new = _lines(stored), _lines(text)
    for i, j in pair_up([line.printed for line in old], [line.printed for line in new], lone=True):
        new[j] = old[i] if old[i].printed == new[j].printed else new[j]._replace(before=old[i].before)
    return "\n".join(source for line in new for source in (*line.before, line.source))
