"""What a Word file brings besides its words, for the preview and the import."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from amendments.drafting.changes import put_changes
from amendments.imports.models import Upload
from amendments.imports.text.counsel.bookmarks import key_of, mend_bookmarks
from amendments.imports.text.counsel.following import Following, follow, following_from
from amendments.imports.text.counsel.locating import Locator, Spot
from amendments.imports.text.counsel.markup import Markup, has_comments, markup_of
from amendments.imports.text.counsel.moving import Row, placed_rows
from amendments.imports.text.counsel.threads import Incoming, import_threads, threads_in
from amendments.imports.text.entries import Entry
from amendments.imports.text.lines import Source
from amendments.imports.text.matcher import SKIP, TAKE, Match
from amendments.imports.text.structure.front_matter import before_first_provision
from amendments.redline.wording import letters_of
from amendments.rulebook.cross_references.saves import save_together
from amendments.rulebook.declarations import DOCUMENT, PROVISION
from amendments.rulebook.outline import Outline, Place
from amendments.timeline.standing import standing
from products.attributes import Values
from products.languages import text_in
from products.snapshot import Snapshot, Target

_OWN_STYLES = ("title", "subtitle", "legend")  # of what the export puts before the first provision
_LIKE_A_HEADING = re.compile(
    r"\*\*(\S+ )?\d[\w.]*\s[^*]+\*\*$"  # a bold line that begins with a number
    r"|(\*\*)?\d+(\.\d+)+\w?(\*\*)?\s+(\*\*)?[A-ZÄÖÜ]"
)


class Move(NamedTuple):
    title: str
    was_under: str
    now_under: str


class Underlined(NamedTuple):
    title: str
    words: str


@dataclass
class Returned:
    records: dict[Target, Values | None] = field(default_factory=dict)  # which win over the matches'
    problems: list[str] = field(default_factory=list)
    threads: list[Incoming] = field(default_factory=list)  # those that bring something new
    known_threads: int = 0
    moves: list[Move] = field(default_factory=list)
    unmoved: list[Move] = field(default_factory=list)  # that the file perhaps means
    following: Following = field(default_factory=Following)
    underlined: list[Underlined] = field(default_factory=list)  # words that were there already
    outside: list[str] = field(default_factory=list)  # paragraphs typed before the first provision

    @property
    def has_news(self) -> bool:
        """Whether there is something to import even if no word changes."""
        return bool(self.threads or self.following.numbers)


def recognise(upload: Upload, entries: list[Entry], snapshot: Snapshot, language: str) -> None:
    """Gives each entry of an exported file its own bookmark."""
    mend_bookmarks(entries, markup_of(upload.sha256), snapshot.records(PROVISION), language)


def returned(
    upload: Upload, matches: list[Match], source: Source, snapshot: Snapshot, language: str
) -> Returned:
    """`snapshot` is the draft's. A provision that the file moves gets its new place in its match."""
    found = Returned()
    provisions = snapshot.records(PROVISION)
    round_trip = any(key_of(each.entry.bookmark) in provisions for each in matches)
    if source.kind != "docx" or not (round_trip or has_comments(upload.read())):
        return found
    markup = markup_of(upload.sha256)
    locator = Locator(markup, matches, source.titles, language, round_trip=round_trip)
    rows = []
    if round_trip:
        found.underlined = list(_underlined(upload, locator, matches, snapshot))
        found.outside = _typed_outside(markup, source)
        _question_headings(matches, language)
        rows = placed_rows(matches, markup.outline, source.titles, snapshot, language)
        found.records = _moved(rows, snapshot)
    taken: dict[Target, Values | None] = {}
    for match in matches:
        if match.action == TAKE and match.new != match.old and not match.problem:
            taken[PROVISION, match.key] = match.new
    taken |= found.records
    after = snapshot.overlaid(taken)
    if round_trip:
        _list_moves(found, rows, snapshot, after)
        changed = {key: values for (_kind, key), values in taken.items()}
        found.following = following_from(upload, rows, changed, snapshot, after)
    if markup.comments:
        _gather_threads(found, upload, locator, source, after)
    return found


def take_in(
    user: User, upload: Upload, found: Returned, records: dict[Target, Values | None]
) -> dict[str, int]:
    """Saves the records, the threads and what follows in the upload's draft. Returns counts for the log.

    The log's reader takes as many saves of rule text for one step as `changed` says.
    """
    amendment = upload.amendment
    assert amendment is not None
    text = {target: values for target, values in records.items() if target[0] in (DOCUMENT, PROVISION)}
    data = {target: values for target, values in records.items() if target not in text}
    counts = {"data": put_changes(user, amendment, data) if data else 0, "threads": len(found.threads)}
    if found.following.is_chosen:
        counts["saved"] = save_together(user, amendment, {key: each for (_kind, key), each in text.items()})
    else:
        counts["changed"] = put_changes(user, amendment, text)
    import_threads(user, amendment, found.threads)
    if found.following.is_chosen:
        counts["followed"] = follow(user, amendment, found.following)
    return {name: count for name, count in counts.items() if count}


