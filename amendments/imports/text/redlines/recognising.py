"""Whether a file is a redline of the rulebook, and of which documents."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from amendments.imports import files
from amendments.imports.models import Upload
from amendments.imports.text.corrections import corrected
from amendments.imports.text.entries import Entry
from amendments.imports.text.lines import Source
from amendments.imports.text.matcher import TAKE
from amendments.imports.text.outlines import outline_of
from amendments.imports.text.redlines.attachments import LEAVE, NEW, Attachment, attachment_at, attachments_in
from amendments.imports.text.redlines.finding import Found
from amendments.imports.text.redlines.letters import ELISION
from amendments.imports.text.redlines.numbers import Numbers
from amendments.imports.text.redlines.shown import ShownChange
from amendments.imports.text.redlines.sides import Pair, Side, paired
from amendments.rulebook.declarations import DOCUMENT, PROVISION
from amendments.rulebook.shown_data import ShownData
from products.attributes import Values
from products.snapshot import Snapshot, Target

YES, NO = "yes", "no"  # the values of the choice "redline"; without one, the file decides
_TRIED = 12  # provisions, to see whether a file fits a document


@dataclass
class Redline:
    is_offered: bool = False
    is_on: bool = False
    before: Side = field(default_factory=lambda: Side([], Source([])))
    attachments: list[Attachment] = field(default_factory=list)
    language: str = ""
    found: list[Found] = field(default_factory=list)
    is_applied: bool = False  # all that it marks is in force already
    problems: list[str] = field(default_factory=list)
    shown: list[Attachment] = field(default_factory=list)  # those that have provisions
    added: dict[Target, Values] = field(default_factory=dict)  # new documents

    @property
    def document(self) -> str:
        return next((each.document for each in self.attachments if each.document not in ("", NEW, LEAVE)), "")

    @property
    def changed_data(self) -> list[ShownChange]:
        taken = [each for each in self.found if each.pair.match.action == TAKE and not each.laid.problem]
        return [change for each in taken for change in each.laid.shown]

    @property
    def asking(self) -> list[Found]:
        """The provisions with a mismatch to show, or a place to choose."""
        return [each for each in self.found if each.laid.mismatch or each.laid.questions]


def has_gaps(entries: Sequence[Entry]) -> bool:
    return any(entry.excerpt or ELISION.search(entry.body) for entry in entries)


def recognised(upload: Upload, after: Side, snapshot: Snapshot, language: str) -> Redline:
    choices, source = upload.choices, after.source
    has_marks = source.has_deletions or source.has_insertions
    is_excerpt, told = has_gaps(after.entries), choices.get("redline", "")
    if choices.get("reject") or not (has_marks or is_excerpt) or not snapshot.records(DOCUMENT):
        return Redline()
    redline = Redline(is_offered=True, language=language)
    chosen = choices.get("document", "") if snapshot.get(DOCUMENT, choices.get("document", "")) else ""
    if told == NO or (told != YES and not (has_marks and (chosen or not choices.get("title")))):
        return redline
    redline.before = _side_before(upload)
    redline.attachments = attachments_in(redline.before, after, snapshot)
    spoken = {each.language for each in redline.attachments if each.language}
    if len(spoken) == 1 and not choices.get("language"):
        redline.language = spoken.pop()
    sides = (redline.before, after)
    pairs = paired(*(corrected(side.entries, {}) for side in sides), sides)
    for attachment in redline.attachments:
        own = [
            pair for pair in pairs if attachment_at(redline.attachments, pair.match.entry.line) is attachment
        ]
        _assign(attachment, own, choices.get(attachment.choice, ""), chosen, snapshot, redline.language)
    in_force = {each["document"] for each in snapshot.records(PROVISION).values()}
    redline.is_on = (
        told == YES or not after.entries or any(each.document in in_force for each in redline.attachments)
    )
    if told != YES and redline.is_on and not (source.has_deletions or is_excerpt):
        redline.is_on = not _is_only_underlined(pairs, Trial(snapshot, redline.document, redline.language))
    return redline


def _side_before(upload: Upload) -> Side:
    try:
        return Side(*outline_of(upload, accept=False))
    except files.Unreadable:  # all its provisions are inserted
        return Side([], Source([]))


def _assign(
    attachment: Attachment, pairs: list[Pair], told: str, chosen: str, snapshot: Snapshot, language: str
) -> None:
    if not pairs:
        return
    if told in (NEW, LEAVE) or snapshot.get(DOCUMENT, told):
        attachment.document = told
    elif attachment.named or chosen:
        attachment.document = attachment.named or chosen
    elif fitting := _fitting_document(pairs, snapshot, language):
        attachment.document, attachment.is_proposed = fitting, True
    elif attachment.title and not any(pair.old for pair in pairs):
        attachment.document = NEW


class Trial:
    """Tries pairs on one document, by their numbers alone."""

    def __init__(self, snapshot: Snapshot, document: str, language: str) -> None:
        self.numbers = Numbers(snapshot, document, language)
        self.provisions = snapshot.records(PROVISION)
        self.data = ShownData(snapshot, language)

    def _texts(self, entry: Entry) -> list[tuple[str, str]]:
        code = self.numbers.language
        provisions = [self.provisions[key] for key in self.numbers.numbered(entry)]
        return [(each[f"heading_{code}"], each[f"body_{code}"]) for each in provisions]

    def fits_before(self, pair: Pair) -> bool:
        return bool(
            pair.old and any(pair.overlay.fits(*each, self.data) for each in self._texts(pair.old.entry))
        )

    def fits_after(self, pair: Pair) -> bool:
        if not pair.new or not (texts := self._texts(pair.new.entry)):
            return False
        return any(pair.overlay.reversed().fits(*each, self.data) for each in texts)


def _fitting_document(pairs: list[Pair], snapshot: Snapshot, language: str) -> str:
    """The one in which most of what the file says was there before is there. Half of it at least."""
    telling = [pair for pair in pairs if pair.old and (pair.old.entry.heading or pair.old.entry.lines)]
    tried = telling[:: len(telling) // _TRIED + 1]
    scores = {}
    for code in snapshot.records(DOCUMENT):
        trial = Trial(snapshot, code, language)
        scores[code] = sum(trial.fits_before(pair) or trial.fits_after(pair) for pair in tried)
    best = [code for code, score in scores.items() if score == max(scores.values())]
    return best[0] if len(best) == 1 and 2 * scores[best[0]] >= max(len(tried), 1) else ""


def _is_only_underlined(pairs: list[Pair], trial: Trial) -> bool:
    """A plain rulebook may underline its headings, or terms that are in force already."""
    before, after = pairs[0].sides
    old_words = {line.number: line.words for line in before.source.lines}
    headings = {entry.line for entry in after.entries}
    marked = {line.number for line in after.source.lines if old_words.get(line.number) != line.words}
    has_plain_text = any(entry.line in marked and set(entry.places) - marked for entry in after.entries)
    if (
        marked <= headings
        and has_plain_text
        and 2 * len(marked) > sum(bool(each.heading) for each in after.entries)
    ):
        return True
    tried = [pair for pair in pairs if marked & {pair.match.entry.line, *pair.match.entry.places}][:_TRIED]
    if not tried:
        return True
    return any(map(trial.fits_after, tried)) and not any(map(trial.fits_before, tried))
