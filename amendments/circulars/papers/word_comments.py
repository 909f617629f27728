"""Threads as Word's own comments, on their words."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import count
from typing import Any
from xml.sax.saxutils import escape, quoteattr

from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import XmlPart
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

from amendments.circulars.papers.model import Remark, Thread
from amendments.circulars.papers.word_notes import label_in
from amendments.redline import Block, Paragraph, Run, Table
from amendments.redline.blocks import Mark, Runs, is_footnote, with_runs
from amendments.redline.wording import run_text
from amendments.redlining import Section
from products.inputs import printable

W14 = "http://schemas.microsoft.com/office/word/2010/wordml"
W15 = "http://schemas.microsoft.com/office/word/2012/wordml"
_FIRST_ID = 1_000_000  # LibreOffice 7.4 mixes up the footnotes if a comment's id is also one of theirs
_COMPATIBILITY = 'xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006"'
_EXTENDED_TYPE = "application/vnd.openxmlformats-officedocument.wordprocessingml.commentsExtended+xml"
_EXTENDED_RELATIONSHIP = "http://schemas.microsoft.com/office/2011/relationships/commentsExtended"


@dataclass(frozen=True)
class Pin(Run):
    """Where a thread's words begin or end."""

    xml: str = field(kw_only=True)


class ShownText:
    """A provision's new words or, if `struck`, its old ones. Each paragraph and cell ends in a line feed."""

    def __init__(self, section: Section, *, in_heading: bool, struck: bool) -> None:
        version: Mark = "delete" if struck else "insert"
        self.text = ""
        self._marks: dict[str, int] = {}  # where each footnote is first cited
        self._notes: list[tuple[range, str]] = []  # where each stands, and its label
        for block in _blocks(section, in_heading):
            start = len(self.text)
            for runs in _cells(block):
                for run in runs:
                    if run.note and run.op in ("equal", version) and not is_footnote(block):
                        self._marks.setdefault(run.text, len(self.text))
                    self.text += _words(run, version)
                self.text += "\n"
            if is_footnote(block):
                self._notes.append((range(start, len(self.text)), label_in(block, version)))

    def outside_footnotes(self, span: tuple[int, int]) -> tuple[int, int] | None:
        """LibreOffice opens no file with a comment in a footnote, so it goes on the word before the mark."""
        start, end = span
        for stretch, label in reversed(self._notes):
            if start in stretch:
                words = list(re.finditer(r"\S+", self.text[: self._marks.get(label, 0)]))
                if not words or any(words[-1].start() in each for each, _label in self._notes):
                    return None
                return words[-1].span()
            if end - 1 in stretch:
                end = len(self.text[: stretch.start].rstrip())
        return start, end


