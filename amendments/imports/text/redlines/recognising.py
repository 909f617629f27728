"""Whether a file is a redline of the rulebook, and of which documents."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from amendments.imports.models import Upload
from amendments.imports.text.corrections import corrected
from amendments.imports.text.entries import Entry
from amendments.imports.text.lines import Source
from amendments.imports.text.matcher import TAKE
from amendments.imports.text.outlines import outline_of
from amendments.imports.text.redlines.attachments import LEAVE, NEW, Attachment, attachment_at, attachments_in
from amendments.imports.text.redlines.finding import Found
from amendments.imports.text.redlines.letters import ELISION
from amendments.imports.text.redlines.shown import ShownChange
from amendments.imports.text.redlines.sides import Pair, Side, paired
from amendments.imports.text.redlines.trial import Trial, fitting_document, is_only_underlined
from amendments.rulebook.declarations import DOCUMENT, PROVISION
from products.attributes import Values
from products.snapshot import Snapshot, Target

YES, NO = "yes", "no"  # the values of the choice "redline"; without one, the file decides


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
    # Underlining and a line that reads like a title are found in many a plain rulebook.
    is_meant = bool(chosen) or source.has_deletions or is_excerpt
    if told == NO or (told != YES and not (has_marks and (chosen or not choices.get("title")))):
        redline.is_offered = bool(told) or (has_marks and is_meant)
        return redline
    redline.before = Side(*outline_of(upload, accept=False))
    redline.attachments = attachments_in(redline.before, after, snapshot)
    spoken = {each.language for each in redline.attachments if each.language}
    if len(spoken) == 1 and not choices.get("language"):
        redline.language = spoken.pop()
    sides = (redline.before, after)
    starts = [each.line for each in redline.attachments]
    pairs = paired(corrected(redline.before.entries, {}), corrected(after.entries, {}), sides, starts)
    for attachment in redline.attachments:
        own = [
            pair for pair in pairs if attachment_at(redline.attachments, pair.match.entry.line) is attachment
        ]
        _assign(attachment, own, choices.get(attachment.choice, ""), chosen, snapshot, redline.language)
        if own and not is_meant and snapshot.get(DOCUMENT, attachment.document):
            is_meant = not Trial(snapshot, attachment.document, redline.language).lacks_most(own)
    in_force = {each["document"] for each in snapshot.records(PROVISION).values()}
    if told == YES or not pairs:  # without a provision, it marks only data
        redline.is_on = True
    elif choices.get("past") and source.has_deletions and is_excerpt:
        redline.is_on = True  # even if no document fits: on a wrong day it must not found a new one
    elif is_meant and any(each.document in in_force for each in redline.attachments):
        redline.is_on = _are_changes(pairs, Trial(snapshot, redline.document, redline.language), source)
    redline.is_offered = redline.is_on or is_meant
    return redline


def _are_changes(pairs: list[Pair], trial: Trial, source: Source) -> bool:
    """Whether the marks are meant as changes to this document."""
    if source.kind == "text" and trial.lacks_most(pairs):  # text from a scan keeps only some of its marks
        source.notes.append(
            _("The document lacks most of its provisions, so the file is read as text, not as a redline.")
        )
        return False
    return source.has_deletions or has_gaps(pairs[0].sides[1].entries) or not is_only_underlined(pairs, trial)


def _assign(
    attachment: Attachment, pairs: list[Pair], told: str, chosen: str, snapshot: Snapshot, language: str
) -> None:
    if not pairs:
        return
    if told in (NEW, LEAVE) or snapshot.get(DOCUMENT, told):
        attachment.document = told
    elif attachment.named or chosen:
        attachment.document = attachment.named or chosen
    elif fitting := fitting_document(pairs, snapshot, language):
        attachment.document, attachment.is_proposed = fitting, True
    elif attachment.title and not any(pair.old for pair in pairs):
        attachment.document = NEW
