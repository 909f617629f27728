from datetime import timedelta

import pytest

from amendments.circulars.covers import new_circular, save_cover
from amendments.circulars.publishing import publish
from amendments.jobs.running import run_due
from amendments.members.contacts import save_contacts
from amendments.models import Job
from products import clock
from tests.mailserver import MailServer

BANK, BROKER, VENDOR = "bank@members.example", "broker@members.example", "vendor@members.example"


@pytest.fixture
def server(exchange, quick_pdfs, settings):
    run_due()  # the mail to colleagues is not this test's
    members = ((BANK, "clearing_member", "de"), (BROKER, "trading_member", "en"), (VENDOR, "vendor", "en"))
    save_contacts(
        exchange.publisher,
        [
            {"name": email, "email": email, "category": category, "language": code}
            for email, category, code in members
        ],
    )
    with MailServer() as running:
        settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
        settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", running.port
        yield running


def send(exchange):
    title = {"en": "Fees\r\nBcc: other@members.example", "de": "Gebühren"}
    circular = save_cover(
        exchange.editor,
        new_circular([]),
        [],
        title=title,
        body={"en": "Text."},
        recipients=["clearing_member", "trading_member"],
    )
    publish(exchange.publisher, circular, [])
    run_due()
    circular.refresh_from_db()
    return circular


def statuses(circular):
    return [(each.email, each.status) for each in circular.deliveries.all()]


def test_each_recipient_gets_a_mail_of_their_own_in_their_language_once(exchange, server):
    circular = send(exchange)
    Job.objects.filter(task="mail").update(state="due")
    run_due()
    assert [(to, mail["Subject"]) for to, mail in server.received] == [
        ([BANK], "001/09 Gebühren"),
        ([BROKER], "001/09 Fees Bcc: other@members.example"),
    ]
    (attachment,) = server.received[0][1].iter_attachments()
    assert attachment.get_content() == circular.file("pdf", "de").read()


def test_a_refused_address_is_logged_stops_nobody_and_can_be_resent(exchange, server, browse):
    server.refuses[BANK] = "550 No such user"
    circular = send(exchange)
    assert statuses(circular) == [(BANK, "refused"), (BROKER, "sent")]
    client, log = browse(exchange.publisher), f"/circulars/{circular.pk}/deliveries/"
    assert "550 No such user" in client.get(log).text
    server.refuses.clear()
    client.post(f"{log}{circular.deliveries.first().pk}/send/")
    run_due()
    assert statuses(circular) == [(BANK, "refused"), (BANK, "sent"), (BROKER, "sent")]


def test_an_outage_and_a_passing_refusal_are_tried_again_with_growing_pauses(exchange, server):
    server.stop()
    circular, start = send(exchange), clock.now()
    server.start()
    server.refuses[BANK] = "451 Try later"
    seen = []
    for minutes in (0, 1, 2, 3):
        with clock.stopped_at(start + timedelta(minutes=minutes)):
            run_due()
        seen.append([status for _, status in statuses(circular)])
        if minutes:
            server.refuses.clear()
    assert seen == [["pending", "pending"], ["pending", "sent"], ["pending", "sent"], ["sent", "sent"]]


def test_mail_that_only_went_to_a_file_is_not_called_sent(exchange, server, settings, tmp_path, browse):
    smtp, client = settings.EMAIL_BACKEND, browse(exchange.publisher)
    settings.EMAIL_BACKEND = "django.core.mail.backends.filebased.EmailBackend"
    settings.EMAIL_FILE_PATH = tmp_path
    waiting = save_cover(exchange.editor, new_circular([]), [], title={"en": "Later"}, body={"en": "Text."})
    assert "no mail server" in client.get(waiting.get_absolute_url()).text
    circular = send(exchange)
    settings.EMAIL_BACKEND = smtp
    log = client.get(f"{circular.get_absolute_url()}deliveries/").text
    assert (log.count("Only written to a file"), log.count(">Sent<")) == (2, 0)
    assert "no mail server" not in client.get(waiting.get_absolute_url()).text
