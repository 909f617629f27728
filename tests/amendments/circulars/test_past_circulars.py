import io
import zipfile
from datetime import date

import pytest
from django.core import mail
from django.core.files.uploadedfile import SimpleUploadedFile

from amendments.circulars import past, store
from amendments.circulars.covers import circular_of, new_circular, save_cover
from amendments.circulars.models import Circular, Counter
from amendments.circulars.publishing import publish
from amendments.drafting.start import discard_amendment
from amendments.errors import Refusal
from amendments.imports.text.cover_page import CoverPage, cover_page
from amendments.imports.text.matching import import_text, preview_text
from amendments.imports.text.reading import read_source
from amendments.imports.uploads import receive
from amendments.jobs.running import run_due
from amendments.members.contacts import save_contacts
from amendments.members.distribution import resend
from amendments.members.models import Delivery
from amendments.models import Event
from amendments.workflow.waiting import waiting_for
from portal.api.tokens import make_token
from portal.audit.evidence import evidence_pack
from portal.audit.verification.verifying import verify
from portal.backups import back_up
from products.declarations import PRODUCT
from tests.circulars import form_on
from tests.exchange import ALVF, TODAY

pytestmark = pytest.mark.usefixtures("letterhead")
SENT, EFFECTIVE = date(2009, 2, 2), date(2009, 3, 2)
FILE = b"""Market Notice No. MN-7.2009

Date: February 2, 2009

Subject: A shorter term

The change takes effect on 2 March 2009.

1.6.2 Term

Contracts run for a year.
"""


def upload_of(exchange, **choices):
    choices = {"document": "specifications", "past": "on", "past_effective": str(EFFECTIVE)} | choices
    return receive(exchange.editor, "notice.txt", FILE, "text", None, TODAY, **choices)


def marked(exchange, number, size="10"):
    draft = exchange.change(exchange.draft(), PRODUCT, ALVF, contract_size=size)
    originals = {"en": past.Original(store.keep(FILE), "txt", "notice.txt")}
    return draft, past.mark_as_sent(exchange.editor, draft, number, SENT, {"en": "Sizes"}, originals)


@pytest.fixture
def recorded(exchange):
    member = {"name": "Bank", "email": "desk@bank.example", "category": "vendor", "language": "en"}
    save_contacts(exchange.publisher, [member | {"active": True}])
    import_text(exchange.editor, upload := upload_of(exchange))
    circular, _amendments = circular_of(upload.amendment)
    with pytest.raises(Refusal, match="follows approval"):
        past.record(exchange.publisher, circular)
    exchange.enact(upload.amendment)
    past.record(exchange.publisher, circular)
    return circular


@pytest.mark.parametrize(
    ("cover", "proposed"),
    [
        (FILE.decode(), CoverPage("MN-7.2009", SENT, "A shorter term", EFFECTIVE)),
        (
            "Rundschreiben Nr. 12/09\n\nFrankfurt, 02.02.2009\n\nBetreff: Neue Zeiten\n\n"
            "Sie tritt am 2. März 2009 in Kraft.",
            CoverPage("12/09", SENT, "Neue Zeiten", EFFECTIVE),
        ),
        ("Notice 2 February 2009\n\nEffective date: 03/02/2009", CoverPage(day=SENT)),
    ],
)
def test_the_cover_proposes_only_what_it_says_clearly(cover, proposed):
    assert cover_page(read_source(cover.encode())) == proposed


def test_it_keeps_its_number_date_and_file_and_is_never_mailed(exchange, recorded):
    amendment = recorded.amendments.get()
    assert (recorded.number, recorded.date, recorded.heading) == ("MN-7.2009", SENT, "A shorter term")
    assert (amendment.title, amendment.effective, bool(amendment.published_at)) == (
        "A shorter term",
        EFFECTIVE,
        True,
    )
    assert [(each.name, each.read()) for each in recorded.files.all()] == [
        ("circular-MN-7-2009-en.txt", FILE)
    ]
    event = Event.objects.get(action="circular.recorded")
    assert (event.actor, event.at.date(), event.detail["sent_on"]) == (exchange.publisher, TODAY, str(SENT))
    with pytest.raises(Refusal, match="never mails"):
        resend(exchange.publisher, recorded)
    run_due()
    assert not Delivery.objects.exists() and not [each for each in mail.outbox if "bank" in each.to[0]]
    assert str(Counter.following("", 2009)) == "001/09"


