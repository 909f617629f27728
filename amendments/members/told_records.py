"""Each record's timeline as it stood after each announcement."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date

from amendments.members.announcements import Announcement, announcements
from amendments.members.disclosure import as_published, public_spans
from amendments.models import Change
from amendments.timeline.replay import Entry, Span
from products.attributes import Values
from products.editions import per_edition
from products.kinds import Kind

Telling = tuple[int, list[Span]]  # an announcement's place among all, and the timeline that it left
_Drafted = dict[int, tuple[Values | None, Values | None]]  # base and new values, by amendment


class ToldRecords:
    """Reads each kind when it is first asked for."""

    def __init__(self, told: Sequence[Announcement]) -> None:
        self.told, self.last_place = told, len(told) - 1
        self._courses: dict[Kind, dict[str, list[Telling]]] = {}
        self._places = defaultdict(list)
        for place, announcement in enumerate(told):
            self._places[announcement.amendment.pk].append(place)

    def of(self, kind: Kind) -> dict[str, list[Telling]]:
        """Each record's course by its key, oldest first."""
        if kind not in self._courses:
            changes = Change.objects.filter(kind_name=kind.name, amendment__published_at__isnull=False)
            drafted: dict[str, _Drafted] = defaultdict(dict)
            for key, amendment_id, base, new in changes.values_list("key", "amendment_id", "base", "new"):
                drafted[key][amendment_id] = base, new
            self._courses[kind] = {key: list(self._replays(kind, drafted[key])) for key in sorted(drafted)}
        return self._courses[kind]

    def _replays(self, kind: Kind, drafted: _Drafted) -> Iterator[Telling]:
        entries: dict[int, Entry] = {}
        for place in sorted(place for pk in drafted for place in self._places.get(pk, ())):
            amendment, effective = self.told[place].amendment, self.told[place].effective
            if effective:
                entry = Entry(amendment, effective, amendment.sequence or 0, *drafted[amendment.pk])
                entries[amendment.pk] = entry
            else:
                entries.pop(amendment.pk, None)
            yield place, public_spans(kind, entries.values())

    def spans(self, kind: Kind, key: str) -> list[Span]:
        """As last told."""
        return as_told(self.of(kind).get(key, []), self.last_place)

    def naming(self, kind: Kind, key: str, day: date = date.max) -> Values | None:
        """The values that name a record on a day, even if it has ended by then or was withdrawn."""
        for _place, spans in reversed(self.of(kind).get(key, [])):
            if spans:
                begun = [span for span in spans if span.valid_from <= day]
                return (begun[-1] if begun else spans[0]).values
        return None


def told_records() -> ToldRecords:
    """Kept until the next publication. What is derived from it can be kept with it as the key."""
    with as_published():
        return _told_records()


@per_edition(2)
def _told_records() -> ToldRecords:
    return ToldRecords(announcements())


def as_told(course: list[Telling], place: int) -> list[Span]:
    """The timeline after the announcement at this place."""
    for told_at, spans in reversed(course):
        if told_at <= place:
            return spans
    return []
