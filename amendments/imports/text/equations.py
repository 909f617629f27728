"""Word's equations as LaTeX. Equations that look the same give the same LaTeX, however Word stores them."""

import re
import unicodedata
from collections.abc import Callable
from functools import cache, lru_cache
from itertools import groupby
from typing import Any

from docx.oxml.ns import nsdecls
from lxml import etree

from amendments.circulars.papers.word_equations import MATH_FONT, M, equation
from amendments.imports.text.tracking import W
from amendments.redline.formulas import FormulaError

UNREADABLE = "\N{REPLACEMENT CHARACTER}"

_SYMBOLS = """
    alpha beta gamma delta epsilon varepsilon zeta eta theta kappa lambda mu nu xi pi rho sigma tau phi
    varphi chi psi omega Gamma Delta Theta Lambda Pi Sigma Phi Psi Omega times div cdot pm mp le ge ne
    approx equiv sim in notin subset subseteq cup cap to leftarrow Rightarrow Leftrightarrow infty partial
    ldots cdots sum prod int lfloor rfloor lceil rceil langle rangle prime forall exists wedge vee
"""
_SIGNS = {sign: f"\\{sign}" for sign in "{}%$&#_"} | {
    "−": "-",
    "∗": "*",
    "⋅": r"\cdot ",
    "‖": r"\|",
    "\\": r"\backslash ",
    "^": UNREADABLE,
    "~": r"\sim ",
    " ": r"\ ",
    "\xa0": r"\ ",
    "\N{THIN SPACE}": r"\,",
    "\N{EM SPACE}": r"\quad ",
}
_FUNCTIONS = ("max", "min", "lim", "sup", "inf", "log", "ln", "exp", "sin", "cos", "tan", "det")
_ACCENTS = {"\u0302": "hat", "\u0303": "tilde", "\u0304": "bar", "\u0305": "bar", "\u0307": "dot"}
_ACCENTS |= {"\u0308": "ddot", "\u20d7": "vec", "^": "hat", "~": "tilde", "˙": "dot", "¨": "ddot"}
# By Word's name for an alphabet or weight.
_ALPHABETS = {"double-struck": "mathbb", "script": "mathcal", "sans-serif": "mathsf", "fraktur": "mathfrak"}
_WEIGHTS = {"p": "mathrm", "b": "mathbf", "bi": "boldsymbol", "i": ""}
_LOOK = re.compile(r"\\(?:math[a-z]+|boldsymbol|text)\{((?:\\.|[^{}])*)\}")


def latex_of(math: Any) -> str:
    """What has no LaTeX is `UNREADABLE` in it. An equation without content gives nothing."""
    if not any(text.text for text in math.iter(f"{M}t")):
        return ""
    # Each command was followed by a space, which is needed only before a letter.
    return re.sub(r"(\\[a-zA-Z]+) +(?![a-zA-Z])", r"\1", _content(math))


@lru_cache(maxsize=2_000)
def as_read(latex: str) -> str:
    """The LaTeX that comes back for this from a Word file."""
    try:
        return latex_of(etree.fromstring(f"<m:oMath {nsdecls('m')}>{equation(latex)}</m:oMath>"))
    except FormulaError:
        return latex


def is_faithful(latex: str) -> bool:
    """Whether LaTeX from `latex_of` gives the equation that it was read from."""
    try:
        equation(latex)
    except FormulaError:
        return False
    return UNREADABLE not in latex and outline_of(as_read(latex)) == outline_of(latex)


def outline_of(latex: str, space: str = "") -> str:
    """LaTeX from `latex_of` without what LibreOffice loses: typefaces, spaces and sizes of brackets."""
    latex = _LOOK.sub(rf"{space}\1", latex).replace(r"\bar{", r"\overline{")
    latex = re.sub(rf"\\({'|'.join(_FUNCTIONS)})(?![a-z])", rf"{space}\1", latex)
    latex = re.sub(r"\\(?:left|right)\b\.?|\\quad|(?<!\\)\\[, ]|\s", space, latex)
    return re.sub(r"(?<![}_^])\{(\w+)\}(?=[_^])", r"\1", latex)


def letters_of(latex: str) -> str:
    """The letters and digits that LaTeX from `latex_of` prints."""
    return re.sub(r"\\(?:begin|end)\{\w+\}|\\\\|\\[a-zA-Z]+|[\W_]", "", outline_of(latex, " "))


def _setting(element: Any, name: str, default: str = "") -> str:
    found = element.find(f"{element.tag}Pr/{M}{name}")
    return default if found is None else str(found.get(f"{M}val", "1"))


def _children(element: Any) -> list[Any]:
    """Its mathematics, also from within tracked changes and boxes."""
    found: list[Any] = []
    if element is None:
        return found
    for child in element.iterchildren("*"):
        if child.tag == f"{M}box":
            found += _children(child.find(f"{M}e"))
        elif child.tag.endswith("}r") or (child.tag.startswith(M) and not child.tag.endswith("Pr")):
            found.append(child)
        elif not child.tag.startswith(M):
            found += _children(child)
    return found


def _content(element: Any) -> str:
    latex = ""
    for is_run, group in groupby(_children(element), lambda child: child.tag.endswith("}r")):
        if is_run:
            latex += _words([letter for run in group for letter in _letters(run)])
            continue
        for child in group:
            convert = _STRUCTURES.get(child.tag.removeprefix(M))
            latex += convert(child) if convert else UNREADABLE
    return latex