def _moved(rows: list[Row], snapshot: Snapshot) -> dict[Target, Values | None]:
    """Puts the places into the matches. Returns the others that go along into another document."""
    abroad = {}
    for row in rows:
        match = row.match
        if row.is_taken and match.new and row.place != Place.of(match.new):
            match.new = match.new | row.place._asdict()
            match.entry.level = row.place.level
            if match.old and match.old["document"] != row.place.document:
                abroad[row.key] = row.place.document
    if not abroad:
        return {}
    provisions = {**snapshot.records(PROVISION), **{row.key: row.match.new for row in rows if row.is_taken}}
    places = {key: Place.of(values) for key, values in provisions.items() if values}
    outline = Outline.of(snapshot).with_places(places)
    along: dict[Target, Values | None] = {}
    for key, values in provisions.items():
        top = [key, *outline.above(key)][-1] if values else ""
        if values and places[top].document != values["document"]:
            along[PROVISION, key] = values | {"document": places[top].document}
    return along


def _list_moves(found: Returned, rows: list[Row], before: Snapshot, after: Snapshot) -> None:
    def under(provision: Values, snapshot: Snapshot) -> str:
        if parent := snapshot.get(PROVISION, provision["parent"]):
            return snapshot.title(PROVISION, parent)
        return DOCUMENT.title(snapshot.records(DOCUMENT)[provision["document"]])

    for row in rows:
        old, new = before.get(PROVISION, row.key), after.get(PROVISION, row.key)
        if not (old and new):
            continue
        if old["parent"] != new["parent"] or (not new["parent"] and old["document"] != new["document"]):
            found.moves.append(Move(before.title(PROVISION, old), under(old, before), under(new, after)))
        elif row.seems_under:
            other = under(new | {"parent": row.seems_under}, after)
            found.unmoved.append(Move(before.title(PROVISION, old), under(old, before), other))


def _typed_outside(markup: Markup, source: Source) -> list[str]:
    """Counsel writes notes to the editor there, which must not be lost among titles and footers."""
    typed = {each.place for each in markup.passages if each.style.lower() not in _OWN_STYLES}
    return [
        line.words
        for line, why in source.left_out
        if line.number in typed and why == before_first_provision(line)
    ]


def _question_headings(matches: list[Match], language: str) -> None:
    """Only a style begins a provision in an exported file, and counsel may just type a number."""
    for match in matches:
        if match.caution or not match.new or match.new == match.old:
            continue
        known = text_in(match.old, "body", language).splitlines() if match.old else []
        for line in text_in(match.new, "body", language).splitlines():
            if line not in known and _LIKE_A_HEADING.match(line.strip()):
                message = _(
                    "“%(words)s” has no heading style, so it is text. Split the row if it begins a provision."
                )
                match.caution = message % {"words": line.replace("**", "").strip()[:80]}
                break


def _underlined(
    upload: Upload, locator: Locator, matches: list[Match], snapshot: Snapshot
) -> Iterator[Underlined]:
    """Underlining means new words. On words that were there it changes nothing, which must be said."""
    pieces = locator.markup.pieces
    by_key = {match.key: match for match in matches if match.old}
    for is_underlined, group in groupby(range(len(pieces)), lambda index: pieces[index].underlined):
        indexes = [index for index in group if not pieces[index].deleted]
        if not (is_underlined and indexes and locator.stands_in(indexes[0], indexes[-1] + 1, snapshot)):
            continue
        if indexes[0] and pieces[indexes[0] - 1].deleted:
            continue  # a replacement, which an earlier upload of the file has made
        if (match := by_key.get(locator.key_at(indexes[0]))) and match.old:
            words = " ".join("".join(pieces[index].words for index in indexes).split())
            yield Underlined(snapshot.title(PROVISION, match.old), words)
            if upload.choices.get("reject") and match.new != match.old:
                _hold_back(match, words, upload.choices.get("entries", {}))


def _hold_back(match: Match, words: str, corrections: Mapping[str, Mapping[str, str]]) -> None:
    message = _("Rejecting the changes would also delete “%(words)s”, which the file only underlines.")
    match.caution = message % {"words": words}
    match.action = corrections.get(match.index, {}).get("action", SKIP)


def _gather_threads(
    found: Returned, upload: Upload, locator: Locator, source: Source, after: Snapshot
) -> None:
    in_force = standing(upload.amendment).before if upload.amendment else Snapshot(after.on)
    placed = []
    texts: Counter[str] = Counter()
    for comment in locator.markup.comments:
        spot = Spot("")
        if comment.start is not None and comment.end is not None:
            spot = locator.spot(comment.start, comment.end, after, in_force)
        if spot.key or locator.round_trip:
            placed.append((comment, spot))
            texts.update(letters_of(each.text) for each in (comment.remark, *comment.replies))
    _strike_off(source, texts)
    for thread in threads_in(placed, upload.amendment, locator.language):
        provision = after.get(PROVISION, thread.spot.key) or in_force.get(PROVISION, thread.spot.key)
        thread.title = after.title(PROVISION, provision) if provision else ""
        if thread.is_news:
            found.threads.append(thread)
        else:
            found.known_threads += 1


def _strike_off(source: Source, texts: Counter[str]) -> None:
    """The reader lists every comment as left out. Those with these letters no longer are."""
    why, listed = _("A comment"), []
    for line, its_why in source.left_out:
        if its_why == why and texts[letters_of(line.words)]:
            texts[letters_of(line.words)] -= 1
        else:
            listed.append((line, its_why))
    source.left_out = listed
