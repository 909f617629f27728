"""Naming who is to review an amendment, and by when.

It directs the request and grants or takes no right: any approver who has not edited may still decide. Nor is
it an edit, so it voids no review.
"""

from collections.abc import Collection
from datetime import date

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from amendments.drafting.editing import drafting
from amendments.log import describe, log
from amendments.models import Amendment, State
from amendments.roles import Role, has_role
from amendments.workflow.notify import asked_to_review, notify_people
from products import clock
from products.attributes import plain

NAMED = "review.named"

describe({NAMED: gettext_lazy("Named reviewers or a due date")})


def why_not_nameable(person: User, amendment: Amendment) -> str:
    words = {"person": person}
    if not has_role(person, Role.APPROVER):
        return _("%(person)s is not an active approver, and so cannot approve it.") % words
    if amendment.editors.filter(pk=person.pk).exists():
        return _("%(person)s has edited this amendment, and so cannot approve it.") % words
    return ""


def name_reviewers(
    user: User, amendment: Amendment, reviewers: Collection[User], review_due: date | None
) -> None:
    """Replaces those named before. In review, those newly asked get a mail, and all if the day moves."""
    with drafting(user, amendment):
        named = set(amendment.reviewers.all())
        if reasons := [why for each in set(reviewers) - named if (why := why_not_nameable(each, amendment))]:
            raise ValidationError({"reviewers": sorted(reasons)})
        fields = {}
        if named != set(reviewers):
            fields["reviewers"] = [_listed(named), _listed(set(reviewers))]
        if review_due != amendment.review_due:
            _check_due(amendment, review_due)
            fields["review_due"] = [plain(amendment.review_due), plain(review_due)]
        if not fields:
            return
        told = set() if "review_due" in fields else set(asked_to_review(amendment))
        amendment.reviewers.set(reviewers)
        amendment.review_due = review_due
        Amendment.objects.filter(pk=amendment.pk).update(review_due=review_due)
        event = log(user, NAMED, amendment=amendment, fields=fields)
        if amendment.state == State.REVIEW:
            decided = {each.reviewer for each in amendment.reviews.filter(revision=amendment.revision)}
            newly_named = set(reviewers) - named  # who was asked as one of all, is now asked in person
            notify_people(event, ((set(asked_to_review(amendment)) - told) | newly_named) - decided)


def _check_due(amendment: Amendment, due: date | None) -> None:
    if due and due < clock.today():
        raise ValidationError({"review_due": _("This day has passed. Choose today or a later one.")})
    if due and due > amendment.effective and not amendment.retroactive_reason:
        message = _("This is after the effective date. Choose an earlier day, or move the effective date.")
        raise ValidationError({"review_due": message})


def _listed(people: Collection[User]) -> str:
    return ", ".join(sorted(each.username for each in people))
