"""The LaTeX that a formula may use, and its MathML.

latex2mathml forgives what LaTeX would not: it prints unknown commands, drops what follows a per cent sign
and closes open braces. So the source is checked before it, and its result is copied from a list after it.
"""

import re
from typing import Literal
from xml.etree.ElementTree import Element, SubElement

LONGEST = 1_000  # characters
DEEPEST = 12  # braces within braces

Cause = Literal[
    "long", "deep", "braces", "command", "sign", "lines", "argument", "character", "large", "undrawable"
]

_TEXT = re.compile(r"(\\(?:text(?:rm|bf|it|normal)?|mbox))\s*\{((?:\\.|[^\\{}])*)\}")
_TOKEN = re.compile(r"\\(?:begin|end)\s*\{[^{}]*\}|\\operatorname\s*\{[a-zA-Z ]+\}|\\[a-zA-Z]+|\\.?|\S")
_REFERENCE = re.compile(r"&#(x[0-9A-Fa-f]+|[0-9]+);")
_COMMANDS = frozenset(
    r"""
    \frac \dfrac \tfrac \binom \sqrt \left \right \limits \displaystyle \textstyle
    \big \Big \bigg \Bigg \bigl \bigr \Bigl \Bigr \biggl \biggr \Biggl \Biggr
    \mathrm \mathit \mathbf \mathbb \mathcal \mathsf \boldsymbol
    \bar \hat \tilde \dot \ddot \vec \overline \underline \widehat \widetilde \overbrace \underbrace
    \overset \underset \max \min \lim \sup \inf \det \gcd \Pr \bmod \quad \qquad
    \, \; \: \! \{ \} \| \% \$ \& \# \_
    """.split()  # noqa: SIM905
) | {"\\ "}
_ENVIRONMENTS = {"cases", "aligned", "array", "matrix", "pmatrix", "bmatrix", "vmatrix"}
_TAKES_ARGUMENT = re.compile(r"[_^]|\\(?:sqrt|[dt]?frac|math(?:rm|it|bf|bb|cal|sf)|boldsymbol|[bB]igg?[lr]?)")
_NO_ARGUMENT = {"", "}", "^", "_", "&", "\\\\", r"\right"}

_LEAVES = {"mi", "mn", "mo", "mtext", "mspace"}
_LISTS = {"mrow", "mstyle", "msqrt", "mtable", "mtr", "mtd"}
_ARGUMENTS = dict.fromkeys(("mfrac", "mroot", "msub", "msup", "munder", "mover"), 2)
_ARGUMENTS |= {"msubsup": 3, "munderover": 3}
_ATTRIBUTES = frozenset(
    """accent accentunder columnalign columnspacing displaystyle fence form largeop linethickness lspace
    mathvariant maxsize minsize movablelimits rowspacing rspace scriptlevel stretchy width""".split()  # noqa: SIM905
)


class FormulaError(ValueError):
    """LaTeX that cannot be drawn faithfully. `detail` is the command or character at fault, if one is."""

    def __init__(self, cause: Cause, detail: str = "") -> None:
        super().__init__(cause, detail)
        self.cause: Cause = cause
        self.detail = detail


def parsed(latex: str, display: bool = False) -> Element:
    """A <math> element without a namespace."""
    from latex2mathml.converter import convert_to_element

    if len(latex) > LONGEST:
        raise FormulaError("long")
    _check_tokens(_TOKEN.findall(_TEXT.sub("{x}", latex)))
    source = _TEXT.sub(_sealed_text, latex)
    source = re.sub(r"(?<=\d),(?=\d)", "{,}", source)  # no space within 0,5 or 1,000
    source = re.sub(r"(\\(?:begin|end))\s*\{aligned\}", r"\1{align*}", source)
    source = source.replace(r"\mathrm{", r"\mathrm {")  # else \mathrm{d} is looked up as one symbol
    source = source.replace("-", "- ")  # else -2pt is read as a length
    style = "block" if display else "inline"
    try:
        converted = convert_to_element(source, display=style)
    except Exception:  # its errors share no base class, and some are StopIteration or IndexError
        raise FormulaError("argument") from None
    math = Element("math", display=style)
    for child in converted:
        _copy(child, math)
    if not "".join(math.itertext()).strip():
        raise FormulaError("argument")
    return math


