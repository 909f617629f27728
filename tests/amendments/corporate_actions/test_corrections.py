"""Corrections and rescissions, each with the figures that members must end up with."""

import pytest
from django.db import transaction
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from amendments.contracts.models import ListedContract
from amendments.corporate_actions.announcing import draft_action, draft_rescission
from amendments.corporate_actions.corrections import announced
from amendments.corporate_actions.models import Adjustment
from amendments.drafting.start import describe_amendment
from amendments.errors import Refusal
from amendments.market_data.confirming import confirm_prices
from amendments.market_data.models import Price
from amendments.models import Job
from amendments.workflow.motions import confirm, propose
from portal.audit.verification.verifying import verify
from products.declarations import PRODUCT
from tests.amendments.corporate_actions.slips import (
    AFTER,
    DIVIDEND,
    SPLIT,
    corrected,
    enacted,
    page_of,
    rescinded,
    standing_figures,
    told,
)
from tests.amendments.corporate_actions.test_adjusting import (
    CUM,
    EX,
    LATER,
    OPTION,
    announce,
    enter,
    market,  # noqa: F401 (a fixture)
    pass_to,
    sizes,
)
from tests.exchange import ALVF, in_force, on

# ruff: noqa: F811


def test_a_correction_is_redone_from_before_the_action_and_both_workings_stay(market, browse):
    wrong = enacted(market, type="special_dividend", special="50")
    enter(market, "121")
    pass_to(EX)
    assert sizes(ALVF, EX)[0] == ("170.4225", 1)
    correction = corrected(market, wrong, type="special_dividend", special="5")
    assert sizes(ALVF, EX)[0] == ("104.3103", 1)
    assert Adjustment.objects.get(product=OPTION).contracts[0]["strikes"][2] == ["121", "116.00"]
    assert ListedContract.objects.values_list("size", "version").get(product=OPTION, month="2009-05") == (
        "104.3103",
        1,
    )
    client = browse(market.reader)
    assert all(
        shown in client.get(page_of(wrong)).text
        for shown in ("170.4225", f"Undone by {correction.reference}")
    )
    assert "104.3103" in client.get(page_of(correction)).text
    assert verify().differences == []


ACTIONS = st.sampled_from(
    [DIVIDEND, SPLIT, {"type": "bonus_shares", "held": "7", "new": "1"}, {"type": "regular_dividend"}]
)


@settings(max_examples=6, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    wrong_day=st.sampled_from([EX, LATER]),
    right=st.none() | st.tuples(st.sampled_from([EX, LATER, AFTER]), ACTIONS),
    others=st.lists(st.sampled_from([EX, LATER, AFTER]), max_size=2, unique=True),
)
def test_a_correction_or_rescission_leaves_what_the_right_action_would_have(market, wrong_day, right, others):
    def figures(first, then):
        with transaction.atomic():
            for day in (CUM, EX, LATER):
                enter(market, "120", day=day)
                enter(market, "121", "ALVF", day, "settlement", "2009-06")
                confirm_prices(market.approver, dict(Price.objects.values_list("pk", "price")))
            moves = first and right and right[0] != wrong_day and first is right
            amendment = first and not moves and enacted(market, first[0], **first[1])
            for day in others:
                enacted(market, day, type="r_only", r="0.7", grounds="Decided.")
            if moves:  # on another day, it follows the actions that were there first
                enacted(market, first[0], **first[1])
            pass_to(AFTER)
            then(amendment)
            assert not Job.objects.filter(task="adjust").exclude(state="done").exists()
            found = standing_figures()
            transaction.set_rollback(True)
        return found

    def put_right(wrong):
        if right:
            corrected(market, wrong, right[0], **right[1])
        else:
            rescinded(market, wrong)

    slip = (wrong_day, {"type": "special_dividend", "special": "50"})
    assert figures(slip, put_right) == figures(right, lambda amendment: None)


