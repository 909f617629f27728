"""The styles of a Word file. They follow print.css. Lengths are twentieths of a point."""

from collections.abc import Iterator
from xml.sax.saxutils import quoteattr

from amendments.redline.items import DEEPEST

MM = 1440 / 25.4
PAGE_WIDTH, PAGE_HEIGHT = 11906, 16838
LEFT_MARGIN, RIGHT_MARGIN = 1247, 1134
TEXT_WIDTH = PAGE_WIDTH - LEFT_MARGIN - RIGHT_MARGIN
TURNED_WIDTH = PAGE_HEIGHT - LEFT_MARGIN - RIGHT_MARGIN
NUMBER_COLUMN = 1417  # at its narrowest
STEP = 454  # from one depth of a list to the next
ACCENT = "1D4F7C"
TEXT_SIZE = 9.5

# The import knows a file's structure by the names of these.
TEXT, ITEM = "Rule Text", "Rule Item"  # each followed by its depth
NUMBERED_TEXT, NUMBERED_ITEM = "Numbered Paragraph", "Numbered Item"
NOTE_LINE, NOTE_MARK = "Note Line", "Note Mark"
FORMULA_SOURCE = "Formula Source"
FRONT_MATTER = ("Title", "Subtitle", "Legend", "Contents Heading", "Letterhead", "Kind", "Fact", "Flags")
AS_TYPED = "_Typed"  # begins the name of a bookmark on words that only look like a label or a gap
STYLE_KEPT = "_Style_"  # begins that of a bookmark which names its paragraph's style, as in _Style_Heading2_7
STRUCK_PROVISION = "_Struck_"  # and its key: on a provision that the draft deletes

_KEEP = "<w:keepNext/>"


def style_id(name: str) -> str:
    return name.title().replace(" ", "")


def heading_size(depth: int) -> float:
    return {0: 12, 1: 10.5}.get(depth, TEXT_SIZE)


def width_of(text: str, size: float) -> int:
    """An estimate for Arial, on the wide side."""
    ems = 0.0
    for letter in text:
        if letter in " .,:;()-fijltI":
            ems += 0.32
        elif letter in "mwMW—":
            ems += 0.95
        else:
            ems += 0.74 if letter.isupper() else 0.59
    return round(ems * size * 20)


def indent(left: int, hanging: int = 0) -> str:
    return f'<w:ind w:left="{left}" w:hanging="{hanging}"/>'


def border(side: str, points: float, colour: str, space: int = 0) -> str:
    return f'<w:{side} w:val="single" w:sz="{round(points * 8)}" w:space="{space}" w:color="{colour}"/>'


def shading(colour: str) -> str:
    return f'<w:shd w:val="clear" w:color="auto" w:fill="{colour}"/>'


def tab_stop(kind: str, position: int, leader: str = "none") -> str:
    return f'<w:tabs><w:tab w:val="{kind}" w:leader="{leader}" w:pos="{position}"/></w:tabs>'


def styles(language: str, column: int) -> str:
    """The defaults and all styles. Rule text starts behind a `column` of numbers."""
    font = '<w:rFonts w:ascii="Arial" w:hAnsi="Arial" w:eastAsia="Arial" w:cs="Arial"/>'
    defaults = (
        f"<w:docDefaults><w:rPrDefault><w:rPr>{font}{_font(TEXT_SIZE)}<w:lang w:val={quoteattr(language)}/>"
        "</w:rPr></w:rPrDefault><w:pPrDefault/></w:docDefaults>"
    )
    normal = (
        '<w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/><w:qFormat/>'
        f"<w:pPr><w:widowControl/>{_space(0, 4.5, 13.5)}</w:pPr></w:style>"
    )
    others = (*_rule_text(column), *_front_matter(column), *_cover(), *_small_print(), *_tables())
    return defaults + normal + "".join(others)