def _letters(run: Any) -> list[tuple[str, str]]:
    """Each character with the command of its typeface."""
    found = []
    is_text = run.tag != f"{M}r" or _setting(run, "nor", "0") not in ("0", "off", "false")
    face = _ALPHABETS.get(_setting(run, "scr")) or _WEIGHTS.get(_setting(run, "sty", "i"), "")
    if is_text and any(font.get(f"{W}ascii") == MATH_FONT for font in run.iter(f"{W}rFonts")):
        is_text, face = False, "mathrm"
    text = "".join(each.text or "" for each in run.iter("{*}t", "{*}delText"))
    for letter in re.sub("[\u2061-\u2064\u200b]", "", text):
        if unicodedata.decomposition(letter).startswith("<font>"):
            found.append((_face_of(letter), unicodedata.normalize("NFKC", letter)))
        elif is_text and text.strip():
            found.append(("text", letter))
        elif (letter.isalpha() and letter not in _symbols()) or face not in ("", "mathrm"):
            found.append((face, letter))
        else:
            found.append(("", letter))
    return found


def _face_of(letter: str) -> str:
    """Of a letter that has its typeface in its code, such as ℝ."""
    name = unicodedata.name(letter).lower()
    for alphabet, face in _ALPHABETS.items():
        if alphabet in name:
            return face
    return _WEIGHTS["b" * ("bold" in name) + "i" * ("italic" in name) or "i"]


def _words(letters: list[tuple[str, str]]) -> str:
    latex = ""
    for face, group in groupby(letters, lambda pair: pair[0]):
        text = "".join(letter for _face, letter in group)
        if face == "text":
            text = re.sub(r"[{}%$&#_]", r"\\\g<0>", text.replace("\xa0", " ").replace("\\", UNREADABLE))
        else:
            text = "".join(map(_sign, text))
        if face == "mathrm" and text in _FUNCTIONS:
            latex += f"\\{text} "
        else:
            latex += f"\\{face}{{{text}}}" if face else text
    return latex


@cache
def _symbols() -> dict[str, str]:
    from latex2mathml.symbols_parser import convert_symbol

    codes = {name: convert_symbol(f"\\{name}") for name in _SYMBOLS.split()}
    return {chr(int(code, 16)): f"\\{name} " for name, code in codes.items() if code} | _SIGNS


def _sign(character: str) -> str:
    return _symbols().get(character, character)


def _part(element: Any, name: str) -> str:
    return _content(element.find(M + name))


def _limits(element: Any) -> str:
    latex = ""
    for name, sign in (("sub", "_"), ("sup", "^")):
        if limit := _part(element, name):
            latex += f"{sign}{{{limit}}}"
    return latex


def _scripted(element: Any) -> str:
    base = _part(element, "e")
    is_one = re.fullmatch(r".|\\[a-zA-Z]+( |\{[^{}]*\})", base)
    return (base if is_one else f"{{{base}}}") + _limits(element)


def _fraction(element: Any) -> str:
    command = {"noBar": UNREADABLE}.get(_setting(element, "type"), r"\frac")
    return f"{command}{{{_part(element, 'num')}}}{{{_part(element, 'den')}}}"


def _root(element: Any) -> str:
    degree = _part(element, "deg")
    return rf"\sqrt{degree and f'[{degree}]'}{{{_part(element, 'e')}}}"


def _operator(element: Any) -> str:
    return _sign(_setting(element, "chr", "∫")) + _limits(element) + _part(element, "e")


def _brackets(element: Any) -> str:
    opening, closing = _setting(element, "begChr", "("), _setting(element, "endChr", ")")
    inner = _sign(_setting(element, "sepChr", "|")).join(map(_content, element.findall(f"{M}e")))
    alone = _children(element.find(f"{M}e"))
    if len(alone) == 1 and (opening, closing) == ("(", ")") and _setting(alone[0], "type") == "noBar":
        return inner.replace(UNREADABLE, r"\binom", 1)
    if len(alone) == 1 and (opening, closing) == ("{", "") and inner.startswith(r"\begin{matrix}"):
        return _matrix(alone[0], "cases")
    return rf"\left{_sign(opening) or '.'}{inner}\right{_sign(closing) or '.'}"


def _matrix(element: Any, environment: str = "matrix") -> str:
    rows = ["&".join(map(_content, row.findall(f"{M}e"))) for row in element.findall(f"{M}mr")]
    # Lines of equations have no cells, but an ampersand where they align.
    rows += [_content(line).replace(r"\&", "&") for line in element.findall(f"{M}e")]
    return rf"\begin{{{environment}}}" + r"\\".join(rows) + rf"\end{{{environment}}}"


def _decorated(element: Any) -> str:
    if element.tag == f"{M}acc":
        command = _ACCENTS.get(_setting(element, "chr", "\u0302"))
    elif element.tag == f"{M}bar":
        command = "overline" if _setting(element, "pos") == "top" else "underline"
    else:
        command = {"⏞": "overbrace", "⏟": "underbrace"}.get(_setting(element, "chr", "⏟"))
    return f"\\{command or UNREADABLE}{{{_part(element, 'e')}}}"


def _stacked(element: Any) -> str:
    command = r"\overset" if element.tag == f"{M}limUpp" else r"\underset"
    return f"{command}{{{_part(element, 'lim')}}}{{{_part(element, 'e')}}}"


def _function(element: Any) -> str:
    return _part(element, "fName") + _part(element, "e")


_STRUCTURES: dict[str, Callable[[Any], str]] = {
    "f": _fraction,
    "rad": _root,
    "nary": _operator,
    "d": _brackets,
    "func": _function,
    **dict.fromkeys(("sSub", "sSup", "sSubSup"), _scripted),
    **dict.fromkeys(("m", "eqArr"), _matrix),
    **dict.fromkeys(("acc", "bar", "groupChr"), _decorated),
    **dict.fromkeys(("limUpp", "limLow"), _stacked),
}
