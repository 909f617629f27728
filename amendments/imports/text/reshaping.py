"""Making and undoing the corrections of an outline. Doing one twice is doing it once."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.utils.translation import gettext as _

from amendments.errors import Refusal
from amendments.imports.text.correcting import openings
from amendments.imports.text.correcting.stretches import HEADING, Stretch
from amendments.imports.text.corrections import Corrections, Row, by_line, key_of, keys_of, rows_of
from amendments.imports.text.entries import Entry
from amendments.imports.text.lines import Source
from amendments.imports.text.matcher import JOIN

_LONGEST_HEADING = 60  # words that are offered


@dataclass
class Offer:
    """A stretch's words, each with what to send for a cut before it. That is empty where none can be made."""

    stretch: Stretch
    words: list[tuple[str, str]]


class Reshaping:
    def __init__(self, entries: list[Entry], source: Source, corrections: Corrections) -> None:
        self.entries, self.source = entries, source
        self.corrections = by_line(corrections, entries)
        self._by_index = {str(index): key for index, key in enumerate(keys_of(entries))}
        self.rows = self._rows()

    def _rows(self) -> dict[str, Row]:
        return {row.key: row for row in rows_of(self.entries, self.corrections, self.source)}

    def key_for(self, sent: str) -> str:
        """The form of release 0.1.0 names a row by its index."""
        return self._by_index.get(sent, sent)

    def name_of(self, key: str) -> str:
        return self.rows[key].entry.number if key in self.rows else _("A row")

    def type_in(self, key: str, name: str, value: str) -> None:
        if key not in self.rows and name != "action":  # the preview also has rows that the file lacks
            raise Refusal(
                _("It is no longer in the outline, so “%(typed)s” was not kept.") % {"typed": value}
            )
        if value == JOIN and name == "action" and key == next(iter(self.rows)):
            raise Refusal(_("No row stands before it."))
        if name in ("action", "level") or value != getattr(self.rows[key].entry, name):
            self.corrections.setdefault(key, {})[name] = value

    def places_to_split(self, key: str) -> list[Offer]:
        row = self._row(key)
        offers: list[Offer] = []
        for owner in (row, *row.joined):
            for stretch in owner.stretches:
                if stretch.footnote or not stretch.words:
                    continue
                # A row would be left with nothing, or a merged cell torn from the one above it.
                is_all = not offers and not (
                    row.entry.heading or row.told.get("numbered") or not row.is_split
                )
                is_start = owner.is_split and key_of(stretch.cut_before(0)) == owner.key
                words = [" ".join(stretch.words)] if stretch.is_row else stretch.words
                sent = [f"{key}:{key_of(stretch.cut_before(count))}" for count in range(len(words))]
                if is_all or is_start or (stretch.is_row and "{^}" in stretch.text):
                    sent[0] = ""
                offers.append(Offer(stretch, list(zip(words, sent, strict=True))))
        return offers

    def ends_of_heading(self, key: str) -> list[Offer]:
        """Here each word comes with the cut after it."""
        row = self._row(key)
        if "heading_to" in row.told or not row.stretches or not row.stretches[0].plain_words():
            return []
        first, words = row.stretches[0], []
        for count in range(1, min(first.plain_words(), _LONGEST_HEADING) + 1):
            words.append((first.words[count - 1], f"{key}:{key_of(first.cut_before(count))}"))
        return [Offer(first, words)]

    def split(self, sent: str) -> str:
        """Returns the key of the new row, whose number and heading are proposed from its first words."""
        self.rows = self._rows()
        if (new := sent.partition(":")[2]) in self.rows:
            return new
        stretch, count = self._chosen(self.places_to_split(sent.partition(":")[0]), sent)
        (opening,) = stretch.part(count)
        told = {"split": stretch.cut_before(count), "numbered": openings.opens_with_number(opening)}
        self.corrections[new] = dict(told)
        rest = opening.part(openings.number_in(opening)[2]) if told["numbered"] else [opening]
        if rest and (length := openings.heading_length(rest[0])):
            self.corrections[new]["heading_to"] = rest[0].cut_before(length)
        return new

    def heading_to(self, sent: str) -> str:
        """Adds the first words of the row's text to its heading."""
        self.rows, key = self._rows(), sent.partition(":")[0]
        told = self.corrections.setdefault(self._row(key).key, {})
        if "heading_to" in told and sent == f"{key}:{key_of(told['heading_to'])}":
            return key
        stretch, index = self._chosen(self.ends_of_heading(key), sent)
        told["heading_to"] = stretch.cut_before(index + 1)
        if "heading" in told:
            told["heading_before"] = told.pop("heading")
        return key

    def move(self, key: str) -> str:
        """Makes the row's heading the beginning of its text."""
        row = self._row(key)
        told = self.corrections.setdefault(key, {})
        if "heading_to" in told:
            return self.undo(f"{key}:heading")
        if not (told.get("moved") or row.is_split) and told.get("heading", row.entry.heading):
            told["moved"] = True
            if "heading" in told:
                told["moved_as"] = told.pop("heading")
        return key

    def undo(self, sent: str) -> str:
        key, _colon, what = sent.partition(":")
        told = self.corrections.get(key, {})
        if what == "split" and "split" in told:
            keys = list(self.rows)
            del self.corrections[key]
            return keys[keys.index(key) - 1] if key in keys else ""
        if what == "heading" and "heading_to" in told:
            del told["heading_to"]
            _put_back(told, "heading_before")
        elif what == "move" and told.pop("moved", False):
            told.pop("heading_to", None)
            told.pop("heading_before", None)
            _put_back(told, "moved_as")
            for other in list(self._split_within_heading(key)):
                del self.corrections[other]
        elif what == "typed":
            for name in ("level", "number", "heading"):
                told.pop(name, None)
        return key

    def _split_within_heading(self, key: str) -> Iterator[str]:
        for other, told in self.corrections.items():
            cut = told.get("split")
            if (
                cut
                and key in self.rows
                and (cut["place"], cut["nth"]) == (self.rows[key].entry.line, HEADING)
            ):
                yield other

    def _row(self, key: str) -> Row:
        if key not in self.rows:
            raise _outdated()
        return self.rows[key]

    def _chosen(self, offers: list[Offer], sent: str) -> tuple[Stretch, int]:
        for offer in offers:
            for index, (_word, offered) in enumerate(offer.words):
                if offered == sent:
                    return offer.stretch, index
        raise _outdated()


def _put_back(told: dict[str, object], name: str) -> None:
    """The heading as it was typed before its words moved."""
    told.pop("heading", None)
    if name in told:
        told["heading"] = told.pop(name)


def _outdated() -> Refusal:
    return Refusal(_("That row has changed since the page was made. Choose the place again."))
