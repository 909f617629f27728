from datetime import timedelta

import pytest

from amendments.drafting.comments import add_comment
from amendments.drafting.start import describe_amendment
from amendments.errors import NotAllowed, Refusal
from amendments.jobs.running import run_due
from amendments.models import Amendment, Seal
from amendments.roles import Role, assign
from amendments.workflow.review import approve, return_to_editors
from amendments.workflow.waiting import waiting_for
from products import clock
from products.declarations import GROUP, PRODUCT
from products.models import Product
from products.snapshot import Snapshot
from tests.exchange import ABBF, ALVF, MAY, OPENING, TODAY, in_force, on, person


@pytest.fixture
def submitted(exchange):
    return exchange.submit(exchange.change(exchange.draft(), PRODUCT, ALVF, contract_size="10"))


def test_the_old_rules_hold_before_the_date_and_the_new_from_it(exchange, submitted):
    approve(exchange.approver, submitted)
    assert in_force(PRODUCT, ALVF, MAY - timedelta(1))["contract_size"] == "100"
    assert in_force(PRODUCT, ALVF, MAY)["contract_size"] == "10"
    assert submitted.status == "approved"
    with on(MAY):
        assert submitted.status == "in_force"


def test_history_names_the_approver_for_bulk_writes(exchange, submitted):
    approve(exchange.approver, submitted)
    learned = Product.history.filter(key=ALVF, history_change_reason__startswith=submitted.reference)
    assert sorted(learned.values_list("history_type", "history_user__username")) == [
        ("+", "approver"),
        ("~", "approver"),
    ]


def test_a_retroactive_correction_leaves_what_was_known_before(exchange):
    known = clock.now() - timedelta(hours=1)
    correction = exchange.draft(OPENING, retroactive_reason="A typing error.")
    exchange.enact(exchange.change(correction, PRODUCT, ALVF, name="Allianz"))
    assert Snapshot(OPENING).get(PRODUCT, ALVF)["name"] == "Allianz"
    assert Snapshot(OPENING, known).get(PRODUCT, ALVF)["name"] == "Allianz SE"


def test_nobody_approves_what_they_edited(exchange, submitted):
    assign(exchange.editor, *Role)
    with pytest.raises(Refusal, match="You edited"):
        approve(exchange.editor, submitted)


def test_only_approvers_approve(exchange, submitted):
    with pytest.raises(NotAllowed):
        approve(exchange.administrator, submitted)


def test_a_comment_is_no_edit(exchange, submitted):
    add_comment(exchange.approver, submitted, PRODUCT, ALVF, "Agreed with trading.")
    approve(exchange.approver, submitted)
    assert submitted.state == "approved"


@pytest.mark.parametrize(
    "edit",
    [
        lambda exchange, amendment: exchange.change(amendment, PRODUCT, ABBF, tick="0.05"),
        lambda exchange, amendment: describe_amendment(exchange.editor, amendment, title="Other"),
    ],
)
def test_any_edit_voids_a_review(exchange, submitted, edit, settings):
    settings.PORTAL_APPROVALS = 2
    approve(exchange.approver, submitted)
    edit(exchange, submitted)
    assert submitted.state == "draft"
    approve(person("second", Role.APPROVER), exchange.submit(submitted))
    assert submitted.state == "review"


def test_the_number_of_approvals_is_a_setting(exchange, submitted, settings):
    settings.PORTAL_APPROVALS = 2
    approve(exchange.approver, submitted)
    with pytest.raises(Refusal, match="needs another person"):
        approve(exchange.approver, submitted)
    assert in_force(PRODUCT, ALVF, MAY)["contract_size"] == "100"
    approve(person("second", Role.APPROVER), submitted)
    assert in_force(PRODUCT, ALVF, MAY)["contract_size"] == "10"
    assert Seal.objects.last().act["people"] == ["approver", "second"]


def test_an_approver_cannot_approve_a_revision_they_have_not_read(exchange, submitted):
    read = Amendment.objects.get(pk=submitted.pk)
    exchange.submit(exchange.change(submitted, PRODUCT, ALVF, contract_size="1"))
    with pytest.raises(Refusal, match="edited after you opened"):
        approve(exchange.approver, read)


def test_returning_needs_a_reason_and_tells_the_editor(exchange, submitted, mailoutbox):
    assert [each.amendment for each in waiting_for(exchange.approver)] == [submitted]
    with pytest.raises(Refusal, match="Say why"):
        return_to_editors(exchange.approver, submitted, " ")
    return_to_editors(exchange.approver, submitted, "Ten is too small.")
    run_due()
    assert not waiting_for(exchange.approver)
    assert "Returned" in waiting_for(exchange.editor)[0].action
    about = [mail for mail in mailoutbox if submitted.reference in mail.subject]
    assert [mail.to for mail in about] == [[exchange.approver.email], [exchange.editor.email]]
    assert "Ten is too small." in about[1].body


def test_a_date_that_passed_during_review_needs_a_reason(exchange, submitted):
    with on(MAY + timedelta(1)), pytest.raises(Exception, match="retroactively"):
        approve(exchange.approver, submitted)


def test_an_empty_amendment_cannot_be_submitted(exchange):
    with pytest.raises(Refusal, match="changes nothing"):
        exchange.submit(exchange.draft(TODAY))


def test_a_group_is_abolished_only_together_with_its_products(exchange):
    draft = exchange.end(exchange.draft(), GROUP, "CH02")
    with pytest.raises(Refusal, match=r"ABBF.*needs group CH02"):
        exchange.enact(draft)
    exchange.enact(exchange.change(draft, PRODUCT, ABBF, group="CH01", cash_market="XSWX"))
    assert in_force(GROUP, "CH02", MAY) is None
