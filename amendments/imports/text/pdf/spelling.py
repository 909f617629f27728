"""Printed rows as the runs of one paragraph, on one side of a redline."""

import re
from dataclasses import replace

from django.utils.translation import gettext as _

from amendments.imports.text.lines import Line, Source
from amendments.imports.text.pdf.hyphens import HYPHENS, SOFT, Vocabulary
from amendments.imports.text.pdf.pages import UNKNOWN, Word, box_of, words_of
from amendments.imports.text.pdf.rows import scripts_of
from amendments.redline import Run
from amendments.redline.blocks import Runs, Script
from amendments.redline.inline import ADDRESS

_CLINGS = tuple(",.;:)]!?”’")  # to the word before
_BROKEN_AFTER = re.compile(r"\w[/–—]$")
_ADDRESS_SO_FAR = re.compile(r"(?:https?://|www\.)\S*$")


class Speller:
    """Lists in `source` what it leaves out or respells. `doubts` gathers until the caller empties it."""

    def __init__(self, source: Source, vocabulary: Vocabulary, *, accept: bool) -> None:
        self.source, self.vocabulary = source, vocabulary
        self.absent = ("both", "delete" if accept else "insert")
        self.doubts: list[str] = []

    def __call__(self, rows: list[list[Word]], page: int | list[int]) -> Runs:
        """`page` is that of all rows, or of each."""
        pages = page if isinstance(page, list) else [page] * len(rows)
        runs: list[Run] = []
        styles: list[tuple[object, ...]] = []
        texts: list[str] = []
        dropped: list[Word] = []
        dropped_on = 0
        had_space = False  # before the dropped words
        for row, number in zip(rows, pages, strict=True):
            for index, (word, script) in enumerate(zip(row, scripts_of(row), strict=True)):
                has_space = word.after_space or index == 0
                if word.mark in self.absent:
                    if not dropped:
                        had_space, dropped_on = has_space, number
                    dropped.append(replace(word, after_space=has_space))
                    continue
                if dropped:
                    has_space = has_space or (had_space and not word.text.startswith(_CLINGS))
                    if texts and texts[-1].endswith(("(", "[")) and not had_space:
                        has_space = False
                    self.leave_out(dropped, dropped_on)
                    dropped = []
                elif index == 0 and texts:
                    has_space = self._break(texts, row)
                self._add(word, script, (runs, styles, texts), has_space=has_space and bool(texts))
        self.leave_out(dropped, dropped_on)
        return tuple(replace(run, text=text) for run, text in zip(runs, texts, strict=True) if text)

    def _add(
        self,
        word: Word,
        script: Script,
        so_far: tuple[list[Run], list[tuple[object, ...]], list[str]],
        *,
        has_space: bool,
    ) -> None:
        runs, styles, texts = so_far
        text = word.text
        if SOFT in text[:-1]:
            text = text[:-1].replace(SOFT, "") + text[-1]
        if UNKNOWN in text:
            self.doubts.append(_("The file does not say which character is printed at “�”."))
        link = word.link if word.link and re.fullmatch(ADDRESS, word.link) else ""
        style = (word.bold, word.italic, script, link, word.role and id(word))
        if styles and style == styles[-1]:
            texts[-1] += " " + text if has_space else text
            return
        if word.role:
            run = Run("equal", "", note=word.role == "note", formula=word.role == "formula")
            has_space = has_space and word.role != "note"
        else:
            run = Run("equal", "", word.bold, italic=word.italic, script=script, link=link)
        if has_space:
            last = runs[-1]
            shared = last.link if last.link == run.link else ""
            runs.append(
                Run("equal", "", last.bold and run.bold, italic=last.italic and run.italic, link=shared)
            )
            styles.append(())
            texts.append(" ")
        runs.append(run)
        styles.append(style)
        texts.append(text)

    def _break(self, texts: list[str], row: list[Word]) -> bool:
        """Mends a word that the end of a row broke. Returns whether a space stands there instead."""
        before, after = "".join(texts[-3:])[-200:], row[0].text
        if _ADDRESS_SO_FAR.search(before):
            is_open = before[-1] in "-_=?&%#" or (before[-1] in "/." and re.search(r"\w[/._=-]\w|/$", after))
            return not (is_open or re.match(r"\S*\w/\w\S*[/.]\w", after))
        if before[-1] not in HYPHENS or len(before) < 2 or before[-2] == " ":
            return not _BROKEN_AFTER.search(before)
        verdict = self.vocabulary.verdict(before, words_of(row[:3]))
        if verdict == "mend":
            self.source.respelled.append((before[-1], ""))
            texts[-1] = texts[-1][:-1]
        elif verdict == "unsure":
            doubt = _("“%(word)s” was broken at the end of a line. Its hyphen was kept.")
            self.doubts.append(doubt % {"word": before.split()[-1] + after})
        return verdict == "suspended"

    def leave_out(self, dropped: list[Word], page: int) -> None:
        if dropped:
            why = (
                _("Inserted or underlined") if dropped[0].mark == "insert" else _("Deleted or struck through")
            )
            text = words_of(dropped)
            self.source.left_out.append((Line(0, text, words=text, page=page, box=box_of(dropped)), why))
