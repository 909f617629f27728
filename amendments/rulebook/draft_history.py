"""The versions that a provision has had in a draft, read from the log."""

from collections import Counter
from dataclasses import dataclass, field
from datetime import timedelta

from amendments.drafting.undoing import UNDONE
from amendments.models import Amendment, Event
from amendments.redline import merge, merge_favouring
from amendments.rulebook.cross_references.saves import SAVES, in_todays_signs, with_its_originals
from amendments.rulebook.declarations import PROVISION
from amendments.timeline.standing import standing
from products.attributes import Values
from products.languages import languages

RESTORED = "restores"  # in the log, on the save that brings a version back: its name
IN_FORCE, BEGUN = "in-force", "begun"  # the names of the versions that no save made
_PAUSE = timedelta(minutes=5)  # without a save, after which a new version begins
_LONGEST = timedelta(minutes=30)  # that one version may span
_MANY_WORDS = 5  # the wording from before so many were deleted is a version of its own


def wording_fields(language: str) -> tuple[str, str]:
    return f"heading_{language}", f"body_{language}"


@dataclass(frozen=True)
class Merge:
    """What another amendment did to one field while this draft was open."""

    name: str
    base: str
    theirs: str


@dataclass
class Save:
    event: Event
    before: Values | None
    after: Values | None
    followed_by: list[Merge]  # those that the next save of these fields found there
    settled: list[Merge]  # those that had been in conflict with the draft until this save

    @property
    def fields(self) -> set[str]:
        return set(self.event.detail.get("fields", ())) - {"outstanding", "markup"}

    @property
    def is_typing(self) -> bool:
        is_special = self.settled or RESTORED in self.event.detail or UNDONE in self.event.detail
        only_words = all(name.startswith(("heading_", "body_")) for name in self.fields)
        return bool(self.before and self.after) and only_words and not is_special

    def words_lost_and_gained(self) -> tuple[int, int]:
        words: Counter[str] = Counter()
        if self.before and self.after and self.is_typing:
            for name in self.fields & self.after.keys():
                words.update(self.before[name].split())
                words.subtract(self.after[name].split())
        return (+words).total(), (-words).total()


@dataclass
class Version:
    """What one person saved in a row. Without `saves`, the text in force or the draft's first."""

    name: str
    before: Values | None
    after: Values | None
    saves: list[Save] = field(default_factory=list)
    merges_since: list[Merge] = field(default_factory=list)

    @property
    def event(self) -> Event | None:
        return self.saves[-1].event if self.saves else None

    def wording_today(self) -> tuple[Values, set[str]]:
        """Its values with what other amendments have changed since, and the fields where that clashes."""
        values, clashes = dict(self.after or {}), set()
        for each in self.merges_since:
            ours = values[each.name]
            if ours in (each.base, each.theirs):
                values[each.name] = each.theirs
            elif (merged := merge(each.base, ours, each.theirs)) is not None:
                values[each.name] = merged
            else:
                values[each.name] = merge_favouring(each.base, ours, each.theirs)
                clashes.add(each.name)
        return values, clashes


