"""Footnote marks in the clipboard's HTML, and the elements that hold their texts."""

import re

from amendments.editor.pasting.styles import Element, classes_of

# Word, LibreOffice, Google Docs, Markdown and Wikipedia
_TO_A_NOTE = re.compile(
    r"_(?:ftn|edn)\d+|sd(?:foot|end)note\d+sym|ftnt\d+|(?:user-content-)?(?:fn|footnote)(?!ref)[-:_]?\w+|cite_note-.+"
)
_BACK = re.compile(r"(?i)_(?:ftn|edn)ref|sd\w+anc|ftnt_ref|(?:user-content-)?(?:fn|footnote)-?ref|cite_ref")
_MARK_CLASSES = {"MsoFootnoteReference", "MsoEndnoteReference", "Footnote", "Endnote"}
_OWN_PARAGRAPH = re.compile(r"level-(\d)")


def own_level(element: Element) -> int | None:
    """The depth of a paragraph from one of the portal's own pages."""
    match = _OWN_PARAGRAPH.match(element.get("class", "")) if element.tag == "p" else None
    return int(match[1]) if match else None


class Footnotes:
    def __init__(self, root: Element) -> None:
        self.marks: dict[Element, Element | None] = {}  # each with its text, if that was copied too
        self.texts: set[Element] = set()
        self.labels: set[Element] = set()  # the marks that the texts begin or end with
        named = {name: each for each in root.iter("*") for name in (each.get("name"), each.get("id")) if name}
        for link in root.iter("a"):
            target = _target(link)
            if (_TO_A_NOTE.fullmatch(target) or link.get("role") == "doc-noteref") and _is_short(link):
                self._add(link, _holder(named.get(target), link))
        self._find_own(root)
        for text in self.texts:
            self.labels.update(link for link in text.iter("a") if _BACK.match(_target(link)))
        # A further reference to a footnote, by a field, or a mark from Word for the web
        for element in root.iter("span"):
            is_mark = classes_of(element) & _MARK_CLASSES and element.text_content().strip()
            if is_mark and _is_short(element) and self.marks.keys().isdisjoint(element.iter("a")):
                self._add(element, None)

    def _add(self, mark: Element, text: Element | None) -> None:
        self.marks[mark] = text
        if text is not None:
            self.texts.add(text)

    def _find_own(self, root: Element) -> None:
        """On the portal's pages a mark is a bare <sup>. Its text is the next footnote with that label."""
        waiting: dict[str, list[Element]] = {}
        for raised in root.iter("sup"):
            holder = next(raised.iterancestors("p", "table"), None)
            is_own = holder is not None and (own_level(holder) is not None or "inline" in classes_of(holder))
            if raised.get("class") or not (is_own or "--footnote-mark" in raised.get("style", "")):
                continue
            label = next((each for each in raised.iterancestors("span") if "label" in classes_of(each)), None)
            if label is None:
                self._add(raised, None)
                waiting.setdefault(raised.text_content(), []).append(raised)
            elif raised.getparent().tag != "del":
                for mark in waiting.pop(raised.text_content(), []):
                    self._add(mark, holder)
                    self.labels.add(label)


def _target(link: Element) -> str:
    return str(link.get("href", "").partition("#")[2])


def _is_short(mark: Element) -> bool:
    """Unlike a link that says "see the first footnote"."""
    return len(mark.text_content().strip()) <= 8


def _holder(target: Element | None, mark: Element) -> Element | None:
    """Word and LibreOffice name the first mark within a footnote, and pages the footnote itself."""
    if target is not None and target.tag == "a":
        paragraph = next(target.iterancestors("p", "li", "div"), None)
        outer = None if paragraph is None else paragraph.getparent()
        is_one_note = outer is not None and re.match(r"ftn|edn|sd(foot|end)note", outer.get("id", ""))
        target = outer if is_one_note else paragraph
    return None if target is None or target in mark.iterancestors() else target
