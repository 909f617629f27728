"""Find and replace across the text, hit by hit."""

import re
from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from amendments.drafting.changes import put_changes
from amendments.drafting.editing import drafting
from amendments.errors import Overtaken
from amendments.models import Amendment
from amendments.rulebook.citations import text_fields
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.outline import reading_order
from amendments.seals import digest_of
from amendments.timeline.standing import standing
from products.attributes import Values
from products.forms import validated
from products.snapshot import Snapshot, Target

CONTEXT = 70


@dataclass(frozen=True)
class Search:
    find: str
    match_case: bool = True
    whole_words: bool = True
    language: str = ""  # all, if empty

    @property
    def pattern(self) -> re.Pattern[str]:
        words = r"[^\S\n]+".join(map(re.escape, self.find.split()))  # a no-break space is a space
        if self.whole_words:
            # A figure counts as one word: "1.15" is not found in "1.15.9".
            words = rf"(?<!\w)(?!(?<=\d[.,:])\d){words}(?!\w)(?!(?<=\d)[.,:]\d)"
        return re.compile(words, 0 if self.match_case else re.IGNORECASE)


@dataclass(frozen=True)
class Hit:
    id: str  # changes with the text, so that a stale page cannot replace the wrong words
    key: str
    title: str
    field: str
    language: str
    start: int
    before: str
    found: str
    after: str


def find_hits(snapshot: Snapshot, search: Search) -> list[Hit]:
    if not search.find.strip():
        return []
    hits = []
    pattern = search.pattern
    fields = [(field, language) for field, language in text_fields() if search.language in ("", language)]
    for key in reading_order(snapshot):
        provision = snapshot.records(PROVISION)[key]
        for field, language in fields:
            text = provision[field]
            for match in pattern.finditer(text):
                start, end = match.span()
                hits.append(
                    Hit(
                        f"{key}:{field}:{start}:{digest_of(text)[:8]}",
                        key,
                        snapshot.title(PROVISION, provision),
                        field,
                        language,
                        start,
                        _words_before(text, start),
                        match[0],
                        _words_after(text, end),
                    )
                )
    return hits


def _words_before(text: str, start: int) -> str:
    words = text[:start].rpartition("\n")[2].replace("**", "")
    if len(words) <= CONTEXT:
        return words
    return "… " + words[-CONTEXT:].split(" ", 1)[-1]


def _words_after(text: str, end: int) -> str:
    words = text[end:].partition("\n")[0].replace("**", "")
    if len(words) <= CONTEXT:
        return words
    return words[:CONTEXT].rsplit(" ", 1)[0] + " …"


def replace_hits(
    user: User, amendment: Amendment, search: Search, replacement: str, chosen: Collection[str]
) -> int:
    """Replace the hits with these ids. Returns how many provisions that changed."""
    with drafting(user, amendment):
        snapshot = standing(amendment).after
        wanted = set(chosen)
        hits = [hit for hit in find_hits(snapshot, search) if hit.id in wanted]
        if len(hits) != len(wanted):
            raise Overtaken(
                _("The text changed after you searched. Nothing was replaced: check the hits again.")
            )
        provisions = snapshot.records(PROVISION)
        texts: dict[str, Values] = defaultdict(dict)
        for hit in reversed(hits):
            text = (provisions[hit.key] | texts[hit.key])[hit.field]
            texts[hit.key][hit.field] = text[: hit.start] + replacement + text[hit.start + len(hit.found) :]
        edited: dict[Target, Values | None] = {
            (PROVISION, key): validated(PROVISION, typed, snapshot, provisions[key])
            for key, typed in texts.items()
        }
        return put_changes(user, amendment, edited)
