"""Where the numbering is not what one expects, so that a person looks there."""

from bisect import bisect

from django.utils.translation import gettext as _

from amendments.imports.text.entries import Entry
from amendments.imports.text.structure.candidates import Candidate
from amendments.imports.text.structure.choosing import CONVINCING
from amendments.imports.text.structure.numbers import Family, Path, extends, follows, hundreds_of, opens


def doubt_sequence(chosen: list[Candidate], entries: dict[Candidate, Entry], *, is_excerpt: bool) -> None:
    latest: dict[Family, Candidate] = {}
    for index, each in enumerate(chosen):
        before, previous = latest.get(each.family), chosen[index - 1]
        latest[each.family] = each
        if each not in entries:
            continue
        if not each.number.typed:
            entries[each].doubts.append(_("The file gives it no number, so this one was supplied."))
        if before is None or follows(each.path, before.reaches) or _begins_under(each, previous):
            continue
        numbers = {"number": each.number.text, "before": before.number.text}
        if each.path > before.reaches and not is_excerpt:
            entries[each].doubts.append(_("Numbers are missing between %(before)s and %(number)s.") % numbers)
        elif each.path <= before.reaches and previous is before:
            entries[each].doubts.append(_("%(number)s is out of order after %(before)s.") % numbers)


def _begins_under(candidate: Candidate, previous: Candidate) -> bool:
    if previous.family == candidate.family:
        return False
    if extends(candidate.path, previous.path):
        return opens(candidate.path[len(previous.path) :])
    return opens(candidate.path) or candidate.path[0][0] - 100 * hundreds_of(previous.path) in (0, 1)


def doubt_skipped(candidates: list[Candidate], entries: dict[Candidate, Entry]) -> None:
    """Names, in the provision that has them as text, the numbers that look like a provision's."""
    holders = list(entries)
    starts = [each.index for each in holders]
    tiers = {each.tier for each in holders}
    used: set[tuple[Family, Path]] = {(each.family, each.path) for each in holders}
    skipped: dict[Candidate, list[str]] = {}
    for each in candidates:
        place = bisect(starts, each.index) - 1
        if place < 0 or each in entries or each.number.last or holders[place].family.is_annex:
            continue
        holder = holders[place]
        if each.index < holder.index + holder.size or (each.tier not in tiers and not each.line.styled):
            continue
        is_missing = (
            (each.family, each.path) not in used and follows(each.path, holder.path) and not each.is_bare
        )
        if is_missing or each.weight >= (CONVINCING if each.is_bare or each.family.word else 2):
            skipped.setdefault(holder, []).append(each.number.text)
    for holder, numbers in skipped.items():
        message = _(
            "Its text has paragraphs that begin like provisions but do not fit the numbering: %(numbers)s."
        )
        entries[holder].doubts.append(
            message % {"numbers": ", ".join(numbers[:8]) + " …" * (len(numbers) > 8)}
        )
