"""The level of each provision, and what the document calls its levels."""

from collections import Counter, defaultdict
from statistics import mean

from django.utils import translation

from amendments.imports.text.entries import Entry
from amendments.imports.text.structure.candidates import Candidate
from amendments.imports.text.structure.numbers import DIVISION_WORDS, Family
from amendments.rulebook.levels import NO_WORD
from amendments.rulebook.models import Level
from amendments.rulebook.numbering import is_number

_DIVISIONS = (Level.CHAPTER, Level.PART, Level.SUBPART)
_IN_FULL = {"Art.": "Art., Article, Artikel", "Sec.": "Sec., Section", "§§": "§"}

Tier = tuple[Family, int]


def levels_of(chosen: list[Candidate], parents: list[int | None]) -> list[str]:
    """All of a tier have one level. The three above provisions go to the outermost tiers."""
    members: dict[Tier, list[int]] = defaultdict(list)
    depths: list[int] = []
    for index, (each, parent) in enumerate(zip(chosen, parents, strict=True)):
        members[each.tier].append(index)
        depths.append(0 if parent is None else depths[parent] + 1)
    holding = set(parents)
    divisions = []
    for tier, indexes in members.items():
        if _is_division(chosen[indexes[0]], sum(index in holding for index in indexes) / len(indexes)):
            divisions.append(tier)
    divisions.sort(key=lambda tier: mean(depths[index] for index in members[tier]))
    levels: dict[Tier, str] = {}
    rank = -1
    for place, tier in enumerate(divisions):
        family, depth = tier
        first = members[tier][0]
        wanted = _DIVISIONS.index(DIVISION_WORDS.get(family.word) or _DIVISIONS[min(depth, 2)])
        named_below = sum(bool(other.word) for other, _depth in divisions[place + 1 :])
        if family.word:
            wanted = max(min(wanted, 2 - named_below), 0)
        is_outermost = all(parents[index] is None for index in members[tier])
        if not (
            is_outermost and all(is_number(Level.CHAPTER, chosen[at].number.text) for at in members[tier])
        ):
            wanted = max(wanted, 1)
        rank = max(wanted, rank + 1) if depths[first] else wanted
        if rank < len(_DIVISIONS) or family.is_division:
            levels[tier] = _DIVISIONS[min(rank, 2)]
    return [
        str(Level.ANNEX if each.family.is_annex else levels.get(each.tier, Level.PROVISION))
        for each in chosen
    ]


def _is_division(first: Candidate, share_with_children: float) -> bool:
    if first.family.is_annex or first.family.is_division:
        return first.family.is_division
    is_rule = first.family.word in ("rule", "§") or first.path[0][0] >= 100 or len(first.path) > 2
    return not is_rule and share_with_children >= 0.5


def level_words(entries: list[Entry], language: str) -> dict[str, str]:
    """The fields by which a new document prints numbers as the file does: "Rule 101", "§ 5", or no word."""
    words: dict[str, Counter[str]] = defaultdict(Counter)
    for entry in entries:
        words[entry.level][entry.word.split(" ")[-1].capitalize()] += 1
    fields = {}
    for level, counted in words.items():
        with translation.override(language):
            usual = "" if level == Level.PROVISION else str(Level(level).label)
        names = [_IN_FULL.get(word, word) for word, _count in counted.most_common()]
        if names != [usual]:
            fields[f"{level}_name_{language}"] = ", ".join([names[0] or NO_WORD, *filter(None, names[1:4])])
    return fields
