"""Reads the clipboard's HTML, as Word, Excel, Google Docs, LibreOffice and browsers write it."""

import re
from dataclasses import dataclass, field, replace
from itertools import pairwise
from urllib.parse import quote

from amendments.editor.pasting import formulas, looks
from amendments.editor.pasting.footnotes import Footnotes, own_level
from amendments.editor.pasting.grids import cells_of, has_stray_text, read_table, rows_of
from amendments.editor.pasting.lists import Counter, word_label, word_list_of
from amendments.editor.pasting.losses import Loss, Losses
from amendments.editor.pasting.passages import BREAK, Listed, Passage, Piece, as_lines, tidied, typed_label
from amendments.editor.pasting.styles import Element, Style, Styles, classes_of, parsed, whole_number
from amendments.imports.text.equations import UNREADABLE
from amendments.imports.text.symbols import as_drawn, is_symbol_font
from amendments.redline import Paragraph, Run, Table
from amendments.redline.blocks import Runs
from amendments.redline.inline import ADDRESS
from amendments.redline.labels import split_item

_BLOCKS = re.compile(
    "p|div|h[1-6]|li|[ou]l|d[ltd]|pre|blockquote|section|article|header|footer|main|aside|nav|address|center"
    "|figure|figcaption|caption|details|summary|fieldset|legend|form|hr|table|t[rdh]|body"
)
_NO_TEXT = {
    "head",
    "title",
    "style",
    "script",
    "noscript",
    "template",
    "xml",
    "button",
    "select",
    "rp",
    "w-sdtpr",
}
_PICTURES = {"img", "svg", "canvas", "video", "audio", "object", "embed", "iframe", "v-shape", "v-imagedata"}
# What the portal's pages and Word for the web show beside the text
_FURNITURE = {"address", "aside", "tools", "margin"}
_MARKERS = {"EOP", "ListMarkerWrappingSpan", "mw-editsection", "mw-cite-backlink"}
_AS_BLOCK = ("block", "flex", "grid", "list-item", "table", "table-row", "table-cell")
_PLAIN = Run("equal", "")
_WHITE_SPACE = re.compile(r"[ \t\r\n\f]+")


@dataclass(frozen=True)
class _Within:
    """What the elements around a text say of it."""

    look: Run = _PLAIN
    font: str = ""
    keeps_lines: bool = False
    is_label: bool = False
    sets_apart: bool = False  # the elements directly in it, without a space between them
    is_own: bool = False  # from one of the portal's pages
    level: int | None = None
    listed: Listed | None = None
    indent: float = 0
    heading: int = 0
    counter: Counter | None = None


@dataclass
class _Flow:
    """The text of the whole, of a cell or of a footnote."""

    pieces: list[Piece] = field(default_factory=list)
    passage: Passage | None = None  # the one being read
    item: Passage | None = None  # a list item that waits for its first words


def read_markup(markup: str, losses: Losses) -> tuple[list[Piece], list[Paragraph]]:
    """The text and its footnotes. Raises `styles.Unreadable`."""
    root = parsed(markup)
    if root.find(".//tr") is not None and root.find(".//table") is None:  # Excel's fragment alone
        root.find(".//tr").getparent().tag = "table"
    reader = _Reader(root, losses)
    return reader.pieces_in(root, _Within()), reader.notes


