from datetime import date

import pytest
from django.core.exceptions import ValidationError

from amendments.errors import NotAllowed
from amendments.jobs.running import run_due
from amendments.models import Amendment
from amendments.roles import Role, assign
from amendments.workflow.review import approvals, approve
from amendments.workflow.reviewers import name_reviewers
from amendments.workflow.waiting import waiting_for
from products.declarations import PRODUCT
from tests.exchange import ALVF, JUNE, on, person
from tests.portal.submissions.pages import browser_of, form_on, open_form, words_of

DUE = date(2009, 4, 8)


@pytest.fixture
def draft(exchange):
    run_due()
    return exchange.change(exchange.draft(), PRODUCT, ALVF, name="Renamed")


@pytest.fixture
def named(exchange):
    return person("named", Role.APPROVER, Role.EDITOR)


@pytest.fixture
def mailed(draft, mailoutbox):
    """Those who got a mail since the last call."""

    def since():
        mailoutbox.clear()
        run_due()
        return sorted(mail.to[0].partition("@")[0] for mail in mailoutbox)

    return since


def asked_of(user):
    return [each.action for each in waiting_for(user)]


def test_only_those_named_are_asked_but_any_approver_may_decide(exchange, draft, named, mailed, mailoutbox):
    name_reviewers(exchange.editor, draft, [named], DUE)
    assert mailed() == []
    exchange.submit(draft)
    assert mailed() == ["named"] and "Review due: 8 Apr" in mailoutbox[0].body
    assert (asked_of(named), asked_of(exchange.approver)) == (["You are asked to review it"], [])
    page = browser_of(exchange.approver).get(f"{draft.get_absolute_url()}review/")
    assert "Named to review it: named. You may decide all the same." in words_of(page)
    approve(exchange.approver, draft)
    assert draft.state == "approved"


def test_naming_voids_no_approval_and_mails_whoever_is_newly_asked(exchange, draft, named, mailed, settings):
    settings.PORTAL_APPROVALS = 2
    third = person("third", Role.APPROVER)
    name_reviewers(exchange.editor, draft, [third], None)
    approve(exchange.approver, exchange.submit(draft))
    assert mailed() == ["approver", "named", "third"], "one is too few for two approvals"
    name_reviewers(named, draft, [exchange.approver, third], None)
    assert (draft.state, approvals(draft).count(), named in draft.editors.all()) == ("review", 1, False)
    assert (asked_of(named), mailed()) == ([], [])
    name_reviewers(exchange.editor, draft, [exchange.approver, named], None)
    assert mailed() == ["named"]
    name_reviewers(exchange.editor, draft, [exchange.approver, named], DUE)
    assert mailed() == ["named"]


def test_whoever_may_not_approve_cannot_be_named(exchange, draft, named):
    assign(exchange.editor, Role.EDITOR, Role.APPROVER)
    named.is_active = False
    for who, why in (
        (exchange.editor, "has edited"),
        (exchange.reader, "not an active"),
        (named, "not an active"),
    ):
        with pytest.raises(ValidationError, match=why):
            name_reviewers(exchange.editor, draft, [who], None)
    for due, why in ((date(2009, 3, 31), "has passed"), (JUNE, "after the effective date")):
        with pytest.raises(ValidationError, match=why):
            name_reviewers(exchange.editor, draft, [], due)
    with pytest.raises(NotAllowed):
        name_reviewers(exchange.approver, draft, [exchange.approver], None)


def test_a_named_reviewer_who_edits_is_told_and_the_others_are_asked(exchange, draft, named, mailed):
    name_reviewers(exchange.editor, draft, [named], None)
    form = open_form(named, f"{draft.get_absolute_url()}edit/products/{ALVF}/", "Save in the draft")
    assert "If you edit it, you can no longer approve it." in words_of(form.client.get(form.page))
    form.send(name="Theirs")
    said = words_of(form.client.get(draft.get_absolute_url()))
    assert "named has edited this amendment, and so cannot approve it. All other approvers are asked" in said
    exchange.submit(draft)
    assert (mailed(), asked_of(exchange.approver)) == (["approver"], ["Review it"])


def test_what_is_due_first_comes_first_and_shows_when_it_is_overdue(exchange, draft):
    later = exchange.submit(exchange.change(exchange.draft(JUNE), PRODUCT, ALVF, tick="0.05"))
    name_reviewers(exchange.editor, later, [], DUE)
    exchange.submit(draft)
    assert [each.amendment for each in waiting_for(exchange.approver)] == [later, draft]
    with on(DUE):
        assert "Due 8 Apr" in words_of(browser_of(exchange.approver).get("/"))
    with on(date(2009, 4, 9)):
        for address in ("/", "/amendments/", later.get_absolute_url()):
            assert "Overdue: was due 8 Apr" in browser_of(exchange.approver).get(address).text
        assert asked_of(exchange.editor) == ["Remind its reviewers"]


def test_the_details_and_submit_pages_name_them_and_a_refusal_saves_nothing(exchange, draft, named):
    form = open_form(exchange.editor, "/amendments/new/", "Start drafting")
    form.send(title="T", reason="R", effective="2009-05-04", review_due="2009-01-01")
    assert not Amendment.objects.filter(title="T").exists()
    form = open_form(exchange.editor, f"{draft.get_absolute_url()}details/", "Save")
    refused = form.send(title="Other", reviewers=[named.pk], review_due="2009-01-01")
    draft.refresh_from_db()
    assert "This day has passed" in words_of(refused) and draft.title == "Test amendment"
    form_on(refused, "Save").send(review_due=str(DUE))
    draft.refresh_from_db()
    assert (draft.title, draft.review_due, list(draft.reviewers.all())) == ("Other", DUE, [named])

    script = {"title": "Scripted", "reason": "R", "effective": "2009-05-04"}
    form.client.handler.enforce_csrf_checks = False
    form.client.post(form.action, script | {"seen": form_on(form.client.get(form.page), "Save")["seen"]})
    assert list(Amendment.objects.get(title="Scripted").reviewers.all()) == [named]

    form = open_form(exchange.editor, f"{draft.get_absolute_url()}before-submitting/", "Submit for review")
    name_reviewers(exchange.editor, draft, [], DUE)
    refused = form.send(reviewers=[exchange.approver.pk])
    assert "Reviewers: named → –" in words_of(refused)
    form_on(refused, "Submit for review").send()
    draft.refresh_from_db()
    assert (draft.state, list(draft.reviewers.all())) == ("review", [exchange.approver])
