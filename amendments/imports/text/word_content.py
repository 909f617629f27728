"""The content of a Word paragraph as runs: styles, links, fields, equations and footnote marks."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from amendments.circulars.papers.word_equations import M
from amendments.circulars.papers.word_styles import FORMULA_SOURCE, NOTE_MARK
from amendments.imports.text.equations import UNREADABLE, latex_of
from amendments.imports.text.numbering import is_on, setting_of
from amendments.imports.text.tracking import W
from amendments.imports.text.word_field_results import FieldResults
from amendments.imports.text.word_fields import Field
from amendments.imports.text.word_findings import Findings
from amendments.imports.text.word_labels import Labels
from amendments.imports.text.word_links import Links
from amendments.imports.text.word_looks import Look
from amendments.imports.text.word_notes import NoteLabels, own_mark
from amendments.imports.text.word_objects import Objects
from amendments.imports.text.word_package import WordPackage, within
from amendments.imports.text.word_runs import after, joined, trimmed, words_in
from amendments.imports.text.word_signs import NOTES, TEXTS, in_capitals, pieces_in, symbol_of, words_of
from amendments.redline import Paragraph, Run
from amendments.redline.inline import FORMULA

_SIGNS = {f"{W}tab": "\t", f"{W}ptab": "\t", f"{W}br": "\n", f"{W}cr": "\n"}
_SIGNS |= {f"{W}noBreakHyphen": "-", f"{W}softHyphen": ""}
# The portal writes these two as characters, and a word processor saves them as elements.
_OWN_SIGNS = _SIGNS | {f"{W}noBreakHyphen": "\N{NON-BREAKING HYPHEN}", f"{W}softHyphen": "\N{SOFT HYPHEN}"}
_BROKEN_FIELD = re.compile(r"(?:Error|Fehler)! ")
_TINY = 4  # points; smaller type cannot be read
_RAISED = 0.15  # of the type's size; less only evens out a line


class _Found(NamedTuple):
    run: Run
    whole: object = None  # its element, if it must not be joined with its neighbours
    why: str = ""  # it is left out
    look: Look | None = None


class RunReader:
    def __init__(self, package: WordPackage, findings: Findings) -> None:
        self.package, self.findings = package, findings
        self.labels, self.objects = Labels(package, findings), Objects(package, findings)
        self.note_labels = NoteLabels(package)
        self.notes: list[tuple[int, Paragraph]] = []  # met since the caller last emptied this, with places
        self.read_notes: dict[Any, str] = {}  # with their labels
        self.size = 0.0  # of most of the last paragraph's type
        self._results = FieldResults(self.labels)
        self._links = Links(package, findings)
        self._in_note = False
        self._changed = {place for place, _words in package.taken_out}
        self._has_hand_marks = package.struck_by_hand if package.accept else package.underlined_by_hand

    def runs(self, paragraph: Any) -> list[Run]:
        """Tabs are still in them, and a form feed for a break of the page."""
        kept: list[_Found] = []
        has_gap = self._has_hand_marks and self.is_changed_here
        for why, stretch in groupby(self._within(paragraph, paragraph, ""), lambda each: each.why):
            if why:
                self.findings.leave("".join(each.run.text for each in stretch), why)
                has_gap = True
            else:
                kept += stretch
        written = [(len(each.run.text), each.look) for each in kept if each.look and each.run.text.strip()]
        usual = max(written, key=lambda pair: pair[0])[1] if written else None
        self.size = usual.size if usual else 0
        if len({look.raised for _length, look in written}) > 1:
            kept = [_with_position(each) for each in kept]
        return self._merged(_closed_up(kept) if has_gap else kept)

    @property
    def is_changed_here(self) -> bool:
        """Whether settling took words out of the paragraph or row at hand."""
        return self.findings.place in self._changed

    def labelled(self, paragraph: Any) -> list[Run]:
        """With its automatic label. A paragraph whose end mark is hidden has no place for one."""
        is_unseen = self.runs_on(paragraph) and self.is_hidden(paragraph)
        label = [] if is_unseen else self.labels.count(paragraph)
        return [*label, *self.runs(paragraph)]

    def runs_on(self, paragraph: Any) -> bool:
        """Whether Word shows the next paragraph as part of it."""
        return self.package.styles.look(paragraph.find(f"{W}pPr/{W}rPr"), paragraph).hidden

    def is_hidden(self, paragraph: Any) -> bool:
        look = self.package.styles.look
        runs = paragraph.iter(f"{W}r", f"{M}r")
        return all(look(run.find(f"{W}rPr"), paragraph).hidden for run in runs if words_of(run))

    def _merged(self, kept: list[_Found]) -> list[Run]:
        """A word processor splits and joins runs as it likes."""
        found: list[Run] = []
        for (style, whole), group in groupby(kept, lambda each: (replace(each.run, text=""), each.whole)):
            text = "".join(each.run.text for each in group)
            if whole is None and style.formula:
                self.findings.respell(text, FORMULA)
            if whole is not None or not style.note:
                found.append(replace(style, text=text))
            elif re.fullmatch(r"[\w,]+", text):
                found += [replace(style, text=label) for label in text.split(",") if label]
                self.findings.respell("," * text.count(","), "")
            else:  # words typed on after a mark
                found.append(replace(style, text=text, note=False, script="super"))
        return found

    def _within(self, parent: Any, paragraph: Any, link: str) -> Iterator[_Found]:
        for child in parent:
            if child.tag == f"{W}r":
                yield from self._run(child, paragraph, link)
            elif child.tag == f"{M}oMath":
                yield from self._equation(child, paragraph, link)
            elif child.tag == f"{W}hyperlink":
                address = self._links.address(self.package.target_of(child), child.get(f"{W}anchor"))
                yield from self._within(child, paragraph, address)
            elif child.tag == f"{W}fldSimple":
                look = self.package.styles.look(child.find(f"{W}r/{W}rPr"), paragraph)
                if not self._why_unseen(child, look):
                    yield from self._result(child, paragraph, _styled(look, link))
                yield from self._within(child, paragraph, link)
            elif child.tag == f"{M}oMathPara" or self.objects.may_hold_text(child):
                yield from self._within(child, paragraph, link)

    def _equation(self, math: Any, paragraph: Any, link: str) -> Iterator[_Found]:
        latex, counted = latex_of(math), "".join(words for _math, words in pieces_in(math))
        hidden = [
            self.package.styles.look(run.find(f"{W}rPr"), paragraph).hidden for run in math.iter("{*}r")
        ]
        if any(hidden) and not all(hidden):
            self.findings.doubt(_("A part of this equation is hidden in the file."))
        if counted and (not latex or all(hidden)):
            yield _Found(Run("equal", counted), why=_("Hidden text"))
        elif latex:
            self.findings.respell(counted, FORMULA)
            before = math.getprevious()
            if math.getparent().tag == f"{M}oMathPara" and before is not None and before.tag == math.tag:
                yield _Found(Run("equal", "\n"))
            yield _Found(Run("equal", latex, formula=True, link=link), math)

    def _run(self, element: Any, paragraph: Any, link: str) -> Iterator[_Found]:
        package = self.package
        look = package.styles.look(element.find(f"{W}rPr"), paragraph)
        if why := self._why_unseen(element, look):
            yield _Found(Run("equal", "".join(words for _each, words in pieces_in(element))), why=why)
            return
        fields = package.fields.around(element)
        style = package.styles.name_of(element)
        if any(child.tag in (*TEXTS, *NOTES) for child in element):
            link = self._links.of_run(fields, style, link)
        run = _styled(look, link)
        if package.is_own and style in (NOTE_MARK, FORMULA_SOURCE):
            run = replace(run, script="", note=style == NOTE_MARK, formula=style == FORMULA_SOURCE)
        has_own_mark = False
        for child in element:
            if child.tag in NOTES and package.note_of(child) is not None:
                has_own_mark = bool(own_mark(child))
                yield _Found(replace(run, text=self._note(child), script="", note=True), child)
            elif child.tag == f"{W}fldChar":
                yield from self._result(child, paragraph, run)
            elif (text := self._text(child)) is None:
                if self.objects.may_hold_text(child):
                    yield from self._within(child, paragraph, link)
            elif text and not has_own_mark:
                yield _Found(replace(run, text=self._as_seen(text, look, fields)), look=look)

    def _why_unseen(self, element: Any, look: Look) -> str:
        if self.package.fields.is_code(element):
            return _("Part of a field's code")
        if look.hidden:
            return _("Hidden text")
        # In a cell or a box, something that the file does not name may lie behind it.
        is_white = look.is_white and next(element.iterancestors(f"{W}tc", f"{W}txbxContent"), None) is None
        if is_white and words_of(element):
            self.findings.doubt(_("Left out here: %(what)s.") % {"what": _("White text")})
            return _("White text")
        for control in element.iterancestors(f"{W}sdt"):
            if is_on(setting_of(control, "sdtPr/showingPlcHdr")):
                self.findings.doubt(_("A field of a form was not filled in here."))
                return _("The prompt of an empty field")
        return ""

    def _text(self, child: Any) -> str | None:
        if child.tag in TEXTS:
            return re.sub("[\n\r\x85\u2028\u2029]", " ", child.text or "")
        if child.tag == f"{W}sym":
            return symbol_of(child)
        if child.tag.endswith("}symEx"):  # an emoji
            code = next((value for name, value in child.items() if name.endswith("}char")), "")
            is_sign = re.fullmatch(r"1?[0-9A-Ca-cFf][0-9A-Fa-f]{3}", code) and int(code, 16) > 0xFF
            return self.findings.supply(chr(int(code, 16))) if is_sign else None
        if child.tag == f"{W}br" and child.get(f"{W}type") in ("page", "column"):
            return "\f"
        return (_OWN_SIGNS if self.package.is_own else _SIGNS).get(child.tag)

    def _as_seen(self, text: str, look: Look, fields: list[Field]) -> str:
        if text.strip() and (look.size < _TINY or look.is_white):
            self.findings.doubt(_("Some of this text is white or too small to be seen."))
        if UNREADABLE in text and not self.package.is_own:
            self.findings.doubt(_("A sign here could not be read."))
        if fields and _BROKEN_FIELD.match(text):
            self.findings.doubt(_("Word could not fill in a reference here."))
        if not look.capitals:
            return text
        self.findings.respell(text, in_capitals(text))
        return in_capitals(text)

    def _result(self, begin: Any, paragraph: Any, style: Run) -> Iterator[_Found]:
        field = self.package.fields.begun.get(begin)
        if field and (shown := self._results.of(field, paragraph)):
            yield _Found(shown, begin) if shown.formula else _Found(replace(style, text=shown.text))

    def _note(self, reference: Any) -> str:
        """Reads the footnote or endnote, and gives its label."""
        if self._in_note:
            raise ValueError("A footnote within a footnote, which Word does not allow.")
        note, mark = self.package.note_of(reference), own_mark(reference)
        if note not in self.read_notes:
            self.read_notes[note] = self.note_labels.next(reference)
            self._in_note = True
            self._read_note(note, self.read_notes[note], mark)
            self._in_note = False
        self.findings.respell(mark, self.read_notes[note])
        return self.read_notes[note]

    def _read_note(self, note: Any, label: str, mark: str) -> None:
        """A further paragraph with a mark and a tab before it is a footnote that the first one cites."""
        notes: list[tuple[str, list[list[Run]]]] = [(label, [])]
        repeated = ""
        for index, paragraph in enumerate(within(note, f"{W}p")):
            runs = self.labelled(paragraph)
            if index == 0:
                if mark and runs and words_in(runs).startswith(mark) and runs[0].script:
                    runs, repeated = after(runs, len(mark)), mark
            elif len(runs) > 1 and runs[0].note and runs[1].text.startswith("\t"):
                notes.append((runs.pop(0).text, []))
            if self.package.is_own or trimmed(runs):
                notes[-1][1].append(runs)
        self.findings.respell(repeated, label)
        for name, paragraphs in notes:
            block = Paragraph("equal", 0, (Run("equal", name, note=True),), joined(paragraphs), True)
            self.notes.append((self.findings.place, block))


def _styled(look: Look, link: str) -> Run:
    return Run("equal", "", look.bold, italic=look.italic, script=look.script, link=link)


def _closed_up(kept: list[_Found]) -> list[_Found]:
    """Who strikes or hides a word leaves the spaces on both its sides."""
    found: list[_Found] = []
    for each in kept:
        follows_space = found and found[-1].run.text.endswith(" ") and not each.run.is_whole
        if text := each.run.text.removeprefix(" " if follows_space else ""):
            found.append(each._replace(run=replace(each.run, text=text)))
    return found


def _with_position(found: _Found) -> _Found:
    """Text that was raised or lowered by hand is a script."""
    look, run = found.look, found.run
    if not look or run.script or run.is_whole or abs(look.raised) < _RAISED * look.size:
        return found
    return found._replace(run=replace(run, script="super" if look.raised > 0 else "sub"))
