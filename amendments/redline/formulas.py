"""A formula as MathML, as a drawing and as Word's equation. The libraries are imported late: they are slow.

Each function raises `FormulaError` for LaTeX that any of the three would get wrong.
"""

import re
import threading
from collections import Counter
from collections.abc import Iterator
from copy import deepcopy
from functools import lru_cache
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element, fromstring, tostring

from .latex import FormulaError, parsed

__all__ = ["TALLEST", "WIDEST", "Drawing", "FormulaError", "drawing", "fault_of", "mathml", "omml"]

# In ems. A line of the PDF has about 42, and a wider formula is scaled down to fit.
WIDEST = 70
TALLEST = 30

_MATHML = "http://www.w3.org/1998/Math/MathML"
_OMML = "http://schemas.openxmlformats.org/officeDocument/2006/math"
_SIZE = 24  # the drawing's units in an em
_ACCENTS = {"^": "\u0302", "~": "\u0303"}  # the font has the forms for above a letter under these codes
_one_at_a_time = threading.Lock()  # ziamath switches features of its one font as it goes


class Drawing(NamedTuple):
    """Outlines without a colour of their own. Lengths are ems."""

    shapes: str  # the content of an <svg> element
    view_box: str
    width: float
    height: float
    depth: float  # below the baseline


class _Formula(NamedTuple):
    mathml: str
    omml: str
    drawing: Drawing


def mathml(latex: str) -> str:
    return _formula(latex, False).mathml


def omml(latex: str) -> str:
    """An <m:oMath> element that declares its namespace."""
    return _formula(latex, False).omml


def drawing(latex: str, display: bool = False) -> Drawing:
    """With `display`, fractions and sums have the full size of a formula on a line of its own."""
    return _formula(latex, display).drawing


def fault_of(latex: str) -> FormulaError | None:
    try:
        for display in (False, True):
            _formula(latex, display)
    except FormulaError as error:
        return error
    return None


@lru_cache(maxsize=2_000)
def _formula(latex: str, display: bool) -> _Formula:
    math = parsed(latex, display)
    try:
        with _one_at_a_time:
            drawn = _draw(deepcopy(math))
        equation = _equation(math)
    except FormulaError:
        raise
    except Exception as error:  # neither library has errors of its own
        raise FormulaError("undrawable") from error
    if drawn.width > WIDEST or drawn.height > TALLEST:
        raise FormulaError("large")
    math.set("xmlns", _MATHML)
    return _Formula(tostring(math, encoding="unicode"), equation, drawn)


def _draw(math: Element) -> Drawing:
    from ziamath.config import config
    from ziamath.zmath import Math

    config.svg2 = False  # plain paths: symbols would need ids that are unique on a page
    config.precision = 2
    wanted = _letters("".join(math.itertext()))
    for element in math.iter():
        _adjust(element)
    typeset = Math(math, size=_SIZE)
    glyphs = list(_glyphs(typeset.node))
    for glyph in glyphs:
        if glyph.glyph.index == 0:
            raise FormulaError("character", glyph.char)
    if wanted - _letters("".join(glyph.char for glyph in glyphs)):
        raise FormulaError("undrawable")
    svg = typeset.svgxml()
    for shape in svg.iter():
        for paint in ("fill", "stroke"):
            if shape.get(paint) == "black":
                shape.set(paint, "currentColor")
    _left, top, width, height = map(float, svg.attrib["viewBox"].split())
    shapes = "".join(tostring(shape, encoding="unicode") for shape in svg)
    return Drawing(shapes, svg.attrib["viewBox"], width / _SIZE, height / _SIZE, (top + height) / _SIZE)


def _adjust(element: Element) -> None:
    """Where ziamath would not draw what LaTeX does."""
    text = element.text or ""
    if element.tag == "mover" and element[1].text in _ACCENTS:
        element[1].text = _ACCENTS[element[1].text]
    elif element.tag == "mtable":
        element.set("columnspacing", "0.1em" if element.get("columnspacing") else "1em")
        element.set("rowspacing", "0.4em")
    elif element.tag == "mtext":
        element.text = text.replace("-", "\N{HYPHEN}")  # else it is drawn as a rule
    elif element.tag == "mi" and element.get("mathvariant") in ("bold", "sans-serif"):
        element.tag = "mtext"  # else it is slanted as well
    elif element.get("mathvariant") == "double-struck":  # of several letters, which would come out plain
        raise FormulaError("undrawable")
    elif element.tag == "mi":
        element.set("stretchy", "false")
    elif element.tag == "mo" and text in ("×", "÷", "mod"):
        element.attrib |= {"lspace": "0.22em", "rspace": "0.22em"}


def _glyphs(node: Any) -> Iterator[Any]:
    if hasattr(node, "glyph"):
        yield node
    for child in getattr(node, "nodes", ()):
        yield from _glyphs(child)


def _equation(math: Element) -> str:
    import mathml2omml

    equation: str = mathml2omml.convert(tostring(math, encoding="unicode"))
    # It ends the properties of a bar or brace with the wrong tag.
    equation = re.sub(r'(<m:pos m:val="\w+"/>)</m:groupChr>', r"\1</m:groupChrPr>", equation)
    equation = equation.replace("<m:oMath>", f'<m:oMath xmlns:m="{_OMML}">', 1)
    if _letters("".join(math.itertext())) - _letters("".join(fromstring(equation).itertext())):
        raise FormulaError("undrawable")
    return equation


def _letters(text: str) -> Counter[str]:
    """Letters and digits must all arrive. Brackets and accents change their code as they stretch."""
    return Counter(character for character in text if character.isalnum())
