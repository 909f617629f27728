"""Deciding on suggested wording, and recording whose wording an approval takes."""

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _

from amendments.drafting.anchors import Place, comparison_for, place_in, wording_of
from amendments.drafting.comments import log_on
from amendments.drafting.editing import drafting, lock
from amendments.drafting.records import change_record
from amendments.errors import Refusal
from amendments.models import Amendment, Comment
from amendments.redline.rewording import can_reword, reworded
from amendments.redline.wording import Span
from amendments.roles import Role, require
from amendments.timeline.standing import Comparison
from products import clock
from products.attributes import Values


def why_not_acceptable(comment: Comment, place: Place | None) -> str:
    if place is None or place.struck:
        return _("The words “%s” are no longer in the text, so this cannot be accepted.") % comment.quote
    if not (place.intact and can_reword(place.wording.words(place.span))):
        message = _("“%(old)s” has changed since and now reads “%(new)s”, so this cannot be accepted.")
        return message % {"old": comment.quote, "new": place.quote}
    return ""


def accept_suggestion(user: User, comment: Comment) -> None:
    """An edit by `user`, like any other: under review it takes the amendment back to draft."""
    amendment = comment.amendment
    with drafting(user, amendment):
        _require_undecided(comment)
        place = place_in(comment, _drafted(comment))
        if reason := why_not_acceptable(comment, place):
            raise Refusal(reason)
        assert place is not None
        signs = comment.kind.attributes[comment.field].is_prose
        text = reworded(place.source, place.span, comment.suggestion, signs=signs)
        change_record(user, amendment, comment.kind, comment.key, {comment.field: text})
        comment.basis, (comment.start, comment.end) = place.source, place.span
        if comment.suggestion:
            _move_to_its_wording(comment, place)
        _decide(user, comment, Comment.Outcome.ACCEPTED)


@transaction.atomic
def decline_suggestion(user: User, comment: Comment) -> None:
    require(user, Role.EDITOR)
    lock(comment.amendment)
    _require_undecided(comment)
    _decide(user, comment, Comment.Outcome.DECLINED)


def wording_taken(amendment: Amendment) -> list[Comment]:
    """The suggestions that were accepted and not undone since. Once approved, those under the seal."""
    if not amendment.is_open:
        return list(amendment.comments.taken())
    accepted = amendment.comments.filter(outcome=Comment.Outcome.ACCEPTED)
    comments = list(accepted.select_related("author", "resolved_by"))
    if not comments:
        return []
    comparison = comparison_for(amendment, comments)
    return [comment for comment in comments if _still_stands(comment, comparison)]


def record_wording_taken(user: User, amendment: Amendment) -> None:
    """Call at the last approval, while the amendment is still open."""
    taken = wording_taken(amendment)
    amendment.comments.update(taken=False)  # it may have been approved before, and taken back
    amendment.comments.filter(pk__in=[comment.pk for comment in taken]).update(taken=True)
    for comment in taken:
        credit = {name: comment.credit()[name] for name in ("wording", "suggested_by", "accepted_by")}
        log_on(comment, user, "comment.taken", **credit)


def _drafted(comment: Comment) -> Values | None:
    return comparison_for(comment.amendment, [comment]).after.get(*comment.target)


def _require_undecided(comment: Comment) -> None:
    comment.refresh_from_db(fields=["resolved_by", "resolved_at", "outcome", "basis", "start", "end"])
    if not comment.suggests:
        raise Refusal(_("This comment suggests no wording."))
    if comment.is_accepted:
        raise Refusal(_("%s has accepted this suggestion already.") % comment.resolved_by)
    if comment.resolved_at:
        raise Refusal(_("%s has closed this thread. Reopen it first.") % comment.resolved_by)


def _move_to_its_wording(comment: Comment, was: Place) -> None:
    """From now on the thread is on the new words, which must read exactly as they were suggested."""
    source = (_drafted(comment) or {})[comment.field]
    wording = wording_of(comment.kind, comment.field, source)
    span = Span(was.span.start, was.span.start + len(comment.suggestion))
    if wording.words(span).split() != comment.suggestion.split():
        raise Refusal(_("This wording cannot be stored as it is written. Type it into the text instead."))
    comment.basis, (comment.start, comment.end) = source, span


def _decide(user: User, comment: Comment, outcome: Comment.Outcome) -> None:
    comment.outcome, comment.resolved_by, comment.resolved_at = outcome.value, user, clock.now()
    comment.save()
    log_on(
        comment, user, f"comment.{outcome}", wording=comment.suggestion, suggested_by=comment.author.username
    )


def _still_stands(comment: Comment, comparison: Comparison) -> bool:
    values = comparison.after.get(*comment.target)
    if values is None:
        return False
    place = place_in(comment, values)
    if not comment.suggestion:
        return not (place and place.intact)
    if place is None:
        return False
    # Where the suggestion kept some of the old words, those alone are not its wording.
    own = set(comment.suggestion.split()) - set(comment.quote.split())
    if place.intact or place.quote == comment.quote:
        return place.intact
    return not own or bool(own & set(place.quote.split()))
