"""A change's own reason. It goes under the seal, so giving one is an edit."""

from collections.abc import Collection

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from amendments.drafting.editing import drafting, note_edit
from amendments.errors import Overtaken, Refusal
from amendments.log import describe
from amendments.models import Amendment, Change, Event
from amendments.timeline.standing import standing
from products import limits
from products.snapshot import Target

EXPLAINED = "draft.explained"
FIELD = "own_reason"  # in the log, where a kind may have a field called "reason"

describe({EXPLAINED: gettext_lazy("Gave a change its own reason")})


def give_reason(
    user: User, amendment: Amendment, targets: Collection[Target], reason: str, *, seen: str | None = None
) -> int:
    """An empty reason takes it away. `seen` is the one that its editor read. Returns how many it altered."""
    reason = reason.strip()
    try:
        limits.check_length(reason, limits.REASON)
    except ValidationError as error:
        raise ValidationError({"reason": error}) from None
    with drafting(user, amendment):
        differences = standing(amendment, only=targets).differences
        if len(differences) < len(set(targets)):
            raise Refusal(_("This change is no longer part of the amendment."))
        altered, events = [], []
        for difference in differences:
            change = difference.change
            if change is None or change.reason == reason:
                continue
            if seen is not None and seen != change.reason:
                message = _("Its reason has meanwhile become “%(reason)s”. Save again to replace that.")
                raise Overtaken(message % {"reason": change.reason})
            altered.append(change.pk)
            events.append(
                Event(
                    actor=user,
                    action=EXPLAINED,
                    amendment=amendment,
                    kind_name=change.kind_name,
                    key=change.key,
                    subject=difference.title,
                    detail={"fields": {FIELD: [change.reason, reason]}},
                )
            )
        if altered:
            Change.objects.filter(pk__in=altered).update(reason=reason)
            Event.objects.bulk_create(events, batch_size=500)
            note_edit(user, amendment)
        return len(altered)
