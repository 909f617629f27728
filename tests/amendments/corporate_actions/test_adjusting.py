from datetime import date
from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError

from amendments.contracts.listing import contracts_on
from amendments.contracts.models import ListedContract
from amendments.corporate_actions.announcing import announce_action, draft_action
from amendments.corporate_actions.declarations import ACTION
from amendments.corporate_actions.models import Adjustment
from amendments.drafting.reverse import draft_reversal
from amendments.errors import Refusal
from amendments.jobs.running import run_due
from amendments.market_data.recording import record_dividends, record_prices
from amendments.models import Job
from products.declarations import ADJUSTMENT_RULES, FAMILY, PRODUCT, STRIKE_BAND, STRIKE_RULES, TERMS
from products.snapshot import Snapshot
from tests.exchange import ALVF, TODAY, in_force, on

CUM, EX, LATER = date(2009, 4, 6), date(2009, 4, 7), date(2009, 4, 8)
OPTION, DIVIDENDS = "options:ALV", "dividends:A1LV"


@pytest.fixture
def market(exchange):
    """Futures, options and dividend futures on one share."""
    draft, future = exchange.draft(TODAY), in_force(PRODUCT, ALVF, TODAY) | {"group": ""}
    exchange.add(draft, FAMILY, code="options", name_en="Options", instrument="option")
    exchange.add(
        draft, FAMILY, code="dividends", name_en="Dividend futures", instrument="future", on_dividends=True
    )
    exchange.add(draft, TERMS, family="options", months=2)
    exchange.add(draft, TERMS, family="dividends", years=2)
    exchange.add(draft, PRODUCT, **future | {"family": "options", "product_id": "ALV"})
    exchange.add(draft, PRODUCT, **future | {"family": "dividends", "product_id": "A1LV"})
    exchange.add(draft, STRIKE_RULES, family="options", each_side=1, low_strike="0.01")
    exchange.add(draft, STRIKE_BAND, family="options", short="1", medium="2", long="4")
    for family in ("share-futures", "options"):
        exchange.add(draft, ADJUSTMENT_RULES, family=family, stated_in=exchange.provision("1.6.1"))
    exchange.add(draft, ADJUSTMENT_RULES, family="dividends", takeover_threshold="50")
    exchange.enact(draft)
    run_due()
    return exchange


def announce(market, day=EX, **terms):
    return announce_action(market.editor, day, "Announced by the issuer.", {"underlying": "ALV", **terms})


def enter(market, price, code="ALV", day=CUM, basis="close", month=""):
    record_prices(
        market.editor, [{"code": code, "day": day, "basis": basis, "month": month, "price": Decimal(price)}]
    )


def pass_to(day):
    with on(day):
        run_due()


def sizes(key, day):
    return [(str(each.size), each.version) for each in contracts_on(Snapshot(day), [key]).get(key, ())]


def test_the_job_waits_for_the_price_raises_an_alarm_and_then_adjusts_every_product(
    market, mailoutbox, browse
):
    amendment, key = announce(market, type="special_dividend", special="0.62", regular="0.52")
    market.enact(amendment)
    enter(market, "25.00", day=date(2009, 4, 3))
    pass_to(EX)
    pass_to(EX)
    job = amendment.jobs.get(task="adjust")
    assert (job.state, job.error) == ("waiting", "Closing price of ALV on 6 April 2009 is missing.")
    assert [mail.to for mail in mailoutbox if "Alarm" in mail.subject] == [[market.editor.email]]
    assert not Adjustment.objects.exists()

    enter(market, "25.10")
    enter(market, "25.2", "ALVF", basis="settlement", month="2009-06")
    pass_to(EX)
    assert [sizes(each, EX)[0] for each in (ALVF, OPTION, DIVIDENDS)] == [("102.5876", 1)] * 3
    assert sizes(ALVF, CUM)[0] == ("100", 0)
    assert ListedContract.objects.get(product=OPTION, month="2009-05").size == "102.5876"
    option = Adjustment.objects.get(product=OPTION)
    assert option.contracts[0]["strikes"] == [
        ["0.01", "0.01"],
        ["24", "23.39"],
        ["25", "24.37"],
        ["26", "25.34"],
    ]
    assert option.history.get().history_user == market.approver
    page = browse(market.reader).get(f"/amendments/{amendment.reference}/actions/{key}/").text
    for shown in (
        "(25.1 − 0.52 − 0.62) ÷ (25.1 − 0.52) = 0.97477624",
        "1.6.1 Subject",
        "<del>25.2</del><ins>24.5644</ins>",
    ):
        assert shown in page


