"""A cover agrees with its attachment, and an approver sees it."""

from datetime import date
from decimal import Decimal
from importlib import import_module

import pytest
from django.apps import apps

from amendments.circulars.basis import needs_confirming
from amendments.circulars.covers import circular_of, confirm_cover, new_circular, new_notice, save_cover
from amendments.circulars.edits import approve_cover
from amendments.circulars.models import Circular, CoverEdit
from amendments.circulars.publishing import delete_circular, publish, release
from amendments.corporate_actions.announcing import announce_action
from amendments.drafting.start import discard_amendment
from amendments.errors import Refusal
from amendments.jobs.running import run_due
from amendments.market_data.recording import record_prices
from amendments.models import Event, Motion
from amendments.roles import Role
from amendments.rulebook.declarations import PROVISION
from amendments.workflow.copying import copy_amendment
from amendments.workflow.motions import confirm, decline, propose, propose_taking_back
from amendments.workflow.waiting import waiting_for
from portal.api.tokens import make_token
from products.declarations import ADJUSTMENT_RULES, PRODUCT
from tests.circulars import form_on, information, printed, published
from tests.exchange import ABBF, ALVF, JULY, JUNE, MAY, TODAY, on, person

pytestmark = pytest.mark.usefixtures("quick_pdfs")
OWN = "From 2 June the tick is 0.05."


@pytest.fixture
def draft(exchange):
    return exchange.change(exchange.draft(JUNE), PRODUCT, ALVF, tick="0.05")


def token_of(user):
    return {"Authorization": f"Bearer {make_token(user, 'test')}"}


def tab(amendment):
    return f"{amendment.get_absolute_url()}circular/"


def edit(exchange, amendment, user=None, **cover):
    return save_cover(user or exchange.editor, *circular_of(amendment), **cover)


def assert_unconfirmed(exchange, amendment):
    with pytest.raises(Refusal, match="Check and confirm"):
        publish(exchange.publisher, *circular_of(amendment))


@pytest.mark.parametrize("saved_before", [False, True])
def test_an_untouched_cover_follows_a_draft_that_changed_under_the_form(
    exchange, draft, browse, saved_before
):
    if saved_before:
        edit(exchange, draft, contact="Desk")
    client, url = browse(exchange.editor), f"{tab(draft)}cover/"
    typed = form_on(client.get(url)) | {"contact": "Helpdesk"}
    exchange.change(draft, PRODUCT, ALVF, tick="0.02")
    assert client.post(url, typed).status_code == 302
    html = printed(published(exchange, *circular_of(exchange.enact(draft))))
    assert "to 0.02" in html and "0.05" not in html and "Helpdesk" in html


def test_the_automatic_summary_is_not_stored_when_a_program_sends_it_back(exchange, draft):
    automatic = "With effect from 2 June 2009:\n- The minimum price change goes from 0.01 to 0.05 for ALVF."
    assert edit(exchange, draft, summary={"en": automatic}, title={"en": draft.title}).summary == {}
    assert circular_of(draft)[0].title == {}


def test_words_typed_while_the_draft_changed_must_be_confirmed(exchange, draft, browse):
    client, url = browse(exchange.editor), f"{tab(draft)}cover/"
    typed = form_on(client.get(url)) | {"summary_en": OWN}
    exchange.change(draft, PRODUCT, ALVF, tick="0.02")
    page = client.post(url, typed, follow=True)
    assert "<del>0.05</del><ins>0.02</ins>" in page.text
    assert_unconfirmed(exchange, exchange.enact(draft))
    client.post(f"{tab(draft)}confirm/", form_on(client.get(tab(draft)), "confirm/"))
    assert OWN in printed(published(exchange, *circular_of(draft)))
    assert Event.objects.get(action="circular.confirmed").actor == exchange.editor


def edited(exchange, draft):
    exchange.enact(exchange.change(draft, PRODUCT, ALVF, tick="0.02"))


def postponed(exchange, draft):
    confirm(exchange.approver, propose(exchange.editor, exchange.enact(draft), "Later.", JULY))


def merged(exchange, draft):
    exchange.enact(draft)
    other = exchange.enact(exchange.change(exchange.draft(MAY), PRODUCT, ALVF, name="Renamed SE"))
    published(exchange, *circular_of(other))


def joined(exchange, draft):
    other = exchange.enact(exchange.change(exchange.draft(MAY), PRODUCT, ABBF, tick="0.05"))
    save_cover(exchange.editor, circular_of(draft)[0], [exchange.enact(draft), other])


