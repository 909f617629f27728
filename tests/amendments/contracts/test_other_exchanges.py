"""Products with their own terms, rules and calendars, and the exceptions from them."""

import csv
import json
from datetime import date, timedelta
from io import StringIO

import pytest
from django.core.exceptions import ValidationError
from django.core.management import call_command

from amendments.checks.running import check_draft
from amendments.circulars.summary import summarise
from amendments.contracts.listing import contracts_on
from amendments.contracts.models import ListedContract
from amendments.contracts.troubles import troubles_on
from amendments.drafting.changes import drop_changes
from amendments.jobs.running import run_due
from amendments.market_data.forms import PriceForm
from amendments.models import Amendment
from amendments.timeline.standing import standing
from products.declarations import CALENDAR, CONTRACT_DATES, FAMILY, GROUP, HOLIDAY, LATER_RULE, PRODUCT, TERMS
from products.snapshot import Snapshot
from tests.amendments.contracts.test_taking_effect import months, preview
from tests.exchange import ABBF, ALVF, MAY, TODAY, on

TENTH = "Start at the 10th calendar day of the contract month; if closed, take the business day after"
CRUDE = (
    "Start at the 25th calendar day of the month before; if closed, take the business day before; "
    "go back 3 business days."
)
FRIDAYS = "Start at the Friday of the contract week; if closed, take the business day before."
NOTICE = "Start at the last trading day; go forward 2 business days."
LAST = "Start at the last business day of the contract month."
PRODUCTS = f"""\
family,product,name,size,tick,ccy,contract_months,contracts,calendars,rule,final settlement,first notice
futures,FGBL,Euro-Bund,100000,0.01,EUR,Mar Jun Sep Dec,3,,"{TENTH}; go back 2 business days.","{TENTH}.",
futures,CL,Crude oil,1000,0.01,USD,all,4,US,"{CRUDE}",,{NOTICE}
options,SPXW,S&P 500 weekly,100,0.05,USD,weekly,2,US,"{FRIDAYS}",,
"""


def command(name, *arguments):
    call_command(name, *arguments, stdout=(out := StringIO()))
    return out.getvalue()


def last_days(product_id, day):
    rows = json.loads(command("expiries", product_id, "--on", day, "--json"))
    return {row["month"]: row["last_trading_day"] for row in rows}


def findings(draft):
    found = check_draft(standing(draft))
    return [(each.severity, each.message) for each in found if each.check == "contracts"]


