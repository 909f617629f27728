"""A paper as a Word file, for the regulator and outside counsel."""

import io
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from django.utils import translation
from django.utils.formats import date_format
from django.utils.translation import gettext as _
from docx.shared import Mm

from amendments.circulars.papers.model import Attachment, Cover, Enactment, Paper
from amendments.circulars.papers.word_comments import Margin
from amendments.circulars.papers.word_package import add_notes_and_links, add_outline, blank
from amendments.circulars.papers.word_pages import Part, lay_out, parsed
from amendments.circulars.papers.word_styles import (
    ACCENT,
    MM,
    NUMBER_COLUMN,
    STRUCK_PROVISION,
    STYLE_KEPT,
    TEXT_SIZE,
    TEXT_WIDTH,
    border,
    heading_size,
    shading,
    width_of,
)
from amendments.circulars.papers.word_tables import opening
from amendments.circulars.papers.wordml import KEEP, Writer, field, plain
from amendments.redline import Block, Run
from amendments.redlining import Section

_WIDEST_COLUMN = round(42 * MM)
_BOX_PADDING = 255
_SIGNATURE_WIDTH = round(76 * MM)


def as_docx(paper: Paper) -> bytes:
    column = _number_column(paper)
    document = blank(paper, column)
    # A file that comes back edited must hold each table in one piece, or its parts would read as a change.
    writer = Writer(paper.issuer, paper.date, splits_tables=not paper.round_trip, column=column)
    margin = Margin(paper.threads)
    with translation.override(paper.language):
        parts = []
        if cover := paper.cover:
            header = writer.runs(plain(f"{cover.kind} {cover.number}")) + _page_number(writer)
            body = _cover(writer, paper, cover, _logo(document, paper))
            parts.append(Part(header, "".join(body), is_cover=True))
        for number, attachment in enumerate(paper.attachments, 1):
            header = _running_title(writer, paper, attachment, number) + _page_number(writer)
            parts.append(Part(header, "".join(_attachment(writer, paper, attachment, margin))))
        if paper.enactment:
            parts[-1].body += "".join(_enactment(writer, paper, paper.enactment))
        parts = parts or [Part("", writer.text(paper.title, "Title"))]
        lay_out(document, parts, writer.runs(plain(paper.issuer)), _("DRAFT") if paper.draft else "")
    if paper.round_trip:
        _note_styles(writer, document)
        add_outline(document, paper)
    margin.add_to(document)
    add_notes_and_links(document, writer.footnotes, writer.links)
    document.save(content := io.BytesIO())
    return content.getvalue()


def _note_styles(writer: Writer, document: Any) -> None:
    """LibreOffice gives the paragraph after a struck one that one's style. A bookmark keeps its own."""
    after_struck = "w:p[w:pPr/w:rPr/w:del]/following-sibling::*[1][self::w:p][not(w:pPr/w:rPr/w:del)]"
    for number, paragraph in enumerate(document.element.body.xpath(after_struck)):
        start, end = parsed(writer.bookmarked(f"{STYLE_KEPT}{paragraph.style}_{number}", ""))
        paragraph.insert(1, start)
        paragraph.append(end)


def _sections(attachment: Attachment) -> list[Section]:
    return [item for item in attachment.items if isinstance(item, Section)]


def _number_column(paper: Paper) -> int:
    """Wide enough for the longest number, such as “Rule 15202.A” or “Teilabschnitt 1.15”."""
    column = NUMBER_COLUMN
    for attachment in paper.attachments:
        for section in _sections(attachment):
            size = TEXT_SIZE if section.is_paragraph else heading_size(section.depth)
            column = max(column, width_of("".join(run.text for run in section.number) + "  ", size))
    return min(column, _WIDEST_COLUMN)


def _page_number(writer: Writer) -> str:
    page, of = writer.runs(plain(f"\t{_('Page')} ")), writer.runs(plain(f" {_('of')} "))
    return page + field("PAGE") + of + field("NUMPAGES")


def _running_title(writer: Writer, paper: Paper, attachment: Attachment, number: int) -> str:
    above = paper.issuer
    if paper.cover:
        above = f"{_('Attachment')} {number} · {paper.cover.kind} {paper.cover.number}"
    runs = [Run("equal", f"{above}\n"), *(Run(run.op, run.text, bold=True) for run in attachment.title)]
    if attachment.mark:
        runs += plain(f" · {attachment.mark}")
    for run in attachment.version:
        is_first = run is attachment.version[0]
        runs += [Run("equal", " · " if is_first else " "), run]
    return writer.runs(runs)


def _logo(document: Any, paper: Paper) -> str:
    if not paper.logo:
        return ""
    picture = document.part.new_pic_inline(io.BytesIO(paper.logo), None, Mm(14))
    if picture.extent.cx > Mm(55):
        picture = document.part.new_pic_inline(io.BytesIO(paper.logo), Mm(55), None)
    picture.attrib.update({"distL": "0", "distR": "0"})
    picture.docPr.set("descr", paper.issuer)
    return f"<w:r><w:tab/><w:drawing>{picture.xml}</w:drawing></w:r>"