def _rule_text(column: int) -> Iterator[str]:
    first = style_id(f"{TEXT} 0")
    for depth in range(9):
        space = _space({0: 16, 1: 13}.get(depth, 11), 4)
        layout = f'{_KEEP}<w:keepLines/>{space}{indent(column, column)}<w:outlineLvl w:val="{depth}"/>'
        yield _paragraph(f"heading {depth + 1}", layout, _font(heading_size(depth), bold=True), then=first)
    for level in range(DEEPEST + 1):
        yield _paragraph(f"{TEXT} {level}", indent(column + STEP * level))
        if level:
            yield _paragraph(f"{ITEM} {level}", indent(column + STEP * level, STEP))
    space = _space(8, 4.5, 13.5)
    yield _paragraph(NUMBERED_TEXT, space + indent(column, column), then=first)
    layout = tab_stop("left", column) + space + indent(column + STEP, column + STEP)
    yield _paragraph(NUMBERED_ITEM, layout, then=style_id(f"{ITEM} 1"))
    yield _paragraph(NOTE_LINE, _space(0, 2) + indent(column + STEP, STEP), _font(7.5))
    yield _paragraph("Gap", indent(column), _font(TEXT_SIZE, "555555"))
    yield _character("Dash", '<w:w w:val="170"/>')
    yield _character("Hyperlink", f'<w:color w:val="{ACCENT}"/><w:u w:val="dotted"/>')
    yield _character(FORMULA_SOURCE, '<w:rFonts w:ascii="Courier New" w:hAnsi="Courier New"/>')


def _front_matter(column: int) -> Iterator[str]:
    yield _paragraph("Title", _KEEP + _space(0, 6), _font(16, ACCENT, bold=True))
    yield _paragraph("Subtitle", _KEEP + _space(0, 11, 13.5), _font(TEXT_SIZE, "444444"))
    sides = (("top", 6), ("left", 9), ("bottom", 6), ("right", 9))
    box = "".join(border(side, 0.5, "999999", space) for side, space in sides)
    layout = f'<w:pBdr>{box}</w:pBdr>{_space(0, 17, 12)}<w:ind w:left="190" w:right="190"/>'
    yield _paragraph("Legend", layout, _font(8.5))
    yield _character("Legend Insertion", '<w:color w:val="0B3F8C"/><w:u w:val="single"/>')
    yield _character("Legend Deletion", '<w:strike/><w:color w:val="A31515"/>')
    yield _paragraph("Contents Heading", _KEEP + _space(20, 6), _font(12, bold=True))
    tabs = tab_stop("left", column) + tab_stop("right", TEXT_WIDTH, "dot")
    tabs = tabs.replace("</w:tabs><w:tabs>", "")
    fonts = (_font(9, ACCENT, bold=True), _font(9, bold=True), _font(9))
    for level, font in enumerate(fonts):
        yield _paragraph(
            f"toc {level + 1}", tabs + _space(8 - 4 * level, 0, 13) + indent(column, column), font
        )


def _cover() -> Iterator[str]:
    layout = _rule("bottom", 1.5, ACCENT, 14) + tab_stop("right", TEXT_WIDTH) + _space(0, 0)
    yield _paragraph("Letterhead", layout, _font(14, ACCENT, bold=True))
    yield _paragraph("Kind", _space(31, 17), _font(22, ACCENT))
    yield _paragraph("Fact", _space(0, 3, 13.5) + indent(1757, 1757))
    yield _character("Fact Label", '<w:color w:val="555555"/>')
    yield _paragraph("Flags", _space(12, 0))
    yield _character("Flag", _font(8.5, "A31515", bold=True) + border("bdr", 0.75, "A31515", 2))
    yield _paragraph("Subject", _KEEP + _space(25, 14, 17.5), _font(14, bold=True))
    yield _paragraph("Summary Heading", _KEEP + _space(0, 3), _font(TEXT_SIZE, ACCENT, bold=True))
    yield _paragraph("Listing Heading", _KEEP + _space(11, 4), _font(TEXT_SIZE, ACCENT, bold=True))
    yield _character("Digest", _font(7, "555555"))
    yield _paragraph(
        "Seal", _rule("top", 0.5, "BBBBBB", 6) + _space(20, 0, 10), _font(7, "555555"), close=True
    )
    layout = f"{_KEEP}<w:keepLines/>{_rule('top', 0.5, '999999', 11)}{_space(28, 4.5, 13.5)}"
    yield _paragraph("Enactment", layout)
    yield _paragraph("Signature", _rule("top", 0.5, "111111", 4) + _space(42, 0) + '<w:ind w:right="794"/>')


