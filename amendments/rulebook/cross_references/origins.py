"""When each reference of a text was written, and what stood in its place before."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from rapidfuzz import fuzz

from amendments.rulebook.cross_references.course import Course
from amendments.rulebook.cross_references.lineage import common_ends
from amendments.rulebook.cross_references.meaning import Citation, citations_in
from amendments.rulebook.cross_references.pairing import Pairs

_CONTEXT = 15  # characters beside a reference by which it is known in another place
_SAME_SENTENCE = 60  # per cent of a line that must remain for its references to count as the old ones


@dataclass
class Form:
    """A reference for as long as it kept its words."""

    trail: list[tuple[int, Citation]] = field(default_factory=list)  # at each save, the latest first

    @property
    def step(self) -> int:
        return self.trail[-1][0]

    @property
    def citation(self) -> Citation:
        return self.trail[-1][1]

    def at(self, step: int) -> Citation:
        return next(citation for saved, citation in self.trail if saved <= step)


def origins(course: Course, key: str, name: str) -> list[list[Form]]:
    """For each reference in the text as it is now, its forms, the latest first.

    Two forms have the same words where it cannot be told whether they were kept or written again.
    """
    lineage, words = course.lineage(key, name), course.now.words(key)
    later = list(citations_in(key, name, lineage.saves[-1].text, words))
    found = [[Form([(lineage.saves[-1].step, citation)])] for citation in later]
    following = dict(enumerate(found))  # by its place in `later`
    missing: list[list[Form]] = []  # not in the save after, but perhaps only cut out for a while
    for index in reversed(range(len(lineage.saves) - 1) if found else ()):
        step, text, _known = lineage.saves[index]
        earlier = list(citations_in(key, name, text, words))
        partners = _partners(earlier, later, lineage.pairs(index))
        taken = {old for old, _is_sure in partners.values()}
        free = [old for old in range(len(earlier)) if old not in taken]
        continued, lost = {}, []
        for new, forms in following.items():
            if new in partners:
                old, is_sure = partners[new]
                continued[old] = _extended(forms, step, earlier[old], is_sure)
            else:
                lost.append(forms)
        just_lost, waiting, missing = len(lost), lost + missing, []
        for place, forms in enumerate(waiting):
            citation = forms[-1].citation
            alike = [old for old in free if reading(earlier[old]) == reading(citation)]
            known = [old for old in alike if _has_same_context(earlier[old], citation)]
            if candidates := known or (alike if place < just_lost else []):
                free.remove(candidates[0])
                continued[candidates[0]] = _extended(forms, step, earlier[candidates[0]], bool(known))
            else:
                missing.append(forms)
        later, following = earlier, continued
    return found


def _extended(forms: list[Form], step: int, citation: Citation, is_sure: bool) -> list[Form]:
    if not is_sure or reading(citation) != reading(forms[-1].citation):
        forms.append(Form())
    forms[-1].trail.append((step, citation))
    return forms


def reading(citation: Citation) -> Hashable:
    """Its words, and what the words around it make of them."""
    return citation.words, *(
        (each.foreign, each.doubtful, each.own, each.document, bool(each.table), len(each.named))
        for each in citation.phrase
    )


def _has_same_context(old: Citation, new: Citation) -> bool:
    def beside(citation: Citation) -> tuple[str, str]:
        start, end = citation.span
        return citation.shown[max(0, start - _CONTEXT) : start], citation.shown[end : end + _CONTEXT]

    (before, behind), (now_before, now_behind) = beside(old), beside(new)
    if (before, behind) == (now_before, now_behind):
        return True
    return (before == now_before and len(before) == _CONTEXT) or (
        behind == now_behind and len(behind) == _CONTEXT
    )


def _partners(old: list[Citation], new: list[Citation], pairs: Pairs | None) -> dict[int, tuple[int, bool]]:
    """For a new reference, the old one in its place, and whether that is sure."""
    lines: dict[int | None, tuple[dict[int, Citation], dict[int, Citation]]] = defaultdict(lambda: ({}, {}))
    for index, citation in enumerate(old):
        lines[citation.seat.line if pairs is None else pairs.get(citation.seat.line)][0][index] = citation
    for index, citation in enumerate(new):
        lines[citation.seat.line][1][index] = citation
    found: dict[int, tuple[int, bool]] = {}
    for was, now in lines.values():
        if was and now:
            found |= {later: (earlier, is_sure) for earlier, later, is_sure in _in_one_line(was, now)}
    return found


def _in_one_line(old: dict[int, Citation], new: dict[int, Citation]) -> Iterator[tuple[int, int, bool]]:
    was, now = list(old), list(new)
    before, after = old[was[0]].shown, new[now[0]].shown
    start, end = common_ends(before, after)
    # Those that the edit has not touched.
    while was and now and old[was[0]].span == new[now[0]].span and new[now[0]].span[1] <= start:
        yield was.pop(0), now.pop(0), True
    while was and now and len(before) - old[was[-1]].span[0] == len(after) - new[now[-1]].span[0] <= end:
        yield was.pop(), now.pop(), True
    if not (was and now):
        return
    old_words, new_words = [old[each].words for each in was], [new[each].words for each in now]
    is_alike = len(before) > 5_000 or fuzz.ratio(before, after) >= _SAME_SENTENCE
    is_only_mended = _between([old[each] for each in was]) == _between([new[each] for each in now])
    fewer, more = sorted((Counter(old_words), Counter(new_words)), key=Counter.total)
    if is_only_mended or old_words == new_words:
        for earlier, later in zip(was, now, strict=True):
            yield earlier, later, is_alike or _has_same_context(old[earlier], new[later])
        return
    # Where some were changed and others added, the same words may be another reference that was mended.
    is_sure = is_alike and fewer <= more and max(more.values()) == 1
    unpaired = defaultdict(list)
    for earlier in was:
        unpaired[old[earlier].words].append(earlier)
    for later in now:
        if unpaired[new[later].words]:
            yield unpaired[new[later].words].pop(0), later, is_sure


def _between(citations: list[Citation]) -> list[str]:
    line = citations[0].shown
    return [line[one.span[1] : other.span[0]] for one, other in pairwise(citations)]
