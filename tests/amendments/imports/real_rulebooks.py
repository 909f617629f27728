"""How well the real rulebooks are read. The tests and the benchmark share these measures."""

import json
import re
from dataclasses import dataclass

from amendments.imports.text.citing_words import document_words
from amendments.imports.text.corrections import corrected
from amendments.imports.text.matcher import Matcher
from amendments.redline.visible import plain_text
from amendments.rulebook.declarations import DOCUMENT, PROVISION
from products.forms import validated
from products.snapshot import Snapshot
from tests.exchange import TODAY

# Each as its pages print it.
FOOTERS = {
    "ercot-planning-guide-2025-12.pdf": r"ERCOT PLANNING GUIDE –|\bPUBLIC$",
    "fia-sporting-2023-issue6-redline.pdf": r"\d/111\b|©2023",
    "finos-ip-policy.pdf": r"1138541|^\d$",
    "cme-subscriber-addendum.pdf": r"^\d\d?$",
    "cme-ila-schedule-5-2026.pdf": r"^\d\d?$",
}
STRUCK_PAGES = {"fia-sporting-2023-issue6-redline.pdf": 47}
_STRETCH = 8  # words


@dataclass
class Accuracy:
    listed: int
    missing: list[str]
    false: list[str]
    cut: list[str]  # the numbers of provisions whose heading is part of a sentence
    footers: int
    struck: int  # stretches of a wholly struck page that are in the text
    unaccounted: int  # lines of the account's remainder and surplus

    @property
    def found(self):
        return self.listed - len(self.missing)

    @property
    def is_good(self):
        is_clean = not (self.cut or self.footers or self.struck or self.unaccounted)
        return is_clean and self.found >= 0.98 * self.listed and len(self.false) < 0.02 * max(self.listed, 1)


def accuracy(path, entries, source):
    listed = json.loads(path.with_name("numbers.json").read_text()).get(path.name, "").split()
    found = numbers_of(entries, with_part=any("/" in number for number in listed))
    false = [number for place, number in enumerate(found) if number not in listed or number in found[:place]]
    lines = [line.replace("**", "") for entry in entries for line in (entry.heading, *entry.lines)]
    footer = FOOTERS.get(path.name)
    return Accuracy(
        len(listed),
        [number for number in listed if number not in found],
        false if listed else [],
        [entry.number for entry in entries if is_cut(entry)],
        sum(bool(footer and re.search(footer, line)) for line in lines),
        struck_but_live(STRUCK_PAGES.get(path.name), source.page_texts, lines),
        len(source.remainder) + len(source.surplus),
    )


def into_empty_portal(entries, source):
    """The matches, and a rulebook with their provisions as the document "book"."""
    empty = Snapshot(TODAY)
    document = validated(
        DOCUMENT, {"code": "book", "title_en": "Book", **document_words(entries, "en")}, empty
    )
    snapshot, matches = empty.overlaid({(DOCUMENT, "book"): document}), corrected(entries, {})
    Matcher(snapshot, "book", "en", {}, source).match(matches)
    return matches, snapshot.overlaid({(PROVISION, match.key): match.new for match in matches if match.new})


def numbers_of(entries, *, with_part):
    """As the list has them, which leaves out annexes."""
    numbers, tops = [], []
    for entry in entries:
        tops.append(top := entry if entry.parent is None else tops[entry.parent])
        if top.level != "annex":
            numbers.append(f"{top.number}/{entry.number}" if with_part and top is not entry else entry.number)
    return numbers


def is_cut(entry):
    if re.search(r"\b(shall|must|will|may|is|are)\b|( (the|of|to|and|or|in|a)|,)$", entry.heading):
        return "that are" not in entry.heading
    return bool(entry.heading and re.match(r"[a-z]{2,}[ ,]", entry.body))


def struck_but_live(page, page_texts, lines):
    if not (page and page_texts):
        return 0
    elsewhere = stretches(" ".join(page_texts[: page - 1] + page_texts[page:]))
    own = stretches(page_texts[page - 1]) - elsewhere
    assert own, "The struck page has no words of its own."
    return len(own & stretches(" ".join(map(plain_text, lines))))


def stretches(text):
    words = re.findall(r"\w+", text.lower())
    return {tuple(words[start : start + _STRETCH]) for start in range(len(words) - _STRETCH + 1)}