def _cover(writer: Writer, paper: Paper, cover: Cover, logo: str) -> Iterator[str]:
    yield writer.paragraph(writer.runs(plain(paper.issuer)) + logo, "Letterhead")
    yield writer.paragraph(writer.runs(plain(f"{cover.kind} ") + plain(cover.number, bold=True)), "Kind")
    for label, value in cover.facts:
        yield writer.paragraph(
            writer.runs(plain(label), "FactLabel") + writer.runs(plain(f"\t{value}")), "Fact"
        )
    if cover.flags:
        flags = [writer.runs(plain(f"\xa0{flag}\xa0"), "Flag") for flag in cover.flags]
        yield writer.paragraph(writer.runs(plain("\N{EN SPACE}")).join(flags), "Flags")
    yield writer.paragraph(writer.runs(cover.title or plain(paper.title)), "Subject")
    if cover.summary:
        yield _summary_box(writer, cover.summary)
    yield writer.blocks(cover.body)
    if cover.files:
        yield writer.text(_("Attached files"), "ListingHeading")
    for caption, sha256 in cover.files:
        yield writer.paragraph(
            writer.runs(plain(f"{caption}\n")) + writer.runs(plain(f"SHA-256: {sha256}"), "Digest")
        )
    if cover.related:
        yield writer.text(_("Related circulars"), "ListingHeading")
    for title in cover.related:
        yield writer.paragraph(writer.runs(title))
    for reference, seal in cover.seals:
        yield writer.text(_("Seal of %(reference)s") % {"reference": reference} + f": {seal}", "Seal")


def _summary_box(writer: Writer, summary: list[Block]) -> str:
    """A table of one cell, since shaded paragraphs of different depths would make a ragged box."""
    sides = {"top": 170, "left": _BOX_PADDING, "bottom": 110, "right": _BOX_PADDING}
    padding = "".join(f'<w:{side} w:w="{width}" w:type="dxa"/>' for side, width in sides.items())
    look = f"<w:tcBorders>{border('left', 2, ACCENT)}</w:tcBorders>{shading('EFF3F6')}"
    text = writer.text(_("Summary"), "SummaryHeading") + writer.blocks(
        summary, room=TEXT_WIDTH - 2 * _BOX_PADDING
    )
    table = opening([TEXT_WIDTH], margins=f"<w:tblCellMar>{padding}</w:tblCellMar>")
    return f"{table}<w:tr><w:tc><w:tcPr>{look}</w:tcPr>{text}</w:tc></w:tr></w:tbl>{writer.text('')}"


def _attachment(writer: Writer, paper: Paper, attachment: Attachment, margin: Margin) -> Iterator[str]:
    yield writer.paragraph(writer.runs(margin.on_title(attachment.title)), "Title")
    if attachment.lead:
        yield writer.text(attachment.lead, "Subtitle")
    if paper.marked:
        yield _legend(writer, paper)
    listed = [each for each in _sections(attachment) if each.depth < 3 and not each.is_paragraph]
    if paper.contents and listed:
        yield from _contents(writer, listed)
    for before, item in pairwise([None, *attachment.items]):
        if not isinstance(item, Section):
            # Alone under a heading, it belongs with the next provision.
            is_alone = isinstance(before, Section) and not (before.blocks or before.tables)
            yield writer.paragraph(writer.runs(plain(str(item))), "Gap", more=KEEP * is_alone)
            continue
        bookmarks = [f"_Toc{item.key}"] if paper.contents else []
        if item.key in paper.round_trip:
            bookmarks.append(paper.round_trip[item.key])
        elif paper.round_trip:
            bookmarks.append(STRUCK_PROVISION + item.key)
        yield writer.section(margin.on_section(item), bookmarks)
        yield from map(writer.records, item.tables)
    yield from map(writer.records, attachment.tables)


def _legend(writer: Writer, paper: Paper) -> str:
    xml = writer.runs(plain(_("Changes are marked as follows:") + " "))
    xml += writer.runs(plain(_("insertions are underlined")), "LegendInsertion") + writer.runs(plain(", "))
    xml += writer.runs(plain(_("deletions are struck through")), "LegendDeletion")
    gaps = "" if paper.round_trip else " " + _("[...] stands for what is unchanged and left out.")
    return writer.paragraph(xml + writer.runs(plain(f".{gaps}")), "Legend")


def _contents(writer: Writer, sections: list[Section]) -> Iterator[str]:
    """The table of contents as a Word field, so that Word fills in the page numbers on opening the file."""
    yield writer.text(_("Contents"), "ContentsHeading")
    begin = (
        '<w:r><w:fldChar w:fldCharType="begin" w:dirty="true"/></w:r>'
        '<w:r><w:instrText xml:space="preserve"> TOC \\o "1-3" \\h \\w </w:instrText></w:r>'
        '<w:r><w:fldChar w:fldCharType="separate"/></w:r>'
    )
    for index, section in enumerate(sections):
        entry = writer.labelled(section.number, section.heading)
        link = f'<w:hyperlink w:anchor="_Toc{section.key}">{entry}</w:hyperlink>'
        if index == 0:
            link = begin + link
        yield writer.paragraph(link, f"Toc{section.depth + 1}")
    yield writer.paragraph('<w:r><w:fldChar w:fldCharType="end"/></w:r><w:r><w:br w:type="page"/></w:r>')


def _enactment(writer: Writer, paper: Paper, enactment: Enactment) -> Iterator[str]:
    yield writer.text(enactment.formula, "Enactment")
    place_and_day = ", ".join(filter(None, (paper.place, date_format(paper.date))))
    yield writer.paragraph(writer.runs(plain(f"{place_and_day}\n{paper.issuer}")), more=KEEP)
    if not (names := enactment.signatories):
        return
    flush = '<w:tblCellMar><w:left w:w="0" w:type="dxa"/></w:tblCellMar>'
    yield opening([_SIGNATURE_WIDTH] * 2, margins=flush)
    for start in range(0, len(names), 2):
        cells = [writer.text(name, "Signature") for name in names[start : start + 2]]
        left, right = [*cells, writer.text("")][:2]
        yield f"<w:tr><w:trPr><w:cantSplit/></w:trPr><w:tc>{left}</w:tc><w:tc>{right}</w:tc></w:tr>"
    yield "</w:tbl>" + writer.text("", "TableEnd")