class _Reader:
    def __init__(self, root: Element, losses: Losses) -> None:
        self.losses = losses
        self.styles = Styles(root)
        self.footnotes = Footnotes(root)
        self.notes: list[Paragraph] = []
        self._note_labels: dict[Element, str] = {}
        self._flow = _Flow()
        self._conditions: list[str] = []  # Office's <![if …]> that are open
        self._counts: dict[int, str] = {}
        self._in_note = False

    def pieces_in(self, element: Element, within: _Within) -> list[Piece]:
        outer, self._flow = self._flow, _Flow()
        self._content(element, within)
        self._end_passage()
        pieces, self._flow = self._flow.pieces, outer
        return pieces

    def _content(self, element: Element, within: _Within) -> None:
        self._text(element.text, within)
        for child in element:
            if isinstance(child.tag, str):
                self._element(child, within)
                self._text(" " * within.sets_apart, within)
            else:
                self._comment(child.text or "", within)
            self._text(child.tail, within)

    def _element(self, element: Element, within: _Within) -> None:
        style, classes = self.styles.of(element), classes_of(element)
        if element.tag in _NO_TEXT or classes & _MARKERS or (within.is_own and classes & _FURNITURE):
            return
        if element in self.footnotes.texts or element in self.footnotes.labels:
            return
        is_block = bool(_BLOCKS.fullmatch(element.tag)) or style.get("display") in _AS_BLOCK
        if is_block:
            self._end_passage()
        loss = looks.why_left_out(element, style)
        if element.tag == "li" and loss != Loss.HIDDEN:
            within = self._begin_item(element, style, within)
        if loss:
            self._leave_out(element, loss)
        elif element in self.footnotes.marks:
            self._footnote(element, within)
        elif formulas.is_formula(element):
            self._formula(formulas.from_page(element), within)
        elif element.tag in _PICTURES:
            self._picture(element)
        elif element.tag == "br":
            self._add(BREAK, within)
        elif element.tag == "input":
            self._input(element, within)
        elif element.tag == "table":
            self._table(element, self._block(element, style, within))
        elif is_block:
            self._content(element, self._block(element, style, within))
        else:
            self._inline(element, style, within)
        if is_block:
            self._end_passage()
        if element.tag == "li":
            self._flow.item = None

    def _styled(self, element: Element, style: Style, within: _Within) -> _Within:
        spacing = style.get("white-space-collapse") or style.get("white-space")
        keeps_lines = within.keeps_lines or element.tag in ("pre", "textarea")
        return replace(
            within,
            look=looks.weighted(within.look, element, style),
            font=looks.font_of(element, style) or within.font,
            sets_apart=style.get("display", "").endswith(("flex", "grid")),
            keeps_lines=spacing.startswith(("pre", "break")) if spacing else keeps_lines,
        )

    def _block(self, element: Element, style: Style, within: _Within) -> _Within:
        within, level = self._styled(element, style, within), own_level(element)
        if element.tag in ("ol", "ul"):
            if item := self._flow.item:  # it has only items of its own
                self._flow.pieces += [item] if item.label not in ("", "-") else []
                self._flow.item = None
            return replace(within, counter=Counter(element, style), level=(within.level or 0) + 1)
        return replace(
            within,
            is_own=within.is_own or level is not None or "provision" in classes_of(element),
            level=within.level if level is None else level,
            listed=word_list_of(element, style) or within.listed,
            indent=looks.indent_of(style) or within.indent,
            heading=looks.heading_level(element, style) or within.heading,
        )

    def _begin_item(self, element: Element, style: Style, within: _Within) -> _Within:
        label = within.counter.label(element, style, self._counts) if within.counter else "-"
        level: int | None = max(whole_number(element.get("aria-level"), within.level or 1), 1)
        if element.get("data-listid"):  # Word for the web, whose items each have a list of their own
            level = None
        self._flow.item = Passage(label=label, level=level, listed=word_list_of(element, style))
        return replace(within, level=level)

    def _inline(self, element: Element, style: Style, within: _Within) -> None:
        classes = classes_of(element)
        if within.is_own and element.tag == "ins" and element.text_content() == "¶":
            return
        within = self._styled(element, style, within)
        look, script = within.look, looks.script_of(element, style)
        is_raised_twice = script and look.script and (script != look.script or _is_in_its_like(element))
        if element.tag == "a":
            is_portals = "cite" in classes or (within.is_own and "link" not in classes)
            look = replace(look, link="" if is_portals or within.heading else self._address(element))
        is_label = within.is_label or style.get("mso-list") == "ignore"
        within = replace(within, look=replace(look, script=look.script or script), is_label=is_label)
        if is_raised_twice:
            self.losses.add(Loss.SCRIPT, element.getparent().text_content())
            self._text("^(" if script == "super" else "_(", within)
        if element.text == "\xa0" and not len(element):  # how a browser copies a space beside a tag
            element.text = " "
        self._content(element, within)
        if is_raised_twice:
            self._text(")", within)
        if "number" in classes or style.get("mso-tab-count"):
            self._text(" ", within)

    def _address(self, link: Element) -> str:
        target = link.get("href", "").strip()
        address = re.sub(r"[\s{}|]", lambda sign: quote(sign[0]), target)
        if re.fullmatch(ADDRESS, address):
            return address
        if target and not target.startswith("#"):
            self.losses.add(Loss.LINK, link.text_content())
        return ""

    def _comment(self, comment: str, within: _Within) -> None:
        if comment.startswith("[if gte msEquation"):
            equations, struck = formulas.from_word(comment)
            if struck:
                self.losses.add(Loss.STRUCK, struck)
            for index, latex in enumerate(equations):
                if index:
                    self._add(BREAK, within)
                self._formula(latex, within)
        elif comment.startswith("[if gte vml") and "<v-" in comment and not self._is_repeated:
            self.losses.add(Loss.PICTURE)
        elif condition := re.fullmatch(r"\[if ([^\]]*)\]", comment):
            self._conditions.append(condition[1])
        elif comment == "[endif]" and self._conditions:
            self._conditions.pop()

    @property
    def _is_repeated(self) -> bool:
        """Word follows an equation with a picture of it, and a line's end with a second one."""
        return "!msEquation" in self._conditions or "!supportLineBreakNewLine" in self._conditions

    def _text(self, text: str | None, within: _Within) -> None:
        if not text:
            return
        if within.is_label or "!supportLists" in self._conditions:
            is_bullet = is_symbol_font(within.font) and text.strip() and not text.strip()[0].isdigit()
            self._passage(within).label += "-" if is_bullet else text
            return
        drawn = as_drawn(text, within.font)
        if drawn.count(UNREADABLE) > text.count(UNREADABLE):
            self.losses.add(Loss.SIGN)
        for index, line in enumerate(drawn.split("\n") if within.keeps_lines else [drawn]):
            if index:
                self._add(BREAK, within)
            if line.strip() or (line and self._flow.passage):
                self._add(replace(within.look, text=_WHITE_SPACE.sub(" ", line)), within)

    def _add(self, run: Run, within: _Within) -> None:
        if not self._is_repeated:
            self._passage(within).runs.append(run)

    def _passage(self, within: _Within) -> Passage:
        flow = self._flow
        if flow.passage is None:
            flow.passage, flow.item = flow.item or Passage(level=within.level, listed=within.listed), None
            flow.passage.indent, flow.passage.heading = within.indent, within.heading
        return flow.passage

    def _end_passage(self) -> None:
        passage, self._flow.passage = self._flow.passage, None
        if passage:
            passage.label = word_label(passage.label)
            self._flow.pieces += _divided(passage)

    def _leave_out(self, element: Element, loss: Loss) -> None:
        if loss == Loss.COMMENT:
            self.losses.add(loss)
        elif words := element.text_content().strip().strip("¶"):
            self.losses.add(loss, words)

    def _picture(self, element: Element) -> None:
        if not self._is_repeated and element.get("aria-hidden") != "true":
            self.losses.add(Loss.PICTURE, element.get("alt", ""))

    def _input(self, element: Element, within: _Within) -> None:
        kind = element.get("type", "text")
        if kind in ("checkbox", "radio"):
            self._text("☐" if element.get("checked") is None else "☒", within)
        elif kind in ("text", "number", "date"):
            self._text(element.get("value"), within)

    def _formula(self, latex: str, within: _Within) -> None:
        if not latex:
            self.losses.add(Loss.FORMULA)
        self._add(Run("equal", latex or UNREADABLE, formula=bool(latex)), within)

    def _footnote(self, mark: Element, within: _Within) -> None:
        text = self.footnotes.marks[mark]
        if text is not None and text not in self._note_labels and not self._in_note:
            self._in_note = True
            if runs := self._lines_in(text, _Within(is_own=within.is_own)):
                self._note_labels[text] = label = str(len(self.notes) + 1)
                self.notes.append(Paragraph("equal", 0, (Run("equal", label, note=True),), runs, True))
            self._in_note = False
        if text in self._note_labels:
            self._add(Run("equal", self._note_labels[text], note=True), within)
        else:
            self.losses.add(Loss.FOOTNOTE, mark.text_content())

    def _lines_in(self, element: Element, within: _Within) -> Runs:
        pieces = self.pieces_in(element, within)
        if any(isinstance(piece, Table) for piece in pieces):
            self.losses.add(Loss.INNER_TABLE)
        return as_lines(pieces)

    def _table(self, table: Element, within: _Within) -> None:
        if has_stray_text(table):
            self.losses.add(Loss.INNER_TABLE)
            self._content(table, within)
            return
        for caption in table.findall("caption"):
            self._element(caption, within)
        rows = [cells_of(row) for row in rows_of(table)]
        if len(rows) == 1 and len(rows[0]) == 1:  # a frame, or one cell of a spreadsheet
            self._element(rows[0][0].getparent(), within)
        elif len(rows) == 1 and len(rows[0]) == 2 and (label := _label_in(rows[0][0])):
            # How EUR-Lex sets a list item.
            depth = len(list(table.iterancestors("table")))
            self._flow.item = Passage(label=label, listed=Listed("tables", depth))
            self._element(rows[0][1], within)
            self._flow.item = None
        else:
            within = replace(within, is_own=within.is_own or "inline" in classes_of(table), level=None)
            if found := read_table(table, self.styles, self.losses, lambda cell: self._cell(cell, within)):
                self._flow.pieces.append(found)

    def _cell(self, cell: Element, within: _Within) -> Runs:
        for element in (cell.getparent(), cell):
            within = self._styled(element, self.styles.of(element), within)
        if cell.tag == "th":  # bold by being a header
            within = replace(within, look=replace(within.look, bold=False))
        return self._lines_in(cell, within)


def _is_in_its_like(element: Element) -> bool:
    return element.tag in ("sup", "sub") and next(element.iterancestors(element.tag), None) is not None


def _label_in(cell: Element) -> str:
    """The label that is all of a cell's text, if the cell sets it as a paragraph."""
    label, rest = split_item(cell.text_content().strip() + " x…")
    return label if rest == "x…" and cell.find("p") is not None else ""


def _divided(passage: Passage) -> list[Passage]:
    """An empty line, or a label at the start of a line, begins another paragraph."""
    lines: list[list[Run]] = [[]]
    for run in tidied(passage.runs):
        if run == BREAK:
            lines.append([])
        else:
            lines[-1].append(run)
    found = [replace(passage, runs=lines[0])]
    for before, line in pairwise(lines):
        if line and passage.heading:
            found[-1].runs += [Run("equal", " "), *line]
        elif line and (not before or typed_label(line)[0]):
            found.append(
                Passage(line, level=None if typed_label(line)[0] else passage.level, indent=passage.indent)
            )
        elif line:
            found[-1].runs += [BREAK, *line]
    return [each for each in found if each.runs]
