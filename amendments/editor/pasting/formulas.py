"""Formulas in the clipboard's HTML, as LaTeX. Each function gives "" for one that it cannot read in full."""

import re
from collections import Counter
from html import escape, unescape

from docx.oxml.ns import nsdecls
from lxml import etree

from amendments.circulars.papers.word_equations import M
from amendments.editor.pasting.styles import Element, classes_of
from amendments.imports.text.equations import UNREADABLE, latex_of
from amendments.redline.formulas import fault_of

# The portal, KaTeX, Wikipedia and MathJax give a formula twice: to be seen, and as MathML.
_WRAPPERS = {"formula", "katex", "mwe-math-element", "MathJax", "MathJax_CHTML", "MathJax_SVG"}
_TAG = re.compile(r"(<[^<>]*>)")
_WITHOUT_EQUIVALENT = ("menclose", "mphantom", "mmultiscripts", "maction", "merror", "mglyph")


def is_formula(element: Element) -> bool:
    if element.tag == "math" or "mwe-math-element" in classes_of(element):
        return True
    is_wrapper = element.tag == "mjx-container" or bool(classes_of(element) & _WRAPPERS)
    return is_wrapper and ("formula" not in classes_of(element) or element.find("svg") is not None)


def from_page(element: Element) -> str:
    """Its own LaTeX where the page gives that, or else its MathML."""
    sources = element.xpath(
        ".//annotation[@encoding='application/x-tex']/text() | .//svg/title/text()"
        " | descendant-or-self::math/@alttext | .//img[contains(@class, 'mwe-math')]/@alt"
    )
    for source in sources:
        if latex := _checked(re.sub(r"(?s)^\{\\(?:display|text)style (.*)\}$", r"\1", source.strip())):
            return latex
    math = next(element.iter("math"), None)
    return "" if math is None else _from_mathml(math)


def from_word(comment: str) -> tuple[list[str], str]:
    """The equations in one of Word's comments, and what is struck in them.

    There, HTML's tags stand between those of the equation, and a run's text has no element of its own.
    """
    xml, struck, depth, in_run = [], "", 0, False
    for part in _TAG.split(comment.partition(">")[2]):
        if re.match(r"</?m-", part):
            in_run = part != "</m-r>" and (in_run or bool(re.match(r"<m-r[\s>]", part)))
            if not re.match(r"</?m-t[\s>]", part):
                xml.append(part.replace("m-", "m:", 1))
        elif re.match(r"</?del[\s>]", part):
            depth += -1 if part[1] == "/" else 1
        elif in_run and part and not part.startswith("<"):
            text = unescape(re.sub(r"\s*\n\s*", " ", part))
            if depth:
                struck += text
            else:
                xml.append(f"<m:t>{escape(text)}</m:t>")
    try:
        root = etree.fromstring(f"<root {nsdecls('m')}>{''.join(xml)}</root>")
        return [_checked(latex_of(math)) for math in root.iter(f"{M}oMath")] or [""], struck
    except (etree.XMLSyntaxError, RecursionError):
        return [""], struck


def _from_mathml(math: Element) -> str:
    import mathml2omml

    if next(math.iter(*_WITHOUT_EQUIVALENT), None) is not None:
        return ""
    etree.strip_elements(math, "annotation", "annotation-xml", with_tail=False)
    etree.strip_tags(math, "semantics")
    try:
        omml = mathml2omml.convert(etree.tostring(math, encoding="unicode", with_tail=False))
        omml = re.sub(r'(<m:pos m:val="\w+"/>)</m:groupChr>', r"\1</m:groupChrPr>", omml)
        equation = etree.fromstring(f"<root {nsdecls('m')}>{omml}</root>")[0]
    except Exception:  # the library has no errors of its own
        return ""
    return "" if _telling(math) - _telling(equation) else _checked(latex_of(equation))


def _telling(element: Element) -> Counter[str]:
    return Counter(re.findall(r"[\w+−=<>-]", "".join(element.itertext())))


def _checked(latex: str) -> str:
    latex = " ".join(latex.split())
    return "" if not latex or UNREADABLE in latex or fault_of(latex) else latex
