"""The grid's saves, sent as its script sends them."""

import re

import pytest
from django.test import Client

from amendments.drafting.records import change_record
from amendments.errors import Refusal
from amendments.grid.clipboard import lines_in
from amendments.models import Event
from amendments.roles import Role
from amendments.timeline.standing import standing
from products.declarations import HOURS, OWN_FIELD, OWN_TABLE, PRODUCT, TERMS
from products.kinds import kind_named
from tests.exchange import ABBF, ALVF, person

BASF = "share-futures:BASF"


class Page:
    """A draft's list as it was when opened."""

    def __init__(self, exchange, draft, kind=PRODUCT, query=""):
        self.client, self.draft, self.kind, self.query = Client(), draft, kind, query
        self.client.force_login(exchange.editor)
        self.html = self.client.get(self.url("edit")).text
        self.keys = re.findall(r'<tr data-key="([^"]+)"', self.html)
        self.columns = re.findall(r'<th [^>]*data-column="(\w+)"', self.html)
        self.order = re.search(r'data-order="(\w+)"', self.html)[1]
        self.mark = re.search(r'name="log_mark" value="([^"]+)"', self.html)[1]

    def url(self, route):
        return f"{self.draft.get_absolute_url()}{route}/{self.kind.slug}/{self.query}"

    def send(self, route, **body):
        answer = self.client.post(self.url(route), {"mark": self.mark, **body}, "application/json").json()
        self.mark = answer.get("mark", self.mark)
        return answer

    def type(self, key, seen=None, **cells):
        return self.send("cells", cells={key: cells}, seen={key: seen or {}})

    def paste(self, text, column=None, row=0, **more):
        columns = self.columns[self.columns.index(column) :] if column else self.columns
        return self.send("block", text=text, columns=columns, keys=self.keys[row:], order=self.order, **more)

    def column(self, name):
        records = standing(self.draft).after.records(self.kind)
        return {key.rpartition(":")[2]: values.get(name) for key, values in records.items()}


def named(answer):
    return [(each["line"], each["field"]) for each in answer["problems"]]


@pytest.mark.parametrize(
    ("text", "cells"),
    [
        ("a\tb\r\nc\t\r\n", [["a", "b"], ["c", ""]]),
        ("1\n\n3\n\n", [["1"], [""], ["3"], [""]]),
        ("a\tb\n\n\n", [["a", "b"]]),
        ('"two\nlines"\t"a ""b"""\n', [["two\nlines", 'a "b"']]),
        ('"Big" Ltd.\t5" disk\n"open\tx', [['"Big" Ltd.', '5" disk'], ['"open', "x"]]),
        ("1,5\n'=x\n", [["1,5"], ["=x"]]),
    ],
)
def test_the_clipboard_keeps_every_cell_in_its_place(text, cells):
    assert [line.cells for line in lines_in(text)] == cells


@pytest.mark.parametrize("text", ['"a\t1\nb\t2"\n', "x\n" * 10_002])
def test_a_block_is_refused_rather_than_cut(text):
    with pytest.raises(Refusal):
        lines_in(text)


def test_a_typed_cell_is_redlined_refused_or_undone(exchange):
    page = Page(exchange, exchange.draft())
    saved = page.type(ALVF, {"tick": "0.01"}, tick="0,05")
    assert "<del>0.01</del> <ins>0.05</ins>" in saved["rows"]
    assert page.type(ALVF, {"tick": "0.01"}, tick="0,05")["receipt"] == ""  # sent again, after no answer
    assert page.type(ALVF, tick="-1")["problems"][0]["message"] == "Enter a number above zero."
    assert page.type(ALVF, contract_size="1,000")["problems"][0]["readings"] == {".": "1000", ",": "1"}
    assert named(page.type(ALVF, product_id="ALVG")) == [(0, "product_id")]
    assert "no longer a field" in page.type(ALVF, colour="red")["problems"][0]["message"]
    assert "could not read" in page.send("cells", cells={ALVF: {"tick": 1}})["refused"][0]

    page.type(ALVF, name="Allianz")
    undone = page.send("undo-cells", receipt=saved["receipt"])
    assert (page.column("tick")["ALVF"], page.column("name")["ALVF"]) == ("0.01", "Allianz")
    page.send("undo-cells", receipt=undone["receipt"])
    assert page.column("tick")["ALVF"] == "0.05"
    assert "no longer" in page.send("undo-cells", receipt=saved["receipt"] + "x")["refused"][0]

    terms = Page(exchange, page.draft, TERMS)
    terms.type("share-futures", quarter_start="feb, may, aug, nov")
    assert terms.column("quarter_start") == {"share-futures": 2}
    assert "Mar, Jun" in terms.type("share-futures", quarter_start="Spring")["problems"][0]["message"]


