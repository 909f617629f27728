"""The calendar that members subscribe to."""

from datetime import date

from dateutil.relativedelta import relativedelta

from amendments.contracts.calendar import expiring_in
from amendments.contracts.listing import contracts_on
from amendments.members.told_datings import told_datings
from amendments.members.told_records import told_records
from products.declarations import FAMILY, PRODUCT, TERMS
from products.snapshot import Snapshot
from tests.amendments.members.telling import action, by_hand, closing, decide, events, members, tell  # noqa: F401
from tests.exchange import ABBF, ALVF, JULY, JUNE, MAY, TODAY, in_force, on

# ruff: noqa: F811

OF_JUNE = "share-futures:ALVF/2009-06/last-trading-day/1"
ALL_OF_JUNE = "share-futures/2009-06/last-trading-day/"


def june():
    return events("product=ALVF")[OF_JUNE].state


def test_it_reaches_a_year_ahead_and_takes_filters(members, client):
    found = events("product=alvf")
    days = [each.state[0] for each in found.values()]
    assert (days[0], days[-1], len(days)) == ("2009-02-20", "2010-05-21", 16)  # May 2010 is not listed yet
    assert found[OF_JUNE].summary == "Last trading day: ALVF Allianz SE, Jun 2009"
    assert events(f"product=ABBF,BASF&product={ALVF}").keys() == events("product=ALVF,ABBF,BASF").keys()
    assert len(events("product=ABBF,BASF")) == 32
    assert events("family=share-futures")[f"{ALL_OF_JUNE}1"].description == "ABBF ALVF BASF SIEF"
    assert len(events()) == 16
    for query, status, why in (
        ("product=ALVF,NONE", 404, "There is no product “NONE”.\n"),
        ("family=bonds", 404, "There is no family “bonds”.\n"),
        ("product=" + ",".join(map(str, range(51))), 400, "at most 50 products"),
    ):
        refusal = client.get(f"/public/expiries.ics?{query}")
        assert refusal.status_code == status and why in refusal.text


def test_a_moved_expiry_keeps_its_event_and_its_sequence_never_falls(members):
    before = events("product=ALVF")
    closure = members.enact(closing(members, date(2009, 6, 19)))
    assert june() == ("2009-06-19", 0, "CONFIRMED")
    tell(members, closure)
    after = events("product=ALVF")
    assert [uid for uid in before | after if before[uid] != after[uid]] == [OF_JUNE]
    assert june() == events()[f"{ALL_OF_JUNE}1"].state == ("2009-06-18", 1, "CONFIRMED")
    withdrawal = decide(members, closure)
    assert june() == ("2009-06-18", 1, "CONFIRMED")
    tell(members, closure, withdrawal)
    assert june() == ("2009-06-19", 2, "CONFIRMED")
    by_decision = tell(members, by_hand(members, "ALVF", "2009-06", date(2009, 6, 17)))
    assert june() == ("2009-06-17", 3, "CONFIRMED")
    whole = events()
    assert (whole[f"{ALL_OF_JUNE}1"].description.split("\n")[0], whole[f"{ALL_OF_JUNE}1"].state[:2]) == (
        "ABBF BASF SIEF",
        ("2009-06-19", 3),
    )
    assert whole[f"{ALL_OF_JUNE}2"].summary == "Last trading day: Share futures (ALVF), Jun 2009"
    tell(members, by_decision, decide(members, by_decision))
    assert events()[f"{ALL_OF_JUNE}2"].state == ("2009-06-19", 1, "CONFIRMED")
    for day in (TODAY, JULY, date(2009, 8, 31)):
        with on(day):
            assert june() == ("2009-06-19", 4, "CONFIRMED")


def test_a_delisting_cancels_and_its_postponement_brings_back(members):
    delisting = tell(members, members.end(members.draft(JUNE), PRODUCT, ALVF))
    assert june() == ("2009-06-19", 1, "CANCELLED")
    assert events()[f"{ALL_OF_JUNE}1"].state == ("2009-06-19", 0, "CONFIRMED")
    tell(members, delisting, decide(members, delisting, JULY))
    assert june() == ("2009-06-19", 2, "CONFIRMED")
    assert events("product=ALVF")[OF_JUNE.replace("-06", "-07")].summary.startswith("Cancelled: ")
    with on(date(2011, 1, 3)):
        assert events("product=ALVF") == {}


def test_an_early_end_moves_the_listed_contracts_before_the_job_has_run(members):
    tell(
        members,
        action(members, date(2009, 4, 7), type="new_expiry", new_expiry="2009-06-10", grounds="A merger."),
    )
    found = events("product=ALVF")
    assert june() == found[OF_JUNE.replace("-06", "-12")].state == ("2009-06-10", 1, "CONFIRMED")
    assert found[OF_JUNE.replace("-06", "-05")].state == ("2009-05-15", 0, "CONFIRMED")
    assert found[OF_JUNE.replace("2009-06", "2010-05")].state == ("2010-05-21", 1, "CANCELLED")


def test_it_agrees_with_the_staffs_calendar_through_changes_of_rule_and_terms(members):
    draft, future = members.draft(MAY), in_force(PRODUCT, ALVF, TODAY)
    weekly = "Start at the Friday of the contract week; if closed, take the business day before."
    listing = {"product_id": "WEEK", "contract_months": "weekly", "contract_count": 3, "expiry_rule": weekly}
    members.add(draft, PRODUCT, **future | listing)
    members.change(draft, PRODUCT, ABBF, contract_months="3 6 9 12", contract_count=2)
    tell(members, members.change(draft, TERMS, "share-futures", months=3, quarters=2))
    rule = "Start at the 2nd Tuesday of the contract month."
    notice = "Start at the last business day of the month before."
    draft = members.draft(date(2009, 7, 16))
    tell(members, members.change(draft, FAMILY, "share-futures", expiry_rule=rule))
    tell(members, members.change(members.draft(JUNE), PRODUCT, ALVF, first_notice_rule=notice))
    public = events("product=ALVF,ABBF,WEEK,BASF,SIEF")
    by_staff = {}
    for months in range(14):
        for each in expiring_in(TODAY + relativedelta(months=months)):
            for product, contract in each.contracts:
                uid = f"{PRODUCT.key_for(product)}/{contract.expiry.month}/last-trading-day/1"
                by_staff[uid] = str(each.day)
    standing = {uid: each.state[0] for uid, each in public.items() if each.state[2] == "CONFIRMED"}
    assert {uid: day for uid, day in standing.items() if "last" in uid and day >= str(TODAY)} == by_staff
    assert standing[OF_JUNE] == "2009-06-19"
    assert standing[f"{ALVF}/2009-09/first-notice-day/1"] == "2009-08-31"
    datings = told_datings(told_records(), "en")
    for day in (TODAY, MAY, date(2009, 7, 16), date(2010, 3, 1)):
        for key, contracts in contracts_on(Snapshot(day)).items():
            assert datings.listed(key, day) == [each.expiry for each in contracts]