@pytest.mark.parametrize(
    ("field", "slip", "shown"),
    [
        ("summary", edited, "<ins>0.02</ins>"),
        ("title", postponed, "July"),
        ("body", merged, "<ins>Renamed</ins>"),
        ("summary", joined, "ABBF"),
    ],
)
def test_an_edited_cover_waits_once_its_amendment_has_changed(exchange, draft, browse, field, slip, shown):
    edit(exchange, draft, **{field: {"en": OWN}})
    slip(exchange, draft)
    edit(exchange, draft, contact="Another field confirms nothing")
    assert_unconfirmed(exchange, draft)
    warning = browse(exchange.publisher).get(tab(draft)).text.partition("Does the cover still hold?")[2]
    assert shown in warning.partition("</section>")[0]
    edit(exchange, draft, **{field: {"en": OWN.replace("tick", "tick size")}})
    assert_unconfirmed(exchange, draft)
    client, url = browse(exchange.editor), f"{tab(draft)}cover/"
    page = client.get(url)
    assert "Save and confirm the cover" in page.text
    client.post(url, form_on(page) | {f"{field}_en": "Written anew.", "confirms": ""})
    assert Event.objects.filter(action="circular.confirmed").exists()
    assert "Written anew." in printed(published(exchange, *circular_of(draft)))


def test_new_rule_text_counts_though_the_automatic_summary_reads_the_same(exchange, browse):
    key = exchange.provision("1.6.2")
    draft = exchange.change(exchange.draft(), PROVISION, key, body_en="Contracts run for two years.")
    edit(exchange, draft, body={"en": "Two years."})
    exchange.change(draft, PROVISION, key, body_en="Contracts run for five years.")
    assert "<del>two</del><ins>five</ins>" in browse(exchange.editor).get(tab(draft)).text


def test_a_change_through_the_api_counts_too(exchange, draft, client):
    edit(exchange, draft, summary={"en": OWN})
    headers = token_of(exchange.editor)
    url = f"/api/v1/amendments/{draft.reference}"
    assert client.patch(url, {"effective": JULY}, "application/json", headers=headers).status_code == 200
    draft.refresh_from_db()
    assert_unconfirmed(exchange, exchange.enact(draft))


def test_a_price_that_changes_r_stops_a_publication_that_is_queued(exchange):
    rules = exchange.draft(TODAY)
    exchange.add(rules, ADJUSTMENT_RULES, family="share-futures")
    release(exchange.publisher, exchange.enact(rules))
    terms = {"underlying": "ALV", "type": "special_dividend", "special": "5"}
    action = exchange.enact(announce_action(exchange.editor, date(2009, 4, 3), "Announced.", terms)[0])
    close = {"code": "ALV", "day": date(2009, 4, 2), "basis": "close", "month": ""}
    with on(date(2009, 4, 2)):
        record_prices(exchange.editor, [close | {"price": Decimal(100)}])
        job = publish(exchange.publisher, edit(exchange, action, body={"en": "R is 0.95."}), [action])
        record_prices(exchange.editor, [close | {"price": Decimal(110)}])
        run_due()
    job.refresh_from_db()
    assert "Check and confirm" in job.error and not Circular.objects.published().exists()


def test_a_form_that_was_overtaken_says_what_changed(exchange, draft, browse):
    client, url = browse(exchange.editor), f"{tab(draft)}cover/"
    typed = form_on(client.get(url)) | {"body_en": "Mine."}
    other = exchange.change(exchange.draft(), PRODUCT, ABBF, tick="0.05")
    theirs = {"contact": "Desk", "recipients": ["vendor"], "high_priority": True}
    save_cover(exchange.publisher, circular_of(draft)[0], [draft, other], **theirs)
    page = client.post(url, typed).text
    assert "Contact: – → Desk (publisher" in page and "Mine." in page


def test_one_confirms_only_what_one_read(exchange, draft, browse):
    edit(exchange, draft, summary={"en": OWN})
    exchange.change(draft, PRODUCT, ALVF, tick="0.02")
    client = browse(exchange.editor)
    read = form_on(client.get(tab(draft)), "confirm/")
    exchange.change(draft, PRODUCT, ALVF, tick="0.03")
    assert "Read it again" in client.post(f"{tab(draft)}confirm/", read, follow=True).text
    assert_unconfirmed(exchange, exchange.enact(draft))


def test_a_cover_stored_without_a_basis_is_confirmed_and_its_edits_are_taken_from_the_log(
    exchange, draft, browse, settings
):
    other = exchange.change(exchange.draft(), PRODUCT, ABBF, tick="0.05")
    both = [exchange.enact(draft), exchange.enact(other)]
    circular = save_cover(exchange.editor, new_circular([]), both, summary={"en": OWN})
    Circular.objects.update(basis={})
    CoverEdit.objects.all().delete()
    import_module("amendments.circulars.migrations.0004_earlier_cover_edits").take_from_the_log(apps, None)
    assert CoverEdit.objects.get().author == exchange.editor
    assert_unconfirmed(exchange, draft)
    assert "It is not known what" in browse(exchange.publisher).get(tab(draft)).text
    confirm_cover(exchange.publisher, circular)
    published(exchange, circular)