def test_adjustments_compound_and_new_contracts_start_afresh(market):
    for day in (EX, LATER):
        market.enact(announce(market, day, type="bonus_shares", held="10", new="1")[0])
    pass_to(LATER)
    assert sizes(OPTION, date(2009, 4, 20)) == [("121.0000", 2), ("100", 0)]


def test_a_later_action_waits_behind_an_earlier_one(market):
    market.enact(announce(market, type="special_dividend", special="1")[0])
    market.enact(announce(market, LATER, type="split", held="1", new="2")[0])
    pass_to(LATER)
    assert not Adjustment.objects.exists()
    enter(market, "11")
    pass_to(LATER)
    assert sizes(OPTION, LATER)[0] == ("220.0000", 2)


def test_each_product_follows_the_rules_in_force_on_the_ex_date(market):
    amendment, _ = announce(market, type="special_dividend", special="2.50", average="20", interim="0.30")
    market.enact(amendment)
    rules = {"regime": "excess_over_threshold", "r_decimals": 6, "dividend_threshold": "10"}
    market.enact(market.change(market.draft(CUM), ADJUSTMENT_RULES, "dividends", **rules))
    enter(market, "20.40")
    enter(market, "20.40", basis="official")
    pass_to(EX)
    assert dict(Adjustment.objects.values_list("product", "r")) == {
        ALVF: "0.87745098",
        OPTION: "0.87745098",
        DIVIDENDS: "0.960784",
    }


def test_a_distribution_without_an_amount_is_valued_by_the_fall_in_price(market):
    draft = market.draft(TODAY)
    for family in ("share-futures", "options", "dividends"):
        market.change(draft, ADJUSTMENT_RULES, family, regime="volume_weighted")
    market.enact(draft)
    terms = {"type": "special_dividend", "announced_on": "2009-04-01", "record_date": "2009-04-07"}
    with pytest.raises(Refusal, match="takes effect on 8 April 2009"):
        announce(market, EX, **terms)
    market.enact(announce(market, LATER, **terms)[0])
    enter(market, "20", day=CUM, basis="vwap")
    enter(market, "19", day=EX, basis="vwap")
    pass_to(LATER)
    assert Adjustment.objects.get(product=ALVF).r == "0.95000000"


def test_a_share_exchange_replaces_the_underlying(market):
    terms = {
        "type": "share_exchange",
        "ratio": "1.540",
        "other": "NEW",
        "other_name": "New plc",
        "bidder_share": "90",
    }
    market.enact(announce(market, **terms)[0])
    pass_to(EX)
    assert sizes(ALVF, EX)[0] == ("154.0000", 1)
    assert [in_force(PRODUCT, ALVF, EX)[name] for name in ("underlying", "name")] == ["NEW", "New plc"]


def test_a_cash_offer_ends_futures_at_fair_value_unless_the_bidder_needs_a_majority(market):
    dividend = {
        "underlying": "ALV",
        "ex_date": date(2009, 5, 6),
        "special": False,
        "amount": Decimal(2),
        "currency": "EUR",
    }
    record_dividends(market.editor, [dividend])
    market.enact(announce(market, type="cash_offer", rate="0", bidder_share="40")[0])
    enter(market, "50")
    pass_to(EX)
    assert [row["price"][1] for row in Adjustment.objects.get(product=ALVF).contracts[:2]] == [
        "50.0000",
        "48.0000",
    ]
    assert (sizes(ALVF, EX), sizes(DIVIDENDS, EX)[0]) == ([], ("100", 0))
    market.enact(announce(market, LATER, type="cash_offer", bidder_share="60")[0])
    pass_to(LATER)
    assert "no expected dividend of ALV for 2010" in Job.objects.get(state="waiting").error
    record_dividends(market.editor, [dividend | {"ex_date": date(2010, 5, 6), "amount": Decimal(0)}])
    pass_to(LATER)
    assert [row["price"][1] for row in Adjustment.objects.filter(product=DIVIDENDS).last().contracts] == [
        "2.0000",
        "0.0000",
    ]


def test_a_new_expiry_brings_all_contracts_forward_and_lists_no_more(market):
    market.enact(announce(market, type="new_expiry", new_expiry="2009-04-24", grounds="Insolvency.")[0])
    pass_to(EX)
    listed = contracts_on(Snapshot(date(2009, 4, 20)), [OPTION])[OPTION]
    assert [(each.expiry.month, each.expiry.last_trading_day.day) for each in listed] == [("2009-05", 24)]
    assert sizes(OPTION, date(2009, 4, 27)) == []


