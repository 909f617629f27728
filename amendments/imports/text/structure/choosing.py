"""Which candidates are provisions, and which are items of lists, or text."""

from bisect import bisect
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from itertools import pairwise

from amendments.imports.text.lines import Line
from amendments.imports.text.structure.candidates import ELISION, Candidate
from amendments.imports.text.structure.numbers import Family, extends, follows, hundreds_of, opens
from amendments.imports.text.structure.sequences import Sequencer, look_of

CONVINCING = 4  # the weight of a candidate that would pass for a provision by itself
_BY_SECTION = Family("", "1", styled=-1)


def mostly(candidates: Iterable[Candidate], test: Callable[[Candidate], object], share: float = 0.7) -> bool:
    results = [bool(test(each)) for each in candidates]
    return bool(results) and sum(results) >= share * len(results)


def chosen_among(candidates: list[Candidate], lines: list[Line]) -> list[Candidate]:
    """The provisions, in the order of the file."""
    _part_by_section(candidates)
    _part_by_style(candidates)
    families: dict[Family, list[Candidate]] = defaultdict(list)
    for each in _without_paragraph_numbers(candidates):
        families[each.family].append(each)
    is_excerpt = any(ELISION.fullmatch(line.words) for line in lines)
    numbered = {each.index for each in candidates}
    unnumbered = [index for index, line in enumerate(lines) if line.styled and index not in numbered]
    # Each family depends on those above it, which at first are known only by their looks.
    chains = {
        family: [each for each in members if each.weight >= 2.5] for family, members in families.items()
    }
    for family in sorted(families, key=_rank):
        dividers = _dividers(family, chains)
        if mostly(families[family], lambda each: each.title or not each.is_bare, 0.5):
            dividers += [index for index in unnumbered if _is_above(lines[index], families[family][0].line)]
        chain = Sequencer(families[family], sorted(dividers), is_excerpt=is_excerpt).best()
        chains[family] = _without_last_items(chain, families[family])
        if not _counts_provisions(family, chains[family]):
            chains[family] = []
    chosen = _Walk(chains).provisions()
    return _with_strays(chosen, candidates, lines)


def _is_above(heading: Line, line: Line) -> bool:
    return not line.styled or heading.styled < line.styled


def _rank(family: Family) -> int:
    if family.is_annex:
        return 0
    if family.is_division:
        return 1
    return 3 if family == Family("", "1") else 2


def _dividers(family: Family, chains: dict[Family, list[Candidate]]) -> list[int]:
    found: list[int] = []
    for other, chain in chains.items():
        if other != family and _rank(other) <= _rank(family) and (other.is_known or not other.word):
            found += [each.index for each in chain]
    return found


def _part_by_section(candidates: list[Candidate]) -> None:
    """The rules 6201 and 6202 under the heading 6.2 are a count of their own."""
    section = None
    for each in candidates:
        if each.family != Family("", "1"):
            continue
        if len(each.path) == 2 and each.is_titled:
            section = each
        elif section and each.is_bare and each.path[0][0] // 100 == hundreds_of(section.path) > 10:
            is_amount = each.rest[:1].islower() or each.mid_sentence
            if not is_amount and each.path[0][0] % 100 < 30:
                each.family = _BY_SECTION
                each.weight += 1.5


def _part_by_style(candidates: list[Candidate]) -> None:
    """Where two heading styles each count 1, 2, 3, they are two families. One of them owns 1.1."""
    figures = [each for each in candidates if each.family == Family("", "1")]
    styled = [each for each in figures if each.is_bare and each.line.styled]
    counting = {each.line.styled for each in styled if opens(each.path)}
    if len(counting) < 2:
        return
    claims = Counter(each.line.styled for each in styled)
    for each, following in pairwise(figures):
        if each.is_bare and each.line.styled and extends(following.path, each.path):
            claims[each.line.styled] += len(figures)
    owner = claims.most_common(1)[0][0]
    for each in styled:
        if each.line.styled != owner and each.line.styled in counting:
            each.family = each.family._replace(styled=each.line.styled)


