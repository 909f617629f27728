import csv
import io

import pytest
from django.core.exceptions import ValidationError
from django.urls import reverse

from amendments.circulars.summary import summarise
from amendments.drafting.changes import drop_changes
from amendments.errors import Refusal
from amendments.imports.models import Upload
from amendments.imports.tables.destinations import Destination
from amendments.imports.tables.grid import read_grid
from amendments.imports.tables.preview import preview_table
from amendments.redlining import build_redline
from amendments.timeline.history import compare_dates
from amendments.timeline.standing import standing
from portal.audit.verification.verifying import verify
from products.declarations import OWN_FIELD, OWN_TABLE, PRODUCT
from products.kinds import kind_named
from products.models import TableRow
from products.snapshot import Snapshot
from tests.amendments.own_data.defining import ABB, ALLIANZ, block_sizes, fees
from tests.amendments.own_data.test_fields import obstacles
from tests.exchange import ABBF, ALVF, JUNE, MAY, TODAY, in_force
from tests.portal.api.conftest import api as api

ROW = f"block-sizes:{ALVF}"


def with_block_sizes(exchange):
    draft = exchange.draft()
    kind = block_sizes(exchange, draft)
    assert exchange.add(draft, kind, own_product="alvf", own_minimum_size="250") == ROW
    exchange.add(draft, kind, own_product=ABBF, own_minimum_size="100")
    exchange.enact(draft)
    return kind


def texts(table):
    return [["".join(run.text for run in cell) for cell in row.cells] for row in table.rows]


def upload(client, text, table, draft):
    answer = client.post(reverse("imports"), {"table": table, "pasted": text, "amendment": draft.reference})
    return answer.url


def chosen(page):
    return {
        "column": [name for _heading, name, *_rest in page.context["columns"]],
        "shown": page.context["shown"],
    }


def test_rows_are_known_by_their_key_columns_and_printed_in_their_order(exchange):
    draft = exchange.draft()
    kind = fees(exchange, draft)
    for account, lots, fee in (("Kunde", "", "0.1"), ("Client / agent", "1000", "0.2"), ("Own", "50", "-1")):
        exchange.add(draft, kind, own_account=account, own_lots_up_to=lots, own_fee=fee)
    exchange.add(draft, kind, own_account="Own", own_lots_up_to="9")
    with pytest.raises(ValidationError, match="exists already"):
        exchange.add(draft, kind, own_account="eigen", own_lots_up_to="50.0")
    with pytest.raises(ValidationError, match="cannot change while it has rows"):
        exchange.change(draft, OWN_FIELD, "table:fees:fee", is_key=True)
    with pytest.raises(Refusal, match="key column"):
        exchange.end(draft, OWN_FIELD, "table:fees:account")
    assert summarise(standing(draft)) == ["The table “Fees” is added."]
    (table,) = build_redline(standing(draft), "de").tables
    assert table.caption == "Fees"
    assert texts(table) == [
        ["Eigen", "9", "", ""],
        ["Eigen", "50", "-1,00", ""],
        ["Kunde", "1000", "0,20", ""],
        ["Kunde", "", "0,10", ""],
    ]


def test_a_row_needs_its_product_and_its_table(exchange):
    kind = with_block_sizes(exchange)
    delisting = exchange.end(exchange.draft(JUNE), PRODUCT, ALVF)
    assert not obstacles(delisting)
    drop_changes(exchange.editor, delisting, [(kind, ROW)])
    assert "Block sizes ALVF" in obstacles(delisting)[0]
    with pytest.raises(ValidationError, match="Did you mean ABBF"):
        exchange.add(delisting, kind, own_product="ABBG")

    removing = exchange.end(exchange.draft(JUNE), OWN_TABLE, "block-sizes")
    assert len(standing(removing).differences) == 5
    drop_changes(exchange.editor, removing, [(OWN_TABLE, "block-sizes")])
    assert not standing(removing).differences
    exchange.enact(exchange.end(removing, OWN_TABLE, "block-sizes"))
    assert not Snapshot(JUNE).records(kind) and len(Snapshot(MAY).records(kind)) == 2
    assert [column.label for column in build_redline(compare_dates(MAY, JUNE)).tables[-1].columns] == [
        "Product",
        "Minimum size",
    ]
    assert verify().differences == []
    TableRow.objects.create(id=99, key="unheard-of:1", valid_from=MAY, made_by="X", own={"own_a": "1"})
    assert any("no approved amendment made it" in each for each in verify().differences)


def test_a_table_is_listed_searched_audited_and_served_but_not_while_it_is_a_draft(exchange, client, api):
    kind = with_block_sizes(exchange)
    secret = exchange.draft(JUNE)
    fees(exchange, secret)
    exchange.enact(exchange.change(exchange.draft(JUNE), kind, ROW, own_minimum_size="125"))
    client.force_login(exchange.auditor)
    for address, words in (
        (f"/records/?on={MAY}", "Block sizes"),
        (f"/records/products/{ALVF}/?on={MAY}", '<td class="figure">250</td>'),
        (f"/records/table-block-sizes/?on={MAY}&q=alv", "250"),
        (f"/records/table-block-sizes/{ROW}/?on={MAY}", "<del>250</del>"),
        (f"/audit/records/table-block-sizes/{ROW}/?on={JUNE}", "Minimum size"),
        (f"{reverse('audit-in-force')}?kind=table.block-sizes&day={JUNE}", "125"),
        (f"/search/?q=ALVF+250&on={MAY}", "Block sizes"),
        (f"/search/?q=allianz+blockgrößen&on={MAY}", f"/records/table-block-sizes/{ROW}/"),
        (f"/compare/?first={MAY}&second={JUNE}", "<ins>125</ins>"),
    ):
        assert words in client.get(address).text, address
    assert client.get(f"/records/table-fees/?on={JUNE}").status_code == 404

    get = api(exchange.reader).get
    assert get("/records/table-fees").status_code == 404
    assert get("/kinds", {"on": MAY}).json()[-1]["key"] == ["own_product"]
    where = ["own_minimum_size=125.0", "own_product=ALVF"]
    (item,) = get("/records/table-block-sizes", {"on": JUNE, "where": where}).json()["items"]
    assert (item["key"], item["values"]) == (ROW, {"own_product": ALVF, "own_minimum_size": "125"})
    at = f"/amendments/{secret.reference}/records/table-fees"
    answer = api(exchange.editor).post(at, {"values": {"own_account": "Own", "own_fee": "0.10"}})
    assert answer.json()["after"] == {"own_account": "Own", "own_fee": "0.1"}


