"""Which provision stands under which: sections may hold articles, or articles sections."""

from collections import Counter
from itertools import pairwise

from amendments.imports.text.structure.candidates import Candidate
from amendments.imports.text.structure.numbers import Family, extends, opens


def parents_of(chosen: list[Candidate]) -> list[int | None]:
    """For each, the index of the one that it stands under."""
    votes = _votes(chosen)
    parents: list[int | None] = []
    above: list[int] = []
    for index, each in enumerate(chosen):
        line = [chosen[at] for at in above]
        del above[_depth(each, line, votes) :]
        parents.append(above[-1] if above else None)
        above.append(index)
    return parents


def _depth(candidate: Candidate, above: list[Candidate], votes: Counter[tuple[Family, Family]]) -> int:
    """How many of those that are open stay so."""
    if candidate.family.is_annex:
        return 0
    if above and above[0].family.is_annex and not candidate.in_annex:
        return 0
    kin = [depth for depth, each in enumerate(above) if each.family == candidate.family]
    for depth in reversed(range(len(above))):
        if _continues(candidate, above[depth]) and (not kin or depth >= kin[0] - 1):
            # Section 2.1 goes on from Article 2, but may stand in a division of that article.
            last = above[-1]
            is_lettered = last.family.word == "section" and last.number.text.isalpha()
            is_open = (last.family.is_division or is_lettered) and _holds(last, candidate, votes)
            return len(above) if is_open and not kin else depth + 1
    depth = kin[0] if kin else len(above)
    while depth and not kin and not _holds(above[depth - 1], candidate, votes):
        depth -= 1
    return depth


def _continues(candidate: Candidate, outer: Candidate) -> bool:
    return extends(candidate.path, outer.path) and (
        candidate.family == outer.family
        or bool(outer.family.word)
        or candidate.number.text.startswith(f"{outer.number.text}.")
    )


def _holds(outer: Candidate, inner: Candidate, votes: Counter[tuple[Family, Family]]) -> bool:
    if outer.family.is_annex:
        return True
    if outer.line.styled and inner.line.styled and not outer.family.is_division:
        return outer.line.styled < inner.line.styled
    if len(outer.path) > 1 and len(inner.path) > 1 and not inner.line.styled > outer.line.styled > 0:
        return False  # 2.5.1 does not belong to 1.9
    return votes[outer.family, inner.family] > votes[inner.family, outer.family]


def _votes(chosen: list[Candidate]) -> Counter[tuple[Family, Family]]:
    """For two families, how much says that the first holds the second."""
    votes: Counter[tuple[Family, Family]] = Counter()
    for outer, inner in pairwise(chosen):
        pair = outer.family, inner.family
        is_empty = not outer.runs_in and (outer.is_titled or not outer.rest) and not outer.is_unused
        votes[pair] += 3 * (is_empty and inner.index == outer.index + outer.size)
        votes[pair] += 3 * extends(inner.path, outer.path) + 2 * opens(inner.path)
        if not opens(inner.path) and not is_empty:
            votes[inner.family, outer.family] += 1
    families = list(dict.fromkeys(each.family for each in chosen))
    for place, first in enumerate(families):
        for second in families[place + 1 :]:
            if first.is_division != second.is_division:
                division, other = (first, second) if first.is_division else (second, first)
                is_numeral = other.notation in ("I", "A") or other.word in ("section", "article")
                votes[division, other] += 4 if is_numeral else len(chosen) * 10
            elif first.is_division or first.notation in ("I", "A"):
                votes[first, second] += 1
    return votes
