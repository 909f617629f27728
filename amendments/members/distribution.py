"""Mailing a circular: one job per recipient, so that each has its own retries and its own line in the log."""

import smtplib
from email.utils import parseaddr

from django.conf import settings
from django.contrib.auth.models import User
from django.core.mail import EmailMessage
from django.db import transaction
from django.template.loader import render_to_string
from django.utils import translation
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from amendments.circulars.models import Circular
from amendments.errors import Refusal
from amendments.jobs.queue import schedule
from amendments.jobs.registry import Run, task
from amendments.log import describe, log
from amendments.members.models import Contact, Delivery
from amendments.models import Job
from amendments.roles import Role, require
from products import clock

describe({"member.resent": _("Sent a circular again")})


def mail_goes_to_files() -> bool:
    return "filebased" in settings.EMAIL_BACKEND


def distribute(user: User | None, circular: Circular) -> None:
    """To every contact in its categories that has no delivery of it yet."""
    for contact in Contact.objects.filter(active=True, category__in=circular.recipients).exclude(
        deliveries__circular=circular
    ):
        _queue(user, circular, contact)


@transaction.atomic
def resend(user: User, circular: Circular, delivery: Delivery | None = None) -> None:
    """To one contact again; with none, to those who were added after it was published."""
    require(user, Role.PUBLISHER)
    if not circular.published_at:
        raise Refusal(gettext("Only a published circular is mailed."))
    if delivery is None:
        distribute(user, circular)
    elif delivery.status == "pending":
        raise Refusal(gettext("This mail is still being tried."))
    else:
        Job.objects.filter(task="mail", key=str(delivery.pk), state=Job.State.FAILED).update(
            state=Job.State.CANCELLED
        )
        if delivery.status == "failed":
            Delivery.objects.filter(pk=delivery.pk).update(refusal=delivery.problem)
        _queue(user, circular, delivery.contact)
    log(user, "member.resent", str(delivery or circular), kind_name="circular", key=str(circular.pk))


def _queue(user: User | None, circular: Circular, contact: Contact) -> None:
    delivery = circular.deliveries.create(contact=contact, email=contact.email, language=contact.language)
    delivery.job = schedule("mail", str(delivery.pk), user=user, subject=str(delivery))
    delivery.save()


@task("mail", _("Mail a circular"), attempts=10)
def mail(run: Run) -> None:
    delivery = Delivery.objects.get(pk=run.job.key)
    if delivery.sent_at:
        return
    try:
        _message(delivery).send()
        delivery.sent_at, delivery.only_filed = clock.now(), mail_goes_to_files()
    except smtplib.SMTPRecipientsRefused as refused:
        ((code, words),) = refused.recipients.values()
        if code < 500:
            raise
        delivery.refusal = f"{code} {words.decode(errors='replace')}"
    # On its own and at once: the mail is out, whatever becomes of this attempt.
    delivery.save(update_fields=["sent_at", "only_filed", "refusal"])
    with run.finishing() as result:
        result["outcome"] = delivery.refusal or ("written to a file" if delivery.only_filed else "sent")


def _message(delivery: Delivery) -> EmailMessage:
    circular, pdf = delivery.circular, delivery.circular.file("pdf", delivery.language)
    with translation.override(pdf.language):
        flags = [gettext("Action required")] * circular.action_required
        subject = " ".join(": ".join([*flags, str(circular)]).split())
        body = render_to_string("members/mail.txt", {"circular": circular, "file": pdf})
    # The same on every attempt: if a worker dies between sending and logging, mail systems drop the double.
    domain = parseaddr(settings.DEFAULT_FROM_EMAIL)[1].rpartition("@")[2]
    headers = {"Message-ID": f"<{pdf.sha256[:16]}.{delivery.pk}@{domain}>"}
    message = EmailMessage(
        subject,
        body,
        to=[delivery.email],
        headers=headers | ({"Importance": "high"} if circular.high_priority else {}),
    )
    message.attach(pdf.name, pdf.read(), "application/pdf")
    return message
