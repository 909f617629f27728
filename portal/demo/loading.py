"""Loading the sample exchange: all of it in one transaction, or nothing."""

from collections.abc import Callable
from datetime import date

from django.contrib.auth.models import User
from django.db import transaction
from django.test import override_settings

from amendments import locks
from amendments.errors import Refusal
from amendments.models import Amendment, Lock
from portal.demo import circulars, history, later, market, parameters, present, staff
from portal.demo.drafting import enacted, script

_MARK = "sample exchange"


def load_once(say: Callable[[str], object]) -> dict[str, str]:
    """Returns the staff's passwords."""
    fresh = not Lock.objects.filter(name=_MARK).exists()
    if fresh:
        if User.objects.exists() or Amendment.objects.exists():
            raise Refusal(
                "This database holds other data. Give the demo a folder of its own with PORTAL_DATA."
            )
        say("Loading the sample exchange …")
        load_sample()
    return staff.passwords(renew=fresh)


@transaction.atomic
@override_settings(PORTAL_APPROVALS=1)
def load_sample() -> staff.Staff:
    locks.hold(_MARK)
    people = staff.hire()
    circulars.set_up(people)
    reason = "The rulebook as it stood when the exchange began to keep it here."
    with enacted(people, history.OPENING, "First rulebook", reason, notice=0) as draft:
        history.first_rulebook(draft)
    circulars.release_quietly(draft)
    for effective, make in (history.AMENDMENTS | later.AMENDMENTS).items():
        text = script(str(effective))
        with enacted(people, effective, text["title"], text["reason"]) as draft:
            make(draft, text)
            parameters.draft_parameters(draft)
        circulars.announce(draft, text)
        if effective == date(2010, 5, 14):  # the made-up year falls between two real amendments
            market.load_market(people)
    present.leave_open_work(people)
    return people
