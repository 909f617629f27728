"""The pages of a Word file: its sections, upright or turned, with their running headers and footers."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn

from amendments.circulars.papers.word_styles import (
    LEFT_MARGIN,
    MM,
    PAGE_HEIGHT,
    PAGE_WIDTH,
    RIGHT_MARGIN,
    TEXT_WIDTH,
    TURNED_WIDTH,
    tab_stop,
)

# These stand around a table that needs turned pages, until `lay_out` makes sections of them.
ENDS_UPRIGHT, ENDS_TURNED = "<upright/>", "<turned/>"
_KEPT_STYLES = ("Heading", "Caption", "Title", "Subtitle", "Legend")
_WATERMARK = (
    '<w:r><w:pict xmlns:v="urn:schemas-microsoft-com:vml" xmlns:o="urn:schemas-microsoft-com:office:office">'
    '<v:shapetype id="_x0000_t136" coordsize="21600,21600" o:spt="136" '
    'adj="10800" path="m@7,l@8,m@5,21600l@6,21600e">'
    '<v:path textpathok="t"/><v:textpath on="t" fitshape="t"/></v:shapetype>'
    '<v:shape id="PowerPlusWaterMarkObject" type="#_x0000_t136" fillcolor="#e3e3e3" stroked="f" '
    'style="position:absolute;'
    "width:420pt;height:120pt;rotation:315;z-index:-1;mso-position-horizontal:center;mso-position-vertical:center;"
    'mso-position-horizontal-relative:margin;mso-position-vertical-relative:margin">'
    '<v:textpath style="font-family:Arial;font-size:1pt" string="{}"/></v:shape></w:pict></w:r>'
)


@dataclass
class Part:
    """The cover or an attachment, as WordprocessingML. It starts a page."""

    header: str  # runs, with a tab before what stands at the right
    body: str
    is_cover: bool = False  # then its first page has the letterhead in place of the header


def parsed(xml: str) -> list[Any]:
    return list(parse_xml(f"<w:body {nsdecls('w', 'm', 'r')}>{xml}</w:body>"))


def lay_out(document: Any, parts: Sequence[Part], footer: str, watermark: str = "") -> None:
    body = document.element.body
    body.clear()
    sections = []
    for part in parts:
        for index, (elements, turned) in enumerate(_stretches(parsed(part.body))):
            body.extend(elements)
            has_letterhead = part.is_cover and not index
            sections.append((part, turned, has_letterhead))
            ending = f'<w:pStyle w:val="TableEnd"/>{_page(turned, has_letterhead)}'
            body.extend(parsed(f"<w:p><w:pPr>{ending}</w:pPr></w:p>"))
    body.replace(body[-1], body[-1].find(f".//{qn('w:sectPr')}"))  # the last section needs no paragraph
    watermark = watermark and _WATERMARK.format(watermark)
    for index, (section, (part, turned, has_letterhead)) in enumerate(
        zip(document.sections, sections, strict=True)
    ):
        tab = tab_stop("right", TURNED_WIDTH if turned else TEXT_WIDTH)
        _fill(section.header, f'<w:pPr><w:pStyle w:val="Header"/>{tab}</w:pPr>{part.header}{watermark}')
        if not index:
            _fill(section.footer, f'<w:pPr><w:pStyle w:val="Footer"/></w:pPr>{footer}')
        if has_letterhead:
            _fill(section.first_page_header, f'<w:pPr><w:pStyle w:val="Footer"/></w:pPr>{watermark}')
            _fill(section.first_page_footer, f'<w:pPr><w:pStyle w:val="Footer"/></w:pPr>{footer}')


def _fill(margin: Any, paragraph: str) -> None:
    margin.is_linked_to_previous = False
    margin._element[:] = parsed(f"<w:p>{paragraph}</w:p>")


def _stretches(elements: list[Any]) -> Iterator[tuple[list[Any], bool]]:
    """What each section holds, and whether it is turned. What leads into a turned table turns with it."""
    turned: list[Any] = []
    pending: list[Any] = []
    for element in elements:
        if element.tag == "turned":
            turned, pending = turned + pending, []
        elif element.tag == "upright":
            end = len(pending)
            while end and _stays_with_next(pending[end - 1]):
                end -= 1
            if end:
                if turned:
                    yield turned, True
                yield pending[:end], False
                turned, pending = [], pending[end:]
        else:
            pending.append(element)
    if turned:
        yield turned, True
    if pending:
        yield pending, False


def _stays_with_next(element: Any) -> bool:
    if element.tag != qn("w:p"):
        return False
    return bool(element.xpath("w:pPr/w:keepNext")) or (element.style or "").startswith(_KEPT_STYLES)


def _page(turned: bool, has_letterhead: bool) -> str:
    size = f'w:w="{PAGE_WIDTH}" w:h="{PAGE_HEIGHT}"'
    if turned:
        size = f'w:w="{PAGE_HEIGHT}" w:h="{PAGE_WIDTH}" w:orient="landscape"'
    # On a cover's further pages, the header pushes the text down.
    top = round((20 if has_letterhead else 31) * MM)
    return (
        f"<w:sectPr><w:pgSz {size}/>"
        f'<w:pgMar w:top="{top}" w:right="{RIGHT_MARGIN}" w:bottom="{round(22 * MM)}" '
        f'w:left="{LEFT_MARGIN}" w:header="{round(14 * MM)}" w:footer="{round(10 * MM)}" w:gutter="0"/>'
        f"{'<w:titlePg/>' * has_letterhead}</w:sectPr>"
    )