def _small_print() -> Iterator[str]:
    layout = _rule("bottom", 0.5, ACCENT, 4) + _space(0, 14, 10.5)
    yield _paragraph("header", layout, _font(7.5, "333333"))
    yield _paragraph("footer", _space(0, 0), _font(7.5, "666666"))
    yield _paragraph("footnote text", _space(0, 2) + indent(284, 284), _font(7.5))
    for name in ("footnote reference", NOTE_MARK):
        yield _character(name, '<w:vertAlign w:val="superscript"/>')


def _tables() -> Iterator[str]:
    yield _paragraph("caption", _KEEP + _space(7, 3), _font(8.5, bold=True))
    yield _paragraph("Table Text", _space(2, 2), _font(8))
    yield _paragraph("Record Text", _space(2, 2), _font(7.5))
    yield _paragraph("Table Head", _KEEP + _space(2, 2), _font(7, bold=True))
    yield _paragraph("Table End", _space(0, 0), _font(6))
    margins = '<w:tblCellMar><w:left w:w="50" w:type="dxa"/><w:right w:w="50" w:type="dxa"/></w:tblCellMar>'
    lines = border("bottom", 0.25, "C4C9CF") + border("insideH", 0.25, "C4C9CF")
    yield _table("Rule Table", f"<w:tblBorders>{lines}</w:tblBorders>{margins}")
    lines += border("insideV", 0.25, "C4C9CF")
    yield _table("Merged Table", f"<w:tblBorders>{lines}</w:tblBorders>{margins}")
    band = f'<w:tblStylePr w:type="band1Horz"><w:tcPr>{shading("F1F4F7")}</w:tcPr></w:tblStylePr>'
    lines = f"<w:tblBorders>{border('bottom', 0.5, ACCENT)}</w:tblBorders>"
    yield _table("Record Table", f'<w:tblStyleRowBandSize w:val="1"/>{lines}{margins}', band)


def _font(size: float, colour: str = "", *, bold: bool = False) -> str:
    colour = colour and f'<w:color w:val="{colour}"/>'
    return f'{"<w:b/>" * bold}{colour}<w:sz w:val="{round(size * 2)}"/><w:szCs w:val="{round(size * 2)}"/>'


def _space(before: float, after: float, line: float = 1) -> str:
    """In points. A line grows with its tallest letter or formula."""
    return (
        f'<w:spacing w:before="{round(before * 20)}" w:after="{round(after * 20)}" '
        f'w:line="{round(line * 20)}" w:lineRule="atLeast"/>'
    )


def _rule(side: str, points: float, colour: str, space: int) -> str:
    return f"<w:pBdr>{border(side, points, colour, space)}</w:pBdr>"


def _style(kind: str, name: str, content: str) -> str:
    return (
        f'<w:style w:type="{kind}" w:styleId="{style_id(name)}"><w:name w:val="{name}"/>{content}</w:style>'
    )


def _paragraph(name: str, layout: str, font: str = "", *, then: str = "", close: bool = False) -> str:
    """`then` is the style of the next paragraph. With `close`, two of this style have no space between."""
    then = then and f'<w:next w:val="{then}"/>'
    layout += "<w:contextualSpacing/>" * close
    content = f'<w:basedOn w:val="Normal"/>{then}<w:qFormat/><w:pPr>{layout}</w:pPr><w:rPr>{font}</w:rPr>'
    return _style("paragraph", name, content)


def _character(name: str, font: str) -> str:
    return _style("character", name, f"<w:rPr>{font}</w:rPr>")


def _table(name: str, layout: str, more: str = "") -> str:
    return _style("table", name, f'<w:basedOn w:val="TableNormal"/><w:tblPr>{layout}</w:tblPr>{more}')
