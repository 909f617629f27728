"""How an element makes its words look, as each program spells that."""

import re
from dataclasses import replace

from amendments.editor.pasting.losses import Loss
from amendments.editor.pasting.styles import Element, Style, classes_of, points, whole_number
from amendments.redline import Run
from amendments.redline.blocks import Script

_ITALIC = ("em", "cite", "dfn", "var")
_STRUCK = {"msoDel", "TrackChangeTextDeletion"}
_COMMENTS = {"MsoCommentReference", "MsoCommentText", "msocomanchor", "msocomtxt", "comment-indicator"}
_FOR_SCREEN_READERS = {"unseen", "sr-only", "visually-hidden"}
_HEADING_CLASS = re.compile(r"(?i)(?:mso)?(?:heading|überschrift|berschrift) ?([1-9])")
_RAISED = 2  # points. Less only levels a line


def why_left_out(element: Element, style: Style) -> Loss | None:
    classes = classes_of(element)
    if classes & _COMMENTS or element.tag == "comment" or style.get("mso-element", "").startswith("comment"):
        return Loss.COMMENT
    lines = style.get("text-decoration", "") + style.get("text-decoration-line", "")
    if element.tag == "del" or classes & _STRUCK or "line-through" in lines:
        return Loss.STRUCK
    if style.get("text-line-through", "none") != "none":
        return Loss.STRUCK
    if (
        style.get("display") == "none"
        or style.get("visibility") == "hidden"
        or style.get("mso-hide") == "all"
    ):
        return Loss.HIDDEN
    return Loss.HIDDEN if element.get("hidden") is not None or classes & _FOR_SCREEN_READERS else None


def weighted(look: Run, element: Element, style: Style) -> Run:
    """A style overrules the tag: Google Docs wraps everything in a <b> of normal weight."""
    shorthand = style.get("font", "").split()
    bold = look.bold or element.tag == "strong" or "bold" in shorthand
    italic = look.italic or element.tag in _ITALIC or "italic" in shorthand
    if (weight := style.get("font-weight", "inherit")) != "inherit":
        bold = weight.startswith("bold") or whole_number(weight, 0) >= 600
    if (slant := style.get("font-style", "inherit")) != "inherit":
        italic = slant.startswith(("italic", "oblique"))
    return look if (bold, italic) == (look.bold, look.italic) else replace(look, bold=bold, italic=italic)


def script_of(element: Element, style: Style) -> Script:
    """Of an inline element. Word also raises text by a distance."""
    classes, align = classes_of(element), style.get("vertical-align", "")
    if element.tag == "sup" or align == "super" or "Superscript" in classes:
        return "super"
    if element.tag == "sub" or align == "sub" or "Subscript" in classes:
        return "sub"
    height = points(style.get("mso-text-raise", align))
    if not height and style.get("position") == "relative":
        height = -points(style.get("top", ""))
    if abs(height) < _RAISED:
        return ""
    return "super" if height > 0 else "sub"


def font_of(element: Element, style: Style) -> str:
    fonts = style.get("mso-symbol-font-family") or style.get("font-family") or element.get("face", "")
    if not fonts:  # font: 7.0pt "Times New Roman"
        fonts = re.sub(r".*\d\S* ", "", style.get("font", ""))
    return fonts.partition(",")[0].strip(" '\"")


def heading_level(element: Element, style: Style) -> int:
    if re.fullmatch("h[1-6]", element.tag):
        return int(element.tag[1])
    if element.get("role") == "heading":
        return whole_number(element.get("aria-level"), 2)
    for name in classes_of(element):
        if match := _HEADING_CLASS.fullmatch(name):
            return int(match[1])
    return whole_number(style.get("mso-outline-level"), 0)


def indent_of(style: Style) -> float:
    margins = style.get("margin", "").split()
    return max(points(style.get("margin-left", margins[3] if len(margins) == 4 else "")), 0)