def _without_paragraph_numbers(candidates: list[Candidate]) -> list[Candidate]:
    """Where 2.1 stands under Article 2, a plain 2. is an item."""
    above, dotted, matching, under_figures = None, 0, 0, 0
    figure = None
    for each in candidates:
        if each.family.word and each.family.is_known and each.weight >= CONVINCING:
            above = each
        elif each.family == Family("", "1") and each.is_bare:
            figure = each if each.title else figure
        elif each.family == Family("", "1"):
            dotted += 1
            matching += bool(above and extends(each.path, above.path))
            under_figures += bool(figure and extends(each.path, figure.path))
    if matching <= max(0.7 * dotted, under_figures):
        return candidates
    return [each for each in candidates if not (each.is_bare and each.family == Family("", "1"))]


def _without_last_items(chain: list[Candidate], members: list[Candidate]) -> list[Candidate]:
    """A list 1. 2. 3. in rule 2 reaches the number of the next rule, but is still a list."""
    taken = set(chain)
    after = dict(pairwise(chain))
    kept: list[Candidate] = []
    sibling: Candidate | None = None
    item: Candidate | None = None
    for each in members:
        goes_on = False
        if item and each.is_bare:
            goes_on = follows(each.path, item.path) and look_of(each) == look_of(item)
        has_children = each in after and extends(after[each].path, each.path)
        is_unlike = sibling is None or look_of(sibling) != look_of(each)
        if each in taken and not (goes_on and is_unlike and kept and not has_children):
            kept.append(each)
            sibling, item = each if each.is_bare else sibling, None
        elif each.is_bare and (goes_on or opens(each.path)):
            item = each
    return kept


def _counts_provisions(family: Family, chain: list[Candidate]) -> bool:
    if (
        family.is_known
        or family.notation == "1"
        or mostly(chain, lambda each: each.line.styled and each.title)
    ):
        return True
    steps = sum(follows(each.path, before.reaches) for before, each in pairwise(chain))
    if family.word:  # such as "Principle 4": only its count shows that this document calls its rules so
        return steps >= 2 and mostly(chain, lambda each: each.title or each.number.closer or each.path[1:])
    if family.notation == "first" or any(not each.is_bare for each in chain):
        return steps >= 1 or mostly(chain, lambda each: each.is_titled)
    # By itself, "III." is a numeral where "I." or "A." may be an initial.
    is_counted = steps >= 1 or (family.notation == "I" and any(len(each.number.text) > 1 for each in chain))
    return is_counted and mostly(chain, lambda each: each.title)


