"""The preview and the import of a file of rule text."""

from dataclasses import dataclass, field

from django.contrib.auth.models import User
from django.utils.text import Truncator, slugify
from django.utils.translation import gettext as _

from amendments.errors import Refusal
from amendments.imports.models import Upload
from amendments.imports.text.annexes.changes import AnnexChanges, after_overlay, annex_changes
from amendments.imports.text.citing_words import document_words
from amendments.imports.text.corrections import by_line, corrected
from amendments.imports.text.counsel.missing import missing_from_file
from amendments.imports.text.counsel.returning import Returned, recognise, returned, take_in
from amendments.imports.text.lines import Source
from amendments.imports.text.matcher import JOIN as JOIN
from amendments.imports.text.matcher import SKIP as SKIP
from amendments.imports.text.matcher import TAKE as TAKE
from amendments.imports.text.matcher import Match as Match
from amendments.imports.text.matcher import Matcher
from amendments.imports.text.naming import title_from, title_of
from amendments.imports.text.outline import Entry, no_provisions
from amendments.imports.text.outlines import outline_of
from amendments.imports.text.past import PastCircular, keep_as_past, past_circular
from amendments.imports.text.redlines.attachments import NEW, attachment_at
from amendments.imports.text.redlines.overlaying import laid_over, name_data_left_behind, settle_excerpts
from amendments.imports.text.redlines.recognising import Redline, recognised
from amendments.imports.text.redlines.sides import Side
from amendments.imports.uploads import importing, rulebook_for
from amendments.roles import Role, require
from amendments.rulebook.declarations import DOCUMENT, PROVISION
from products.attributes import Values
from products.forms import validated
from products.languages import languages, reading_language
from products.snapshot import Snapshot, Target


@dataclass
class TextPreview:
    matches: list[Match]
    source: Source
    language: str
    document: Values | None  # if it is to be added
    round_trip: bool
    counsel: Returned = field(default_factory=Returned)
    annexes: AnnexChanges = field(default_factory=AnnexChanges)
    redline: Redline = field(default_factory=Redline)
    past: PastCircular = field(default_factory=PastCircular)

    @property
    def records(self) -> dict[Target, Values | None]:
        found: dict[Target, Values | None] = dict(self.redline.added)
        if self.document:
            found[DOCUMENT, self.document["code"]] = self.document
        for match in self.matches:
            if match.action == TAKE and match.new != match.old:
                found[PROVISION, match.key] = match.new
        return found | self.counsel.records | self.annexes.records

    @property
    def problems(self) -> list[str]:
        """What stops the import."""
        found = []
        for match in self.matches:
            if match.problem:
                heading = Truncator(match.entry.heading).chars(60)
                found.append(f"{match.entry.number} {heading}: {match.problem}")
        for part in (self.redline, self.counsel, self.annexes, self.past):
            found += part.problems
        return found


def preview_text(upload: Upload) -> TextPreview:
    """What importing the upload would change.

    The upload's `choices` may give the `document` or the `title` of a new one, the `language`, whether to
    `reject` tracked changes, whether it is a `redline`, and corrections of single `entries`.
    """
    choices, snapshot = upload.choices, rulebook_for(upload)
    entries, source = outline_of(upload, accept=not choices.get("reject"))
    provisions = snapshot.records(PROVISION)
    round_trip = any(entry.bookmark.split("_")[1] in provisions for entry in entries if entry.bookmark)
    language = reading_language(
        source.language if round_trip else choices.get("language") or source.seems_written_in
    )
    side = Side(entries, source)
    redline = Redline() if round_trip else recognised(upload, side, snapshot, language)
    if redline.is_on:
        preview = _preview_of_redline(upload, side, redline, snapshot)
    else:
        preview = _preview_of_text(upload, side, snapshot, language, round_trip)
    if not (entries or preview.matches or redline.shown or preview.annexes.tables):
        raise no_provisions()
    preview.redline, preview.past = redline, past_circular(upload, source, preview.language)
    return preview


def _preview_of_text(
    upload: Upload, side: Side, snapshot: Snapshot, language: str, round_trip: bool
) -> TextPreview:
    choices, entries, source = upload.choices, side.entries, side.source
    code, document = choices.get("document", ""), None
    if not round_trip and not snapshot.get(DOCUMENT, code):
        named = choices.get("title") or upload.filename.rpartition(".")[0] or upload.filename
        title = choices.get("title") or title_of(entries, source) or title_from(named)
        document = _new_document(title, entries, snapshot, language) | {"code": _free_code(named, snapshot)}
        code, snapshot = document["code"], snapshot.overlaid({(DOCUMENT, document["code"]): document})
    if round_trip:
        recognise(upload, entries, snapshot, language)
    corrections = by_line(choices.get("entries", {}), entries)
    annexes = annex_changes(upload, entries, None, source, snapshot, code, language)
    matches = corrected(entries, corrections, source)
    Matcher(snapshot.overlaid(annexes.records), code, language, corrections, source).match(matches)
    if round_trip:
        matches += missing_from_file(upload, matches, snapshot, language, corrections)
    else:
        settle_excerpts(matches, side, corrections, snapshot, language)
    after_overlay(annexes, matches, [], snapshot, language)
    counsel = returned(upload, matches, source, snapshot, language)
    return TextPreview(matches, source, language, document, round_trip, counsel, annexes)


def _preview_of_redline(upload: Upload, side: Side, redline: Redline, snapshot: Snapshot) -> TextPreview:
    entries, source, language = side.entries, side.source, redline.language
    for attachment in redline.attachments:
        if attachment.document == NEW:
            own = [each for each in entries if attachment_at(redline.attachments, each.line) is attachment]
            document = _new_document(attachment.title or upload.filename, own, snapshot, language)
            attachment.document, attachment.is_new = document["code"], True
            redline.added[DOCUMENT, document["code"]] = document
            snapshot = snapshot.overlaid({(DOCUMENT, document["code"]): document})
    corrections = by_line(upload.choices.get("entries", {}), entries)
    before = redline.before.entries
    annexes = annex_changes(upload, entries, before, source, snapshot, redline.document, language)
    matches = laid_over(upload, redline, side, corrections, snapshot)
    after_overlay(annexes, matches, redline.changed_data, snapshot, language)
    name_data_left_behind(redline, snapshot.overlaid(annexes.records))
    return TextPreview(matches, source, language, None, False, annexes=annexes)


def _new_document(title: str, entries: list[Entry], snapshot: Snapshot, language: str) -> Values:
    typed = {"code": _free_code(title, snapshot), f"title_{languages()[0]}": title}
    return validated(DOCUMENT, typed | document_words(entries, language), snapshot)


def import_text(user: User, upload: Upload) -> TextPreview:
    require(user, Role.EDITOR)
    with importing(user, upload) as detail:
        preview = preview_text(upload)
        if preview.problems:
            raise Refusal(*preview.problems[:5])
        counts = take_in(user, upload, preview.counsel, preview.records)
        is_kept = keep_as_past(user, upload, preview.past)
        if not (any(counts.values()) or is_kept):
            if preview.redline.is_applied:
                raise Refusal(_("All that the file marks is in force already."))
            raise Refusal(_("The file changes nothing: every row is there already."))
        detail.update(counts)
        if preview.document or preview.past.is_chosen:
            detail["as_published"] = sorted({each.new["document"] for each in preview.matches if each.new})
    return preview


def _free_code(title: str, snapshot: Snapshot) -> str:
    stem = slugify(title)[:34] or "document"
    code, count = stem, 1
    while snapshot.get(DOCUMENT, code):
        count += 1
        code = f"{stem}-{count}"
    return code
