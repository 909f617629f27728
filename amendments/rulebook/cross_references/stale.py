"""The references that no longer mean what they were written for, after any course of steps."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from amendments.redline.visible import visible
from amendments.rulebook.cross_references.course import Course
from amendments.rulebook.cross_references.grammar.words import Vocabulary
from amendments.rulebook.cross_references.judging import Verdict, judge, places
from amendments.rulebook.cross_references.meaning import (
    Citation,
    Cited,
    RuleText,
    Seat,
    citations_in,
    text_fields,
)
from amendments.rulebook.cross_references.origins import Form, origins
from amendments.rulebook.cross_references.rewording import Edit, with_edits
from products.attributes import Values
from products.versions import per_version

_RANGE, _TABLE = "a range", "a table"  # which may cite a provision without giving its number


@dataclass(frozen=True)
class Stale:
    citation: Citation
    verdict: Verdict
    was: Citation  # the same, in the state for which it was written
    then: RuleText  # that state

    @property
    def key(self) -> str:
        return self.citation.seat.key

    @property
    def new_words(self) -> str:
        """Empty if it cannot be rewritten."""
        start, end = self.citation.span
        shifted = [
            each._replace(start=each.start - start, end=each.end - start) for each in self.verdict.edits
        ]
        return with_edits(self.citation.shown[start:end], shifted) if shifted else ""


def stale_references(course: Course, keys: Collection[str] | None = None) -> list[Stale]:
    """In all provisions, or in these."""
    found = []
    for key in sorted(_concerned(course, keys)):
        for name, _language in text_fields():
            for forms in origins(course, key, name):
                if stale := _review(course, forms):
                    found.append(stale)
    return found


def rewritten(provisions: RuleText, stale: Iterable[Stale]) -> dict[str, Values]:
    """The provisions in which any of these references can be mended, with that done."""
    edits: dict[Seat, list[Edit]] = defaultdict(list)
    for each in stale:
        edits[each.citation.seat] += each.verdict.edits
    texts: dict[tuple[str, str], list[str]] = {}
    for seat, in_line in edits.items():
        if in_line:
            lines = texts.setdefault(seat[:2], provisions.provisions[seat.key][seat.field].split("\n"))
            lines[seat.line] = visible(lines[seat.line], signs=not seat.is_heading).rewritten(in_line)
    found: dict[str, Values] = {}
    for (key, name), lines in texts.items():
        found.setdefault(key, dict(provisions.provisions[key]))[name] = "\n".join(lines)
    return found


@per_version
def mentions(provision: Values, words: Vocabulary) -> frozenset[str]:
    """The numbers that it cites, by which most provisions are passed over quickly."""
    found: set[str] = set()
    for name, _language in text_fields():
        for citation in citations_in("", name, provision[name], words):
            for reference in citation.phrase:
                for _word, number, _span in reference.named:
                    division, _dot, rest = number.partition(".")
                    found.update([number, division, rest] if rest and division.isalpha() else [number])
                found.update([_RANGE] * bool(reference.until), [_TABLE] * bool(reference.table))
    return frozenset(found)


def may_cite(numbers: Iterable[str]) -> set[str]:
    """What `mentions` has if a provision cites one with such a number."""
    return {*numbers, _RANGE, _TABLE}


def _concerned(course: Course, keys: Collection[str] | None) -> set[str]:
    now, last = course.now, [len(course.steps)]
    # What came with the last step, as in a first load, was written for the text as it is.
    new = {
        key for key, steps in course.changed.items() if steps == last and key not in course.first.provisions
    }
    wanted = (now.provisions.keys() if keys is None else now.provisions.keys() & keys) - new
    if not wanted:
        return set()
    moved = set(course.displaced)
    for key in course.displaced & now.provisions.keys():
        moved.update(now.outline.below(key))
    moved.update(key for key, is_cited_otherwise in course.rearranged.items() if is_cited_otherwise)
    found = wanted & (moved | course.rearranged.keys())
    if moved:
        numbers = may_cite(values["number"] for key in moved for _step, values in course.versions(key))
        for key in wanted - found:
            if not numbers.isdisjoint(mentions(now.provisions[key], now.words(key))):
                found.add(key)
    return found


def _review(course: Course, forms: list[Form]) -> Stale | None:
    latest, citation = forms[0], forms[0].trail[0][1]
    is_mended = len(forms) > 1 and _mends(course, latest, forms[1])
    if not is_mended and _is_as_in_force(course, latest):
        forms = [Form([*latest.trail, (0, latest.citation)])]
    step = _first_to_make_sense(course, forms[0])
    was, then = forms[0].at(step), course.state(step)
    verdict = Verdict() if then is course.now else judge(was, then, citation, course.now, course.trace(step))
    stale = None if verdict.is_same else Stale(citation, verdict, was, then)
    if is_mended:
        return stale
    is_half_done = bool(stale and step and _is_half_done(course, then, verdict))
    written_for = places(was, then, course.trace(step)) if len(forms) > 1 else set()
    for successor, form in pairwise(forms):
        if _mends(course, successor, form):
            break
        meant = _meant(course, form)
        if stale and meant and meant == places(citation, course.now):  # mended ahead of the renumbering?
            return None if is_half_done else _unsure(stale)
        is_short = not stale and not meant <= written_for and _was_stale(course, successor, form)
        if is_short and _is_mended_in_part(form.citation, citation, meant, written_for):
            return _left_over(course, form, citation, written_for)
    return _unsure(stale) if stale and is_half_done else stale


def _is_as_in_force(course: Course, form: Form) -> bool:
    """Whether it came back with the whole text that is in force, as when a change is dropped."""
    lineage = course.lineage(*form.citation.seat[:2])
    first, save = lineage.saves[0], lineage.saves[lineage.index(form.step)]
    return first.step == 0 < save.step and save.text == first.text


def _unsure(stale: Stale) -> Stale:
    return replace(stale, verdict=Verdict(stale.verdict.astray, why=stale.verdict.why or "unsure"))


def _meant(course: Course, form: Form) -> set[tuple[str, int | None]]:
    return places(form.citation, course.state(form.step), course.trace(form.step))


def _was_stale(course: Course, successor: Form, form: Form) -> bool:
    """When other words took its place."""
    left_standing = form.citation._replace(seat=successor.citation.seat)
    state, trace = course.state(successor.step), course.trace(successor.step)
    return _meant(course, form) != places(left_standing, state, trace)


def _mends(course: Course, successor: Form, form: Form) -> bool:
    meant = _meant(course, form)
    return bool(meant) and meant <= _meant(course, successor) and _was_stale(course, successor, form)


def _is_mended_in_part(
    old: Citation, new: Citation, meant: set[tuple[str, int | None]], means: set[tuple[str, int | None]]
) -> bool:
    """Whether a stale reference kept some of its numbers. If it kept none, it was meant to cite another."""

    def names(citation: Citation) -> tuple[set[str], set[str]]:
        numbers = {each.named[-1].number for each in citation.phrase if each.named}
        paths = [path for each in citation.phrase for stretch in each.stretches for path in stretch.ends]
        return numbers, {path[-1].text for path in paths} | {path[0].text for path in paths}

    (old_numbers, old_labels), (new_numbers, new_labels) = names(old), names(new)
    has_lost_a_provision = not {key for key, _line in meant} <= {key for key, _line in means}
    return bool(old_labels & new_labels or (old_numbers & new_numbers and has_lost_a_provision))


def _left_over(course: Course, form: Form, citation: Citation, means: set[tuple[str, int | None]]) -> Stale:
    then, trace = course.state(form.step), course.trace(form.step)
    pairs = [(each, trace(each)) for each in _cited(then, form.citation)]
    astray = tuple((old, new) for old, new in pairs if new and new.place not in means)
    return Stale(citation, Verdict(astray, why="unsure"), form.citation, then)


def _cited(state: RuleText, citation: Citation) -> Iterator[Cited]:
    for reference in citation.phrase:
        yield from state.meaning(reference, citation.seat).cited


def _first_to_make_sense(course: Course, form: Form) -> int:
    """A reference may be written ahead of what it cites, or while two paragraphs have one number."""

    def is_complete(step: int) -> bool:
        citation, state = form.at(step), course.state(step)
        return all(state.meaning(each, citation.seat).is_complete for each in citation.phrase)

    phrase = form.citation.phrase
    # Provisions that are added one after another cite each other. A range must not gain by that.
    is_fixed = any(each.until for each in phrase) and is_complete(form.step)
    first = form.step if is_fixed else course.end_of_additions(form.step)
    if first == len(course.steps) or phrase[0].foreign or is_complete(first):
        return first
    begun = places(form.at(first), course.state(first), course.trace(first))
    for step in sorted(_steps_that_may_complete(course, form.citation, {key for key, _line in begun})):
        if step > first and form.citation.seat.key in course.state(step).provisions and is_complete(step):
            found: set[tuple[str, int | None]] = set()
            for each in filter(None, map(course.trace(step), _cited(course.state(step), form.at(step)))):
                found.add((each.key, None))
                if node := course.now.node(each):
                    found.update((each.key, up.line) for up in node.path)
            return step if begun <= found else first
    return first


def _steps_that_may_complete(course: Course, citation: Citation, found: set[str]) -> set[int]:
    numbers = {name.text for each in citation.phrase for name in each.names()}
    keys = found.union(*(course.numbered.get(number, ()) for number in numbers))
    if citation.phrase[0].table:
        keys |= course.rearranged.keys()
    return {step for key in keys for step in course.changed.get(key, ())}


def _is_half_done(course: Course, then: RuleText, verdict: Verdict) -> bool:
    """Whether what it cites was out of sequence when it was written, and so was being renumbered."""
    for old, new in verdict.astray:
        if old.line is None:
            place = then.outline.places[old.key]
            numbers = [then.outline.places[key][2:] for key in then.outline.children(*place[:2])]
            if len(set(numbers)) < len(numbers):
                return True
        elif new and _faults(then, old) > _faults(course.now, new):
            return True
    return False


def _faults(state: RuleText, cited: Cited) -> int:
    return len(list(state.tree(cited.key, cited.field).faults()))
