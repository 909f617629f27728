"""The preview and the import of a file of rule text."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from django.contrib.auth.models import User
from django.utils.text import slugify
from django.utils.translation import gettext as _

from amendments.drafting.changes import put_changes
from amendments.errors import Refusal
from amendments.imports.models import Upload
from amendments.imports.text.lines import Source
from amendments.imports.text.matcher import JOIN as JOIN
from amendments.imports.text.matcher import SKIP as SKIP
from amendments.imports.text.matcher import TAKE as TAKE
from amendments.imports.text.matcher import Match as Match
from amendments.imports.text.matcher import Matcher
from amendments.imports.text.outline import Entry, read_outline
from amendments.imports.uploads import importing, rulebook_for
from amendments.redline.writing import as_typed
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

    @property
    def records(self) -> dict[Target, Values | None]:
        found: dict[Target, Values | None] = {}
        if self.document:
            found[DOCUMENT, self.document["code"]] = self.document
        for match in self.matches:
            if match.action == TAKE and match.new != match.old:
                found[PROVISION, match.key] = match.new
        return found


def preview_text(upload: Upload) -> TextPreview:
    """What importing the upload would change.

    The upload's `choices` may give the `document` or the `title` of a new one, the `language`, whether to
    `reject` tracked changes, and corrections of single `entries`.
    """
    choices, snapshot = upload.choices, rulebook_for(upload)
    entries, source = read_outline(upload.read(), accept=not choices.get("reject"))
    provisions = snapshot.records(PROVISION)
    round_trip = any(entry.bookmark.split("_")[1] in provisions for entry in entries if entry.bookmark)
    language = reading_language(
        source.language if round_trip else choices.get("language") or source.seems_written_in
    )
    code, document = choices.get("document", ""), None
    if not round_trip and not snapshot.get(DOCUMENT, code):
        title = choices.get("title") or upload.filename.rpartition(".")[0] or upload.filename
        document = validated(
            DOCUMENT, {"code": _free_code(title, snapshot), f"title_{languages()[0]}": title}, snapshot
        )
        code, snapshot = document["code"], snapshot.overlaid({(DOCUMENT, document["code"]): document})
    corrections = choices.get("entries", {})
    matches = _corrected(entries, corrections)
    Matcher(snapshot, code, language, corrections, source).match(matches)
    if round_trip:
        matches += _missing_from_file(matches, provisions, language, corrections)
    return TextPreview(matches, source, language, document, round_trip)


def _missing_from_file(
    matches: list[Match], provisions: Mapping[str, Values], language: str, corrections: Mapping[str, Any]
) -> list[Match]:
    """Provisions that an exported file came back without. They are deleted only if the user says so."""
    met = {each.key for each in matches}
    documents = {each.old["document"] for each in matches if each.old}
    missing = []
    for key, old in provisions.items():
        if key not in met and old["document"] in documents:
            entry = Entry(0, old["level"], old["number"], old[f"heading_{language}"])
            action = corrections.get(key, {}).get("action", SKIP)
            caution = _("It is missing from the file. Take this row to delete it.")
            missing.append(Match(key, entry, action, key=key, old=old, new=None, caution=caution))
    return missing


def import_text(user: User, upload: Upload) -> TextPreview:
    require(user, Role.EDITOR)
    with importing(user, upload) as detail:
        preview = preview_text(upload)
        if problems := [
            f"{each.entry.number} {each.entry.heading}: {each.problem}"
            for each in preview.matches
            if each.problem
        ]:
            raise Refusal(*problems[:5])
        assert upload.amendment is not None
        detail["changed"] = put_changes(user, upload.amendment, preview.records)
        if not detail["changed"]:
            raise Refusal(_("The file changes nothing: every row is there already."))
    return preview


def _free_code(title: str, snapshot: Snapshot) -> str:
    stem = slugify(title)[:34] or "document"
    code, count = stem, 1
    while snapshot.get(DOCUMENT, code):
        count += 1
        code = f"{stem}-{count}"
    return code


def _corrected(entries: list[Entry], corrections: Mapping[str, Mapping[str, str]]) -> list[Match]:
    matches: list[Match] = []
    for index, entry in enumerate(entries):
        told = corrections.get(str(index), {})
        fixed: dict[str, Any] = {name: told[name] for name in ("level", "number", "heading") if name in told}
        matches.append(match := Match(str(index), replace(entry, **fixed), told.get("action", TAKE)))
        before = next((each for each in reversed(matches[:-1]) if each.action != JOIN), None)
        if match.action == JOIN and before:
            before.entry.lines = [
                *before.entry.lines,
                as_typed(f"{entry.word} {entry.number} {entry.heading}".strip()),
                *entry.lines,
            ]
    return matches
