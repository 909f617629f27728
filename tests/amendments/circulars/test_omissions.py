"""What a circular leaves out takes little room, and what it adds has a clear place."""

import io

import pytest
from docx import Document
from lxml import html

from amendments.circulars import store
from amendments.circulars.composing import circular_paper
from amendments.circulars.covers import circular_of, save_cover
from amendments.circulars.papers.html import as_html
from amendments.circulars.papers.rendering import render
from amendments.drafting.records import add_records
from amendments.redline import compare_blocks, elide
from amendments.rulebook.declarations import DOCUMENT, PROVISION
from products.declarations import HOURS, PRODUCT
from products.snapshot import Snapshot
from tests.amendments.redline.test_comparing_blocks import printed
from tests.exchange import JULY
from tests.replaying import differences, replayed

REMARK = "[...] Unchanged rows are left out."
TIMES = {"pre_trading": "07:00-08:00", "continuous": "08:00-17:00", "post_trading": "17:00-18:00"}


def rows_by_table(page):
    tables = html.fromstring(page).xpath("//section[@class='attachment']//tbody")
    return [[" ".join(row.text_content().split()) for row in table] for table in tables]


def test_scattered_rows_print_without_gaps_between_them_and_can_be_imported(exchange, letterhead):
    first, typed, shown = exchange.draft(), exchange.provision("1.6.1"), exchange.provision("1.6.2")
    usual = {
        "family": "share-futures",
        "group": "DE01",
        "contract_size": "100",
        "tick": "0.01",
        "currency": "EUR",
    }
    rows = [usual | {"product_id": f"Z{n}F", "name": f"Zeta {n}"} for n in range(8)]
    keys = add_records(exchange.editor, first, PRODUCT, rows)
    fees = "| Class | Fee |\n" + "\n".join(
        f"| Class {letter} | 1{n} |" for n, letter in enumerate("ABCDEFGHIJ")
    )
    exchange.change(first, PROVISION, typed, body_en=f"Fees are:\n{fees}\nThey are due daily.")
    sizes = "Sizes are:\n{<table of products: product_id, name, contract_size>}"
    exchange.enact(exchange.change(first, PROVISION, shown, body_en=sizes))

    draft = exchange.draft(JULY)
    for key in keys[::2]:
        exchange.change(draft, PRODUCT, key, contract_size="50")
    exchange.add(draft, PRODUCT, **usual, product_id="NEWF", name="Zeta 5a")
    fees = fees.replace("11", "21").replace("12", "22").replace("| Class E | 14 |\n", "")
    fees = fees.replace("| Class I", "| Class X | 99 |\n| Class I")
    exchange.change(draft, PROVISION, typed, body_en=f"Fees are:\n{fees}\nThey are due daily.")
    body = "{>#} 1. Why\nSee https://exchange.example/why.\n{>##} 1.6.1 Fees\nThey rise."
    save_cover(exchange.editor, *circular_of(draft), body={"en": body})
    paper = circular_paper(*circular_of(exchange.enact(draft)), "en")
    tables = rows_by_table(as_html(paper))
    assert [(len(rows), rows[0]) for rows in tables] == [(6, REMARK)] * 3
    assert tables[0][-2:] == ["Class H 17", "Class X 99"]
    files = {ending: store.read(render(paper, ending)) for ending in ("pdf", "docx")}
    in_word = Document(io.BytesIO(files["docx"])).tables[1:]
    assert [(len(table.rows), table.cell(1, 0).text) for table in in_word] == [(7, REMARK)] * 3
    for ending, content in files.items():
        preview = replayed(draft, content)
        assert (preview.problems, preview.source.remainder, differences(draft, preview)) == ([], [], {}), (
            ending
        )


def test_a_familys_row_of_hours_says_whom_it_holds_for(exchange, letterhead):
    (key,) = Snapshot(JULY).records(HOURS)
    draft = exchange.change(exchange.draft(), HOURS, key, continuous="08:55-17:30")
    assert "All products" in as_html(circular_paper(*circular_of(draft), "en"))
    exchange.add(draft, HOURS, family="share-futures", groups=["CH01"], **TIMES)
    paper = circular_paper(*circular_of(draft), "en")
    assert rows_by_table(as_html(paper))[-1][0].startswith("All other products")
    preview = replayed(draft, store.read(render(paper, "docx")))
    assert (preview.problems, differences(draft, preview)) == ([], {})


def test_a_document_is_printed_by_its_title_and_read_back(exchange, letterhead):
    draft = exchange.change(exchange.draft(), DOCUMENT, "specifications", mark="X02")
    paper = circular_paper(*circular_of(draft), "en")
    assert "specifications" not in str(rows_by_table(as_html(paper)))
    preview = replayed(draft, store.read(render(paper, "docx")))
    assert (preview.problems, differences(draft, preview)) == ([], {})


@pytest.mark.parametrize(
    ("old", "new", "shown"),
    [
        ("A\nB\nC", "A\nB\nNew\nC", ["[...]", "B", "[+New+]", "[...]"]),
        ("A\nB", "A\nB\nNew", ["[...]", "B", "[+New+]"]),
        ("A\nB", "New\nA\nB", ["[+New+]", "[...]"]),
        ("- A\n- B\n- C", "- A\n- B\n- New\n- C", ["[...]", "- B", "[+-+] [+New+]", "[...]"]),
        ("(1) A\n(2) B", "(1) A\n(1a) New\n(2) B", ["[...]", "[+(1a)+] [+New+]", "[...]"]),
        ("|H|\n|A|\n|B|\n|C|", "|H|\n|A|\n|B|\n|New|\n|C|", ["H", "gap", "B", "[+New+]", "gap"]),
    ],
)
def test_new_text_without_a_number_comes_with_its_neighbour(old, new, shown):
    assert printed(elide(compare_blocks(old, new))) == shown
