from collections.abc import Iterator
from contextlib import contextmanager

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _

from amendments.errors import Refusal
from amendments.log import log
from amendments.models import Amendment, State
from amendments.roles import Role, require


def lock(amendment: Amendment) -> None:
    """Hold the amendment's row until the transaction ends, and read it afresh."""
    # no_key: other transactions may still add log lines and jobs that point at it.
    amendment.refresh_from_db(from_queryset=Amendment.objects.select_for_update(no_key=True))


@contextmanager
def drafting(user: User, amendment: Amendment) -> Iterator[None]:
    """A transaction in which the amendment is open and nobody else edits or approves it."""
    require(user, Role.EDITOR)
    with transaction.atomic():
        lock(amendment)
        if not amendment.is_open:
            raise Refusal(
                _("%(reference)s can no longer be edited (%(state)s). Start a new amendment instead.")
                % {"reference": amendment.reference, "state": amendment.status_label}
            )
        yield


def note_edit(user: User, amendment: Amendment) -> None:
    """Call inside `drafting` once something has changed."""
    amendment.editors.add(user)
    amendment.revision += 1
    if amendment.state == State.REVIEW:
        amendment.state = State.DRAFT
        amendment.save_as(user, "edited during review")
        log(user, "review.voided", amendment=amendment)
    else:
        Amendment.objects.filter(pk=amendment.pk).update(revision=amendment.revision)
