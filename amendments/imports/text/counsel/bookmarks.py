"""Cutting and pasting loses a heading's bookmark, or leaves it on another. This gives each its own again."""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from rapidfuzz import fuzz

from amendments.imports.text.counsel.markup import Markup
from amendments.imports.text.entries import Entry
from amendments.imports.text.round_trip import wording_digest
from amendments.redline.wording import read_wording
from products.attributes import Values
from products.languages import text_in

_ALIKE = 70  # per cent
_COMPARED = 2_000  # characters of a text


def key_of(bookmark: str) -> str:
    return [*bookmark.split("_"), ""][1]


def mend_bookmarks(
    entries: list[Entry], markup: Markup, provisions: Mapping[str, Values], language: str
) -> None:
    names = {key_of(each.bookmark): each.bookmark for each in markup.outline}
    standing: dict[int, list[str]] = defaultdict(list)  # by place, the keys that are bookmarked there
    for passage in markup.passages:
        for name in passage.bookmarks:
            if name.startswith("p_") and key_of(name) in provisions:
                names[key_of(name)] = name
                standing[passage.place].append(key_of(name))
    documents = {provisions[key]["document"] for key in names if key in provisions}
    waiting = {key: values for key, values in provisions.items() if values["document"] in documents}
    gained = {}
    if markup.outline:  # what the draft has gained since has no bookmark in the file
        gained = {key: values for key, values in waiting.items() if key not in names}
        waiting = {key: values for key, values in waiting.items() if key in names}
    doubtful = []
    for entry in entries:
        keys = list(dict.fromkeys([key_of(entry.bookmark), *standing[entry.line]]))
        keys = [key for key in keys if key in waiting]
        if len(keys) == 1 and _is_surely(entry, waiting[keys[0]], language):
            entry.bookmark = names.get(keys[0], entry.bookmark)
            del waiting[keys[0]]
        else:
            doubtful.append((entry, keys))
    for index, key in _paired(doubtful, waiting, names, language).items():
        doubtful[index][0].bookmark = key and names.get(key, f"p_{key}_")
    _find_imported([entry for entry in entries if not entry.bookmark], gained, language)


def _find_imported(entries: list[Entry], gained: dict[str, Values], language: str) -> None:
    """An earlier upload of the file may have added them, under a number that has changed since."""
    for entry in entries:
        words = _Words.of(entry.heading, entry.body)
        alike = [key for key in gained if words.likeness(_Words.stored(gained[key], language)) > 90]
        if len(alike) != 1 or gained[alike[0]]["number"] == entry.number:
            continue
        provision = gained.pop(alike[0])
        heading, body = (text_in(provision, name, language) for name in ("heading", "body"))
        # As if it had gone out under the file's number: a difference in words is then the user's to take.
        entry.bookmark = f"p_{alike[0]}_{wording_digest(entry.number, heading, body)}"


class _Words(NamedTuple):
    heading: str
    opening: str  # of its text

    @classmethod
    def of(cls, heading: str, body: str) -> "_Words":
        return cls(heading, read_wording(body[:_COMPARED]).text)

    @classmethod
    def stored(cls, provision: Values, language: str) -> "_Words":
        return cls.of(text_in(provision, "heading", language), text_in(provision, "body", language))

    def likeness(self, other: "_Words") -> float:
        headings = fuzz.ratio(self.heading, other.heading)
        if not (self.opening or other.opening):
            return headings if headings > 90 else 0  # "Index Futures" are not "Index Options"
        texts = fuzz.ratio(self.opening, other.opening, score_cutoff=50)
        return 0.25 * headings + 0.75 * texts if self.heading or other.heading else texts


def _is_surely(entry: Entry, provision: Values, language: str) -> bool:
    if entry.heading:
        return entry.heading.split() == text_in(provision, "heading", language).split()
    return _Words.of("", entry.body).likeness(_Words.stored(provision, language)) > 95


def _paired(
    doubtful: list[tuple[Entry, list[str]]], waiting: dict[str, Values], names: dict[str, str], language: str
) -> dict[int, str]:
    """The best pairs first. An entry keeps a bookmark that no other entry has a better claim to."""
    stored = {key: _Words.stored(provision, language) for key, provision in waiting.items()}
    claims = []
    for index, (entry, keys) in enumerate(doubtful):
        digest = wording_digest(entry.number, entry.heading, entry.body)
        words = _Words.of(entry.heading, entry.body)
        for key, provision in waiting.items():
            likeness = 100 if names.get(key) == f"p_{key}_{digest}" else words.likeness(stored[key])
            if likeness >= _ALIKE or key in keys:
                bonus = 10 * (key in keys) + 3 * (entry.number == provision["number"])
                claims.append((-likeness - bonus, index, key))
    found: dict[int, str] = {}
    taken = set()
    for _score, index, key in sorted(claims):
        if index not in found and key not in taken:
            found[index] = key
            taken.add(key)
    return {index: found.get(index, "") for index in range(len(doubtful))}
