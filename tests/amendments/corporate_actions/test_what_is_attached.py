from portal.audit.verification.verifying import verify
from products.declarations import CONTRACT_DATES
from tests.amendments.corporate_actions.slips import AFTER, corrected, enacted, enter
from tests.amendments.corporate_actions.test_adjusting import market, pass_to  # noqa: F401
from tests.exchange import OPENING, TODAY, in_force, on

# ruff: noqa: F811


def test_a_date_set_by_hand_ends_with_a_cash_offer_and_returns_with_its_correction(market):
    enter(market, "30", "BAS")
    by_hand = {
        "product_id": "BASF",
        "contract": "2009-12",
        "last_trading_day": "2009-12-17",
        "note_en": "Why",
    }
    with on(OPENING):
        dated = market.add(draft := market.draft(TODAY), CONTRACT_DATES, family="share-futures", **by_hand)
        market.enact(draft)
    offer = enacted(market, underlying="BAS", type="cash_offer", rate="1")
    pass_to(AFTER)
    assert in_force(CONTRACT_DATES, dated, AFTER) is None
    terms = {
        "type": "share_exchange",
        "ratio": "2",
        "other": "NEW",
        "other_name": "New",
        "bidder_share": "90",
    }
    corrected(market, offer, underlying="BAS", **terms)
    assert in_force(CONTRACT_DATES, dated, AFTER)["last_trading_day"] == "2009-12-17"
    assert verify().differences == []
