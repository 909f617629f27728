"""The best sequence among the candidates of one family."""

from bisect import bisect
from collections import Counter, defaultdict
from collections.abc import Hashable
from dataclasses import dataclass

from amendments.imports.text.structure.candidates import Candidate
from amendments.imports.text.structure.numbers import Path, follows, opens

_NEVER = float("-inf")
_IN_STEP = 1.5  # for a number that follows the one before
_SAME = 1e-6  # scores that differ only by rounding
_RECENT = 6  # candidates that are always tried as the one before
# What it costs to differ from the others of one's tier, for each of `look_of`.
_UNLIKE = (2.0, 1.5, 1.5, 0.7, 1.0)


@dataclass
class _Link:
    candidate: Candidate
    score: float
    before: "_Link | None"


def look_of(candidate: Candidate) -> tuple[Hashable, ...]:
    line = candidate.line
    is_bold = line.text.startswith("**")
    # "3. Pay." may as well be a short sentence.
    is_headed = candidate.runs_in or (
        candidate.is_titled and (is_bold or not candidate.heading.endswith("."))
    )
    return bool(line.styled), is_bold, round(line.size), candidate.number.closer, is_headed


class Sequencer:
    """`dividers` are the lines after which a count may begin again. An excerpt may skip any numbers."""

    def __init__(self, candidates: list[Candidate], dividers: list[int], *, is_excerpt: bool) -> None:
        self.candidates, self.dividers, self.is_excerpt = candidates, dividers, is_excerpt

    def best(self) -> list[Candidate]:
        """A first sequence shows what this document's provisions look like. The second knows that."""
        weights = {each: each.weight for each in self.candidates}
        first = self._longest(weights)
        if len(first) == len(self.candidates) and not any(each.is_bare for each in first):
            return first
        usual = _usual_looks(first)
        for each in self.candidates:
            for own, common, cost in zip(look_of(each), usual[len(each.path)], _UNLIKE, strict=False):
                if common is not None and own != common and not each.is_unused:
                    weights[each] -= cost
        return self._longest(weights)

    def _longest(self, weights: dict[Candidate, float]) -> list[Candidate]:
        """Only a few earlier candidates can be the best to come after, so the time is linear."""
        links: list[_Link] = []
        leaders: list[_Link] = []  # each was the best when it was made
        expecting: dict[Path, _Link] = {}  # the best after which a number would be the next
        for candidate in self.candidates:
            earlier = [*leaders[-_RECENT:], *links[-_RECENT:]]
            for depth in range(1, len(candidate.path) + 1):
                if expected := expecting.get(candidate.path[:depth]):
                    earlier.append(expected)
            link = _Link(candidate, self._first(candidate), None)
            for before in earlier:
                if before.score + _IN_STEP < link.score:
                    continue
                score = before.score + self._step(before.candidate, candidate)
                if score > link.score + _SAME or (
                    score > link.score - _SAME and _is_preferred(before, link.before)
                ):
                    link.score, link.before = score, before
            link.score += weights[candidate]
            links.append(link)
            if not leaders or _is_better(link, leaders[-1]):
                leaders.append(link)
            for path in _next_paths(candidate.reaches):
                if path not in expecting or _is_better(link, expecting[path]):
                    expecting[path] = link
        chain = []
        last = leaders[-1] if leaders and leaders[-1].score > 0 else None
        while last:
            chain.append(last.candidate)
            last = last.before
        return chain[::-1]

    def _first(self, candidate: Candidate) -> float:
        return 1 if opens(candidate.path) else -1

    def _step(self, before: Candidate, candidate: Candidate) -> float:
        old, new = before.reaches, candidate.path
        if candidate.index < before.index + before.size:
            return _NEVER
        if follows(new, old):
            return _IN_STEP
        is_divided = bisect(self.dividers, before.index) < bisect(self.dividers, candidate.index)
        if is_divided and (new != old or not candidate.heading or candidate.heading != before.heading):
            if opens(new):
                return 1
            if self.is_excerpt or not candidate.is_bare:
                return -1.5
        if new > old:
            return -self._gap(before, candidate)
        # Only a long run makes up for a count that begins again without a reason.
        return _NEVER if candidate.is_bare and not candidate.line.styled else -20

    def _gap(self, before: Candidate, candidate: Candidate) -> float:
        distance = candidate.path[0][0] - before.reaches[0][0]
        if self.is_excerpt and not (candidate.is_bare and distance > 20):
            return 0.5
        is_alike = look_of(before) == look_of(candidate) and before.tier == candidate.tier
        if distance <= 2 or (is_alike and len(before.number.text) == len(candidate.number.text)):
            return 1.2
        return 3.2


def _is_better(link: _Link, other: _Link) -> bool:
    return link.score > other.score + _SAME or (
        link.score > other.score - _SAME and _is_preferred(link, other)
    )


def _is_preferred(link: _Link, other: _Link | None) -> bool:
    """Of two as good. A list's item comes before the rule with its number, an alternative wording after."""
    if other is None:
        return True
    is_later = link.candidate.index > other.candidate.index
    return is_later == (link.candidate.is_bare or link.candidate.path != other.candidate.path)


def _next_paths(path: Path) -> list[Path]:
    found = [(*path, (1, ""))]
    for depth, (value, suffix) in enumerate(path):
        letter = chr(ord(suffix[0]) + 1) if suffix else "a"
        found += [(*path[:depth], (value + 1, "")), (*path[:depth], (value, letter))]
    return found


def _usual_looks(chain: list[Candidate]) -> dict[int, list[Hashable]]:
    """By depth, each feature that nearly all share, or else None."""
    looks = defaultdict(list)
    for each in chain:
        looks[len(each.path)].append(look_of(each))
    usual: dict[int, list[Hashable]] = defaultdict(list)
    for depth, alike in looks.items():
        for feature in zip(*alike, strict=True):
            value, count = Counter(feature).most_common(1)[0]
            usual[depth].append(value if count >= max(3, 0.75 * len(alike)) else None)
    return usual
