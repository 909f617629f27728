"""The clipboard's HTML as a tree, and the styles that apply to each of its elements."""

import re
from functools import lru_cache
from typing import Any

import cssselect2
import tinycss2
from lxml import etree, html

Element = Any  # lxml's stubs know no HTML elements
Style = dict[str, str]

# libxml2 would end these at the next paragraph, which a browser does not.
_SYNONYMS = {"s": "del", "strike": "del", "b": "strong", "i": "em"}
_ENDED_EARLY = re.compile(rf"<(/?)({'|'.join(_SYNONYMS)})(?=[\s>])", re.IGNORECASE)
_PREFIXED = re.compile(r"<(/?\w+):")
_CONDITION = re.compile(r"<!(\[(?:if [^\]<>]*|endif)\])>(?!-->)")
_LENGTH = re.compile(r"(-?(?:\d{1,6}\.?\d*|\.\d+))(pt|px|in|cm|mm|r?em|%)")
_POINTS = {"pt": 1, "px": 0.75, "in": 72, "cm": 28.35, "mm": 2.835, "em": 12, "rem": 12, "%": 0.12}


class Unreadable(Exception):
    """The parser gave up before the end."""


def parsed(markup: str) -> Element:
    """Office's conditions become comments and its <o:p> becomes <o-p>, whichever libxml2 is installed."""
    markup = _ENDED_EARLY.sub(lambda tag: f"<{tag[1]}{_SYNONYMS[tag[2].lower()]}", markup)
    markup = _CONDITION.sub(r"<!--\1-->", _PREFIXED.sub(r"<\1-", markup))
    markup = re.sub(r"(?i)</(?:body|html)\s*>", "", markup)  # else what follows them is dropped
    if not re.search(r"(?i)<(?:html|head|body)[\s>]", markup):
        markup = f"<body>{markup}"  # else a comment at the start, which may be an equation, stays outside
    parser = html.HTMLParser(encoding="utf-8")
    try:
        root = html.document_fromstring(markup.encode(), parser)
    except etree.LxmlError as error:
        raise Unreadable from error
    if any(entry.level_name == "FATAL" for entry in parser.error_log):
        raise Unreadable
    return root


class Styles:
    """Each element's own declarations, from <style> and its attribute. Nothing is inherited here."""

    def __init__(self, root: Element) -> None:
        self._from_sheets: dict[Element, Style] = {}
        matcher, has_rules = cssselect2.Matcher(), False
        for sheet in root.iter("style"):
            for rule in tinycss2.parse_stylesheet(sheet.text or "", skip_comments=True):
                if rule.type == "qualified-rule":
                    for selector in _selectors(rule.prelude):
                        matcher.add_selector(selector, _declarations(tinycss2.serialize(rule.content)))
                        has_rules = True
        if has_rules:
            for wrapped in cssselect2.ElementWrapper.from_html_root(root).iter_subtree():
                style = self._from_sheets[wrapped.etree_element] = {}
                for _weight, _order, pseudo_element, declarations in matcher.match(wrapped):
                    if not pseudo_element:
                        style |= declarations

    def of(self, element: Element) -> Style:
        return self._from_sheets.get(element, {}) | _declarations(element.get("style", ""))


def _selectors(prelude: Any) -> list[Any]:
    try:
        return list(cssselect2.compile_selector_list(prelude))
    except (cssselect2.SelectorError, RecursionError, SyntaxError):
        return []


@lru_cache(maxsize=500)  # a browser repeats one long attribute on every element
def _declarations(source: str) -> Style:
    found = {}
    for each in tinycss2.parse_declaration_list(source, skip_comments=True):
        if each.type == "declaration":
            found[each.lower_name] = " ".join(tinycss2.serialize(each.value).lower().split())
    return found


def classes_of(element: Element) -> set[str]:
    return set(element.get("class", "").split())


def points(length: str) -> float:
    match = _LENGTH.fullmatch(length)
    return float(match[1]) * _POINTS[match[2]] if match else 0


def whole_number(text: str | None, default: int) -> int:
    return int(text) if text and re.fullmatch(r"\s*-?[0-9]{1,6}\s*", text) else default
