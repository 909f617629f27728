"""Ticking off what one has read. A tick is personal: no edit, no verdict, and not in the log."""

from collections.abc import Collection

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _

from amendments.errors import Refusal
from amendments.models import Amendment, ReadMark
from amendments.roles import Role, require
from amendments.timeline.standing import standing
from amendments.workflow.outlook import state_of
from amendments.workflow.since_review import since_review
from amendments.workflow.stamps import change_stamps
from products.editions import per_edition
from products.snapshot import Target

_BATCH = 500


def stamps_read(user: User, amendment: Amendment) -> set[str]:
    return set(ReadMark.objects.filter(amendment=amendment, reader=user).values_list("stamp", flat=True))


def current_stamps(amendment: Amendment) -> dict[Target, str]:
    """Kept until the next edit or approval, since each tick needs them all."""
    return _kept_stamps(amendment, state_of(amendment))


@per_edition(8)
def _kept_stamps(amendment: Amendment, *key: object) -> dict[Target, str]:
    return change_stamps(standing(amendment))


def mark_read(
    user: User, amendment: Amendment, read: Collection[str], unread: Collection[str] = ()
) -> set[str]:
    """Ticks and unticks these stamps. Returns those left unticked because the draft no longer says that."""
    require(user, Role.APPROVER)
    if not amendment.is_open:
        raise Refusal(_("This amendment is closed, so there is nothing left to tick off."))
    current = set(current_stamps(amendment).values())
    if not current.issuperset(read) and (since := since_review(user, amendment, standing(amendment))):
        current.update(since.stamps)
    fresh = [ReadMark(amendment=amendment, reader=user, stamp=each) for each in current.intersection(read)]
    gone = sorted(stamps_read(user, amendment).intersection(unread))
    with transaction.atomic():
        for start in range(0, len(gone), _BATCH):
            stamps = gone[start : start + _BATCH]
            ReadMark.objects.filter(amendment=amendment, reader=user, stamp__in=stamps).delete()
        ReadMark.objects.bulk_create(fresh, batch_size=_BATCH, ignore_conflicts=True)
    return set(read) - current
