"""Copying a provision, with all that stands under it, as the start of a new one."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from amendments.drafting.editing import drafting
from amendments.drafting.records import existing
from amendments.errors import Refusal
from amendments.models import Amendment
from amendments.rulebook.cross_references.judging import judge
from amendments.rulebook.cross_references.meaning import Citation, Cited, RuleText
from amendments.rulebook.cross_references.offer import review
from amendments.rulebook.cross_references.stale import Stale, rewritten
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.outline import Place
from amendments.rulebook.structure import Outcome, begin, claim, finish, rearranged


def copy_provision(
    user: User, amendment: Amendment, key: str, *, parent: str, after: str | None, shift: bool = True
) -> Outcome:
    """The copy goes behind `after`, or with None to the first place under `parent`.

    What its texts cite within the original, they then cite within the copy. All else they cite as before.
    """
    with drafting(user, amendment):
        comparison, work = begin(amendment)
        snapshot, then = comparison.after, RuleText.of(comparison.after)
        place = Place.of(existing(snapshot, PROVISION, key))._replace(parent=parent)
        if existing(snapshot, PROVISION, parent or after or key)["document"] != place.document:
            raise Refusal(_("That provision belongs to another document."))
        originals = [key, *then.outline.below(key)]
        if any(each.key in originals and each.verdict.edits for each in review(comparison)[1]):
            raise Refusal(_("It has references that wait to be updated. Update them first, then copy it."))
        copies = {each: PROVISION.key_for(then.provisions[each]) for each in originals}
        place = place._replace(number=work.next_number(place, after, shift=shift))
        claim(work, place, "", shift)
        work.graft(then.outline, copies, place)
        added = {copies[each]: then.provisions[each] for each in originals}
        now = RuleText(work.outline, rearranged(snapshot, work, added))
        astray = _astray(then, now, copies)
        outcome = finish(user, amendment, comparison, work, copies[key], added=added | rewritten(now, astray))
        unadapted = []
        for each in astray:
            if not each.verdict.edits:
                title = snapshot.title(PROVISION, now.provisions[each.key])
                unadapted.append(f"{title} (“{each.citation.words}”)")
        return replace(outcome, unadapted=list(dict.fromkeys(unadapted)))


def _astray(then: RuleText, now: RuleText, copies: Mapping[str, str]) -> list[Stale]:
    """The references in the copies whose words do not say what they should."""
    found = []
    for original, copy in copies.items():
        for was in then.citations(original):
            citation = was._replace(seat=was.seat._replace(key=copy))
            counterparts = {key: copies[key] for key in copies.keys() - _in_wider_ranges(then, was, copies)}
            verdict = judge(was, then, citation, now, partial(_counterpart, counterparts))
            if not verdict.is_same:
                found.append(Stale(citation, verdict, was, then))
    return found


def _in_wider_ranges(rules: RuleText, citation: Citation, copies: Mapping[str, str]) -> set[str]:
    """A range that reaches beyond the original is an outer reference as a whole."""
    members: set[str] = set()
    for reference in citation.phrase:
        keys = {each.key for each in rules.meaning(reference, citation.seat).cited}
        if reference.until and not keys <= copies.keys():
            members |= keys
    return members


def _counterpart(copies: Mapping[str, str], cited: Cited) -> Cited:
    return cited._replace(key=copies.get(cited.key, cited.key))
