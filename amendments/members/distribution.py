"""Mailing a circular: one job per recipient, so that each has its own retries and its own line in the log."""

from django.conf import settings
from django.contrib.auth.models import User
from django.core.mail import EmailMessage
from django.db import transaction
from django.utils import translation
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from amendments import locks
from amendments.circulars.models import Circular
from amendments.circulars.storage import StorageDown
from amendments.errors import Refusal
from amendments.jobs.queue import schedule
from amendments.jobs.registry import Run, Wait, task
from amendments.log import describe, log
from amendments.mail import MailRefused, send, sender_domain
from amendments.members.letter import letter_of
from amendments.members.models import DEACTIVATED, Contact, Delivery
from amendments.models import Job
from amendments.roles import Role, require
from products import clock

describe({"member.resent": _("Sent a circular again")})


def mail_goes_to_files() -> bool:
    return "filebased" in settings.EMAIL_BACKEND


def distribute(user: User | None, circular: Circular) -> None:
    """To every contact in its categories that has no delivery of it yet."""
    if circular.is_past:
        return
    contacts = Contact.objects.filter(active=True, category__in=circular.recipients)
    for contact in contacts.exclude(deliveries__circular=circular):
        _queue(user, circular, contact)


@transaction.atomic
def resend(user: User, circular: Circular, delivery: Delivery | None = None) -> None:
    """To one contact again; with none, to those who were added after it was published."""
    _begin_resending(user, circular)
    if delivery is None:
        distribute(user, circular)
    elif delivery.status == "pending":
        raise Refusal(gettext("This mail is still being tried."))
    elif not delivery.contact.active:
        raise Refusal(gettext("This contact no longer receives circulars. Change that under Members first."))
    else:
        _queue_again(user, delivery)
    log(user, "member.resent", str(delivery or circular), kind_name="circular", key=str(circular.pk))


@transaction.atomic
def resend_undelivered(user: User, circular: Circular) -> None:
    """To every active contact whose latest mail was not delivered, as when the sender was refused."""
    _begin_resending(user, circular)
    undelivered = list(circular.deliveries.undelivered().select_related("contact", "job"))
    if not undelivered:
        raise Refusal(gettext("This circular has no undelivered mail to an active contact."))
    for delivery in undelivered:
        _queue_again(user, delivery)
    log(
        user,
        "member.resent",
        str(circular),
        kind_name="circular",
        key=str(circular.pk),
        mails=len(undelivered),
    )


def _begin_resending(user: User, circular: Circular) -> None:
    require(user, Role.PUBLISHER)
    if not circular.published_at:
        raise Refusal(gettext("Only a published circular is mailed."))
    if circular.is_past:
        raise Refusal(gettext("It was sent outside the portal, which never mails it."))
    locks.hold("resending")  # or a double click would mail everybody twice


def _queue_again(user: User, delivery: Delivery) -> None:
    if delivery.status == "failed":
        # Close the old attempt with its cause, so that nobody retries it beside the new one.
        Job.objects.filter(task="mail", key=str(delivery.pk), state=Job.State.FAILED).update(
            state=Job.State.CANCELLED
        )
        Delivery.objects.filter(pk=delivery.pk).update(refusal=delivery.problem)
    _queue(user, delivery.circular, delivery.contact)


def _queue(user: User | None, circular: Circular, contact: Contact) -> None:
    delivery = circular.deliveries.create(contact=contact, email=contact.email, language=contact.language)
    delivery.job = schedule("mail", str(delivery.pk), user=user, subject=str(delivery))
    delivery.save()


@task("mail", _("Mail a circular"), attempts=10)
def mail(run: Run) -> None:
    delivery = Delivery.objects.get(pk=run.job.key)
    if not (delivery.sent_at or delivery.refusal):
        _deliver(delivery)
    with run.finishing() as result:
        result["outcome"] = delivery.refusal or ("written to a file" if delivery.only_filed else "sent")


def _deliver(delivery: Delivery) -> None:
    """A passing failure is raised, so that the job is tried again."""
    if not delivery.contact.active:
        delivery.refusal = DEACTIVATED
    else:
        try:
            send(_message(delivery))
        except StorageDown as refusal:
            raise Wait(str(refusal)) from None
        except MailRefused as refusal:
            delivery.refusal = str(refusal)
        else:
            delivery.sent_at, delivery.only_filed = clock.now(), mail_goes_to_files()
    # Saved before the job finishes: a mail that is out must not go again if finishing fails.
    delivery.save(update_fields=["sent_at", "only_filed", "refusal"])


def _message(delivery: Delivery) -> EmailMessage:
    circular = delivery.circular
    pdf = circular.file("pdf", delivery.language)
    with translation.override(pdf.language):
        message = letter_of(circular, pdf)
    # The same on every attempt: if a worker dies between sending and logging, mail systems drop the double.
    headers = {"Message-ID": f"<{pdf.sha256[:16]}.{delivery.pk}@{sender_domain()}>"}
    if circular.high_priority:
        headers["Importance"] = "high"
    message.to, message.extra_headers = [delivery.email], headers
    return message