def test_a_group_brings_its_market_and_currency_but_not_over_a_products_own(exchange):
    page = Page(exchange, exchange.draft())
    assert page.type(ABBF, group="de01")["notes"] == ["Taken from the group: Cash market ID, Currency."]
    page.type(ALVF, currency="USD")
    page.type(ALVF, group="CH01")
    assert page.column("currency") == {"ABBF": "EUR", "ALVF": "USD", "BASF": "EUR", "SIEF": "EUR"}
    assert page.column("cash_market") == {"ABBF": "XETR", "ALVF": "XSWX", "BASF": "XETR", "SIEF": "XETR"}


def test_nobody_is_overwritten_and_no_review_voided_unasked(exchange):
    page = Page(exchange, draft := exchange.draft())
    mine = page.type(ALVF, tick="0.02")
    change_record(person("colleague", Role.EDITOR), draft, PRODUCT, ALVF, {"tick": "0.5"})
    (problem,) = page.type(ALVF, {"tick": "0.02"}, tick="0.1")["problems"]
    assert "“0.5”" in problem["message"] and "colleague" in problem["message"]
    assert "ALVF Allianz SE" in page.send("undo-cells", receipt=mine["receipt"])["refused"][0]
    assert page.type(ALVF, {"name": "Allianz SE"}, name="Allianz")["receipt"]
    assert "→ 0.5 (colleague" in page.paste("Product ID\tTick\nALVF\t0.1\n")["refused"][1]
    assert page.column("tick")["ALVF"] == "0.5"

    exchange.submit(draft)
    assert page.type(BASF, tick="0.1")["under_review"]
    assert page.send("cells", cells={BASF: {"tick": "0.1"}}, voids_review=True)["state"] == "draft"
    draft.refresh_from_db()
    exchange.enact(draft)
    assert "can no longer be edited" in page.type(BASF, tick="0.2")["refused"][0]


def test_a_block_goes_in_at_the_cursor_whole_or_not_at_all(exchange):
    page = Page(exchange, exchange.draft(), query="?group=DE01&sort=-name")
    entries = Event.objects.count()
    assert named(page.paste("x\t0,5\n10\t0\n", "contract_size")) == [(1, "contract_size"), (2, "tick")]
    assert "only 2 from the cursor" in page.paste("1\n2\n3\n", "tick", row=1)["refused"][0]
    assert "No column is left for: x" in page.paste("1\tEUR\tx\n", "tick")["problems"][0]["message"]
    assert "no column says which" in page.paste("Contract size\tTick\n1\t2\n")["refused"][0]
    assert Event.objects.count() == entries

    page.paste("1.000,5\t0,5\r\n2.500\t0,125\r\n", "contract_size")
    assert page.column("contract_size") == {"SIEF": "1000.5", "BASF": "2500", "ALVF": "100", "ABBF": "100"}
    assert page.column("tick") == {"SIEF": "0.5", "BASF": "0.125", "ALVF": "0.01", "ABBF": "0.01"}
    page.paste("7\t0.7\n", "contract_size", height=3, width=2)
    assert page.column("tick") == {"SIEF": "0.7", "BASF": "0.7", "ALVF": "0.7", "ABBF": "0.01"}

    exchange.end(page.draft, PRODUCT, BASF)
    assert named(page.paste("1\n2\n", "tick")) == [(2, "")]
    assert named(page.paste("BASF\tBack again\n")) == [(1, "")]


