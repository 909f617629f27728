"""A formula as Word's equation. What mathml2omml gives is neither valid nor well set, and is mended here."""

import re
from functools import lru_cache
from typing import Any

from lxml import etree

from amendments.redline.formulas import mathml, omml

M = "{http://schemas.openxmlformats.org/officeDocument/2006/math}"
MATH_FONT = "Cambria Math"
_W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
# Word takes an accent in its combining form.
_ACCENTS = {"^": "\u0302", "~": "\u0303", "¯": "\u0305", "˙": "\u0307", "¨": "\u0308", "→": "\u20d7"}
_BAR = "\N{HORIZONTAL BAR}"
_RELATIONS = "=<>≤≥≈"
_BRACES = "⏞⏟"


@lru_cache(maxsize=2_000)
def equation(latex: str) -> str:
    """The content of an <m:oMath> element. Raises `FormulaError`."""
    math: Any = etree.fromstring(omml(latex))
    _unbox(math)
    _fill_spaces(math, re.findall(r'<mspace width="(-?[\d.]+)em"', mathml(latex)))
    for root in math.iter(f"{M}rad"):
        if root.find(f"{M}deg") is None:
            root[0:0] = [_element("radPr", _setting("degHide", "1")), _element("deg")]
    for operator in math.iter(f"{M}nary"):
        for limit in ("sub", "sup"):
            if not len(operator.find(M + limit)):
                operator[0].append(_setting(f"{limit}Hide", "1"))
    for stack in list(math.iter(f"{M}groupChr", f"{M}limUpp", f"{M}limLow")):
        _set_accent(stack)
    for brackets in math.iter(f"{M}d"):
        _align_cases(brackets)
    for run in list(math.iter(f"{M}r")):
        _set_run(run)
        _join_letters(run.getprevious(), run)
    return "".join(etree.tostring(child, encoding="unicode") for child in math)


def _element(name: str, *children: Any) -> Any:
    element = etree.Element(M + name)
    element.extend(children)
    return element


def _setting(name: str, value: str) -> Any:
    return etree.Element(M + name, {f"{M}val": value})


def _unbox(math: Any) -> None:
    """Every group comes in a box, within which Word would break no line."""
    for box in list(math.iter(f"{M}box")):
        for child in list(box[0]):
            box.addprevious(child)
        box.getparent().remove(box)


def _fill_spaces(math: Any, widths: list[str]) -> None:
    """A space comes as an empty run."""
    for run in list(math.iter(f"{M}r")):
        if run[-1].text:
            continue
        ems = float(widths.pop(0)) if widths and len(run) == 1 else 0
        if ems > 0:
            run[-1].text = "\N{EM SPACE}" * int(ems) or "\N{THIN SPACE}"
        else:
            run.getparent().remove(run)


def _set_accent(stack: Any) -> None:
    """Accents and bars come as limits, which would float far from their letter."""
    base = stack.find(f"{M}e")
    if stack.tag == f"{M}groupChr":
        sign, side = (each.get(f"{M}val") for each in stack[0])
    else:
        sign = "".join(stack.find(f"{M}lim").itertext())
        side = "top" if stack.tag == f"{M}limUpp" else "bot"
    if sign == _BAR:
        mended = _element("bar", _element("barPr", _setting("pos", side)), base)
    elif sign in _ACCENTS and side == "top":
        mended = _element("acc", _element("accPr", _setting("chr", _ACCENTS[sign])), base)
    elif sign and sign in _BRACES:
        baseline = _setting("vertJc", "bot" if side == "top" else "top")
        settings = _element("groupChrPr", _setting("chr", sign), _setting("pos", side), baseline)
        mended = _element("groupChr", settings, base)
    else:
        return
    stack.getparent().replace(stack, mended)


def _align_cases(brackets: Any) -> None:
    matrix = brackets.find(f"{M}e/{M}m")
    if matrix is not None and [each.get(f"{M}val") for each in brackets[0]] == ["{", ""]:
        columns = _element("mcPr", _setting("count", str(len(matrix[0]))), _setting("mcJc", "left"))
        matrix.insert(0, _element("mPr", _element("mcs", _element("mc", columns))))


def _join_letters(before: Any, run: Any) -> None:
    """An upright word comes letter by letter, and LibreOffice would space those out."""
    if before is None or before.tag != run.tag:
        return
    if all(
        len(each) == 3 and each[0][0].tag == f"{M}nor" and each[2].text.isalpha() for each in (before, run)
    ):
        before[2].text += run[2].text
        run.getparent().remove(run)


def _set_run(run: Any) -> None:
    text = run[-1]
    text.set("{http://www.w3.org/XML/1998/namespace}space", "preserve")
    if run.find(f"{M}rPr/{M}nor") is not None:  # words, in the font of the text
        return
    text.addprevious(font := etree.Element(f"{_W}rPr", nsmap={"w": _W[1:-1]}))
    etree.SubElement(font, f"{_W}rFonts", {f"{_W}ascii": MATH_FONT, f"{_W}hAnsi": MATH_FONT})
    is_upright = run.find(f"{M}rPr/{M}sty[@{M}val='p']") is not None and len(run[0]) == 1
    following = run.getnext()
    if is_upright and re.fullmatch("[a-z]{2,}", text.text) and following is not None:
        text.text += "\N{THIN SPACE}" * "".join(following.itertext())[:1].isalpha()  # ln x, not lnx
    # LibreOffice slants such letters, takes a bar for "or", and misses the left side of a leading sign.
    leads = run.getprevious() is None and run.getparent().tag == f"{M}e" and text.text in _RELATIONS
    if text.text == "|" or (is_upright and (text.text[0].isalpha() or leads)):
        run[:] = [_element("rPr", _element("nor")), font, text]