def test_a_later_adjustment_is_redone_with_the_price_that_it_used(market):
    wrong, later = enacted(market, **SPLIT), enacted(market, LATER, **DIVIDEND)
    enter(market, "60", day=EX)
    pass_to(LATER)
    enter(market, "61", day=EX)
    correction = corrected(market, wrong, **SPLIT | {"new": "4"})
    assert sizes(ALVF, LATER)[0] == ("444.4444", 2)
    assert Adjustment.on_record.filter(action=announced(amendment=later)[0].key, product=ALVF).count() == 2
    assert "Contract size: 100 → 400.0000." in told(correction)
    assert verify().differences == []


@pytest.mark.parametrize("applied", [False, True])
def test_a_correction_may_name_another_share(market, applied):
    wrong = enacted(market, **SPLIT)
    if applied:
        pass_to(EX)
    corrected(market, wrong, today=EX if applied else CUM, underlying="BAS", **SPLIT)
    pass_to(EX)
    assert [each.product for each in Adjustment.objects.all()] == ["share-futures:BASF"]


def test_a_correction_named_after_its_action_was_drafted_replaces_too(market):
    wrong = enacted(market, **SPLIT)
    correction = announce(market, type="bonus_shares", held="1", new="3")[0]
    describe_amendment(market.editor, correction, corrects=[wrong])
    market.enact(correction)
    pass_to(EX)
    assert sizes(ALVF, EX)[0] == ("400.0000", 1)


def test_a_second_correction_of_the_first_action_replaces_the_first_correction(market):
    wrong = enacted(market, **SPLIT)
    pass_to(EX)
    for new in ("3", "4"):
        corrected(market, wrong, **SPLIT | {"new": new})
    assert sizes(ALVF, EX)[0] == ("400.0000", 1)


def test_a_correction_to_a_later_day_undoes_at_once_and_its_withdrawal_redoes(market):
    wrong = enacted(market, **SPLIT)
    pass_to(EX)
    correction = corrected(market, wrong, AFTER, today=EX, **SPLIT)
    assert sizes(ALVF, EX)[0] == ("100", 0)
    with on(LATER):
        confirm(market.approver, propose(market.editor, correction, "It was right after all."))
    pass_to(AFTER)
    assert sizes(ALVF, EX)[0] == sizes(ALVF, AFTER)[0] == ("200.0000", 1)


def test_of_several_actions_in_one_amendment_only_the_one_meant_is_replaced(market):
    both, _key = announce(market, **SPLIT)
    bonus = draft_action(
        market.editor, both, {"underlying": "ALV", "type": "bonus_shares", "held": "4", "new": "1"}
    )
    market.enact(both)
    pass_to(EX)
    with pytest.raises(Refusal, match="not clear whether"):
        corrected(market, both, underlying="BAS", **SPLIT)
    with on(AFTER):
        market.enact(draft_rescission(market.editor, announced(key=bonus)[0], "A slip.")[0])
    pass_to(AFTER)
    assert sizes(ALVF, EX)[0] == ("200.0000", 1)


def test_rescinding_an_exchange_or_an_offer_brings_the_products_back(market):
    exchange = {
        "type": "share_exchange",
        "ratio": "2",
        "other": "NEW",
        "other_name": "New",
        "bidder_share": "90",
    }
    wrong = enacted(market, **exchange)
    enacted(market, LATER, underlying="NEW", **SPLIT)
    pass_to(LATER)
    with pytest.raises(Refusal, match="corrected with that ex-date"):
        corrected(market, wrong, LATER, **exchange)
    rescinded(market, wrong)
    assert (in_force(PRODUCT, ALVF, AFTER)["name"], sizes(ALVF, AFTER)[0]) == ("Allianz SE", ("100", 0))

    enter(market, "30", "BAS")
    offer = enacted(market, underlying="BAS", type="cash_offer", rate="1")
    pass_to(AFTER)
    assert sizes("share-futures:BASF", AFTER) == []
    corrected(market, offer, underlying="BAS", **exchange)
    assert sizes("share-futures:BASF", EX)[0] == ("200.0000", 1)
    assert sizes("share-futures:BASF", AFTER)[0] == ("400.0000", 2)  # it is now on the share that was split
    assert verify().differences == []
