"""What members read of a product."""

from datetime import date
from decimal import Decimal

from amendments.corporate_actions.announcing import draft_rescission
from amendments.corporate_actions.corrections import announced
from amendments.jobs.running import run_due
from amendments.market_data.recording import record_prices
from products.declarations import ADJUSTMENT_RULES, OWN_FIELD, OWN_TABLE, PRODUCT
from products.own.shaping import table_kind
from tests.amendments.members.telling import action, closing, members, page, tell  # noqa: F401
from tests.exchange import ABBF, ALVF, JULY, JUNE, MAY, TODAY, on

# ruff: noqa: F811


def test_a_product_on_any_day_with_what_is_about_to_change(members, client):
    own = members.draft(TODAY)
    members.add(own, OWN_FIELD, of="product", code="lot", name_en="Block size", type="figure")
    members.change(own, PRODUCT, ALVF, own_lot="250")
    members.add(own, OWN_TABLE, code="limits", name_en="Position limits")
    column = {"of": "table", "table": "limits"}
    members.add(own, OWN_FIELD, **column, code="product", name_en="Product", type="product", is_key=True)
    members.add(own, OWN_FIELD, **column, code="most", name_en="Contracts", type="figure")
    members.add(own, table_kind("limits"), own_product=ALVF, own_most="9000")
    tell(members, own)
    change = members.change(members.draft(MAY, "New tick"), PRODUCT, ALVF, tick="0.05", name="Allianz <b>")
    tell(members, members.end(change, PRODUCT, ABBF))
    tell(members, closing(members, date(2009, 6, 19), JUNE))
    tell(members, closing(members, date(2009, 7, 7), JULY))

    today = page(f"products/{ALVF}/")
    for words in (
        "Family Share futures",
        "Block size 250",
        "Position limits Contracts: 9000",
        "Continuous trading 08:55",
        "15 contracts listed on 1 April 2009",
        "Jun 2009 Fri 19 June 2009 17:45 22 June 2009 100",
        "Changes on 4 May 2009 · 002/09 New tick",
        "Name: Allianz SE Allianz <b> Minimum price change: 0.01 0.05",
        "Changes on 2 June 2009 · 003/09 A closed day Last trading day, Jun 2009: 19 June 2009 18 June 2009",
    ):
        assert words in today
    assert "1 July" not in today and "share-futures" not in today.rpartition("Keep up to date")[0]
    later = page(f"products/{ALVF}/?on={JUNE}")
    assert "Thu 18 June 2009 Moved: Closure" in later and "Changes on" not in later
    assert "Position limits" not in page(f"products/{ABBF}/")
    assert "Delisted on 4 May 2009" in page(f"products/{ABBF}/?on={JUNE}")
    assert "is not listed on 1 January 2008" in page(f"products/{ABBF}/?on=2008-01-01")

    assert "Allianz SE Changes on 4 May 2009" in page("products/")
    assert "ABB Ltd. Is delisted on 4 May 2009" in page("products/")
    assert "ABBF" not in page(f"products/?on={JUNE}")
    assert "ABB Ltd. Delisted on" in page(f"products/?on={JUNE}&q=abb")
    assert client.get("/public/products/alvf/").url == f"/public/products/{ALVF}/"
    assert client.get("/public/products/share-futures:NONE/").status_code == 404
    assert client.get(f"/public/products/{ALVF}/?on=soon").status_code == 400
    for edge in ("1970-01-01", "2199-12-31"):
        page(f"products/{ALVF}/?on={edge}")


def test_adjustments_come_from_published_actions_alone(members):
    rules = members.draft(TODAY)
    members.add(rules, ADJUSTMENT_RULES, family="share-futures")
    tell(members, rules)
    dividend = tell(members, action(members, JUNE, type="special_dividend", special="6"))
    price = {"code": "ALV", "day": date(2009, 6, 1), "basis": "close", "month": "", "price": Decimal(120)}
    record_prices(members.editor, [price])
    waiting = page(f"products/{ALVF}/?on={JUNE}")
    assert "R follows from the price on the day before. CA 001/09" in waiting
    assert "before an adjustment whose R is not known yet" in waiting

    split = members.enact(action(members, MAY, type="split", held="1", new="2"))
    with on(JUNE):
        run_due()
        applied = page(f"products/{ALVF}/")
        assert "R = 0.95000000 · Contract size 100 → 105.2632" in applied and "Split" not in applied
        assert "Version 1 105.2632" in applied and "120" not in applied
        rescission = draft_rescission(members.editor, announced(amendment=dividend)[0], "A slip.")[0]
        members.enact(rescission)
        run_due()
        assert page(f"products/{ALVF}/") == applied
        tell(members, split)
        assert "Size of the listed contracts: 100 200" in page(f"products/{ALVF}/?on={TODAY}")
        assert "Version 2 210.5263" in page(f"products/{ALVF}/")
        tell(members, rescission)
        assert "Version 1 200" in page(f"products/{ALVF}/") and "0.95" not in page(f"products/{ALVF}/")
