"""Whether a hyphen at the end of a row belongs to the word, judged by the document's own vocabulary."""

import re
from bisect import bisect_left
from collections import Counter
from itertools import pairwise
from typing import Literal

SOFT, HYPHENS = "\u00ad", "-\u2010\u00ad"
Verdict = Literal["mend", "keep", "unsure", "suspended"]
_WORD = re.compile(r"[^\W\d_]+(?:-[^\W\d_]+)*")
_BROKEN = re.compile(rf"([^\W\d_]+)([{HYPHENS}])\s*\n\s*([^\W\d_]+)")
_CONJUNCTIONS = {"und", "oder", "bzw", "sowie", "and", "or"}
_PREFIXES = {"non", "self", "cross", "anti", "quasi", "semi", "well", "half", "third", "off"}
_ENDINGS = re.compile(r"(?:[ts]ions?|ments?|ings?|ances?|ences?|ly|ties|ity|ables?|[ts]ives?|ed|ung(?:en)?)")


class Vocabulary:
    def __init__(self, text: str) -> None:
        """`text` has a line for each row of the document."""
        breaks = _BROKEN.findall(text)
        whole = _BROKEN.sub(" ", text)
        self._counts = Counter(_WORD.findall(whole.lower().replace(SOFT, "").replace("\u2011", "-")))
        self._pairs: Counter[tuple[str, str]] = Counter()
        self._parts: Counter[str] = Counter()
        for word, times in self._counts.items():
            parts = word.split("-")
            for part in parts:
                self._parts[part] += times
            for pair in pairwise(parts):
                self._pairs[pair] += times
        self._within_rows = set(re.findall(r"(?<= )[^\W\d_]+(?=[ ,.])", text.lower()))
        self._sorted = sorted(self._parts)
        self._before_hyphen = {first for first, _second in self._pairs}
        # A typesetter may break words with another sign than the one that authors type.
        self._own_sign = "" if "\u2010" in whole else "\u2010"
        self._is_german = (
            self._counts["der"] + self._counts["und"] > self._counts["the"] + self._counts["and"]
        )
        proven = 0
        for first, _sign, second in breaks:
            first, second = first.lower(), second.lower()
            if not self._pairs[first, second] and (self._parts[first + second] or _ENDINGS.fullmatch(second)):
                proven += 1
        self._hyphenates = proven >= max(2, len(breaks) / 5)

    def verdict(self, before: str, after: str) -> Verdict:
        """`before` ends with the hyphen, and `after` begins the next row."""
        sign = before[-1]
        head, tail = re.search(r"[^\W\d_]*$", before[-60:-1]), re.match(r"[^\W\d_]*", after)
        start, end = head[0] if head else "", tail[0] if tail else ""
        first, second = start.lower(), end.lower()
        if sign == SOFT:
            return "mend"
        if second in _CONJUNCTIONS and not after.startswith(f"{end}-") and not self._parts[first + second]:
            return "suspended"  # "Kauf- und Verkaufsaufträge"
        if not first or not second:
            return "keep"
        joined, hyphenated = self._parts[first + second], self._pairs[first, second]
        if end[0].isupper() and not (start.isupper() and end.isupper()):
            return "keep"
        if sign == self._own_sign and not hyphenated:
            return "mend"
        if joined or hyphenated:
            return "mend" if joined > hyphenated else "unsure" if joined else "keep"
        return self._by_parts(start, second)

    def is_cut(self, before: str, after: str) -> bool:
        """A cell that is too narrow for a word breaks it without a hyphen, perhaps more than once."""
        rest = re.match(r"[^\W\d_]*", after)
        first, second = before.lower(), rest[0] if rest else ""
        if not (second.islower() and first.isalpha()) or first in self._within_rows:
            return False
        if self._parts[first + second]:
            return True
        return second not in self._within_rows and self._begins_a_word(first + second)

    def _by_parts(self, start: str, second: str) -> Verdict:
        """Of a word that the document has nowhere else."""
        first = start.lower()
        if first in _PREFIXES or len(first) == 1:
            return "keep"
        if _ENDINGS.fullmatch(second):
            return "mend"
        if self._is_german and not start.isupper():
            return "mend"  # a German compound goes on in a capital after its hyphen
        if self._parts[first] and self._parts[second]:
            return "unsure" if self._hyphenates and first not in self._before_hyphen else "keep"
        if first not in self._before_hyphen and self._has_relative(first, second):
            return "mend"
        if (
            self._hyphenates
            and not (self._parts[first] and len(first) > 3)
            and first not in self._before_hyphen
        ):
            return "mend"
        return "unsure" if self._hyphenates or not (self._parts[first] or self._parts[second]) else "keep"

    def _has_relative(self, first: str, second: str) -> bool:
        """As "settle-ments" has in "settlement"."""
        return self._begins_a_word(first + second[: max(3, len(second) - 3)])

    def _begins_a_word(self, stem: str) -> bool:
        place = bisect_left(self._sorted, stem)
        return place < len(self._sorted) and self._sorted[place].startswith(stem)
