"""Working out new numbers when provisions are inserted, removed or moved."""

from collections import defaultdict
from collections.abc import Mapping
from functools import partial

from django.utils.translation import gettext as _

from amendments.errors import Refusal
from amendments.rulebook.counting import Siblings
from amendments.rulebook.models import Level
from amendments.rulebook.numbering import (
    are_run_together,
    extends,
    is_opening,
    lettered,
    opening,
    sort_key,
    step,
    without_letter,
)
from amendments.rulebook.outline import Outline, Place, series_of

_FIRST: dict[str, str] = {Level.CHAPTER: "I", Level.ANNEX: "A"}


class Rearrangement:
    """An outline that is being altered."""

    def __init__(self, outline: Outline) -> None:
        self.places = dict(outline.places)
        self.titles = outline.titles
        self._before = outline  # a half-made change would mislead about how the document counts
        self._children = defaultdict(set)
        for key, place in self.places.items():
            self._children[place.parent].add(key)

    @property
    def outline(self) -> Outline:
        return self._before.with_places(self.places)

    def siblings(self, place: Place, but: str = "") -> dict[str, str]:
        """Number to key, in order, of the provisions numbered in one series with `place`, except `but`."""
        children = self.outline.children(place.document, place.parent)
        return {
            self.places[key].number: key
            for key in children
            if key != but and series_of(self.places[key].level) == series_of(place.level)
        }

    def counted_with(self, place: Place, but: str = "") -> dict[str, str]:
        """As `siblings`, and those under other parents where the numbers run on through the document."""
        found = {}
        if (count := self._running_count(place)) is not None:
            for siblings in self._before.counts(place.document).values():
                if siblings.level == place.level and siblings.count == count and not siblings.prefix:
                    for key in self._children[siblings.parent] - {but}:
                        other = self.places[key]
                        if (other.document, other.level) == (place.document, place.level):
                            found[other.number] = key
        return found | self.siblings(place, but)

    def next_number(self, place: Place, after: str | None, *, shift: bool, but: str = "") -> str:
        """The number behind the sibling `after`, or at the head of the list."""
        siblings = self.siblings(place, but)
        if not after or after not in siblings.values():
            if siblings and not shift:
                raise Refusal(_("A letter can only follow a number. Give the others higher numbers instead."))
            return next(iter(siblings), "") or self._first_number(place, but)
        previous, taken = self.places[after].number, self.counted_with(place, but)
        following = step(place.level, previous, 1, taken)
        if shift or following not in taken:
            return following
        in_document = [each.number for each in self.places.values() if each.document == place.document]
        return lettered(previous, taken, in_document)

    def make_room(self, place: Place, but: str = "") -> None:
        """Frees this number: its provision and those after it, up to the next gap, get higher numbers."""
        self._shift(place, 1, but)

    def close_gap(self, place: Place, but: str = "") -> None:
        """Where 2a follows the 2 that goes, it takes that number, and the rest stay."""
        if without_letter(place.number) != place.number:
            return
        taken = self.counted_with(place, but)
        followers = [each for each in taken if each != place.number and without_letter(each) == place.number]
        followers.sort(key=partial(sort_key, place.level))
        for old, new in zip(followers, [place.number, *followers], strict=False):
            self.put(taken[old], self.places[taken[old]]._replace(number=new))
        if not followers:
            self._shift(place, -1, but)

    def close_gaps_under(self, key: str) -> None:
        """After it is removed: where the count runs on through later parts, those get lower numbers."""
        for child in reversed(self._running_under(key)):
            self.close_gap(self._before.places[child])

    def recount_under(self, key: str) -> None:
        """After it is moved: where a count runs through it, the numbers stay in order and the texts move."""
        for place in {self._before.places[each]._replace(number="") for each in self._running_under(key)}:
            counted = set(self.counted_with(place).values())
            order = [each for each, _depth in self.outline.order(place.document) if each in counted]
            plain = list(dict.fromkeys(without_letter(self.places[each].number) for each in order))
            new = dict(zip(plain, sorted(plain, key=partial(sort_key, place.level)), strict=True))
            for each in order:
                old = self.places[each].number
                number = new[without_letter(old)] + old.removeprefix(without_letter(old))
                self.put(each, self.places[each]._replace(number=number))

    def put(self, key: str, place: Place) -> None:
        """Puts a provision in this place. Those under it follow its number and its document."""
        if old := self.places.get(key):
            self._children[old.parent].remove(key)
            below = {child: self.places[child] for child in self._children[key]}
            glued = are_run_together([each.number for each in below.values()], old.number)
            for child, was in below.items():
                number = was.number
                if extends(number, old.number) or (glued and place.number.isdigit()):
                    number = place.number + number.removeprefix(old.number)
                self.put(child, was._replace(document=place.document, number=number))
        self.places[key] = place
        self._children[place.parent].add(key)

    def graft(self, source: Outline, keys: Mapping[str, str], place: Place) -> None:
        """Puts a branch of an outline in this place. `keys` gives each its key here, the topmost first."""
        top, *below = keys
        self.put(keys[top], source.places[top])
        for key in below:
            self.put(keys[key], source.places[key]._replace(parent=keys[source.places[key].parent]))
        self.put(keys[top], place)
        counts = defaultdict(set)
        for key in Rearrangement(source)._running_under(top):
            if key in keys:
                counts[source.places[key].level, source.count_of(key)].add(keys[key])
        for (level, count), grafted in counts.items():
            members = []
            for key, _depth in self.outline.order(place.document):
                own, parent = self.places[key], self.places.get(self.places[key].parent)
                if key in source.places:
                    is_counted = source.count_of(key) == count
                else:
                    is_counted = parent is not None and not extends(own.number, parent.number)
                if own.level == level and is_counted:
                    members.append(key)
            self._count_through(level, members, grafted)

    def _count_through(self, level: str, members: list[str], grafted: set[str]) -> None:
        """Fits the grafted ones into a running count. Those after them make way, up to the next gap."""
        order = partial(sort_key, level)
        numbers = [self.places[key].number for key in members]
        standing = [self.places[key].number for key in members if key not in grafted]
        among, was, previous = _telling(numbers), "", ""
        for key, number in zip(members, numbers, strict=True):
            fits = not previous or order(previous) < order(number)
            if key not in grafted:
                standing.pop(0)
            elif standing and order(standing[0]) <= order(number):
                fits = False
            if fits:
                new = number
            elif not previous:
                new = standing[0]
            elif number != without_letter(number) == without_letter(was):  # 4a stays behind its 4
                new = without_letter(previous) + number.removeprefix(without_letter(number))
            else:
                new = step(level, previous, 1, among)
            self.put(key, self.places[key]._replace(number=new))
            was, previous = number, new

    def remove(self, key: str) -> None:
        for child in list(self._children[key]):
            self.remove(child)
        self._children[self.places.pop(key).parent].remove(key)

    def _shift(self, place: Place, by: int, but: str) -> None:
        """Moves the numbers from this one up, or those after it down."""
        taken = self.counted_with(place, but)
        with_letters = defaultdict(list)  # "1.15.9a" stays behind its 1.15.9
        for number in taken:
            with_letters[without_letter(number)].append(number)
        among = _telling([place.number, *taken])
        number = place.number if by > 0 else step(place.level, place.number, 1, among)
        while number in taken:
            new = step(place.level, number, by, among)
            for old in with_letters.get(number, [number]):
                self.put(taken[old], self.places[taken[old]]._replace(number=new + old.removeprefix(number)))
            number = step(place.level, number, 1, among)

    def _running_under(self, key: str) -> list[str]:
        """Those under it whose count goes on from, or into, another parent."""
        outline = self._before
        counts = outline.counts(outline.places[key].document).values()
        running = {(each.level, each.count) for each in counts if each.runs_on}
        parents = {
            (each.parent, each.level)
            for each in counts
            if (each.level, each.count) in running and not each.prefix
        }
        below = outline.below(key)
        return [
            each for each in below if (outline.places[each].parent, outline.places[each].level) in parents
        ]

    def _running_count(self, place: Place) -> str | None:
        """The count that runs through this place from other parents or on to them, if one does."""
        if own := self._before.counts(place.document).get((place.parent, place.level)):
            return None if own.prefix else own.count
        model = self._model(place)
        if model is None or model.prefix:
            return None
        if place.number and is_opening(place.level, place.number):
            # That begins a new count, unless it is at the head of one that runs through.
            unnumbered = place._replace(number="")
            is_head = self._runs_through(place) and not self._last_before(unnumbered, "")
            return model.count if is_head else None
        return model.count if place.number or self._runs_through(place) else None

    def _runs_through(self, place: Place) -> bool:
        counts = self._before.counts(place.document).values()
        return any(each.runs_on for each in counts if each.level == place.level)

    def _model(self, place: Place) -> Siblings | None:
        """For a parent with nothing under it yet, the like of it that comes last before it, or else first."""
        outline, counts = self._before, self._before.counts(place.document)
        if place.parent not in outline.places:
            return None
        model, passed = None, False
        for key, _depth in outline.order(place.document):
            passed = passed or key == place.parent
            alike = outline.places[key].level == outline.places[place.parent].level
            if alike and (key, place.level) in counts and not (passed and model):
                model = counts[key, place.level]
        return model

    def _first_number(self, place: Place, but: str) -> str:
        parent = self.places.get(place.parent)
        model = self._before.counts(place.document).get((place.parent, place.level)) or self._model(place)
        if parent and model and model.prefix:
            first = model.numbers[0]
            if extends(first, model.prefix):
                return parent.number + opening(place.level, first, model.numbers).removeprefix(model.prefix)
            if parent.number.isdigit():
                return parent.number + min(first.removeprefix(model.prefix)[:2], "01")
        elif model and self._runs_through(place):
            if before := self._last_before(place, but):
                return step(place.level, before, 1, model.numbers)
            return opening(place.level, model.numbers[0], model.numbers)
        elif model and "." not in model.numbers[0]:
            return opening(place.level, model.numbers[0], model.numbers)
        if place.level in _FIRST:
            return _FIRST[place.level]
        if parent and not series_of(parent.level) and parent.number[0].isdigit():
            return f"{parent.number}.1"
        return "1"

    def _last_before(self, place: Place, but: str) -> str:
        """The number that a running count has reached at this place's parent."""
        counted, number = set(self.counted_with(place, but).values()), ""
        for key, _depth in self.outline.order(place.document):
            if key == place.parent:
                break
            if key in counted:
                number = self.places[key].number
        return number


def _telling(numbers: list[str]) -> list[str]:
    """Enough of a long count to show its style."""
    return sorted(numbers, key=lambda number: (len(number), number))[:30]