def test_a_cover_written_after_the_last_change_needs_no_further_step(exchange, draft, browse, settings):
    settings.PORTAL_SECOND_PERSON = True
    other = exchange.change(exchange.draft(), PRODUCT, ABBF, tick="0.05")
    client = browse(exchange.editor)
    typed = {"amendments": [draft.pk, other.pk], "title_en": "Two ticks", "summary_en": OWN}
    client.post("/circulars/new/", form_on(client.get("/circulars/new/")) | typed)
    exchange.enact(other), exchange.enact(draft)
    assert published(exchange, *circular_of(draft)).summary["en"] == OWN


def test_the_approver_sees_the_cover_and_notices_an_edit(exchange, draft, browse):
    edit(exchange, exchange.submit(draft), body={"en": OWN, "de": "Ab Juni."})
    client, url = browse(exchange.approver), f"{draft.get_absolute_url()}review/"
    page = client.get(url)
    assert OWN in page.text and "Ab Juni." in page.text
    edit(exchange, draft, body={"en": "Slipped in."})
    page = client.post(url, form_on(page) | {"verdict": "approve"})
    assert "The cover was edited after you opened it" in page.text and "Slipped in." in page.text
    assert client.post(url, form_on(page) | {"verdict": "approve"}).status_code == 302
    assert CoverEdit.objects.filter(approved_by=exchange.approver).count() == 2


def test_the_publisher_sees_later_edits_with_their_author(exchange, draft, browse):
    edit(exchange, draft, body={"en": "Ask the desk."})
    edit(exchange, exchange.enact(draft), person("second-editor", Role.EDITOR), body={"en": "Ask the board."})
    page = browse(exchange.publisher).get(tab(draft)).text
    assert "<h3>second-editor ·" in page and "<del>desk</del><ins>board</ins>" in page
    assert "<h3>editor ·" not in page and waiting_for(exchange.approver) == []
    published(exchange, *circular_of(draft))


def of_an_amendment(exchange, draft, author):
    return edit(exchange, exchange.enact(draft), author, recipients=["vendor"], high_priority=True)


def of_a_postponement(exchange, draft, author):
    published(exchange, *circular_of(exchange.enact(draft)))
    postponement = propose(exchange.editor, draft, "Later.", JULY)
    confirm(exchange.approver, postponement)
    return save_cover(author, *circular_of(draft, Motion.objects.get()), body={"en": "Sorry."})


def without_an_amendment(exchange, draft, author):
    return save_cover(author, new_circular([]), [], title={"en": "News"}, body={"en": "Text."})


def of_a_withdrawal(exchange, draft, author):
    return save_cover(author, new_notice(published(exchange, information(exchange)), withdraws=True), [])


@pytest.mark.parametrize("cover", [of_an_amendment, of_a_postponement, without_an_amendment, of_a_withdrawal])
def test_a_second_person_approves_later_edits(exchange, draft, browse, settings, cover):
    author = person("author", Role.EDITOR, Role.APPROVER)
    circular = cover(exchange, draft, author)
    settings.PORTAL_SECOND_PERSON = True
    with pytest.raises(Refusal, match="an approver other than their author"):
        publish(exchange.publisher, circular, [])
    with pytest.raises(Refusal, match="someone else must approve"):
        approve_cover(author, circular)
    client, url = browse(exchange.approver), circular.get_absolute_url()
    assert f'href="{url}"' in client.get("/").text and waiting_for(author) == []
    client.post(f"{url}approve/", form_on(client.get(url), "approve/"))
    assert waiting_for(exchange.approver) == []
    published(exchange, circular)


