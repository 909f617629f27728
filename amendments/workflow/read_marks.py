"""Ticking off what one has read. A tick is personal: no edit, no verdict, and not in the log."""

from collections.abc import Collection

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _

from amendments.errors import Refusal
from amendments.models import Amendment, ReadMark
from amendments.roles import Role, require
from amendments.timeline.standing import standing
from amendments.workflow.since_review import since_review
from amendments.workflow.stamps import change_stamps

_BATCH = 500


def stamps_read(user: User, amendment: Amendment) -> set[str]:
    return set(ReadMark.objects.filter(amendment=amendment, reader=user).values_list("stamp", flat=True))


def mark_read(
    user: User, amendment: Amendment, read: Collection[str], unread: Collection[str] = ()
) -> set[str]:
    """Ticks and unticks these stamps. Returns those left unticked because the draft no longer says that."""
    require(user, Role.APPROVER)
    if not amendment.is_open:
        raise Refusal(_("This amendment is closed, so there is nothing left to tick off."))
    comparison = standing(amendment)
    current = set(change_stamps(comparison).values())
    if not current.issuperset(read) and (since := since_review(user, amendment, comparison)):
        current.update(since.stamps)
    fresh = [ReadMark(amendment=amendment, reader=user, stamp=each) for each in current.intersection(read)]
    gone = sorted(stamps_read(user, amendment).intersection(unread))
    with transaction.atomic():
        for start in range(0, len(gone), _BATCH):
            stamps = gone[start : start + _BATCH]
            ReadMark.objects.filter(amendment=amendment, reader=user, stamp__in=stamps).delete()
        ReadMark.objects.bulk_create(fresh, batch_size=_BATCH, ignore_conflicts=True)
    return set(read) - current
