"""Every public answer is the same, byte for byte, before and after secrets of every kind are decided."""

from datetime import date
from decimal import Decimal
from unittest.mock import patch

from django.test import Client
from django.urls import resolve

from amendments.circulars import enclosures
from amendments.circulars.covers import circular_of, save_cover
from amendments.corporate_actions.models import Adjustment
from amendments.jobs.running import run_due, run_job
from amendments.market_data.recording import record_dividends, record_prices
from amendments.members import consolidated, disclosure
from amendments.models import Change, Job
from amendments.rulebook.declarations import DOCUMENT, PROVISION
from products.declarations import ADJUSTMENT_RULES, FAMILY, GROUP, HOURS, PRODUCT, TERMS
from products.kinds import kind_named, kinds
from products.own.shaping import table_kind
from tests.amendments.members.telling import action, by_hand, closing, decide, members, tell  # noqa: F401
from tests.circulars import information
from tests.exchange import ABBF, ALVF, JULY, JUNE, MAY, TODAY, in_force, on
from tests.portal.accounts.routes import routes

# ruff: noqa: F811

SECRET = "Zugzwang"
SIEF, BASF = "share-futures:SIEF", "share-futures:BASF"
NEW_PRODUCT = "share-futures:ZUGF"


def addresses(exchange):
    """A new public route needs one here."""
    dated = [
        *("rulebook/", "rulebook/specifications/", "rulebook/zugzwang/"),
        *(f"provisions/{exchange.provision(number)}/" for number in ("1.6.1", "1.6.2", "A")),
        *("dates/", "rulebook/zugzwang.pdf"),
        *("products/", *(f"products/{key}/" for key in (ALVF, ABBF, SIEF, BASF, NEW_PRODUCT, "ZUGF"))),
    ]
    return [
        *dated,
        *(f"{address}?on={JUNE}" for address in dated),
        *(f"{address}?q={words}" for address in ("", "products/") for words in (SECRET, "ALVF", "1.6")),
        *(f"search/?q={words}&on={JUNE}" for words in (SECRET, "ALVF", "share")),
        *(f"compare/?first=2008-12-31&second={JULY}", f"compare/?first={TODAY}&second={JUNE}"),
        "rulebook/specifications.pdf?on=2199-12-31",
        *("", "?family=share-futures", "?family=zugzwang", "products/?family=zugzwang"),
        *("feed.atom", "families/share-futures/feed.atom", "families/zugzwang/feed.atom"),
        *("expiries.ics", "expiries.ics?product=ALVF,ABBF,SIEF,BASF"),
        *("expiries.ics?product=ZUGF", "expiries.ics?family=zugzwang"),
        *("circulars/001-09/", "circulars/001-09.csv", "circulars/001-09/files/Fees.txt"),
        *(
            "circulars/002-09/",
            "circulars/004-09/",
            "circulars/004-09.pdf",
            "circulars/004-09/files/Plan.txt",
        ),
    ]


def answers(addresses):
    disclosure._kept.clear()  # as a process that has just started, since what is kept could hide a leak
    Job.objects.filter(task=consolidated.TASK).delete()
    found = {}
    for address in addresses:
        response = Client().get(f"/public/{address}")
        if response.status_code == 202:  # a PDF that is still to be rendered
            with patch("amendments.jobs.running._others_could_start", return_value=False):
                run_job(Job.objects.filter(task=consolidated.TASK).latest("pk").pk)
            response = Client().get(f"/public/{address}")
        assert response.status_code < 500
        headers = {name: response.get(name) for name in ("ETag", "Location", "Last-Modified")}
        found[address] = response.status_code, headers, response.getvalue().decode(errors="replace")
    return found


def announce(exchange):
    """Something that is about to change, and that secrets can get in the way of."""
    first = exchange.draft(TODAY, "Adjustment rules")
    exchange.add(first, ADJUSTMENT_RULES, family="share-futures")
    exchange.change(first, PRODUCT, BASF, dividend_bars_exercise=True)
    save_cover(exchange.editor, *circular_of(first), enclosures=[enclosures.uploaded("Fees.txt", b"None.")])
    tell(exchange, first)
    renaming = exchange.change(exchange.draft(MAY), PRODUCT, ABBF, name="Announced AG")
    tell(exchange, exchange.change(renaming, PROVISION, exchange.provision("1.6.2"), heading_en="Maturity"))
    closure = tell(exchange, closing(exchange, date(2009, 8, 21), JUNE))
    tell(exchange, action(exchange, JUNE, type="bonus_shares", held="4", new="1"))
    return renaming, closure


