import pytest
from django.core.exceptions import ValidationError

from amendments.drafting.reverse import draft_reversal
from amendments.errors import Refusal
from amendments.timeline.history import compare_dates
from amendments.timeline.standing import standing
from amendments.workflow.motions import confirm, decline, plan_motion, propose
from products.declarations import GROUP, PRODUCT
from tests.exchange import ABBF, ALVF, JULY, JUNE, MAY, TODAY, in_force, on


@pytest.fixture
def may(exchange):
    return exchange.enact(exchange.change(exchange.draft(MAY), PRODUCT, ALVF, contract_size="10"))


def sizes():
    return [in_force(PRODUCT, ALVF, day)["contract_size"] for day in (MAY, JUNE)]


def test_a_postponement_moves_the_versions_once_a_second_person_confirms(exchange, may):
    motion = propose(exchange.editor, may, "Members are not ready.", JUNE)
    assert sizes() == ["10", "10"]
    confirm(exchange.approver, motion)
    assert sizes() == ["100", "10"]
    assert [seal.act["decision"] for seal in may.seals.all()] == ["approved", "postponed"]


def test_a_withdrawal_restores_the_timeline_and_keeps_the_redline(exchange, may):
    confirm(exchange.approver, propose(exchange.editor, may, "Not wanted."))
    assert sizes() == ["100", "100"]
    assert PRODUCT.model.objects.get(key=ALVF).valid_to is None
    assert PRODUCT.model.history.get(key=ALVF, history_type="-").history_user == exchange.approver
    assert standing(may).differences[0].new["contract_size"] == "10"


def test_the_proposer_cannot_confirm(exchange, may):
    motion = propose(exchange.approver, may, "Not wanted.")
    with pytest.raises(Refusal, match="someone else"):
        confirm(exchange.approver, motion)
    decline(exchange.approver, motion)
    with pytest.raises(Refusal, match="decided already"):
        decline(exchange.approver, motion)
    assert sizes() == ["10", "10"]


def test_a_postponement_goes_forwards(exchange, may):
    with pytest.raises(ValidationError, match="after the present"):
        propose(exchange.editor, may, "Sooner.", TODAY)


def test_what_is_in_force_is_only_corrected(exchange, may):
    motion = propose(exchange.editor, may, "Not wanted.")
    with on(MAY), pytest.raises(Refusal, match="corrected by another"):
        confirm(exchange.approver, motion)


@pytest.mark.parametrize("new_date", [None, JULY])
def test_later_amendments_that_depend_on_it_are_named(exchange, may, new_date):
    june = exchange.enact(exchange.change(exchange.draft(JUNE), PRODUCT, ALVF, contract_size="50"))
    assert plan_motion(may, new_date).dependents == [june]
    with pytest.raises(Refusal, match=june.reference):
        propose(exchange.editor, may, "Not wanted.", new_date)


def test_a_group_cannot_be_withdrawn_from_under_a_later_product(exchange):
    may = exchange.draft(MAY)
    exchange.add(may, GROUP, code="DE02", family="share-futures", market="Frankfurt", cash_markets="XETR")
    exchange.enact(may)
    june = exchange.enact(exchange.change(exchange.draft(JUNE), PRODUCT, ALVF, group="DE02"))
    with pytest.raises(Refusal, match=rf"\({june.reference}\) needs group DE02"):
        propose(exchange.editor, may, "Not wanted.")


def test_a_reversal_undoes_additions_changes_and_removals(exchange):
    may = exchange.end(exchange.change(exchange.draft(MAY), PRODUCT, ALVF, tick="0.05"), PRODUCT, ABBF)
    exchange.add(may, PRODUCT, **in_force(PRODUCT, ALVF, TODAY) | {"product_id": "NEWF"})
    exchange.enact(may)
    exchange.enact(draft_reversal(exchange.editor, may, JUNE))
    assert len(compare_dates(TODAY, MAY).differences) == 3
    assert compare_dates(TODAY, JUNE).differences == []
