"""Printed rows as the runs of one paragraph, on one side of a redline."""

import re
import unicodedata
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from django.utils.translation import gettext as _

from amendments.imports.text.lines import Line, Source
from amendments.imports.text.pdf.hyphens import HYPHENS, SOFT, Vocabulary
from amendments.imports.text.pdf.pages import UNKNOWN, Word, box_of, words_of
from amendments.imports.text.pdf.rows import scripts_of
from amendments.redline import Run
from amendments.redline.blocks import Runs, Script
from amendments.redline.inline import ADDRESS, FORMULA

_CLINGS = tuple(",.;:)]!?”’")  # to the word before
_BROKEN_AFTER = re.compile(r"\S[/–—]$")
_ADDRESS_SO_FAR = re.compile(r"(?:https?://|www\.)\S*$")
_LIGATURES = {code: unicodedata.normalize("NFKC", chr(code)) for code in range(0xFB00, 0xFB07)}
_MATHEMATICAL = re.compile(r"Math|^CM(?:MI|EX)|MT-?Extra")


class _Style(NamedTuple):
    bold: bool = False
    italic: bool = False
    script: Script = ""
    link: str = ""
    role: str = ""


class _Text:
    """Stretches of text, each in one style."""

    def __init__(self) -> None:
        self.styles: list[_Style] = []
        self.parts: list[str] = []

    def add(self, text: str, style: _Style, *, has_space: bool) -> None:
        if self.parts and style == self.styles[-1] and not style.role:
            self.parts[-1] += " " + text if has_space else text
            return
        if self.parts and has_space:
            last = self.styles[-1]
            link = style.link if style.link == last.link else ""
            self.styles.append(_Style(last.bold and style.bold, last.italic and style.italic, "", link))
            self.parts.append(" ")
        self.styles.append(style)
        self.parts.append(text)

    def runs(self) -> Runs:
        runs = []
        for (bold, italic, script, link, role), text in zip(self.styles, self.parts, strict=True):
            if not text.isascii():
                text = unicodedata.normalize("NFC", text.translate(_LIGATURES).replace(SOFT, ""))
            is_note, is_formula = role == "note", role == "formula"
            runs.append(
                Run("equal", text, bold, is_note, italic=italic, script=script, link=link, formula=is_formula)
            )
        return tuple(run for run in runs if run.text)


class Speller:
    """Lists in `source` what it leaves out or respells. `doubts` gathers until the caller empties it."""

    def __init__(self, source: Source, vocabulary: Vocabulary, *, accept: bool) -> None:
        self.source, self.vocabulary = source, vocabulary
        self.absent = ("both", "delete" if accept else "insert")
        self.doubts: list[str] = []
        self._addresses: set[str] = set()

    def __call__(self, rows: list[list[Word]], page: int | list[int]) -> Runs:
        """`page` is that of all rows, or of each."""
        pages = page if isinstance(page, list) else [page] * len(rows)
        text = _Text()
        dropped: list[tuple[int, Word]] = []
        last: Word | None = None
        for row, number in zip(rows, pages, strict=True):
            for index, (word, script) in enumerate(zip(row, scripts_of(row), strict=True)):
                if word.mark in self.absent or word.role == "added":
                    dropped.append(
                        (number, word if index else replace(word, after_space=True, after_gap=False))
                    )
                    continue
                has_space = word.after_space or index == 0
                if dropped:
                    has_space = _is_spaced(last, dropped[0][1], dropped[-1][1], word, is_first=index == 0)
                    self.leave_out(dropped)
                    dropped = []
                elif index == 0 and last and not last.role:
                    has_space = self._break(text.parts, row)
                is_mark = word.role == "note" and (index == 0 or word.after_gap)
                text.add(word.text, self._style(word, script, number), has_space=has_space and not is_mark)
                last = word
        self.leave_out(dropped)
        return text.runs()

    def _style(self, word: Word, script: Script, page: int) -> _Style:
        if word.role:
            if word.role == "formula":
                self.source.respelled.append(("", FORMULA))  # it is drawn, and has no characters
            return _Style(role=word.role)
        if UNKNOWN in word.text:
            self.doubts.append(_("The file does not say which character is printed at “�”."))
        elif _MATHEMATICAL.search(word.font) and any(map(str.isalnum, word.text)):
            self.doubts.append(_("A formula is printed here, and arrives as loose signs. Write it anew."))
        link = word.link
        if link and not re.fullmatch(ADDRESS, link):
            if link != "#" and link not in self._addresses:
                self._addresses.add(link)
                self.source.respelled.append(("", link))  # it is not printed
                why = _("A link's address that is not http, https or mailto")
                self.source.left_out.append((Line(0, link, words=link, page=page, box=box_of([word])), why))
            link = ""
        return _Style(word.bold, word.italic, script, link)

    def _break(self, parts: list[str], row: list[Word]) -> bool:
        """Mends a word that the end of a row broke. Returns whether a space stands there instead."""
        before, after = "".join(parts[-3:])[-200:], row[0].text
        if _ADDRESS_SO_FAR.search(before):
            is_open = before[-1] in "-_=?&%#" or (before[-1] in "/." and re.search(r"\w[/._=-]\w|/$", after))
            return not (is_open or re.match(r"\S*\w/\w\S*[/.]\w", after))
        if not before or before[-1] not in HYPHENS or before[-2:-1] in ("", " "):
            return not (
                _BROKEN_AFTER.search(before) or self.vocabulary.is_cut(before.rpartition(" ")[2], after)
            )
        verdict = self.vocabulary.verdict(before, words_of(row[:3]))
        if verdict == "mend":
            self.source.respelled.append((before[-1], ""))
            parts[-1] = parts[-1][:-1]
        elif verdict == "unsure":
            doubt = _("“%(word)s” was broken at the end of a line. Its hyphen was kept.")
            self.doubts.append(doubt % {"word": before.split()[-1] + after})
        return verdict == "suspended"

    def leave_out(self, dropped: list[tuple[int, Word]]) -> None:
        """Words with their pages, which are absent on this side or only printed."""
        for (page, is_added), group in groupby(dropped, lambda each: (each[0], each[1].role == "added")):
            words = [word for _page, word in group]
            self.source.respelled += [("", word.text) for word in words if word.role == "formula"]
            why = _("Inserted or underlined") if "insert" in self.absent else _("Deleted or struck through")
            text = words_of(words)
            line = Line(0, text, words=text, page=page, box=box_of(words))
            self.source.left_out.append((line, _("Added in print") if is_added else why))


def _is_spaced(before: Word | None, first: Word, last: Word, after: Word, *, is_first: bool) -> bool:
    """Whether a space remains where the words from `first` to `last` are dropped."""
    if before is None:
        return False
    # Some programs leave a little room between a deletion and the insertion that replaces it.
    leading = first.after_space and not (
        first.after_gap and (before.mark, first.mark) == ("delete", "insert")
    )
    trailing = after.after_space and not (after.after_gap and (last.mark, after.mark) == ("delete", "insert"))
    if first.role == "added":
        return is_first or after.after_space
    if before.text.endswith(("(", "[", "“", "„")) or (
        after.text.startswith(_CLINGS) and not after.text[-1].isalnum()
    ):
        return leading and trailing
    return leading or trailing or is_first
