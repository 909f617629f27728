"""Words, links, equations and footnotes as WordprocessingML. Marks are Word's own tracked changes."""

import re
from collections.abc import Iterable, Sequence
from datetime import date
from itertools import count, groupby
from xml.sax.saxutils import escape, quoteattr

from django.utils.encoding import iri_to_uri

from amendments.circulars.papers.word_comments import Pin
from amendments.circulars.papers.word_equations import equation
from amendments.circulars.papers.word_notes import Anchor, Footnote
from amendments.circulars.papers.word_styles import FORMULA_SOURCE, NOTE_MARK, style_id
from amendments.redline import Run
from amendments.redline.blocks import Mark
from amendments.redline.formulas import FormulaError
from amendments.redline.note_marks import marks_apart

_TRACKED = {"insert": "ins", "delete": "del"}
_SIGNS = {"\t": "<w:tab/>", "\n": "<w:br/>"}


def plain(text: str, *, bold: bool = False) -> tuple[Run, ...]:
    return (Run("equal", text, bold),)


def mark_of(label: Sequence[Run]) -> Mark:
    """The mark for what comes and goes with a label, such as the tab after it."""
    ops = {run.op for run in label}
    return ops.pop() if len(ops) == 1 else "equal"


class RunWriter:
    def __init__(self, author: str, day: date) -> None:
        self._who = f'w:author={quoteattr(author or "Amendment portal")} w:date="{day}T00:00:00Z"'
        self._ids = count(1)
        self._written: set[Footnote] = set()  # the parts of a split table repeat a cell
        self.footnotes: list[str] = []  # <w:footnote> elements
        self.links: dict[str, str] = {}  # address → the id of its relationship

    def runs(self, runs: Iterable[Run], style: str = "") -> str:
        xml = []
        # An equation stays outside a link, within which LibreOffice would save it several times.
        for link, group in groupby(marks_apart(runs), lambda run: "" if run.formula else run.link):
            content = "".join(self._run(run, "Hyperlink" if link else style) for run in group)
            if link:
                key = self.links.setdefault(iri_to_uri(link), f"link{len(self.links) + 1}")
                content = f'<w:hyperlink r:id="{key}">{content}</w:hyperlink>'
            xml.append(content)
        return "".join(xml)

    def paragraph(
        self, content: str, style: str = "", op: str = "equal", more: str = "", was: str = ""
    ) -> str:
        """`more` is further properties, and `was` the style that it has in the old text."""
        if style:
            style = f'<w:pStyle w:val="{style}"/>'
        mark = f"<w:rPr>{self.tracked(op)}</w:rPr>" if op in _TRACKED else ""
        if was:
            mark += self.revision("pPrChange", f'<w:pPr><w:pStyle w:val="{was}"/></w:pPr>')
        return f"<w:p><w:pPr>{style}{more}{mark}</w:pPr>{content}</w:p>"

    def text(self, text: str, style: str = "", *, bold: bool = False) -> str:
        return self.paragraph(self.runs(plain(text, bold=bold)), style)

    def labelled(self, label: Sequence[Run], runs: Sequence[Run]) -> str:
        if not label:
            return self.runs(runs)
        # A hyphen is stretched to the dash that the PDF prints.
        style = "Dash" if {run.text for run in label} == {"-"} else ""
        return self.runs(label, style) + self.runs((Run(mark_of(label), "\t"), *runs))

    def bookmarked(self, name: str, content: str) -> str:
        number = next(self._ids)
        start = f'<w:bookmarkStart w:id="{number}" w:name={quoteattr(name)}/>'
        return f'{start}{content}<w:bookmarkEnd w:id="{number}"/>'

    def tracked(self, op: str, content: str = "") -> str:
        return self.revision(_TRACKED[op], content) if op in _TRACKED else content

    def revision(self, tag: str, content: str = "") -> str:
        return f'<w:{tag} w:id="{next(self._ids)}" {self._who}>{content}</w:{tag}>'

    def _run(self, run: Run, style: str) -> str:
        if isinstance(run, Pin):
            return run.xml
        if isinstance(run, Anchor) and run.footnote not in self._written:
            self._written.add(run.footnote)
            reference = f'<w:footnoteReference w:customMarkFollows="1" w:id="{self._footnote(run)}"/>'
            # Letter by letter, since LibreOffice prints a longer mark twice.
            letters = "".join(_text(letter, run.op) for letter in run.text)
            return self._styled(run, "FootnoteReference", reference + letters)
        if run.formula:
            return self._formula(run)
        return self._words(run, style_id(NOTE_MARK) if run.note else style)

    def _words(self, run: Run, style: str) -> str:
        pieces = filter(None, re.split("([\t\n])", run.text))
        return self._styled(run, style, "".join(_SIGNS.get(each) or _text(each, run.op) for each in pieces))

    def _styled(self, run: Run, style: str, content: str) -> str:
        look = style and f'<w:rStyle w:val="{style}"/>'
        look += "<w:b/>" * run.bold + "<w:i/>" * run.italic
        if run.script and not run.note:
            look += f'<w:vertAlign w:val="{run.script}script"/>'
        if language := getattr(run, "language", ""):
            look += f"<w:lang w:val={quoteattr(language)}/>"
        return self.tracked(run.op, f"<w:r><w:rPr>{look}</w:rPr>{content}</w:r>")

    def _formula(self, run: Run) -> str:
        try:
            content = equation(run.text)
        except FormulaError:
            return self._words(run, style_id(FORMULA_SOURCE))
        # LibreOffice tracks no equation: it shows one within a mark, and hides a mark within one.
        # This way round it shows and saves the new text.
        if run.op == "delete":
            return f"<m:oMath>{self.tracked(run.op, content)}</m:oMath>"
        return self.tracked(run.op, f"<m:oMath>{content}</m:oMath>")

    def _footnote(self, anchor: Anchor) -> int:
        paragraphs: list[str] = []
        for note in anchor.footnote.paragraphs:
            if paragraphs:
                content = self.labelled(note.label, note.runs)
            else:
                # As symbols, which Word prints. LibreOffice prints the mark by itself, and would repeat text.
                codes = [min(ord(letter), 0xFFFD) for letter in anchor.text]
                label = "".join(f'<w:sym w:font="Arial" w:char="{code:04X}"/>' for code in codes)
                content = self._styled(Run(anchor.op, ""), "FootnoteReference", label)
                content += self.runs((Run(anchor.op, "\t"), *note.runs))
            paragraphs.append(self.paragraph(content, "FootnoteText", note.op if paragraphs else anchor.op))
        number = len(self.footnotes) + 1
        self.footnotes.append(f'<w:footnote w:id="{number}">{"".join(paragraphs)}</w:footnote>')
        return number


def _text(text: str, op: str) -> str:
    tag = "delText" if op == "delete" else "t"
    return f'<w:{tag} xml:space="preserve">{escape(text)}</w:{tag}>'
