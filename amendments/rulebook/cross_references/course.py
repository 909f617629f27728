"""The rule text through a series of steps: a draft's saves, an operation, or just two states."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property, partial

from amendments.rulebook.cross_references.judging import Trace
from amendments.rulebook.cross_references.lineage import Lineage, Save
from amendments.rulebook.cross_references.meaning import Cited, RuleText
from amendments.rulebook.cross_references.pairing import Pairs
from amendments.rulebook.outline import Outline, Place, moves
from products.attributes import Values
from products.languages import languages

Known = Mapping[tuple[str, str], Pairs]  # by a provision's key and the field of its text


@dataclass(frozen=True)
class Step:
    """Provisions that were saved together. None is one that was removed."""

    provisions: Mapping[str, Values | None]
    known: Known = field(default_factory=dict)


class _Overlaid(Mapping[str, Values]):
    """The provisions after some step, without copying them all."""

    def __init__(self, course: "Course", step: int, outline: Outline) -> None:
        self._course, self._step, self._places = course, step, outline.places

    def __getitem__(self, key: str) -> Values:
        if (values := self._course.values(key, self._step)) is None:
            raise KeyError(key)
        return values

    def __iter__(self) -> Iterator[str]:
        return iter(self._places)

    def __len__(self) -> int:
        return len(self._places)


class Course:
    """State 0 is `first`, state n follows the nth step, and the last is `now`."""

    def __init__(self, first: RuleText, steps: list[Step], now: RuleText) -> None:
        self.first, self.steps, self.now = first, steps, now
        self.changed: dict[str, list[int]] = defaultdict(list)  # by key, the steps that saved it
        self.outline_steps = [0]  # those that altered the outline
        for number, step in enumerate(steps, 1):
            if any(moves(self.values(key, number), values) for key, values in step.provisions.items()):
                self.outline_steps.append(number)
            for key in step.provisions:
                self.changed[key].append(number)
        self._outlines = {self.outline_steps[-1]: now.outline}
        self._states = {len(steps): now}
        self._lineages: dict[tuple[str, str], Lineage] = {}

    @classmethod
    def between(cls, then: RuleText, now: RuleText, known: Known | None = None) -> "Course":
        differing = {
            key: now.provisions.get(key)
            for key in {**then.provisions, **now.provisions}
            if then.provisions.get(key) is not now.provisions.get(key)
            and then.provisions.get(key) != now.provisions.get(key)
        }
        differing |= {key: now.provisions[key] for key, _field in known or {}}
        return cls(then, [Step(differing, known or {})], now)

    def followed_by(self, step: Step) -> "Course":
        return Course(self.first, [*self.steps, step], after(self.now, step.provisions))

    def values(self, key: str, step: int) -> Values | None:
        steps = self.changed.get(key, ())
        if place := bisect_right(steps, step):
            return self.steps[steps[place - 1] - 1].provisions[key]
        return self.first.provisions.get(key)

    def versions(self, key: str) -> list[tuple[int, Values]]:
        """Each state of the provision, with the step that made it."""
        found = [(step, self.values(key, step)) for step in (0, *self.changed.get(key, ()))]
        return [(step, values) for step, values in found if values]

    def state(self, step: int) -> RuleText:
        if step not in self._states:
            outline = self._outline(self.outline_steps[bisect_right(self.outline_steps, step) - 1])
            self._states[step] = RuleText(outline, _Overlaid(self, step, outline))
        return self._states[step]

    def lineage(self, key: str, name: str) -> Lineage:
        """Of a text of a provision that is there now."""
        if (key, name) not in self._lineages:
            saves: list[Save] = []
            for step, values in self.versions(key):
                known = self.steps[step - 1].known.get((key, name)) if step else None
                if not saves or saves[-1].text != values[name] or known:
                    saves.append(Save(step, values[name], known))
            self._lineages[key, name] = Lineage(saves, self.now.words(key))
        return self._lineages[key, name]

    def end_of_additions(self, step: int) -> int:
        """The last of a row of steps that only add provisions, or this step if it does more."""
        return self._ends_of_additions.get(step, step)

    def trace(self, step: int) -> Trace:
        """From that state to the last."""
        return partial(self._traced, step)

    @cached_property
    def displaced(self) -> set[str]:
        """The provisions that were added, removed, moved or renumbered at some step."""
        found = set()
        for key, steps in self.changed.items():
            if any(moves(self.values(key, step - 1), self.values(key, step)) for step in steps):
                found.add(key)
        return found

    @cached_property
    def numbered(self) -> dict[str, set[str]]:
        """Those of them that have had a number at some step."""
        found = defaultdict(set)
        for key in self.displaced:
            for _step, values in self.versions(key):
                found[values["number"]].add(key)
        return found

    @cached_property
    def rearranged(self) -> dict[str, bool]:
        """The provisions whose lines were rearranged, and whether any that can be cited were."""
        found: dict[str, bool] = {}
        for key in self.changed.keys() & self.now.provisions.keys():
            for code in languages():
                lineage = self.lineage(key, f"body_{code}")
                if steps := lineage.rearranging_steps():
                    found[key] = found.get(key, False) or any(map(lineage.has_moved, steps))
        return found

    @cached_property
    def _ends_of_additions(self) -> dict[int, int]:
        ends: dict[int, int] = {}
        for step in range(len(self.steps), 0, -1):
            if not any(self.values(key, step - 1) for key in self.steps[step - 1].provisions):
                ends[step] = ends.get(step + 1, step)
        return ends

    def _traced(self, step: int, cited: Cited) -> Cited | None:
        if cited.key not in self.now.provisions:
            return None
        if cited.line is None:
            return cited
        line = self.lineage(cited.key, cited.field).to_now(step).get(cited.line)
        then, now = self.state(step).tree(cited.key, cited.field), self.now.tree(cited.key, cited.field)
        field = self.now.body_field(cited.key, cited.language)
        if field != cited.field and cited.line in then.nodes:  # a translation has come or gone
            address = now.nodes[line].address if line in now.nodes else then.nodes[cited.line].address
            alike = [
                node for node in self.now.tree(cited.key, field).nodes.values() if node.address == address
            ]
            return cited._replace(field=field, line=alike[0].line) if alike else None
        if line is None or (cited.line in then.nodes and line not in now.nodes):
            return None
        return cited._replace(line=line)

    def _outline(self, step: int) -> Outline:
        """With today's words for the levels, since the references are read with those."""
        if step not in self._outlines:
            first, now = self.first.outline, self.now.outline
            if not step and (first.titles, first.names) == (now.titles, now.names):
                self._outlines[step] = first
            else:
                changed = {key: self.values(key, step) for key in self.changed}
                self._outlines[step] = now.with_places(_places(first, changed))
        return self._outlines[step]


def after(state: RuleText, changed: Mapping[str, Values | None]) -> RuleText:
    provisions = {key: values for key, values in {**state.provisions, **changed}.items() if values}
    if any(moves(state.provisions.get(key), values) for key, values in changed.items()):
        return RuleText(state.outline.with_places(_places(state.outline, changed)), provisions)
    return RuleText(state.outline, provisions)


def _places(outline: Outline, changed: Mapping[str, Values | None]) -> dict[str, Place]:
    places = {key: place for key, place in outline.places.items() if key not in changed}
    return places | {key: Place.of(values) for key, values in changed.items() if values}