@pytest.mark.parametrize(
    ("terms", "field", "cause"),
    [
        ({"type": "special_dividend", "special": "30"}, "special", "not below the price of 25"),
        ({"type": "split", "held": "1"}, "new", "needs a value for “New shares”"),
        ({"type": "r_only", "r": "0", "grounds": "So."}, "r", "above zero"),
        ({"type": "r_only", "r": "0.5"}, "grounds", "needs its grounds"),
        ({"type": "split", "held": "1", "new": "2", "underlying": "NONE"}, "underlying", "No product"),
    ],
)
def test_nonsense_is_refused_at_its_field(market, terms, field, cause):
    enter(market, "25")
    with pytest.raises(ValidationError) as refusal:
        announce(market, **terms)
    assert cause in refusal.value.message_dict[field][0]


def test_an_approved_action_is_not_edited_away(market):
    amendment = market.enact(announce(market, type="split", held="1", new="2")[0])
    with pytest.raises(Refusal, match="not edited"):
        draft_reversal(market.editor, amendment)
    with pytest.raises(Refusal, match="not edited"):
        market.enact(market.end(market.draft(LATER), ACTION, amendment.changes.get().key))


def test_an_action_and_its_price_are_typed_in_the_browser(market, browse):
    client = browse(market.editor)
    typed = {
        "underlying": "alv",
        "type": "rights_issue",
        "held": "13",
        "new": "11",
        "price": "2,12",
        "cash": "9",
    }
    page = client.post(
        "/corporate-actions/new/", typed | {"effective": EX, "reason": "Announced."}, follow=True
    )
    assert "Closing price of ALV on 6 April 2009 is missing." in page.text
    assert "Cash per share" not in page.text
    client.post("/prices/new/", {"code": "ALV", "day": CUM, "basis": "close", "price": "4.83"})
    assert "<del>100</del><ins>134.6185</ins>" in client.get(page.redirect_chain[0][0]).text
    assert (
        "exists already"
        in client.post("/prices/new/", {"code": "ALV", "day": CUM, "basis": "close", "price": "5"}).text
    )


def test_the_final_settlement_price_gives_the_reason_for_each_dividend(market, browse):
    client = browse(market.editor)
    for day, amount, special in (
        ("2008-12-19", "9", ""),
        ("2009-04-02", "3", ""),
        ("2009-04-03", "5", "on"),
        ("2009-11-02", "1", ""),
    ):
        client.post(
            "/dividends/new/",
            {
                "underlying": "ALV",
                "ex_date": day,
                "amount": amount,
                "currency": "EUR",
                "form": "cash",
                "special": special,
            },
        )
    market.enact(announce(market, type="split", held="1", new="2")[0])
    pass_to(EX)
    page = client.get(f"/dividends/settlement/{DIVIDENDS}/").text
    for shown in (
        "EUR 2.5000",
        "Goes ex outside the period.",
        "Not an ordinary dividend.",
        "Multiplied by R = 0.50000000",
    ):
        assert shown in page


@pytest.fixture
def impossible(market):
    """An action that the price on file makes nonsense of, with one on another share behind it."""
    amendment, key = announce(market, type="special_dividend", special="500")
    market.enact(amendment)
    market.enact(announce(market, type="split", held="1", new="2", underlying="BAS")[0])
    enter(market, "50")
    pass_to(EX)
    assert "not below the price of 50" in amendment.jobs.get(state="waiting").error
    assert [each.product for each in Adjustment.objects.all()] == ["share-futures:BASF"]
    return amendment, key


def test_an_impossible_action_goes_on_once_the_price_is_mended(market, impossible):
    enter(market, "5000")
    pass_to(EX)
    assert Adjustment.objects.get(product=ALVF).r == "0.90000000"


def test_a_correction_takes_the_place_of_an_impossible_action(market, impossible, browse):
    wrong, key = impossible
    with on(EX):
        correction = market.draft(EX, corrects=[wrong])
        draft_action(
            market.editor, correction, {"underlying": "ALV", "type": "special_dividend", "special": "5"}
        )
        market.enact(correction)
    pass_to(EX)
    assert Adjustment.objects.get(product=ALVF).r == "0.90000000"
    assert not Job.objects.filter(task="adjust").exclude(state="done").exists()
    page = browse(market.reader).get(f"{wrong.get_absolute_url()}actions/{key}/").text
    assert f"Never applied: {correction.reference} took its place." in page


def test_a_name_typed_for_the_underlying_gets_its_code_suggested(market):
    with pytest.raises(ValidationError, match="Did you mean ALV"):
        announce(market, type="split", held="1", new="2", underlying="Allianz")
