"""Find and replace across the text, hit by hit."""

import re
from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from itertools import groupby

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from amendments.drafting.editing import drafting
from amendments.errors import Overtaken
from amendments.models import Amendment
from amendments.redline.inline import FORMULA
from amendments.redline.items import split_row
from amendments.redline.lookalikes import usual
from amendments.redline.visible import Visible, visible
from amendments.redline.writing import without_bare_bars
from amendments.rulebook.citations import text_fields
from amendments.rulebook.cross_references.saves import save_together
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.outline import reading_order
from amendments.seals import digest_of
from amendments.timeline.standing import standing
from products.attributes import Values
from products.forms import validated
from products.snapshot import Snapshot

CONTEXT = 70
_WORDS = re.compile(r"\w+|\W")


@dataclass(frozen=True)
class Search:
    find: str
    match_case: bool = True
    whole_words: bool = True
    language: str = ""  # all, if empty

    @property
    def pattern(self) -> re.Pattern[str]:
        words = r"[^\S\n]+".join(map(re.escape, usual(self.find).split()))
        if self.whole_words:
            # A figure counts as one word: "1.15" is not found in "1.15.9".
            words = rf"(?<!\w)(?!(?<=\d[.,:])\d){words}(?!\w)(?!(?<=\d)[.,:]\d)"
        return re.compile(words, 0 if self.match_case else re.IGNORECASE)

    def within(self, field: str, text: str) -> Visible:
        """Signs of style hide no word. Whoever types a sign into the search is looking for that sign."""
        has_signs = "{" in self.find or visible(self.find).text != usual(self.find)
        return visible(text, signs=field.startswith("body") and not has_signs)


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
    if not usual(search.find).strip():
        return []
    hits = []
    pattern = search.pattern
    fields = [(field, language) for field, language in text_fields() if search.language in ("", language)]
    for key in reading_order(snapshot):
        provision = snapshot.records(PROVISION)[key]
        for field, language in fields:
            text = search.within(field, provision[field]).text
            for match in pattern.finditer(text):
                start, end = match.span()
                hits.append(
                    Hit(
                        f"{key}:{field}:{start}:{digest_of(provision[field])[:8]}",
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
    words = text[:start].rpartition("\n")[2].replace(FORMULA, "[…]")
    if len(words) <= CONTEXT:
        return words
    return "… " + words[-CONTEXT:].split(" ", 1)[-1]


def _words_after(text: str, end: int) -> str:
    words = text[end:].partition("\n")[0].replace(FORMULA, "[…]")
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
        for (key, field), in_field in groupby(hits, lambda hit: (hit.key, hit.field)):
            text = search.within(field, provisions[key][field])
            texts[key][field] = text.rewritten([_edit(text, hit, replacement) for hit in in_field])
        edited = {key: validated(PROVISION, typed, snapshot, provisions[key]) for key, typed in texts.items()}
        return save_together(user, amendment, edited)


def _edit(text: Visible, hit: Hit, replacement: str) -> tuple[int, int, str]:
    start, end = hit.start, hit.start + len(hit.found)
    low, high = text.span(start, end)
    if "|" not in hit.found and split_row(_line_at(text.source, low).strip()):
        replacement = without_bare_bars(replacement)
    if usual(text.source[low:high]) == hit.found:
        return start, end, replacement
    # The hit is in more than one style, so the words that stay keep theirs.
    old, new = _WORDS.findall(hit.found), _WORDS.findall(replacement)
    while len(old) > 1 and new and old[0] == new[0]:
        start += len(old.pop(0))
        del new[0]
    while len(old) > 1 and new and old[-1] == new[-1]:
        end -= len(old.pop())
        del new[-1]
    return start, end, "".join(new)


def _line_at(text: str, position: int) -> str:
    return text[:position].rpartition("\n")[2] + text[position:].partition("\n")[0]