class History:
    """One provision in one draft. A copy's history goes on into its original's."""

    def __init__(self, amendment: Amendment, key: str) -> None:
        self.comparison = standing(amendment, only=[(PROVISION, key)])
        self.in_force = self.comparison.before.get(PROVISION, key)
        self.current = self.comparison.after.get(PROVISION, key)
        events = Event.objects.filter(
            amendment__in=list(with_its_originals(amendment)),
            action__in=SAVES,
            kind_name=PROVISION.name,
            key=key,
        )
        self.saves = _read_backwards(list(events.select_related("actor").order_by("-pk")), self.current)

    def versions(self) -> list[Version]:
        """The latest first, down to the text in force."""
        versions = []
        for first, last in _runs(self.saves):
            version = self._ending_at(last, first)
            if _visible(version.before) != _visible(version.after):
                versions.append(version)
        return versions[::-1] + self._unsaved()

    def version(self, name: str) -> Version | None:
        """Any save can be asked for, since later saves may have joined a version that a page shows."""
        for place, save in enumerate(self.saves):
            if str(save.event.pk) == name:
                return self._ending_at(place, place)
        return next((each for each in self._unsaved() if each.name == name), None)

    def _ending_at(self, last: int, first: int) -> Version:
        saves, end = self.saves[first : last + 1], self.saves[last]
        merges = end.followed_by + _merges_in(self.saves[last + 1 :])
        return Version(str(end.event.pk), saves[0].before, end.after, saves, merges)

    def _unsaved(self) -> list[Version]:
        """A reversal begins with changes that were never saved."""
        found = []
        if first := (self.saves[0].before if self.saves else self.current):
            begun = Version(BEGUN, self.in_force, first, merges_since=_merges_in(self.saves))
            if _wording(begun.wording_today()[0]) != _wording(self.in_force):
                found.append(begun)
        if self.in_force:
            found.append(Version(IN_FORCE, self.in_force, self.in_force))
        return found


def _wording(values: Values | None) -> Values:
    wording: Values = {}
    if values:
        for code in languages():
            wording |= {name: values[name] for name in wording_fields(code)}
    return wording


def _visible(values: Values | None) -> Values | None:
    return values and {name: value for name, value in values.items() if name not in PROVISION.unprinted}


def _merges_in(saves: list[Save]) -> list[Merge]:
    merges = []
    for save in saves:
        merges += save.settled + save.followed_by
    return merges


def _read_backwards(events: list[Event], current: Values | None) -> list[Save]:
    """The oldest first. The log has only the fields that a save altered; the rest follow from now."""
    saves, later = [], current
    blank = PROVISION.complete({})
    words = _wording(blank).keys()
    for event in events:
        fields = {name: pair for name, pair in in_todays_signs(event.detail).items() if name in blank}
        old = {name: pair[0] for name, pair in fields.items()}
        new = {name: pair[1] for name, pair in fields.items()}
        after = None if _is_absent(new) else (later or blank) | new
        before = None if _is_absent(old) else (after or blank) | old
        followed_by = []
        if after and later:
            followed_by = [
                Merge(name, after[name], later[name]) for name in words if after[name] != later[name]
            ]
        settled = [
            Merge(name, *pair) for name, pair in event.detail.get("settled", {}).items() if name in words
        ]
        saves.append(Save(event, before, after, followed_by, settled))
        later = before
    return saves[::-1]


def _is_absent(side: Values) -> bool:
    return bool(side) and all(value is None for value in side.values())


def _runs(saves: list[Save]) -> list[tuple[int, int]]:
    """The places of each version's first and last save."""
    deletions = _starts_of_deletions(saves)
    runs: list[tuple[int, int]] = []
    for place, save in enumerate(saves):
        if runs and place not in deletions and _continues(saves[runs[-1][0]], saves[place - 1], save):
            runs[-1] = runs[-1][0], place
        else:
            runs.append((place, place))
    return runs


def _continues(first: Save, last: Save, save: Save) -> bool:
    is_soon = save.event.at - last.event.at <= _PAUSE and save.event.at - first.event.at <= _LONGEST
    same_hand = (
        save.event.actor_id == last.event.actor_id and save.event.amendment_id == last.event.amendment_id
    )
    return is_soon and same_hand and save.is_typing and last.is_typing and not last.followed_by


def _starts_of_deletions(saves: list[Save]) -> set[int]:
    """Where many words go: in one save, or bit by bit in several."""
    starts, start, shrunk = set(), 0, 0
    for place, save in enumerate(saves):
        lost, gained = save.words_lost_and_gained()
        if lost >= _MANY_WORDS:
            starts.add(place)
        if lost > gained or (shrunk and lost == gained):
            shrunk += lost - gained
        else:
            start, shrunk = place + 1, 0
        if shrunk >= _MANY_WORDS:
            starts.add(start)
    return starts