def test_a_bund_future_crude_oil_and_a_weekly_option_from_import_to_the_daily_job(exchange, browse, tmp_path):
    """The last trading days are those that Eurex, NYMEX and Cboe had."""
    start = date(2020, 9, 1)
    with on(start):
        first = exchange.draft(start)
        for instrument in ("future", "option"):
            exchange.add(
                first, FAMILY, code=f"{instrument}s", name_en=f"{instrument}s", instrument=instrument
            )
        exchange.add(first, CALENDAR, code="US", name_en="United States")
        exchange.add(first, HOLIDAY, calendar="US", name_en="Christmas", month=12, day=25)
        exchange.enact(first)
        (file := tmp_path / "products.csv").write_text(PRODUCTS)
        draft = Amendment.objects.get(
            reference=json.loads(command("import_products", file, "--json"))["amendment"]
        )
        assert findings(draft) == []
        client = browse(exchange.editor)
        impact = client.get(f"{draft.get_absolute_url()}impact/").text
        for listed in ("Sep 2020, Dec 2020, Mar 2021", "Oct 2020, Nov 2020", "Week 36/2020, Week 37/2020"):
            assert listed in impact
        exchange.enact(draft)
        run_due()

        assert last_days("FGBL", "2020-09-01") == {
            "2020-09": "2020-09-08",
            "2020-12": "2020-12-08",
            "2021-03": "2021-03-08",
        }
        crude = {
            "2020-10": "2020-09-22",
            "2020-11": "2020-10-20",
            "2020-12": "2020-11-20",
            "2021-01": "2020-12-21",
        }
        assert last_days("CL", "2020-09-01") == crude
        assert last_days("SPXW", "2020-12-21")["2020-W52"] == "2020-12-24"
        assert last_days("SPXW", "2021-01-04") == {"2021-W01": "2021-01-08", "2021-W02": "2021-01-15"}
        assert "final settlement 2020-09-10  settles 2020-09-11" in command("expiries", "FGBL")

        page = client.get("/records/products/futures:CL/").text
        assert "First notice day" in page and "24 September 2020" in page and "4 consecutive months" in page
        # Three of the four weeks are not yet listed on the 1st.
        rows = csv.DictReader(StringIO(client.get("/expiries/calendar.csv?month=2020-09").text))
        assert [
            (row["product_id"], row["month"], row["last_trading_day"][-2:], row["first_notice_day"])
            for row in rows
            if row["product_id"] in ("FGBL", "CL", "SPXW")
        ] == [
            ("SPXW", "2020-W36", "04", ""),
            ("FGBL", "2020-09", "08", ""),
            ("SPXW", "2020-W37", "11", ""),
            ("SPXW", "2020-W38", "18", ""),
            ("CL", "2020-10", "22", "2020-09-24"),
            ("SPXW", "2020-W39", "25", ""),
        ]
        assert "CL (Oct 2020)" in client.get("/expiries/?month=2020-09").text
        assert "SPXW (Week 39" in client.get("/expiries/calendar.ics?month=2020-09").text

    with on(date(2020, 9, 9)):
        run_due()
    rows = ListedContract.objects.filter(product__in=["futures:FGBL", "options:SPXW"])
    assert {row.month: (row.listed_on.day, row.retired_on and row.retired_on.day) for row in rows} == {
        **{"2020-09": (1, 9), "2020-12": (1, None), "2021-03": (1, None), "2021-06": (9, None)},
        **{"2020-W36": (1, 7), "2020-W37": (1, None), "2020-W38": (7, None)},
    }
    assert rows.get(month="2020-09").final_settlement_day == date(2020, 9, 10)

    def price(code, month):
        return PriceForm({"code": code, "day": start, "basis": "settlement", "month": month, "price": "1"})

    assert (weekly := price("SPXW", "2020-w36")).is_valid() and weekly.cleaned_data["month"] == "2020-W36"
    assert "written like 2020-W36" in price("SPXW", "2020-09").errors["month"][0]
    assert "written like 2020-09." in price("FGBL", "2020-09-01").errors["month"][0]


def test_a_products_own_change_reaches_neither_expired_contracts_nor_other_products(exchange):
    early = "Start at the last business day of the second month before."
    exchange.enact(exchange.change(exchange.draft(TODAY), PRODUCT, ALVF, expiry_rule=early))
    assert months(ALVF, TODAY + timedelta(1))[0] == "2009-06"
    late = "Start at the last business day of the third month after."
    exchange.enact(exchange.change(exchange.draft(MAY), PRODUCT, ALVF, expiry_rule=late, contract_count=2))
    assert months(ALVF, date(2009, 8, 3))[0] == "2009-07"  # June had expired on 30 April
    assert months(ALVF, date(2009, 8, 3))[-1] == "2011-12"
    assert months(ABBF, date(2009, 8, 3))[0] == "2009-08"

    weekly = {"contract_months": "weekly", "contract_count": 1, "expiry_rule": FRIDAYS}
    exchange.enact(exchange.change(exchange.draft(MAY), GROUP, "CH02", **weekly))
    expiries = [each.expiry for each in contracts_on(Snapshot(date(2011, 6, 1)), [ABBF])[ABBF]]
    assert [(each.month, str(each.last_trading_day)) for each in expiries] == [
        ("2011-W22", "2011-06-03"),
        ("2011-12", "2011-12-16"),
    ]


