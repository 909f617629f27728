"""Provisions that an exported file came back without."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from amendments.imports.models import Upload
from amendments.imports.text.counsel.bookmarks import key_of
from amendments.imports.text.counsel.markup import Markup, markup_of
from amendments.imports.text.entries import Entry
from amendments.imports.text.matcher import SKIP, TAKE, Match
from amendments.imports.text.round_trip import digest_in
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.outline import Outline
from products.snapshot import Snapshot


def missing_from_file(
    upload: Upload, matches: list[Match], snapshot: Snapshot, language: str, corrections: Mapping[str, Any]
) -> list[Match]:
    """One that the file strikes out is deleted. Any other may be lost by accident, so the user must say."""
    markup, provisions = markup_of(upload.sha256), snapshot.records(PROVISION)
    met = {each.key for each in matches}
    documents = {each.old["document"] for each in matches if each.old}
    sent = {key_of(each.bookmark) for each in markup.outline}
    struck = set() if upload.choices.get("reject") else _struck_out(markup, snapshot, language) - met
    outline = Outline.of(snapshot)
    for key in provisions.keys() - struck:
        struck.difference_update(outline.above(key))  # they still hold this one
    missing = []
    for key, old in provisions.items():
        if key in met or old["document"] not in documents:
            continue
        if key in struck:
            action, caution = TAKE, _("The file strikes it out, so it is deleted.")
        elif sent and key not in sent:
            action, caution = SKIP, _("The draft has gained it since the export. Take this row to delete it.")
        else:
            action, caution = SKIP, _("It is missing from the file. Take this row to delete it.")
        entry = Entry(0, old["level"], old["number"], old[f"heading_{language}"])
        action = corrections.get(key, {}).get("action", action)
        missing.append(Match(key, entry, action, key=key, old=old, new=None, caution=caution))
    return missing


def _struck_out(markup: Markup, snapshot: Snapshot, language: str) -> set[str]:
    """Those whose first paragraph is there only as deleted words, and which the draft has not changed."""
    with_words = [piece for piece in markup.pieces if piece.words.strip()]
    deleted = {piece.passage for piece in with_words} - {
        piece.passage for piece in with_words if not piece.deleted
    }
    found = set()
    for index in deleted:
        for name in markup.passages[index].bookmarks:
            key = key_of(name)
            provision = snapshot.get(PROVISION, key)
            if provision and name == f"p_{key}_{digest_in(provision, language, snapshot)}":
                found.add(key)
    return found
