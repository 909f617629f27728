"""The rulebook as the public may know it. What is unpublished moves markets, even once it is in force.

Inside `as_published` there is no other rulebook: every snapshot of any day, `all_versions` and each
`per_edition` cache read the published timeline, and a query of a table of versions raises.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from datetime import date
from itertools import count
from threading import Lock

from django.db.models import Count, Max, Sum

from amendments.circulars.models import Circular, FrozenFile, Letterhead
from amendments.members.changed_by import Told, told_amendments
from amendments.models import Amendment, Change, State
from amendments.seals import digest_of
from amendments.timeline.replay import Entry, Span, Step, by_kind, replay, spans_of
from products import clock
from products.editions import current_edition, current_extract, has_passed, reading_only
from products.kinds import Kind
from products.languages import languages
from products.moments import one_moment
from products.own.shaping import approved_kinds
from products.snapshot import Snapshot, Target
from products.versions import Extract, Held, StoredValues, all_versions


class PublishedRulebook(Extract):
    """The versions that a replay of the published amendments gives, on the dates that members were told."""

    def __init__(self, publications: str) -> None:
        self.publications = publications
        self.made_from = current_edition()
        self.told = told_amendments()
        # Records that are left out from a day on, because a published change builds on an unpublished one.
        self.withheld: dict[Target, date] = {}
        replayed: dict[Kind, dict[str, list[Span]]] = defaultdict(dict)
        for (kind, key), entries in _entries_as_told(_known_otherwise(self.told), self.told).items():
            steps = replay(kind, entries)
            replayed[kind][key] = _spans_until_a_conflict(steps)
            if day := _first_conflict(steps):
                self.withheld[kind, key] = day
        versions = {}
        days: set[date] = set()
        for kind in {*approved_kinds(), *replayed}:
            versions[kind.name] = _versions(kind, replayed[kind])
            for each in versions[kind.name].values():
                days.update((each.valid_from, each.valid_to))
        self.days = sorted(days - {date.max})  # on which something changes
        super().__init__(versions)

    def unchanged_since(self, on: date) -> date | None:
        """The first day with the same rulebook as this one. None before there is any."""
        passed = bisect_right(self.days, on)
        return self.days[passed - 1] if passed else None

    def is_withheld(self, kind: Kind, key: str, on: date) -> bool:
        return self.withheld.get((kind, key), date.max) <= on


_kept: list[PublishedRulebook] = []  # the last two: a request that began before a publication reads its own
_keeping = Lock()


def published_rulebook() -> PublishedRulebook:
    """The same object until the next publication, whatever is decided in secret."""
    if isinstance(extract := current_extract(), PublishedRulebook):
        return extract
    with one_moment():
        publications = _publications()
        with _keeping:
            for each in _kept:
                if each.publications == publications and has_passed(each.made_from):
                    return each
            _kept[:] = [PublishedRulebook(publications), *_kept[:1]]
            return _kept[0]


@contextmanager
def as_published() -> Iterator[None]:
    with reading_only(published_rulebook()):
        yield


def public_rulebook(on: date | None = None) -> Snapshot:
    """Today's by default. Code that makes snapshots of its own from it must run inside `as_published`."""
    with as_published():
        return Snapshot(on or clock.today())


def public_state() -> str:
    """Changes with a publication or release, or with the letterhead, and with nothing secret."""
    head = Letterhead.current()
    letterhead = [head.name, head.place, bytes(head.logo).hex()]
    return digest_of([_publications(), FrozenFile.objects.count(), letterhead])


def public_spans(kind: Kind, entries: Iterable[Entry]) -> list[Span]:
    """One record's timeline, from the changes that members know."""
    return _spans_until_a_conflict(replay(kind, entries))


def _publications() -> str:
    facts: list[object] = [languages()]
    for model in (Amendment, Circular):
        published = model.objects.exclude(published_at=None)
        facts.append(published.aggregate(Count("pk"), Sum("pk"), Max("published_at")))
    return digest_of(repr(facts))


def _known_otherwise(told: Mapping[int, Told]) -> set[Target]:
    """The records whose stored versions are not what members were told."""
    standing = dict(Amendment.objects.filter(state=State.APPROVED).values_list("pk", "effective"))
    announced = {pk: each.effective for pk, each in told.items()}
    differing = [pk for pk in standing.keys() | announced.keys() if standing.get(pk) != announced.get(pk)]
    return {
        change.target for change in Change.objects.filter(amendment__in=differing).only("kind_name", "key")
    }


def _entries_as_told(targets: set[Target], told: Mapping[int, Told]) -> dict[Target, list[Entry]]:
    entries: dict[Target, list[Entry]] = {target: [] for target in targets}
    for kind, keys in by_kind(targets).items():
        changes = Change.objects.filter(kind_name=kind.name, key__in=keys).exclude(
            amendment__published_at=None
        )
        for key, pk, base, new in changes.values_list("key", "amendment_id", "base", "new"):
            if pk in told and (day := told[pk].effective):
                amendment = told[pk].amendment
                entries[kind, key].append(Entry(amendment, day, amendment.sequence or 0, base, new))
    return entries


def _first_conflict(steps: list[Step]) -> date | None:
    return next((step.entry.effective for step in steps if step.conflicts), None)


def _spans_until_a_conflict(steps: list[Step]) -> list[Span]:
    """A conflict means that a published change builds on an unpublished one, and would give it away."""
    safe = []
    for step in steps:
        if step.conflicts:
            safe.append(replace(step, after=None))
            break
        safe.append(step)
    return spans_of(safe)


def _versions(kind: Kind, replayed: Mapping[str, list[Span]]) -> dict[int, Held]:
    held = [each for each in all_versions(kind).values() if each.key not in replayed]
    for key, spans in replayed.items():
        for span in spans:
            values = StoredValues(kind.as_stored(span.values))
            held.append(Held(key, span.valid_from, span.valid_to or date.max, values))
    # Numbered anew, so that not even their order shows which were replayed.
    held.sort(key=lambda each: (each.valid_from, each.key))
    return dict(zip(count(1), held, strict=False))