def test_terms_and_rules_that_give_no_contracts_are_errors(exchange):
    draft = exchange.change(exchange.draft(), GROUP, "DE01", expiry_rule=FRIDAYS)
    ((severity, message),) = findings(draft)
    assert severity == "error" and "rule is for weekly contracts" in message and "BASF, SIEF" in message
    assert preview(draft)[ALVF][0].change == "trouble" and not troubles_on(MAY)

    # The fault shows only in a contract that is not listed yet.
    final = "Start at the 20th calendar day of the contract month."
    own = {"contract_months": "6", "contract_count": 1, "final_settlement_rule": final}
    ((_, message),) = findings(exchange.change(exchange.draft(), PRODUCT, ALVF, **own))
    assert "2013-06 would settle finally on 2013-06-20, before its last trading day" in message

    closed = "Start at the 20th calendar day of the contract month."
    ((severity, message),) = findings(exchange.change(exchange.draft(), PRODUCT, ALVF, expiry_rule=closed))
    assert severity == "warning" and "Jun 2009 would end on 20 June 2009, a closed day" in message
    ((_, message),) = findings(exchange.change(exchange.draft(), PRODUCT, ALVF, first_notice_rule=closed))
    assert "First notice day of Jun 2009: 20 June 2009 is a closed day" in message

    for kind, key, typed, field in (
        (PRODUCT, ALVF, {"contract_months": "weekly", "consecutive_months": 2}, "consecutive_months"),
        (
            PRODUCT,
            ALVF,
            {"contract_months": "3", "contract_count": 2, "consecutive_months": 2},
            "contract_count",
        ),
        (TERMS, "share-futures", {"contract_months": "3 9", "contract_count": 20}, "years"),
        (TERMS, "share-futures", {"contract_months": "3 12"}, "contract_count"),
    ):
        with pytest.raises(ValidationError) as refused:
            exchange.change(draft, kind, key, **typed)
        assert list(refused.value.error_dict) == [field]


def test_a_rule_from_a_contract_on_yields_to_a_products_own(exchange, browse):
    draft = exchange.change(exchange.draft(), PRODUCT, ABBF, expiry_rule="Third Friday")
    exchange.add(draft, LATER_RULE, family="share-futures", first_contract="Jul 2009", expiry_rule=LAST)
    impact = preview(draft)
    assert ABBF not in impact
    assert tuple(impact[ALVF][0]) == ("redated", "2009-07", "2009-07-17", "2009-07-31")
    assert findings(draft) == []
    told = summarise(standing(draft))
    assert f"“Last trading day” follows a new rule for Share futures from Jul 2009 on: {LAST}" in told
    assert (
        "The last trading day of ALVF, BASF and SIEF (Jul 2009) moves from 17 July 2009 to 31 July 2009."
        in told
    )
    assert told[-1] == "15 more listed contracts get a new last trading day."
    exchange.enact(draft)
    page = browse(exchange.editor).get(f"/records/products/{ALVF}/?on={MAY}").text
    assert "before Jul 2009" in page and "from Jul 2009 on" in page and LAST in page

    idle = exchange.draft()
    exchange.add(
        idle, LATER_RULE, family="share-futures", group="CH02", first_contract="2009-09", expiry_rule=LAST
    )
    assert "It changes nothing" in findings(idle)[0][1]


