"""Trying a redline on a document, to learn whether it is one of that document."""

from amendments.imports.text.entries import Entry
from amendments.imports.text.redlines.numbers import Numbers
from amendments.imports.text.redlines.sides import Pair
from amendments.rulebook.declarations import DOCUMENT, PROVISION
from amendments.rulebook.shown_data import ShownData
from products.snapshot import Snapshot

_TRIED = 12  # provisions


class Trial:
    """Finds provisions by their numbers alone."""

    def __init__(self, snapshot: Snapshot, document: str, language: str) -> None:
        self.numbers = Numbers(snapshot, document, language)
        self.provisions = snapshot.records(PROVISION)
        self.data = ShownData(snapshot, language)

    def fits_before(self, pair: Pair) -> bool:
        if not pair.old:
            return False
        return any(pair.overlay.fits(*each, self.data) for each in self._texts(pair.old.entry))

    def fits_after(self, pair: Pair) -> bool:
        if not pair.new:
            return False
        return any(pair.overlay.reversed().fits(*each, self.data) for each in self._texts(pair.new.entry))

    def lacks_most(self, pairs: list[Pair]) -> bool:
        """Of the provisions that the file says were there before."""
        known = [bool(self.numbers.numbered(pair.old.entry)) for pair in pairs if pair.old]
        return 2 * sum(known) < len(known)

    def _texts(self, entry: Entry) -> list[tuple[str, str]]:
        code = self.numbers.language
        provisions = [self.provisions[key] for key in self.numbers.numbered(entry)]
        return [(each[f"heading_{code}"], each[f"body_{code}"]) for each in provisions]


def fitting_document(pairs: list[Pair], snapshot: Snapshot, language: str) -> str:
    """The one that has most of the file's text, and half of it at least."""
    telling = [pair for pair in pairs if pair.old and (pair.old.entry.heading or pair.old.entry.lines)]
    tried = telling[:: len(telling) // _TRIED + 1]
    scores = {}
    for code in snapshot.records(DOCUMENT):
        trial = Trial(snapshot, code, language)
        scores[code] = sum(trial.fits_before(pair) or trial.fits_after(pair) for pair in tried)
    best = [code for code, score in scores.items() if score == max(scores.values())]
    return best[0] if len(best) == 1 and 2 * scores[best[0]] >= max(len(tried), 1) else ""


def is_only_underlined(pairs: list[Pair], trial: Trial) -> bool:
    """A plain rulebook may underline its headings, or terms that are in force already."""
    before, after = pairs[0].sides
    old_lines = {(line.number, line.words) for line in before.source.lines}
    marked = {line.number for line in after.source.lines if (line.number, line.words) not in old_lines}
    headed = [entry for entry in after.entries if entry.heading]
    underlined = [entry for entry in headed if entry.line in marked]
    has_plain_text = any(set(entry.places) - marked for entry in underlined)
    if has_plain_text and len(underlined) == len(headed):
        return True
    tried = [pair for pair in pairs if marked & {pair.match.entry.line, *pair.match.entry.places}][:_TRIED]
    if not tried:
        return True
    return any(map(trial.fits_after, tried)) and not any(map(trial.fits_before, tried))