def test_a_table_is_imported_by_its_headings_and_its_export_changes_nothing(exchange, client):
    draft = exchange.draft()
    sizes, charges = block_sizes(exchange, draft), fees(exchange, draft)
    client.force_login(exchange.editor)
    for kind, text in (
        (sizes, "Product ID;Mindestgröße\nALVF;250\nabbf;1000\n"),
        (charges, "Fee (%);Account;Lots up to;Fee (€)\n1;own;100;2\n3;Kunde;;4\n"),
    ):
        address = upload(client, text, kind.name, draft)
        client.post(address, chosen(client.get(address)) | {"import": 1})
    exchange.enact(draft)
    assert in_force(sizes, ROW, MAY)["own_minimum_size"] == "250"
    assert in_force(charges, "fees:Own~100", MAY)["own_fee"] == "2"
    for kind in (sizes, charges):
        exported = client.get(reverse("export-records", args=[kind, "csv"]), {"on": MAY}).content.decode(
            "utf-8-sig"
        )
        assert ALVF not in exported
        page = client.get(upload(client, exported, kind.name, exchange.draft(JUNE)))
        assert [count for _name, _label, count in page.context["counts"]] == [0, 0, 0, 2, 0]


def test_an_import_offers_to_make_unknown_columns_fields(exchange, client):
    draft = exchange.draft()
    client.force_login(exchange.editor)
    text = (
        f"Product ID;ISIN;Limit;Code;Flex;Since\nALVF;{ALLIANZ};1,5;007;yes;19.06.2009\nABBF;{ABB};0;12;no;\n"
    )
    address = upload(client, text, "product", draft)
    page = client.get(address)
    assert [str(type) for _heading, type in page.context["offers"]] == [
        "ISIN",
        "Figure",
        "Text",
        "Yes or no",
        "Date",
    ]
    page = client.post(address, chosen(page) | {"make_fields": ""}, follow=True)
    assert not page.context["reading"].problems and not draft.changes.exists()
    client.post(address, chosen(page) | {"import": 1})
    assert Upload.objects.get().imported_at
    exchange.enact(draft)
    assert in_force(PRODUCT, ALVF, MAY) == in_force(PRODUCT, ALVF, TODAY) | {
        "own_isin": ALLIANZ,
        "own_limit": "1.5",
        "own_code": "007",
        "own_flex": True,
        "own_since": "2009-06-19",
    }
    exported = client.get(reverse("export-records", args=[PRODUCT, "csv"]), {"on": MAY, "own_flex": "False"})
    rows = list(csv.DictReader(io.StringIO(exported.content.decode("utf-8-sig"))))
    assert "ALVF" not in [row["product_id"] for row in rows]
    assert [(row["own_limit"], row["own_flex"]) for row in rows if row["product_id"] == "ABBF"] == [
        ("0", "no")
    ]
    assert client.get("/search/", {"q": ALLIANZ, "on": MAY}).url.startswith(f"/records/products/{ALVF}/")


def test_new_fields_keep_their_signs_and_decimals_and_a_mistyped_id_is_named(exchange):
    grid = read_grid("Product ID,Unit,Fee\nALVF,m³,0.20\nALVG,A*,1.50\n".encode())
    preview = preview_table(grid, Destination(PRODUCT), Snapshot(MAY), {"make_fields": True})
    allianz, shown = preview.outcomes[0].new, preview.new_fields.snapshot.show
    assert [shown(PRODUCT, allianz, name) for name in ("own_unit", "own_fee")] == ["m³", "0.20"]
    assert [(each.line, each.message) for each in preview.reading.problems] == [
        (3, "There is no product “ALVG” on the effective date.")
    ]


def test_a_new_table_is_one_page_that_keeps_what_was_typed(exchange, client):
    draft = exchange.draft()
    client.force_login(exchange.editor)
    address = reverse("new-table", args=[draft.reference])
    typed = {
        "name_en": "Ticks",
        "column0-name_en": "Price up to",
        "column0-type": "figure",
        "column0-is_key": "on",
    }
    typed |= {"column3-name_en": "Tick"}
    page = client.post(address, typed)
    assert list(page.context["columns"][3].errors) == ["type"] and "Price up to" in page.text
    assert not draft.changes.exists()
    assert len(client.post(address, typed | {"more": ""}).context["columns"]) == 10
    page = client.post(address, typed | {"column3-type": "figure"}, follow=True)
    assert page.context["kind"] == kind_named("table.ticks")
    assert page.context["kind"].columns == ("own_price_up_to", "own_tick")