def test_every_page_copes_and_gives_the_original(exchange, recorded, browse, settings):
    settings.PORTAL_PUBLIC = True
    client, own, public = (
        browse(exchange.publisher),
        recorded.get_absolute_url(),
        "/public/circulars/MN-7-2009",
    )
    tab = f"{recorded.amendments.get().get_absolute_url()}circular/"
    pages = [
        own,
        tab,
        f"{own}pdf/",
        f"{own}deliveries/",
        "/circulars/",
        "/public/",
        "/public/feed.atom",
        f"{public}/",
    ]
    for page in pages:
        assert "MN-7.2009" in client.get(page, follow=True).text, page
    assert client.get(f"{public}.txt?language=de").content == FILE
    assert {client.get(f"{public}.{ending}").status_code for ending in ("pdf", "json", "html")} == {404}
    headers = {"Authorization": f"Bearer {make_token(exchange.reader, 'test')}"}
    (listed,) = client.get("/api/v1/circulars", headers=headers).json()["items"]
    assert listed["recorded_at"] and client.get(listed["files"][0]["url"], headers=headers).content == FILE


def test_a_second_original_is_added_once_and_verified(exchange, recorded, browse, monkeypatch):
    amendment, client = recorded.amendments.get(), browse(exchange.publisher)
    typed = {"title_de": "Kürzere Laufzeit", "file_de": SimpleUploadedFile("de.txt", b"Mitteilung")}
    client.post(f"{amendment.get_absolute_url()}circular/sent/", typed)
    assert recorded.original("de").read() == b"Mitteilung"
    with pytest.raises(Refusal, match="never replaced"):
        past.add_original(exchange.publisher, recorded, "de", past.Original(store.keep(b"x"), "txt", "x"))
    monkeypatch.setattr("portal.audit.evidence._redlines", lambda amendment: ())
    pack = zipfile.ZipFile(io.BytesIO(evidence_pack(amendment.reference)))
    assert [name[-6:] for name in pack.namelist() if "circulars/" in name] == ["en.txt", "de.txt"]
    assert verify().differences == []
    Circular.objects.update(date=EFFECTIVE)
    (store.folder() / recorded.original("de").sha256).write_bytes(b"Altered")
    assert len([each for each in verify().differences if "MN-7.2009" in each]) == 2


def test_a_number_is_used_once(exchange):
    draft, _circular = marked(exchange, "024/09")
    assert str(Counter.following("", 2009)) == "025/09"
    assert (
        "There is a circular 024/09 already"
        in preview_text(upload_of(exchange, past_number="24-09")).problems[0]
    )
    assert "future" in preview_text(upload_of(exchange, past_date="2009-04-02")).problems[0]
    discard_amendment(exchange.editor, draft)
    assert preview_text(upload_of(exchange, past_number="24-09")).problems == []


def test_no_circular_of_the_portal_takes_its_amendment(exchange):
    draft, circular = marked(exchange, "7")
    exchange.enact(draft)
    with pytest.raises(Refusal, match="only recorded"):
        publish(exchange.publisher, circular, [draft])
    other = save_cover(exchange.editor, new_circular([]), [], title={"en": "News"}, body={"en": "Some."})
    with pytest.raises(Refusal, match="has a circular already"):
        save_cover(exchange.editor, other, [draft])


def test_several_are_recorded_at_once_after_a_second_person_has_seen_them(exchange, browse, settings):
    settings.PORTAL_SECOND_PERSON = True
    drafts = []
    for number in ("1", "2", "3"):
        drafts.append(draft := marked(exchange, number, size=number)[0])
        review = browse(exchange.approver).get(f"{exchange.submit(draft).get_absolute_url()}review/")
        assert "notice.txt" in review.text
        exchange.enact(draft)
    past.mark_as_sent(exchange.editor, drafts[2], "4", SENT, {}, {})
    assert {each.action for each in waiting_for(exchange.publisher)} == {"Record its past circular"}
    client = browse(exchange.publisher)
    client.post("/circulars/record/", form_on(client.get("/circulars/"), "record/"))
    assert sorted(Circular.objects.published().values_list("number", flat=True)) == ["1", "2"]


def test_a_backup_has_an_original_that_still_waits(exchange, tmp_path):
    _draft, circular = marked(exchange, "7")
    back_up(tmp_path / "backup.zip")
    assert (
        zipfile.ZipFile(tmp_path / "backup.zip").read(f"files/{circular.originals['en']['sha256']}") == FILE
    )
