"""The content of a Word paragraph as runs: styles, links, equations and footnote marks."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import count, groupby
from typing import Any
from urllib.parse import quote

from amendments.circulars.papers.word_equations import M
from amendments.circulars.papers.word_styles import FORMULA_SOURCE, NOTE_MARK
from amendments.imports.text.equations import latex_of
from amendments.imports.text.tracking import W
from amendments.imports.text.word_package import WordPackage
from amendments.redline import Paragraph, Run
from amendments.redline.inline import ADDRESS

_SIGNS = {f"{W}tab": "\t", f"{W}br": "\n", f"{W}cr": "\n", f"{W}noBreakHyphen": "-"}
# The portal writes these two as characters, and a word processor saves them as elements.
_OWN_SIGNS = _SIGNS | {f"{W}noBreakHyphen": "\N{NON-BREAKING HYPHEN}", f"{W}softHyphen": "\N{SOFT HYPHEN}"}
_OFF = ("", "0", "false", "off")
_LINK_STYLES = ("Hyperlink", "Internet Link")
_LINK_FIELD = re.compile(r'\s*HYPERLINK\s+"([^"]*)"(?:.*\\l\s+"([^"]*)")?')


class RunReader:
    def __init__(self, package: WordPackage) -> None:
        self.package = package
        self.notes: list[Paragraph] = []  # the footnotes met since the caller last emptied this
        self.lost_links: list[str] = []  # addresses that rule text cannot hold
        self._last_link = ""
        taken = {_own_mark(each) for each in package.parts["document"].iter(f"{W}footnoteReference")}
        for run in package.parts["document"].iter(f"{W}r"):
            if package.styles.name_of(run) == NOTE_MARK:
                taken.update(_text(run, _SIGNS).split(","))
        self._free_labels = (str(number) for number in count(1) if str(number) not in taken)

    def runs(self, paragraph: Any) -> list[Run]:
        """Tabs are still in them."""
        found: list[Run] = []
        # A word processor splits and joins runs as it likes.
        for (look, whole), group in groupby(self._within(paragraph, "", []), _look):
            text = "".join(run.text for run, _element in group)
            if whole is not None or not look.note:
                found.append(replace(look, text=text))
            elif re.fullmatch(r"[\w,]+", text):
                found += [replace(look, text=label) for label in text.split(",") if label]
            else:  # words typed on after a mark
                found.append(replace(look, text=text, note=False, script="super"))
        return found

    def _within(self, parent: Any, link: str, fields: list[str]) -> Iterator[tuple[Run, object]]:
        """Each run, and its element if it must not be joined with its neighbours."""
        for child in parent:
            if child.tag == f"{W}r":
                yield from self._run(child, link, fields)
            elif child.tag == f"{M}oMath":
                if latex := latex_of(child):
                    yield Run("equal", latex, formula=True, link=link), child
            elif child.tag == f"{W}hyperlink":
                address = self._address(self.package.target_of(child), child.get(f"{W}anchor"))
                yield from self._within(child, address, fields)
            elif child.tag == f"{W}fldSimple":
                yield from self._within(child, self._linked(child.get(f"{W}instr", "")) or link, fields)
            elif child.tag != f"{W}pPr":
                yield from self._within(child, link, fields)

    def _run(self, element: Any, link: str, fields: list[str]) -> Iterator[tuple[Run, object]]:
        package = self.package
        _follow_fields(element, fields)
        text = _text(element, _OWN_SIGNS if package.is_own else _SIGNS)
        reference = element.find(f"{W}footnoteReference")
        if not text and reference is None:
            return
        for code in fields:
            link = self._linked(code) or link
        style = package.styles.name_of(element)
        if package.is_from_libreoffice and style in _LINK_STYLES:
            link = link or self._last_link  # it ends a link to a place on a page after the first run
        self._last_link = link
        look = package.styles.look(element.find(f"{W}rPr"), next(element.iterancestors(f"{W}p")))
        run = Run("equal", text, look.bold, italic=look.italic, link=link)
        if reference is not None and (note := package.note_of(reference)) is not None:
            mark = _own_mark(reference)
            label = mark if re.fullmatch(r"\w+", mark) else next(self._free_labels)
            self._read_footnote(note, label, mark)
            yield replace(run, text=label, note=True), element
        elif style in (NOTE_MARK, FORMULA_SOURCE):
            yield replace(run, note=style == NOTE_MARK, formula=style == FORMULA_SOURCE), None
        elif text:
            yield replace(run, script=look.script), None

    def _read_footnote(self, footnote: Any, label: str, mark: str) -> None:
        """A further paragraph with a mark and a tab before it is a footnote that the first one cites."""
        if footnote.find(f".//{W}footnoteReference") is not None:
            raise ValueError("A footnote within a footnote, which Word does not allow.")
        notes: list[tuple[str, list[list[Run]]]] = [(label, [])]
        for index, paragraph in enumerate(footnote.iter(f"{W}p")):
            runs = self.runs(paragraph)
            if index == 0:
                if mark and runs and runs[0].text.startswith(mark) and runs[0].script:
                    runs = after(runs, len(mark))
            elif len(runs) > 1 and runs[0].note and runs[1].text.startswith("\t"):
                notes.append((runs.pop(0).text, []))
            notes[-1][1].append(runs)
        for name, paragraphs in notes:
            self.notes.append(
                Paragraph("equal", 0, (Run("equal", name, note=True),), joined(paragraphs), True)
            )

    def _linked(self, code: str) -> str:
        field = _LINK_FIELD.match(code)
        return self._address(field[1], field[2]) if field else ""

    def _address(self, target: str, anchor: str | None) -> str:
        if not target:  # a place in the file itself
            return ""
        address = re.sub(r"[\s{}|]", lambda sign: quote(sign[0]), target + (f"#{anchor}" if anchor else ""))
        if re.fullmatch(ADDRESS, address):
            return address
        if target not in self.lost_links:
            self.lost_links.append(target)
        return ""


def trimmed(runs: Sequence[Run]) -> list[Run]:
    """Without white space at either end."""
    found = list(runs)
    for end, strip in ((0, str.lstrip), (-1, str.rstrip)):
        while found and not strip(found[end].text):
            del found[end]
        if found and not found[end].formula:
            found[end] = replace(found[end], text=strip(found[end].text))
    return found


def joined(paragraphs: Iterable[Sequence[Run]]) -> tuple[Run, ...]:
    """The runs of one or more paragraphs, as rule text holds them."""
    found: list[Run] = []
    for runs in paragraphs:
        found += [replace(run, text=run.text.replace("\t", " ")) for run in runs]
        found.append(Run("equal", "\n"))
    return tuple(trimmed(found))


def words_in(runs: Iterable[Run]) -> str:
    return "".join(f"[^{run.text}]" if run.note else run.text for run in runs)


def after(runs: Sequence[Run], size: int) -> list[Run]:
    """What follows the first `size` characters of `words_in(runs)`."""
    found = []
    for run in runs:
        length = len(words_in([run]))
        if size < length:
            found.append(replace(run, text=run.text[max(size, 0) :]))
        size -= length
    return found


def _look(pair: tuple[Run, object]) -> tuple[Run, object]:
    return replace(pair[0], text=""), pair[1]


def _text(run: Any, signs: dict[str, str]) -> str:
    text = ""
    for child in run:
        if child.tag in (f"{W}t", f"{W}delText"):
            text += (child.text or "").replace("\n", " ")
        elif child.get(f"{W}type") in ("page", "column"):
            text += " "
        else:
            text += signs.get(child.tag, "")
    return text


def _own_mark(reference: Any) -> str:
    """The mark that the author gave a footnote. Empty if Word counts it."""
    if reference.get(f"{W}customMarkFollows", "") in _OFF:
        return ""
    return _text(reference.getparent(), {}).strip()


def _follow_fields(run: Any, fields: list[str]) -> None:
    """Keeps in `fields` the codes of those that are open."""
    for child in run:
        kind = child.get(f"{W}fldCharType")
        if kind == "begin":
            fields.append("")
        elif fields and kind == "end":
            fields.pop()
        elif fields and child.tag in (f"{W}instrText", f"{W}delInstrText"):
            fields[-1] += child.text or ""