def _check_tokens(tokens: list[str]) -> None:
    opened: list[str] = []  # "{", or the name of an environment
    for token, following in zip(tokens, [*tokens[1:], ""], strict=False):
        if token == "{":
            opened.append(token)
        elif token == "}":
            if not opened or opened.pop() != "{":
                raise FormulaError("braces")
        elif environment := re.fullmatch(r"\\(begin|end)\s*\{(.*)\}", token):
            if environment[2] not in _ENVIRONMENTS:
                raise FormulaError("command", token)
            if environment[1] == "begin":
                opened.append(environment[2])
            elif not opened or opened.pop() != environment[2]:
                raise FormulaError("braces")
        elif token in ("&", "\\\\"):
            if not opened or opened[-1] == "{":
                raise FormulaError("sign" if token == "&" else "lines", token)
            if token == "\\\\" and following == "[":  # a distance, which would be printed
                raise FormulaError("command", "\\\\[")
        elif token in ("%", "#", "$"):
            raise FormulaError("sign", token)
        elif token.startswith("\\") and not _is_known(token):
            raise FormulaError("command", token)
        if _TAKES_ARGUMENT.fullmatch(token) and (following in _NO_ARGUMENT or following.startswith(r"\end")):
            raise FormulaError("argument")
        if len(opened) > DEEPEST:
            raise FormulaError("deep")
    if opened:
        raise FormulaError("braces")


def _is_known(command: str) -> bool:
    from latex2mathml import commands
    from latex2mathml.symbols_parser import convert_symbol

    if command in _COMMANDS or command in commands.FUNCTIONS or re.match(r"\\operatorname\s*\{", command):
        return True
    is_symbol = convert_symbol(command) is not None and not command.startswith(r"\math")
    return is_symbol and command not in commands.CONVERSION_MAP and command != commands.NOT


def _sealed_text(match: re.Match[str]) -> str:
    """Words with their signs and spaces as character references, which the converter leaves alone."""
    characters = []
    for token in re.findall(r"\\[a-zA-Z]+|\\.|.", match[2]):
        if token == "$":
            raise FormulaError("sign", token)
        if token.startswith("\\") and token[1] not in "%&$#_{} ":
            raise FormulaError("command", token)
        character = "\xa0" if token[-1] in " ~" else token[-1]
        characters.append(character if character.isalpha() else f"&#x{ord(character):X};")
    command = r"\text" if match[1] == r"\mbox" else match[1]
    return f"{command}{{{''.join(characters)}}}" if characters else "{}"


def _copy(source: Element, parent: Element) -> None:
    if source.tag in _ARGUMENTS:
        if len(source) != _ARGUMENTS[source.tag]:
            raise FormulaError("argument")
    elif source.tag not in _LEAVES | _LISTS or (source.tag in _LEAVES and len(source)):
        raise FormulaError("undrawable")
    if {"columnlines", "rowlines"} & set(source.attrib):  # Word's equations have no rules
        raise FormulaError("command", "|")
    if source.text in ("}", "&") or source.get("linebreak"):  # taken for an argument that is missing
        raise FormulaError("argument")
    copy = SubElement(parent, source.tag)
    for name, value in source.attrib.items():
        if name in _ATTRIBUTES and re.fullmatch(r"[-+.\w ]+", value):
            copy.set(name, value)
    if copy.get("linethickness") == "0":
        copy.set("linethickness", "0pt")  # mathml2omml draws a bar unless there is a unit
    if source.tag in _LEAVES and source.text:
        copy.text = _text_of(source.text)
    for child in source:
        _copy(child, copy)
    if source.tag in ("mfrac", "msqrt", "mroot") and not all("".join(each.itertext()) for each in copy):
        raise FormulaError("argument")


def _text_of(text: str) -> str:
    from latex2mathml.symbols_parser import convert_symbol

    if not re.match(r"\\.", text):
        return _REFERENCE.sub(_character, text)
    if code := convert_symbol(text):  # the bracket after \big is left as it was typed
        return chr(int(code, 16))
    raise FormulaError("command", text)


def _character(reference: re.Match[str]) -> str:
    code = reference[1]
    return chr(int(code[1:], 16) if code[0] == "x" else int(code))
