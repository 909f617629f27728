from django.contrib.auth.models import User

from amendments.corporate_actions.announcing import require_sound
from amendments.corporate_actions.declarations import ACTION
from amendments.jobs.queue import schedule, wake_waiting
from amendments.models import Amendment, Job, State
from amendments.timeline.standing import standing
from products import clock


def reschedule(user: User, amendment: Amendment) -> None:
    """Bring the amendment's jobs in line with its state and date, after any decision on it.

    They are on record before that day's daily listing is planned, and so run ahead of it.
    """
    amendment.jobs.filter(task__in=["recompute", "adjust"], state=Job.State.DUE).update(
        state=Job.State.CANCELLED
    )
    if amendment.state != State.APPROVED:
        return
    day, due = amendment.effective, clock.moment(amendment.effective)
    schedule(
        "recompute",
        f"{amendment.reference}:{day}",
        user=user,
        due=due,
        subject=str(amendment),
        amendment=amendment,
    )
    if actions := amendment.changes.filter(kind_name=ACTION.name).order_by("pk"):
        require_sound(standing(amendment))
        wake_waiting()  # this may replace an action that waits
    for change in actions:
        terms = ACTION.complete(change.new)
        arguments = {"action": change.key, "shares": [terms["underlying"], terms["other"]]}
        schedule(
            "adjust",
            f"{change.key}:{day}",
            user=user,
            due=due,
            subject=str(change),
            amendment=amendment,
            arguments=arguments,
        )