class Margin:
    def __init__(self, threads: Sequence[Thread]) -> None:
        self._waiting: dict[str, list[Thread]] = defaultdict(list)
        for thread in threads:
            self._waiting[thread.key].append(thread)
        self._ids = count(_FIRST_ID)
        self._comments: list[str] = []
        self._links: list[str] = []  # from a reply to the start of its thread

    def on_title(self, title: Runs) -> Runs:
        """The first title takes the threads on no provision."""
        for thread in self._waiting.pop("", []):
            title = self._around(thread, title)
        return title

    def on_section(self, section: Section) -> Section:
        for thread in self._waiting.pop(section.key, []):
            if thread.span is None:
                section = replace(section, number=self._around(thread, section.number))
                continue
            version: Mark = "delete" if thread.struck else "insert"
            blocks = _pinned(_blocks(section, thread.in_heading), thread.span, *self._pins(thread, version))
            if thread.in_heading and isinstance(blocks[0], Paragraph):
                section = replace(section, heading=blocks[0].runs)
            else:
                section = replace(section, blocks=blocks)
        return section

    def add_to(self, document: Any) -> None:
        if not self._comments:
            return
        comments = f'<w:comments {nsdecls("w")} xmlns:w14="{W14}" {_COMPATIBILITY} mc:Ignorable="w14">'
        comments += "".join(self._comments) + "</w:comments>"
        links = f'<w15:commentsEx xmlns:w15="{W15}">{"".join(self._links)}</w15:commentsEx>'
        for name, xml, kind, relationship in (
            ("comments", comments, CONTENT_TYPE.WML_COMMENTS, RELATIONSHIP_TYPE.COMMENTS),
            ("commentsExtended", links, _EXTENDED_TYPE, _EXTENDED_RELATIONSHIP),
        ):
            part = XmlPart(PackURI(f"/word/{name}.xml"), kind, parse_xml(xml), document.part.package)
            document.part.relate_to(part, relationship)

    def _around(self, thread: Thread, runs: Runs) -> Runs:
        ops = {run.op for run in runs}
        start, end = self._pins(thread, ops.pop() if len(ops) == 1 else "equal")
        return (start, *runs, end)

    def _pins(self, thread: Thread, op: Mark) -> tuple[Pin, Pin]:
        """Word drops a reply that has no range of its own."""
        start = end = parent = ""
        for remark in thread.remarks:
            number = next(self._ids)
            name = f"{0x10000000 + number:08X}"
            self._comments.append(_comment(remark, number, name))
            self._links.append(f'<w15:commentEx w15:paraId="{name}"{parent} w15:done="0"/>')
            parent = parent or f' w15:paraIdParent="{name}"'
            start += f'<w:commentRangeStart w:id="{number}"/>'
            end += f'<w:commentRangeEnd w:id="{number}"/><w:r><w:commentReference w:id="{number}"/></w:r>'
        return Pin(op, "", xml=start), Pin(op, "", xml=end)


def _comment(remark: Remark, number: int, name: str) -> str:
    """Word knows a comment by the `name` of its last paragraph."""
    lines = printable(remark.text).split("\n")
    xml = ""
    for index, line in enumerate(lines):
        named = f' w14:paraId="{name}"' if index == len(lines) - 1 else ""
        mark = "" if index else "<w:r><w:annotationRef/></w:r>"
        xml += f'<w:p{named}>{mark}<w:r><w:t xml:space="preserve">{escape(line)}</w:t></w:r></w:p>'
    day = f' w:date="{remark.at:%Y-%m-%dT%H:%M}:00Z"' if remark.at else ""
    return f'<w:comment w:id="{number}" w:author={quoteattr(printable(remark.author))}{day}>{xml}</w:comment>'


def _blocks(section: Section, in_heading: bool) -> list[Block]:
    return [Paragraph("equal", 0, (), section.heading)] if in_heading else section.blocks


def _cells(block: Block) -> list[Runs]:
    if isinstance(block, Table):
        return [cell for row in block.rows for cell in row.cells]
    return [block.runs] if isinstance(block, Paragraph) else []


def _words(run: Run, version: Mark) -> str:
    if run.op not in ("equal", version):
        return ""
    return run_text(replace(run, data="") if run.data else run)


def _pinned(blocks: list[Block], span: tuple[int, int], opening: Pin, closing: Pin) -> list[Block]:
    passed = 0

    def pin(runs: Runs) -> Runs:
        nonlocal passed
        found: list[Run] = []
        for run in runs:
            size = len(_words(run, opening.op))
            start, end = span[0] - passed, span[1] - passed
            passed += size
            if not size or end <= 0 or start >= size:
                found.append(run)
                continue
            before, words, after = "", run.text, ""
            if not run.formula:
                before, words, after = (
                    run.text[: max(start, 0)],
                    run.text[max(start, 0) : end],
                    run.text[end:],
                )
            found += [replace(run, text=before)] * bool(before) + [opening] * (start >= 0)
            found.append(replace(run, text=words))
            found += [closing] * (end <= size) + [replace(run, text=after)] * bool(after)
        passed += 1
        return tuple(found)

    return [with_runs(block, pin) for block in blocks]
