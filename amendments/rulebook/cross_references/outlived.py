"""References that another amendment overtook, in a text that has been saved again since.

`drift` refuses a text that was last saved before the renumbering. Saving it once more may mean that its
editor checked the reference, or only that another word was typed. So from then on it is a warning.
"""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import date, datetime
from typing import NamedTuple

from amendments.models import Amendment, Event
from amendments.redline.visible import visible
from amendments.rulebook.cross_references.course import Course
from amendments.rulebook.cross_references.meaning import Citation, RuleText, citations_in, text_fields
from amendments.rulebook.cross_references.saves import SAVES, in_todays_signs, with_its_originals
from amendments.rulebook.cross_references.stale import Stale, stale_references
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.outline import Place, moves
from amendments.timeline.standing import Comparison
from products.attributes import Values
from products.snapshot import Snapshot, Target

_Name = tuple[tuple[str, ...], tuple[str, ...]]  # the numbers of provisions, and the labels of items


class _Writing(NamedTuple):
    """The save that brought a reference's words into a text."""

    at: datetime
    effective: date
    text: str


def outlived_references(comparison: Comparison) -> Iterator[Stale]:
    changes = {key: each.change for key, each in comparison.of(PROVISION).items() if each.change and each.new}
    if not changes or not (amendment := next(iter(changes.values())).amendment).is_open:
        return
    drafts = list(with_its_originals(amendment))
    history = PROVISION.model.history.filter(history_date__gt=drafts[-1].created_at)
    learned = sorted(set(history.values_list("history_date", flat=True)))
    entries = Event.objects.filter(amendment__in=drafts)
    if not (learned or entries.filter(action="draft.described").exists()):
        return
    now = RuleText.of(comparison.after)
    groups: dict[tuple[date, int], dict[tuple[str, str, str], _Writing]] = defaultdict(dict)
    for (key, name, words), writing in _writings(drafts, now).items():
        seen = writing.effective, bisect_right(learned, writing.at)
        if key in changes and seen != (
            changes[key].drafted_for,
            bisect_right(learned, changes[key].edited_at),
        ):
            groups[seen][key, name, words] = writing
    for writings in groups.values():
        course = Course.between(RuleText.of(_as_seen(comparison, writings)), now)
        for stale in stale_references(course, {key for key, _name, _words in writings}):
            if (stale.key, stale.citation.seat.field, stale.citation.words) in writings:
                yield stale


def _writings(drafts: list[Amendment], now: RuleText) -> dict[tuple[str, str, str], _Writing]:
    """By key, field and a reference's words: the save that added what it has named for longest."""
    added: dict[tuple[str, str, _Name], _Writing] = {}
    effective = drafts[-1].effective
    actions = (*SAVES, "draft.started", "draft.described")
    entries = Event.objects.filter(
        amendment__in=drafts, action__in=actions, kind_name__in=("", PROVISION.name)
    )
    for entry in entries.order_by("pk"):
        fields = in_todays_signs(entry.detail)
        if day := entry.detail.get("effective") or fields.get("effective", [None])[-1]:
            effective = date.fromisoformat(day)
        if entry.key not in now.provisions:
            continue
        for field in fields.keys() & dict(text_fields()).keys():
            old, new = Counter[_Name](), Counter[_Name]()
            for names, text in zip((old, new), fields[field], strict=True):
                for citation in citations_in("", field, text or "", now.words(entry.key)):
                    names.update(_names(citation))
            for name in new - old:
                added[entry.key, field, name] = _Writing(entry.at, effective, fields[field][1])
    found = {}
    for key in {key for key, _field, _name in added}:
        for citation in now.citations(key):
            field = citation.seat.field
            if writings := [
                added[key, field, each] for each in _names(citation) if (key, field, each) in added
            ]:
                first = min(writings)
                if citation.words not in visible(first.text).text:  # more has been added to it since
                    first = first._replace(text=now.provisions[key][field])
                found[key, field, citation.words] = first
    return found


def _names(citation: Citation) -> Iterator[_Name]:
    """ "Article 2(1) and (4)" names two things."""
    for reference in citation.phrase:
        numbers = tuple(each.number for each in (*reference.named, reference.until) if each)
        paths = [path for stretch in reference.stretches for path in stretch.ends]
        for path in paths or [()]:
            yield numbers, tuple(label.text for label in path)


def _as_seen(comparison: Comparison, writings: dict[tuple[str, str, str], _Writing]) -> Snapshot:
    """The rulebook as it was known at these saves, with the draft laid over it."""
    in_order = sorted(writings.items(), key=lambda each: each[1].at)
    last = in_order[-1][1]
    then = Snapshot(last.effective, last.at)
    drafted: dict[Target, Values | None] = {}
    for key, change in comparison.of(PROVISION).items():
        drafted[PROVISION, key] = change.new
        if change.new and not moves(change.old, change.new) and (stored := then.get(PROVISION, key)):
            drafted[PROVISION, key] = change.new | Place.of(stored)._asdict()
    for (key, name, _words), writing in in_order:
        drafted[PROVISION, key] = (drafted[PROVISION, key] or {}) | {name: writing.text}
    return then.overlaid(drafted)
