"""Bringing back a provision of the rulebook that a draft deletes."""

from functools import partial

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from amendments.drafting.editing import drafting
from amendments.errors import Refusal
from amendments.models import Amendment
from amendments.rulebook.cross_references.course import Step
from amendments.rulebook.cross_references.offer import review
from amendments.rulebook.cross_references.stale import rewritten, stale_references
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.numbering import reprefix, sort_key
from amendments.rulebook.outline import Outline, Place
from amendments.rulebook.rearranging import Rearrangement
from amendments.rulebook.structure import Outcome, begin, claim, finish, rearranged


def reinstate_provision(user: User, amendment: Amendment, key: str, *, shift: bool = True) -> Outcome:
    """It returns between its old neighbours, worded as in force, with what was deleted under it."""
    with drafting(user, amendment):
        comparison, work = begin(amendment)
        in_force, provisions = Outline.of(comparison.before), comparison.before.records(PROVISION)
        if key in work.places or key not in in_force.places:
            raise Refusal(_("This draft does not delete that provision."))
        parent = in_force.places[key].parent
        if parent and parent not in work.places:
            title = comparison.before.title(PROVISION, provisions[parent])
            raise Refusal(_("Bring back %(title)s first, under which it stood.") % {"title": title})
        keys = {key: key}
        for each in in_force.below(key):
            if each not in work.places and in_force.places[each].parent in keys:
                keys[each] = each
        place = _old_place(work, in_force, key, shift)
        claim(work, place, "", shift)
        work.graft(in_force, keys, place)
        added = {each: provisions[each] for each in keys}
        # Their own references were written for the numbers in force, which the draft may have changed.
        course, _stale = review(comparison)
        assert course is not None
        after = rearranged(comparison.after, work, added)
        moved = {each: after[each] for each in after if after[each] != course.now.provisions.get(each)}
        course = course.followed_by(Step(moved))
        added |= rewritten(course.now, stale_references(course, keys))
        return finish(user, amendment, comparison, work, key, added=added)


def _old_place(work: Rearrangement, in_force: Outline, key: str, shift: bool) -> Place:
    """With its old number if that is free between its neighbours, else with the one after the earlier."""
    old = place = in_force.places[key]
    if parent := work.places.get(old.parent):
        number = reprefix(old.number, in_force.places[old.parent].number, parent.number)
        place = old._replace(document=parent.document, number=number)
    standing = set(work.siblings(place).values())
    row = []
    for each in in_force.children(old.document, old.parent):
        if each == key or each in standing:
            row.append(each)
    earlier, later = row[: row.index(key)], row[row.index(key) + 1 :]
    numbers = [work.places[each].number for each in earlier[-1:]]
    numbers += [place.number, *(work.places[each].number for each in later[:1])]
    is_between = numbers == sorted(numbers, key=partial(sort_key, place.level))
    if is_between and place.number not in work.counted_with(place):
        return place
    return place._replace(number=work.next_number(place, earlier[-1] if earlier else None, shift=shift))