class _Walk:
    """Goes through all families in the order of the file, and judges each count where it begins."""

    def __init__(self, chains: dict[Family, list[Candidate]]) -> None:
        self.all = sorted((each for chain in chains.values() for each in chain), key=lambda each: each.index)
        self.counts: dict[Candidate, list[Candidate]] = {}  # by their first
        for chain in chains.values():
            count: list[Candidate] = []
            for each in chain:
                if not count or each.path <= count[-1].path:
                    count = self.counts[each] = []
                count.append(each)
        self.counts = dict(sorted(self.counts.items(), key=lambda pair: pair[0].index))
        self.beginnings = Counter(first.family for first in self.counts)
        self.rules = [each.index for each in self.all if each.family.is_rule]
        self.dotted = [each.index for each in self.all if not (each.family.word or each.is_bare)]
        self.kept: list[Candidate] = []
        self.annex: Candidate | None = None
        self.latest: dict[Family, Candidate] = {}  # outside annexes

    def provisions(self) -> list[Candidate]:
        accepted: dict[Family, bool] = {}
        before: dict[Family, Candidate] = {}
        annexes: set[str] = set()
        # "Schedule 5" above everything else is the document's own title.
        first = next((each.index for each in self.all if not each.family.is_annex and each.weight >= 2), -1)
        for each in self.all:
            if self.kept and each.index < self.kept[-1].index + self.kept[-1].size:
                continue
            if each.family.is_annex:
                if each.number.text not in annexes and (each.index > first or self._holds_all(each)):
                    annexes.add(each.number.text)
                    self.annex = each
                    self.kept.append(each)
                continue
            if self.annex and self._resumes(each, None if each in self.counts else before[each.family]):
                self.annex, accepted[each.family] = None, True
            elif each in self.counts:
                accepted[each.family] = self._is_accepted(self.counts[each])
            before[each.family] = each
            if accepted.get(each.family) and not (self.annex and self._is_astray(each)):
                self.kept.append(each)
                each.in_annex = bool(self.annex)
                if not self.annex:
                    self.latest[each.family] = each
        return self.kept

    def _holds_all(self, annex: Candidate) -> bool:
        """Whether the file is a set of annexes, and not a document that is another's annex."""
        others = [each for each in self.all if each.family == annex.family and each is not annex]
        return bool(others) and all(each.family.is_annex or each.is_bare for each in self.all)

    def _resumes(self, candidate: Candidate, before: Candidate | None) -> bool:
        """Whether the document's own count goes on after an annex."""
        last = self.latest.get(candidate.family)
        if last is None or candidate.path <= last.path:
            return False
        if before is not last and before and follows(candidate.path, before.path):
            return False
        if candidate.is_bare:
            return candidate.is_titled and candidate.path[0][0] <= last.path[0][0] + 2
        return follows(candidate.path, last.path) or candidate.is_titled

    def _is_astray(self, candidate: Candidate) -> bool:
        """In an annex, only what is styled as a heading or numbered after it is a provision of its own."""
        assert self.annex
        if (
            candidate.number.text.startswith(f"{self.annex.number.text}.")
            and candidate.family.notation != "1"
        ):
            return False
        return not candidate.line.styled

    def _is_accepted(self, count: list[Candidate]) -> bool:
        first, family = count[0], count[0].family
        above = next((each for each in reversed(self.kept) if each.family != family), None)
        if family == _BY_SECTION:
            return len(count) > 1
        if family.is_known or self.annex or mostly(count, lambda each: each.line.styled, 0.5):
            return True
        if family.notation == "first" or (above and not first.is_bare and extends(first.path, above.path)):
            return True
        is_titled = mostly(count, lambda each: each.title or each.is_unused)
        is_dotted = mostly(count, lambda each: not each.family.word and not each.is_bare, 0.3)
        holds_rules = bisect(self.rules, first.index) < bisect(self.rules, count[-1].index)
        if above is None or above.family.is_division or (above.is_bare and above.family.notation != "1"):
            # Before the first article stand recitals, and before the first 1.1 the parties.
            comes_before = bool(self.rules) or (family.notation != "1" and bool(self.dotted))
            if above is None and len(self.counts) > 1:
                later = [each for each in self.counts if each.index > count[-1].index]
                comes_before |= (
                    bool(later) and not later[0].family.is_annex and later[0].weight > first.weight
                )
            return is_titled or is_dotted or holds_rules or not comes_before
        if family.notation != "1":
            holds_dotted = bisect(self.dotted, first.index) < bisect(self.dotted, count[-1].index)
            return (holds_rules or holds_dotted) and is_titled
        if holds_rules:
            return self.beginnings[family] == 1 and len(count) > 2
        is_first_in_it = above.is_titled and first.index == above.index + above.size
        if not above.family.is_rule:
            return is_titled or is_dotted
        return is_first_in_it and above.family.word != "§" and (is_titled or not first.is_bare)


def _with_strays(chosen: list[Candidate], candidates: list[Candidate], lines: list[Line]) -> list[Candidate]:
    """Adds what is out of order, or has its neighbour's number, but is a heading by every other sign."""
    taken = set(chosen)
    numbers = {(each.family, each.path) for each in chosen}
    families = {each.family for each in chosen}
    found: list[Candidate] = []
    for each in candidates:
        if each in taken:
            found.append(each)
        elif found and each.family in families and _is_stray(each, found[-1], lines):
            is_twin = each.path == found[-1].path and each.heading.lower() != found[-1].heading.lower()
            if (each.family, each.path) not in numbers or (is_twin and not each.family.is_annex):
                numbers.add((each.family, each.path))
                found.append(each)
    return found


def _is_stray(candidate: Candidate, before: Candidate, lines: list[Line]) -> bool:
    if not candidate.is_titled or candidate.mid_sentence or candidate.index < before.index + before.size:
        return False
    if lines[candidate.index - 1].words.endswith(":]") or lines[candidate.index - 1].words.startswith("["):
        return False  # an alternative wording, which a drafting note announces
    if candidate.line.styled:
        return True
    if before.family.is_annex or look_of(candidate)[:3] != look_of(before)[:3]:
        return False
    if candidate.is_bare:
        return not candidate.number.closer and follows(candidate.path, before.path)
    return candidate.family == before.family and before.is_titled and not candidate.heading.endswith(".")
