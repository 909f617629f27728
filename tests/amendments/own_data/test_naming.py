"""Own rows and values that name a product, when that product ends."""

from amendments.drafting.changes import drop_changes
from amendments.drafting.own_tables import add_table
from amendments.listing import Listing, Selection
from amendments.timeline.history import unchanged
from amendments.timeline.standing import standing
from portal.audit.verification.verifying import verify
from products.declarations import OWN_FIELD, OWN_TABLE, PRODUCT
from products.snapshot import Snapshot
from tests.amendments.corporate_actions.slips import AFTER, enacted, rescinded
from tests.amendments.corporate_actions.test_adjusting import EX, enter, pass_to
from tests.amendments.corporate_actions.test_adjusting import market as market
from tests.amendments.own_data.defining import field
from tests.amendments.own_data.test_fields import obstacles
from tests.exchange import ABBF, ALVF, JUNE, TODAY, in_force

BASF = "share-futures:BASF"


def with_spreads(exchange):
    draft = exchange.draft(TODAY)
    columns = [
        {"name_en": "First", "type": "product", "is_key": True},
        {"name_en": "Second", "type": "product", "is_key": True},
        {"name_en": "Hedge", "type": "product"},
    ]
    kind = add_table(exchange.editor, draft, {"name_en": "Spreads"}, columns)
    exchange.add(draft, kind, own_first=ALVF, own_second=BASF)
    exchange.add(draft, kind, own_first=ALVF, own_second=ABBF, own_hedge=BASF)
    field(exchange, draft, "Counts with", "product")
    exchange.change(draft, PRODUCT, ALVF, own_counts_with=BASF)
    exchange.change(draft, PRODUCT, BASF, own_counts_with=ALVF)
    exchange.enact(draft)
    return kind


def test_delisting_takes_along_what_names_the_product_and_undoing_it_brings_that_back(exchange):
    kind = with_spreads(exchange)
    found = Listing(kind, unchanged(Snapshot(TODAY)), Selection("allianz", {}, ""))
    assert len(found) == 2

    draft = exchange.end(exchange.draft(JUNE), PRODUCT, BASF)
    after = standing(draft).after
    assert list(after.records(kind).values()) == [{"own_first": ALVF, "own_second": ABBF}]
    assert "own_counts_with" not in after.get(PRODUCT, ALVF) and not obstacles(draft)

    exchange.end(draft, PRODUCT, ABBF)
    drop_changes(exchange.editor, draft, [(PRODUCT, ABBF)])
    assert standing(draft).after.records(kind) == after.records(kind)
    drop_changes(exchange.editor, draft, [(PRODUCT, BASF)])
    assert not standing(draft).differences


def test_a_cash_offer_ends_the_rows_and_its_rescission_brings_them_back(market):
    kind = with_spreads(market)
    before = dict(Snapshot(TODAY).records(kind))
    enter(market, "30", "BAS")
    offer = enacted(market, underlying="BAS", type="cash_offer", rate="1")
    assert len(Snapshot(EX).records(kind)) == 1
    pass_to(AFTER)
    rescinded(market, offer)
    assert Snapshot(AFTER).records(kind) == before
    assert in_force(PRODUCT, ALVF, AFTER)["own_counts_with"] == BASF
    assert verify().differences == []


def test_the_message_names_what_went_along_and_what_came_back(exchange, browse):
    with_spreads(exchange)
    draft, client = exchange.draft(JUNE), browse(exchange.editor)
    for url, typed in (
        (f"{draft.get_absolute_url()}edit-many/products/", {"key": BASF, "action": "end"}),
        (f"{draft.get_absolute_url()}changes/products/{BASF}/drop/", {}),
    ):
        _count, along = client.post(url, typed, follow=True).context["messages"]
        assert str(along).startswith(
            "Changed along with it: Products (ALVF Allianz SE); "
            "Spreads (ALVF Allianz SE · ABBF ABB Ltd., ALVF Allianz SE · BASF"
        )


def test_a_table_or_field_comes_back_without_what_names_an_ended_product(exchange):
    kind = with_spreads(exchange)
    draft = exchange.end(exchange.draft(JUNE), PRODUCT, BASF)
    for definition in ((OWN_TABLE, "spreads"), (OWN_FIELD, "product:counts_with")):
        exchange.end(draft, *definition)
        assert drop_changes(exchange.editor, draft, [definition])
    after = standing(draft).after
    assert list(after.records(kind).values()) == [{"own_first": ALVF, "own_second": ABBF}]
    assert "own_counts_with" not in after.get(PRODUCT, ALVF) and not obstacles(draft)