@pytest.mark.parametrize(("aim", "words"), [("correct", "Overtaken by"), ("withdraw", "Withdrawn by")])
def test_a_circular_without_an_amendment_is_corrected_or_withdrawn(exchange, browse, settings, aim, words):
    settings.PORTAL_PUBLIC = True
    first = published(exchange, information(exchange, recipients=["vendor"]))
    client, url = browse(exchange.editor), f"{first.get_absolute_url()}{aim}/"
    assert url in client.get(first.get_absolute_url()).text
    client.post(url, form_on(client.get(url)) | {"body_en": "We stay open."})
    assert words not in client.get("/public/circulars/001-09/").text
    notice = published(exchange, Circular.objects.get(concerns=first))
    assert notice.recipients == ["vendor"] and "“Closed on Friday” (circular 001/09)" in printed(notice)
    assert f'{words} <a href="/public/circulars/002-09/">' in client.get("/public/circulars/001-09/").text
    assert 'Concerns <a href="/public/circulars/001-09/">' in client.get("/public/circulars/002-09/").text
    assert f'Concerns <a href="{first.get_absolute_url()}">' in client.get(notice.get_absolute_url()).text
    feed = client.get("/public/feed.atom").text
    assert words in feed and "Concerns" in feed
    assert client.get("/public/circulars/002-09.json").json()["concerns"] == "001/09"
    old, new = client.get("/api/v1/circulars", headers=token_of(exchange.reader)).json()["items"]
    assert (old["overtaken_by"], new["overtakes"]) == (["002/09"], ["001/09"])
    assert old["withdrawn"] == (aim == "withdraw")


def test_a_notice_needs_something_to_correct(exchange, draft):
    first = published(exchange, information(exchange))
    with pytest.raises(Refusal, match="Say what is corrected"):
        save_cover(exchange.editor, new_notice(first, withdraws=False), [])
    one, two = (save_cover(exchange.editor, new_notice(first, withdraws=True), []) for _ in range(2))
    published(exchange, one)
    with pytest.raises(Refusal, match="withdrawn already, by 002/09"):
        publish(exchange.publisher, two, [])
    announced = published(exchange, *circular_of(exchange.enact(draft)))
    with pytest.raises(Refusal, match="withdraw the amendment instead"):
        save_cover(exchange.editor, new_notice(announced, withdraws=True), [])


def test_only_an_unpublished_circular_without_an_amendment_is_deleted(exchange, draft, browse):
    url = information(exchange).get_absolute_url()
    client = browse(exchange.editor)
    assert client.post(f"{url}delete/", form_on(client.get(url), "delete/")).url == "/circulars/"
    assert not Circular.objects.exists()
    assert Event.objects.get(action="circular.deleted").detail["fields"]["body_en"][0] == "We close at noon."
    with pytest.raises(Refusal, match="belongs to an amendment"):
        delete_circular(exchange.editor, edit(exchange, draft, contact="Desk"))
    publish(exchange.publisher, queued := information(exchange), [])
    with pytest.raises(Refusal, match="is being published"):
        delete_circular(exchange.editor, queued)
    run_due()
    with pytest.raises(Refusal, match="never deleted"):
        delete_circular(exchange.editor, queued)


def test_words_typed_for_a_circular_that_was_deleted_are_shown(exchange, browse):
    circular, client = information(exchange), browse(exchange.editor)
    typed = form_on(client.get(url := f"{circular.get_absolute_url()}cover/")) | {
        "body_en": "We close at ten."
    }
    delete_circular(exchange.publisher, circular)
    page = client.post(url, typed)
    assert page.status_code == 404 and "It was deleted" in page.text and "We close at ten." in page.text


def test_a_copy_needs_no_confirming_until_it_differs(exchange, draft):
    edit(exchange, draft, summary={"en": OWN})
    discard_amendment(exchange.editor, draft)
    copy = copy_amendment(exchange.editor, draft)
    assert not needs_confirming(*circular_of(copy))
    assert needs_confirming(*circular_of(exchange.change(copy, PRODUCT, ALVF, tick="0.02")))


def test_publishing_waits_for_the_decision_on_a_proposal(exchange, draft):
    motion = propose_taking_back(exchange.editor, exchange.enact(draft), "A typo.")
    with pytest.raises(Refusal, match=f"A proposal for {draft.reference} is waiting"):
        publish(exchange.publisher, *circular_of(draft))
    decline(exchange.approver, motion)
    assert published(exchange, *circular_of(draft)).number


def test_a_discarded_amendment_is_to_be_unticked(exchange, draft):
    other = exchange.change(exchange.draft(MAY), PRODUCT, ABBF, tick="0.05")
    save_cover(exchange.editor, circular_of(draft)[0], [exchange.enact(draft), other])
    discard_amendment(exchange.editor, other)
    with pytest.raises(Refusal, match=f"{other.reference} will not come into force. Untick it"):
        publish(exchange.publisher, *circular_of(draft))


def test_a_circular_whose_amendment_moved_to_another_is_not_published_empty(exchange, draft):
    left = edit(exchange, exchange.enact(draft), contact="Desk")
    save_cover(exchange.editor, information(exchange), [draft])
    with pytest.raises(Refusal, match="needs a title and some text"):
        publish(exchange.publisher, left, [])
