"""Copies of products, the sections of a form, and the guided page for a family."""

import re

from amendments.drafting.records import add_record
from amendments.timeline.standing import standing
from products.declarations import FAMILY, HOLIDAY, HOURS, OWN_FIELD, OWN_TABLE, PRODUCT, TERMS
from products.kinds import kind_named
from tests.exchange import ALVF
from tests.portal.submissions.pages import form_on, open_form, words_of

SAVE = "Save in the draft"
RULE = "Start at the 10th calendar day of the contract month; go back 2 business days."


def open_sections(response):
    return re.findall(r'<details class="form-section" open>\s*<summary>\s*([^<\n]+)', response.text)


def test_a_copy_leaves_out_what_identifies_and_carries_what_names_the_original(exchange):
    draft = exchange.draft()
    exchange.add(draft, OWN_FIELD, name_en="ISIN", of="product", type="isin")
    exchange.add(draft, OWN_FIELD, name_en="Limit", of="product", type="figure")
    exchange.change(draft, PRODUCT, ALVF, own_isin="DE0008404005", own_limit="500", settlement_days="2")
    exchange.add(draft, OWN_TABLE, name_en="Fees")
    exchange.add(draft, OWN_FIELD, name_en="Product", of="table", table="fees", type="product", is_key=True)
    exchange.add(draft, OWN_FIELD, name_en="Fee", of="table", table="fees", type="figure")
    fees = kind_named("table.fees")
    add_record(exchange.editor, draft, fees, {"own_product": "ALVF", "own_fee": "0.3"})
    naming = {"family": "share-futures", "products": "ALVF"}
    hours = exchange.add(draft, HOURS, continuous="09:00-22:00", **naming)
    holiday = exchange.add(draft, HOLIDAY, name_en="Jubilee", date="2009-10-05", **naming)

    form = open_form(exchange.editor, f"{draft.get_absolute_url()}copy-product/{ALVF}/", SAVE)
    for name in ("product_id", "name", "underlying", "own_isin"):
        assert not form.element.inputs[name].value
    refused = form.send(SAVE, product_id="BASF", name="Munich Re")
    assert "This exists already" in words_of(refused)
    carried = [
        name for name in re.findall(r'name="carry"\s+value="([^"]+)"', refused.text) if holiday not in name
    ]
    form_on(refused, SAVE).send(SAVE, product_id="muvf", carry=carried)

    after = standing(draft).after
    original = dict(after.get(PRODUCT, ALVF))
    del original["own_isin"]
    new = {"product_id": "MUVF", "name": "Munich Re", "underlying": ""}
    assert after.get(PRODUCT, "share-futures:MUVF") == original | new
    assert after.get(HOURS, hours)["products"] == ["ALVF", "MUVF"]
    assert after.get(HOLIDAY, holiday)["products"] == ["ALVF"]
    assert {row["own_product"]: row["own_fee"] for row in after.records(fees).values()} == {
        ALVF: "0.3",
        "share-futures:MUVF": "0.3",
    }


def test_a_form_shows_every_field_and_opens_the_sections_that_matter(exchange, browse):
    draft = exchange.change(exchange.draft(), PRODUCT, ALVF, settlement_days="0")
    url = draft.get_absolute_url()
    page = browse(exchange.editor).get(f"{url}edit/products/{ALVF}/")
    assert sorted(re.findall(r'data-field="(\w+)"', page.text)) == sorted(PRODUCT.attributes)
    assert open_sections(page) == ["Expiry and settlement"]

    form = open_form(exchange.editor, f"{url}add/products/", SAVE)
    refused = form.send(SAVE, product_id="NESF", name="Nestlé", group="ch01", tick="1", point_value="x")
    assert open_sections(refused) == ["Value per point and per tick"]
    form_on(refused, SAVE).send(SAVE, point_value="10")
    added = standing(draft).after.get(PRODUCT, "share-futures:NESF")
    assert (added["cash_market"], added["currency"]) == ("XSWX", "CHF")


def test_a_family_is_saved_with_its_terms_hours_and_product_or_not_at_all(exchange):
    draft = exchange.draft()
    form = open_form(exchange.editor, f"{draft.get_absolute_url()}new-family/", SAVE)
    typed = {
        **{"name_en": "Bonds", "instrument": "future", "settlement": "delivery"},
        **{"terms-contract_months": "Mar Jun Sep Dec", "terms-contract_count": "3"},
        **{"hours-continuous": "8 to late", "product-product_id": "FGBL", "product-name": "Euro-Bund"},
        **{"product-currency": "EUR", "product-tick": "0,01", "product-point_value": "1000"},
    }
    refused = form.send(SAVE, **typed)
    faulty = re.findall(r'invalid"\s+data-field="(\w+)"', refused.text)
    assert faulty == ["expiry_rule", "continuous"]
    refused = form_on(refused, SAVE).send(SAVE, expiry_rule=RULE)
    assert not draft.changes.exists()

    form_on(refused, SAVE).send(SAVE, name_en="Bond futures", **{"hours-continuous": "08:00-22:00"})
    now = standing(draft)
    assert now.after.get(FAMILY, "bond-futures")["expiry_rule"] == RULE
    assert now.after.get(TERMS, "bond-futures")["contract_months"] == "3 6 9 12"
    assert now.after.get(PRODUCT, "bond-futures:FGBL")["tick"] == "0.01"
    assert [each.new["family"] for each in now.of(HOURS).values()] == ["bond-futures"]

    form = open_form(exchange.editor, f"{draft.get_absolute_url()}new-family/", SAVE)
    bare = form.send(SAVE, name_en="Gold", instrument="option", expiry_rule=RULE, settlement="cash")
    assert "still lacks this, which the checks will point out: Terms" in words_of(bare)
    assert draft.changes.count() == 5
