"""Mail to colleagues about a review. One job per recipient, so that one bad address stops nobody else."""

from collections.abc import Iterable

from django.conf import settings
from django.contrib.auth.models import User
from django.core.mail import EmailMessage
from django.template.loader import render_to_string
from django.utils.translation import gettext_lazy as _

from amendments.jobs.queue import schedule
from amendments.jobs.registry import Run, task
from amendments.log import ACTIONS
from amendments.mail import send
from amendments.models import Amendment, Event
from amendments.roles import Role, holders


def who_is_asked(able: set[User], named: Iterable[User]) -> set[User]:
    """Those named, unless too few of them are able to approve. Then it is all who are."""
    asked = able.intersection(named)
    return asked if len(asked) >= settings.PORTAL_APPROVALS else able


def asked_to_review(amendment: Amendment) -> list[User]:
    able = set(holders(Role.APPROVER).exclude(edited_amendments=amendment))
    return sorted(who_is_asked(able, amendment.reviewers.all()), key=lambda person: person.pk)


def notify_reviewers(event: Event) -> None:
    if event.amendment and event.amendment.is_open:
        notify_people(event, asked_to_review(event.amendment))
    else:
        notify_role(event, Role.APPROVER)


def notify_editors(event: Event) -> None:
    notify_people(event, User.objects.filter(is_active=True, edited_amendments=event.amendment))


def notify_role(event: Event, role: Role) -> None:
    notify_people(event, holders(role))


def notify_people(event: Event, people: Iterable[User]) -> None:
    for person in people:
        if person.is_active and person.email and person != event.actor:
            schedule(
                "notify",
                f"{event.pk}:{person.pk}",
                user=event.actor,
                amendment=event.amendment,
                subject=person.username,
                arguments={"event": event.pk, "person": person.pk},
            )


@task("notify", _("Mail to a colleague"), attempts=6)
def mail_colleague(run: Run) -> None:
    """A refused mail fails the job at once, with the server's answer. The Jobs page retries it."""
    event = Event.objects.get(pk=run.job.arguments["event"])
    person = User.objects.get(pk=run.job.arguments["person"])
    if not person.is_active:
        with run.finishing() as result:
            result["outcome"] = "Not sent: the colleague was deactivated before the mail went out."
        return
    action = ACTIONS[event.action]
    body = render_to_string(
        "amendments/mail/review.txt", {"event": event, "action": action, "site": settings.PORTAL_URL}
    )
    subject = " ".join(f"{action}: {event.amendment or event.subject}".split())
    send(EmailMessage(subject, body, to=[person.email]))