def plant_secrets(exchange, renaming, closure):
    decide(exchange, renaming, JULY)
    decide(exchange, closure)
    secret, family = exchange.draft(TODAY, SECRET), {"family": "share-futures"}
    exchange.add(secret, FAMILY, code="zugzwang", name_en=SECRET, instrument="option")
    exchange.add(secret, TERMS, family="zugzwang", months=2)
    exchange.add(secret, PRODUCT, **in_force(PRODUCT, ALVF, TODAY) | {"product_id": "ZUGF", "name": SECRET})
    exchange.add(secret, DOCUMENT, code="zugzwang", title_en=SECRET, mark="X02")
    exchange.change(secret, FAMILY, "share-futures", name_en=SECRET, settlement_days=3)
    exchange.change(secret, TERMS, "share-futures", months=14)
    exchange.change(secret, GROUP, "DE01", market=SECRET, time_zone="Asia/Tokyo")
    exchange.change(secret, HOURS, exchange.hours, trading_until="13:13")
    exchange.change(secret, ADJUSTMENT_RULES, "share-futures", size_decimals=1)
    exchange.change(secret, PROVISION, exchange.provision("1.6.1"), heading_en=SECRET, heading_de=SECRET)
    for name, typed in (
        ("later_rule", family | {"first_contract": "2009-10", "expiry_rule": "day_before_third_friday"}),
        ("calendar", {"code": "ZUG", "name_en": SECRET}),
        ("strike_rules", {"family": "zugzwang", "each_side": 1}),
        ("strike_band", {"family": "zugzwang", "short": "1", "medium": "2", "long": "4"}),
        ("own_field", {"of": "product", "code": "plan", "name_en": SECRET, "type": "text"}),
        ("own_table", {"code": "plans", "name_en": SECRET}),
        (
            "own_field",
            {
                "of": "table",
                "table": "plans",
                "code": "of",
                "name_en": "Of",
                "type": "product",
                "is_key": True,
            },
        ),
        ("buy_in", {"auctions": "5 10", "premium": "100", "auction_fee": "10", "default_fee": "1"}),
        ("penalty", {"occasion": "offer"}),
        ("currency_limits", {"currency": "EUR", "fee_floor": "1", "fee_cap": "2"}),
        ("waiver", {"shares": "ALV", "first_day": str(MAY), "last_day": str(JUNE), "grounds_en": SECRET}),
    ):
        exchange.add(secret, kind_named(name), **typed)
    exchange.add(secret, table_kind("plans"), own_of=ALVF)
    exchange.change(secret, PRODUCT, ALVF, name=SECRET, contract_size="77", own_plan=SECRET)
    cover = {"title": {"en": SECRET}, "enclosures": [enclosures.uploaded("Plan.txt", SECRET.encode())]}
    save_cover(exchange.editor, *circular_of(exchange.enact(secret)), **cover)
    information(exchange, title={"en": SECRET})
    exchange.enact(exchange.end(closing(exchange, date(2009, 9, 18)), PRODUCT, SIEF))
    exchange.enact(by_hand(exchange, "ALVF", "2009-07", date(2009, 7, 15)))
    exchange.enact(action(exchange, MAY, type="split", held="1", new="2"))
    exchange.enact(action(exchange, JUNE, "ABB", type="new_expiry", new_expiry="2009-09-09", grounds=SECRET))
    exchange.submit(exchange.change(exchange.draft(JULY, SECRET), PRODUCT, BASF, name=SECRET))
    exchange.change(exchange.draft(JULY, SECRET), PROVISION, exchange.provision("1.6.3"), heading_en=SECRET)
    price = {"code": "ALV", "day": TODAY, "basis": "close", "month": "", "price": Decimal("131.31")}
    record_prices(exchange.editor, [price])
    dividend = {"underlying": "BAS", "amount": Decimal("1.31"), "currency": "EUR", "special": False}
    record_dividends(
        exchange.editor, [dividend | {"ex_date": date(2009, 7, 16), "pay_date": date(2009, 7, 20)}]
    )


def test_no_public_answer_changes(members):
    renaming, closure = announce(members)
    asked, before = addresses(members), {}
    reached = {resolve(f"/public/{address}".partition("?")[0]).route for address in asked}
    public = {route.pattern.removeprefix("/") for route in routes() if route.under("/public/")}
    assert public - reached == set(), "Give each of these routes an address in `addresses`."
    for day in (TODAY, JULY):
        with on(day):
            before[day] = answers(asked)
    served = {
        resolve(f"/public/{each}".partition("?")[0]).route for each in asked if before[TODAY][each][0] < 300
    }
    assert served == public, "Each route needs an address that it serves."
    assert all(headers["ETag"] for status, headers, _text in before[TODAY].values() if status == 200)

    plant_secrets(members, renaming, closure)
    planted = Change.objects.filter(amendment__published_at=None, amendment__state="approved")
    assert {kind.name for kind in kinds()} - {each.kind_name for each in planted} == set()
    for day in (TODAY, JULY):
        with on(day):
            run_due()
            after = answers(asked)
        assert [address for address in asked if after[address] != before[day][address]] == [], day
    assert Adjustment.objects.filter(product=ALVF).count() == 2