def test_a_block_with_keys_is_matched_by_them_and_may_run_beyond_the_page(exchange):
    page = Page(exchange, draft := exchange.draft())
    page.paste("SIEF\tSiemens\nalvf\tAllianz\n")
    page.paste("SIEF\t0.3\nABBF\t0.4\n", "tick")
    assert page.column("name") == {
        "SIEF": "Siemens",
        "ALVF": "Allianz",
        "BASF": "BASF SE",
        "ABBF": "ABB Ltd.",
    }
    assert page.column("tick") == {"SIEF": "0.3", "ABBF": "0.4", "ALVF": "0.01", "BASF": "0.01"}
    assert named(page.paste("SIEF\tOne\nSIEF\tTwo\n")) == [(2, "")]

    rows = "".join(f"Firma {n}\tP{n:02}\tCH01\t10\t0,1\tx\n" for n in range(60))
    text = f"Neu im Mai\nName\tProdukt-ID\tGruppe\tKontraktgröße\tTick\tNotiz\n{rows}"
    assert page.paste(text)["can_leave_out"]
    added = page.paste(text, leaving_out=True)
    assert added["summary"].startswith("60 records added.") and page.column("currency")["P59"] == "CHF"

    page = Page(exchange, draft)
    page.type("share-futures:P03", name="Edited, which must not move it")
    sizes = "".join(f"{n}\n" for n in range(48, 61))
    long = page.paste(sizes, "contract_size", row=48)
    assert [page.column("contract_size")[key] for key in ("P47", "P48", "P59", "ABBF")] == [
        "10",
        "48",
        "59",
        "60",
    ]
    assert "changed since" in page.send("undo-cells", receipt=added["receipt"])["refused"][0]
    page.send("undo-cells", receipt=long["receipt"])
    exchange.end(draft, PRODUCT, "share-futures:P55")
    assert "runs on beyond this page" in page.paste(sizes, "contract_size", row=48)["refused"][0]

    hours = Page(exchange, draft, HOURS)
    new = hours.paste("Group IDs\tContinuous trading\nCH01\t09:00-17:20\n")
    hours.paste("Group IDs\tContinuous trading\nch01\t09:00-17:30\n")
    assert sorted(hours.column("continuous").values()) == ["08:55-17:45", "09:00-17:30"]
    assert new["summary"].startswith("1 record added.")


def test_own_fields_are_columns_and_an_empty_own_table_is_filled_by_pasting(exchange):
    draft = exchange.draft()
    exchange.add(
        draft, OWN_FIELD, name_en="Segment", of="product", type="choice", options_en="A+; B", listed=False
    )
    page = Page(exchange, draft, query="?column=own_segment&column=name")
    assert page.columns == ["product_id", "name", "own_segment"]
    assert named(page.type(ALVF, own_segment="A-")) == [(0, "own_segment")]
    page.type(ALVF, own_segment="a+")
    assert page.column("own_segment")["ALVF"] == "A+"
    page.type(ALVF, own_segment="")
    assert not standing(draft).of(PRODUCT)

    exchange.add(draft, OWN_TABLE, name_en="Fees")
    column = {"of": "table", "table": "fees"}
    exchange.add(draft, OWN_FIELD, name_en="Product", type="product", is_key=True, **column)
    exchange.add(draft, OWN_FIELD, name_en="Fee", type="figure", **column)
    fees = Page(exchange, draft, kind_named("table.fees"))
    assert named(fees.paste("ALVF\t1\nNONE\t2\n")) == [(2, "own_product")]
    filled = fees.paste("ALVF\t0,30\nSiemens AG\t0,45\n")
    fees = Page(exchange, draft, fees.kind)
    changed = fees.paste("SIEF\t0,5\nALVF\t0,3\n", "own_fee")
    assert fees.column("own_fee") == {"ALVF": "0.3", "SIEF": "0.5"}
    fees.send("undo-cells", receipt=changed["receipt"])
    emptied = fees.send("undo-cells", receipt=filled["receipt"])
    assert fees.column("own_fee") == {}
    fees.send("undo-cells", receipt=emptied["receipt"])
    assert fees.column("own_fee") == {"ALVF": "0.3", "SIEF": "0.45"}
