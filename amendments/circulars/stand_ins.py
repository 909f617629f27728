"""Text in the first language that stands in for a missing translation. A circular says so where it prints it.

Everything here works in the active language. In the first language nothing stands in.
"""

import re
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, replace
from functools import partial

from django.utils.translation import gettext as _

from amendments.circulars.cover_text import cover_blocks
from amendments.redline import Block, Paragraph, Run, Table, read_blocks
from amendments.redline.blocks import Runs, with_cells, with_runs
from amendments.redline.inline import MASK, masked
from amendments.redlining import RecordTable, Redline, Section
from amendments.rulebook.declarations import PROVISION
from amendments.timeline.standing import Comparison
from products.attributes import Values
from products.kinds import kinds
from products.languages import language_name, languages, reading_language


@dataclass(frozen=True)
class ForeignRun(Run):
    """A run that is not in the language of its paper. HTML, PDF and Word each tag it with its own."""

    language: str = ""


@dataclass(frozen=True)
class Passage:
    """Some lines of a cover. They stand in as a whole, or hold `phrases` that do, or neither."""

    text: str
    stands_in: bool = False
    phrases: Collection[str] = ()

    def __str__(self) -> str:
        if self.stands_in:
            return f"{label()}\n{self.text}"
        return _labelled(self.text, self.phrases)

    @property
    def runs(self) -> Runs:
        """As a heading."""
        return _tagged_within((Run("equal", str(self)),), self.phrases)

    @property
    def blocks(self) -> list[Block]:
        if self.stands_in:
            return [*read_blocks(label()), *_each_run(cover_blocks(self.text), _tagged)]
        return _each_run(cover_blocks(str(self)), lambda runs: _tagged_within(runs, self.phrases))


def label() -> str:
    return _("[in %(language)s]") % {"language": language_name(languages()[0])}


def is_translation() -> bool:
    return reading_language() != languages()[0]


def untranslated_names(comparison: Comparison) -> set[str]:
    """The names, titles and notes of records that have no translation."""
    found: set[str] = set()
    if not is_translation():
        return found
    for kind in kinds():
        fields = {each.field.name for each in kind.attributes.values() if each.language}
        if kind is PROVISION or not fields:
            continue
        for snapshot in (comparison.before, comparison.after):
            names = snapshot.sifted(kind, ("standing in", reading_language()), partial(_standing_in, fields))
            found.update(*names.values())
    return {name for name in found if any(map(str.isalpha, name))}  # a dash would match every bullet


def _standing_in(fields: Collection[str], values: Values) -> list[str]:
    return [values[f"{field}_{languages()[0]}"] for field in fields if _stands_in(values, field)]


def mark_stand_ins(redline: Redline, comparison: Comparison) -> None:
    if not is_translation():
        return
    names = untranslated_names(comparison)
    tables = list(redline.tables)
    for document in redline.documents:
        document.title = _marked_name(document.title, names)
        for item in document.items:
            if isinstance(item, Section):
                _mark_section(item, comparison)
                tables += item.tables
    for table in tables:
        _mark_table(table, names)


def _stands_in(values: Values | None, field: str) -> bool:
    if not values:
        return False
    return bool(values[f"{field}_{languages()[0]}"] and not values[f"{field}_{reading_language()}"])


def _mark_section(section: Section, comparison: Comparison) -> None:
    old, new = (each.get(PROVISION, section.key) for each in (comparison.before, comparison.after))

    def foreign_marks(field: str) -> set[str]:
        """Which of the field's runs are foreign. Where a translation was removed, the struck ones are not."""
        if not _stands_in(new or old, field):
            return set()
        return {"insert", "equal", "delete"} if _stands_in(old, field) else {"insert", "equal"}

    if in_heading := foreign_marks("heading"):
        section.heading = (*_tagged(section.heading, in_heading), Run("equal", f" {label()}"))
    has_words = any(isinstance(block, Paragraph | Table) for block in section.blocks)
    if has_words and (in_body := foreign_marks("body")):
        tagged = _each_run(section.blocks, lambda runs: _tagged(runs, in_body))
        section.blocks = [*read_blocks(label()), *tagged]


def _mark_table(table: RecordTable, names: Collection[str]) -> None:
    if not names:
        return
    table.caption = _labelled(table.caption, names)
    table.rows = [with_cells(row, lambda cell: _marked_name(cell, names)) for row in table.rows]
    for index, note in enumerate(table.notes):
        if _pattern(names).search(_words(note.runs)):
            runs = (*_tagged_within(note.runs, names), Run("equal", f" {label()}"))
            table.notes[index] = replace(note, runs=runs)


def _marked_name(runs: Runs, names: Collection[str]) -> Runs:
    if _words(runs) not in names:
        return runs
    return (*_tagged(runs), Run("equal", f" {label()}"))


def _words(runs: Runs) -> str:
    """The new text, or the old where nothing is left of it, without footnote marks."""
    text = [run for run in runs if not run.note]
    return "".join(run.text for run in text if run.op != "delete") or "".join(run.text for run in text)


def _pattern(phrases: Collection[str]) -> re.Pattern[str]:
    longest_first = sorted(phrases, key=len, reverse=True)
    return re.compile(rf"(?<!\w)({'|'.join(map(re.escape, longest_first))})(?!\w)")


def _labelled(text: str, phrases: Collection[str]) -> str:
    if not phrases:
        return text
    sealed = masked(text)

    def labelled(found: re.Match[str]) -> str:
        opening = len(sealed[: found.start()].rstrip(MASK))
        in_formula_or_address = sealed[found.start()] == MASK and not text.startswith("{=", opening)
        return found[0] if in_formula_or_address else f"{found[0]} {label()}"

    return _pattern(phrases).sub(labelled, text)


def _foreign(run: Run) -> Run:
    return ForeignRun(**vars(run), language=languages()[0])


def _tagged(runs: Runs, marks: Collection[str] = ("insert", "equal", "delete")) -> Runs:
    return tuple(_foreign(run) if run.op in marks else run for run in runs)


def _tagged_within(runs: Runs, phrases: Collection[str]) -> Runs:
    if not phrases:
        return runs
    split = []
    for run in runs:
        if run.formula or run.note:
            split.append(run)
            continue
        for index, text in enumerate(_pattern(phrases).split(run.text)):
            if text:
                piece = replace(run, text=text)
                split.append(_foreign(piece) if index % 2 else piece)
    return tuple(split)


def _each_run(blocks: Iterable[Block], change: Callable[[Runs], Runs]) -> list[Block]:
    return [with_runs(block, change) for block in blocks]