def test_dates_are_set_by_hand_from_the_products_page(exchange, browse):
    client, url = browse(exchange.editor), f"/expiries/{ALVF}/2009-06/"
    assert url in client.get(f"/records/products/{ALVF}/").text
    assert "By the rules: 19 June 2009" in client.get(url).text

    def send(day, to=url, **more):
        return client.post(
            to, {"last_trading_day": day, "note_en": "A <state> funeral", "effective": MAY} | more
        )

    drafts = Amendment.objects.count()
    for answer, refusal in (
        (send(""), "at least one of the three days"),
        (send("2009-05-01"), "before the amendment takes effect"),
        (send("2019-06-18"), "more than a year away"),
        (send("2009-06-18", final_settlement_day="2009-06-17"), "before its last trading day"),
        (send("2009-05-05", f"/expiries/{ALVF}/2009-04/"), "expired on 17 April 2009"),
        (send("2009-06-18", f"/expiries/{ALVF}/2009-W25/"), "ALVF has no contract for Week 25/2009"),
    ):
        assert refusal in answer.text and "A &lt;state&gt; funeral" in answer.text
    assert Amendment.objects.count() == drafts
    assert client.get(f"/expiries/{ALVF}/June/").status_code == 404

    assert send("2009-07-18").status_code == 302
    draft = Amendment.objects.get(title="Dates of ALVF Jun 2009")
    assert sorted(message for _severity, message in findings(draft)) == [
        "Last trading day: 18 July 2009 is 29 days away from the rule's 19 June 2009.",
        "Last trading day: 18 July 2009 is a closed day.",
    ]
    exchange.change(draft, CONTRACT_DATES, f"{ALVF}:2009-06", last_trading_day="2009-06-18")
    assert findings(draft) == [] and list(preview(draft)) == [ALVF]
    assert summarise(standing(draft)) == [
        "The last trading day of ALVF (Jun 2009) moves from 19 June 2009 to 18 June 2009."
    ]
    exchange.enact(draft)
    page = client.get(f"/records/products/{ALVF}/?on={MAY}").text
    assert "Thu 18 June 2009" in page and "Set by hand" in page and "A &lt;state&gt; funeral" in page

    # Taking the date away once it has passed does not bring the contract back.
    exchange.enact(exchange.end(exchange.draft(date(2009, 6, 19)), CONTRACT_DATES, f"{ALVF}:2009-06"))
    assert months(ALVF, date(2009, 6, 19))[0] == "2009-07"


def test_a_delisted_product_takes_its_exceptions_along_and_brings_them_back(exchange):
    first, of_alvf = exchange.draft(TODAY), {"family": "share-futures", "product_id": "ALVF"}
    exchange.add(
        first, CONTRACT_DATES, **of_alvf, contract="2009-06", last_trading_day="2009-06-18", note_en="Why"
    )
    exchange.add(first, LATER_RULE, **of_alvf, first_contract="2009-09", expiry_rule=LAST)
    exchange.add(first, LATER_RULE, family="share-futures", first_contract="2009-12", expiry_rule=LAST)
    exchange.enact(first)
    draft = exchange.end(exchange.draft(), PRODUCT, ALVF)
    assert draft.changes.count() == 3 and len(summarise(standing(draft))) == 1
    drop_changes(exchange.editor, draft, [(PRODUCT, ALVF)])
    assert not draft.changes.exists()
    exchange.enact(exchange.end(draft, PRODUCT, ALVF))
    assert list(Snapshot(MAY).records(LATER_RULE)) == ["share-futures:2009-12"]


def test_a_daily_contract_whose_day_is_closed_stays_listed_until_the_day_before(exchange):
    daily = {"contract_months": "daily", "contract_count": 200, "expiry_rule": "Start at the contract day."}
    exchange.enact(
        exchange.change(exchange.draft(TODAY), PRODUCT, ALVF, **daily, final_settlement_rule=NOTICE)
    )
    exchange.add(draft := exchange.draft(), HOLIDAY, name_en="Election", date="2009-11-18")
    assert summarise(standing(draft))[1:] == [
        "The last trading day of ALVF (18 November 2009) moves from 18 November 2009 to 17 November 2009."
    ]
    assert ("final", "2009-11-18", "2009-11-20", "2009-11-17") not in preview(draft)[ALVF]
    exchange.enact(draft)
    for day in ("2009-05-04", "2009-08-03", "2009-11-17"):
        assert last_days("ALVF", day)["2009-11-18"] == "2009-11-17"
    assert "2009-11-18" not in last_days("ALVF", "2009-11-18")


def test_a_column_of_maximum_terms_is_not_taken_for_contract_months(exchange, tmp_path):
    for cells, field, value in (("12", "max_term", 12), ("6 12", "contract_months", "6 12")):
        (file := tmp_path / "products.csv").write_text(
            f"Product ID,Group,Contract months\nALVF,DE01,{cells}\n"
        )
        (row,) = json.loads(command("import_products", file, "--dry-run", "--json"))["rows"]
        assert row[field] == value
