"""A file's tables as changes to the data. In a cell, ~~x~~ is struck through and __x__ is underlined."""

import io
import re

import docx
import pytest
from django.utils import translation

from amendments.circulars.composing import circular_paper
from amendments.circulars.covers import circular_of
from amendments.circulars.papers.word import as_docx
from amendments.imports.text.annexes.holidays import holiday_in
from amendments.imports.text.matching import import_text, preview_text
from amendments.imports.uploads import receive
from amendments.rulebook.declarations import PROVISION
from amendments.timeline.standing import standing
from products.declarations import FAMILY, GROUP, HOLIDAY, HOURS, OWN_FIELD, OWN_TABLE, PRODUCT, TERMS
from products.holiday_words import WORDED, when
from products.own.shaping import table_kind
from products.snapshot import Snapshot
from tests.exchange import ABBF, ALVF, JUNE, MAY, TODAY

HEADER = (
    "Futures on shares of|Product ID|Group ID*|Cash market ID|Contract size|Minimum price change|Currency"
)
ALLIANZ = "Allianz SE|ALVF|DE01|XETR|100|0,01|EUR"


def write(paragraph, text):
    for piece in re.split(r"(~~.*?~~|__.*?__)", text):
        run = paragraph.add_run(piece.strip("~_"))
        run.font.strike, run.font.underline = piece.startswith("~~"), piece.startswith("__")


def word_file(*blocks, annex="Annex A Share Futures", cover=()):
    """A text is a paragraph, and a list of texts a table."""
    document = docx.Document()
    for words in cover:
        document.add_paragraph(words)
    document.add_heading("1.6.2 Term", 2)
    document.add_paragraph("Contracts run until the day named in number 1.6.3 paragraph 2.")
    document.add_heading(annex, 1)
    for block in blocks:
        if isinstance(block, str):
            write(document.add_paragraph(), block)
            continue
        table = document.add_table(len(block), block[0].count("|") + 1)
        for row, text in zip(table.rows, block, strict=True):
            for cell, words in zip(row.cells, text.split("|"), strict=False):
                write(cell.paragraphs[0], words)
    document.save(content := io.BytesIO())
    return content.getvalue()


def whole(sign, row):
    return "|".join(f"{sign}{cell}{sign}" for cell in row.split("|"))


def uploaded(exchange, content, **choices):
    choices = {"document": "specifications", "language": "en"} | choices
    return receive(exchange.editor, "file.docx", content, "text", None, JUNE, **choices)


def changed_by(upload):
    """For each record, the fields that change; None if it ends."""
    preview, found = preview_text(upload), {}
    assert preview.problems == []
    for (kind, key), new in preview.records.items():
        old = Snapshot(JUNE).get(kind, key) or {}
        found[key] = new and {name: value for name, value in new.items() if old.get(name) != value}
    return found


def test_an_inserted_row_adds_a_struck_one_ends_and_a_cell_changes_its_field(exchange):
    rows = [
        HEADER,
        "ABB Ltd.|ABBF|~~CH02~~ __CH01__|XVTX|100|0,01|CHF",
        ALLIANZ,
        "[...]",
        whole("~~", "BASF SE|BASF|DE01|XETR|100|0,01|EUR"),
        whole("__", "Bayer AG|BAYF|DE01|XETR|1.000|0,005|EUR"),
    ]
    found = changed_by(uploaded(exchange, word_file(rows)))
    added = found.pop("share-futures:BAYF")
    assert (added["name"], added["contract_size"], added["tick"]) == ("Bayer AG", "1000", "0.005")
    assert found == {ABBF: {"group": "CH01"}, "share-futures:BASF": None}


def test_a_mismatch_names_its_row_and_waits_for_the_user(exchange):
    content = word_file(
        [HEADER, "Allianz AG|ALVF|DE01|XETR|~~50~~ __10__|0,01|EUR", "ABB|ABBF|CH02|XVTX|100|0,01|CHF"]
    )
    preview = preview_text(uploaded(exchange, content))
    assert [problem.partition(", row ")[2] for problem in preview.problems] == [
        "“Allianz AG · ALVF”: Name: the file has “Allianz AG”, but “Allianz SE” is in force.",
        "“Allianz AG · ALVF”: Contract size: the file has “50”, but “100” is in force.",
    ]
    marked, unmarked = preview.annexes.tables[0].rows
    assert unmarked.cautions == ["Name: the file has “ABB”, but “ABB Ltd.” is in force."]
    choice = f"row_{marked.row.name}"
    assert changed_by(uploaded(exchange, content, **{choice: "take"})) == {ALVF: {"contract_size": "10"}}
    assert changed_by(uploaded(exchange, content, **{choice: "skip"})) == {}


@pytest.mark.parametrize(
    ("rows", "told"),
    [
        ([HEADER, "Allianz SE|ALVF|DE01|XETR|~~100~~ __1O__|0,01|EUR"], "Contract size: Enter a number"),
        ([HEADER, whole("~~", "Gone AG|GONF|DE01|XETR|100|0,01|EUR")], "No such record is in force"),
        ([HEADER, whole("__", ALLIANZ.replace("100", "10"))], "inserted, but its record is in force"),
        (["Product ID|Name|Margin class", "ALVF|Allianz SE|~~A~~ __B__"], "It changes “Margin class”"),
        (["Product ID|Tick size (in pence)", "ALVF|~~0.01~~ __0.5__"], "not in “pence”"),
        (["Product ID|Contract size (thousands)", "ALVF|~~100~~ __10__"], "stands for a multiple"),
        (
            ["Product ID|Continuous trading (ET)", "ALVF|08:55-~~17:45~~__18:00__"],
            "given in America/New_York",
        ),
    ],
)
def test_what_cannot_be_read_for_certain_stops_the_import(exchange, rows, told):
    assert told in " ".join(preview_text(uploaded(exchange, word_file(rows))).problems)


@pytest.mark.parametrize("caption", ["(continued)", "Table in 2 parts: part 2"])
def test_tables_divided_to_fit_a_page_are_put_together(exchange, caption):
    content = word_file(
        ["Product ID|Name", "ALVF|Allianz SE", "__BAYF__|__Bayer AG__"],
        caption,
        ["Product ID|Size|Tick (EUR)|CCY", "ALVF|100|~~0.01~~ __0.05__|EUR", whole("__", "BAYF|10|0.01|EUR")],
        "The further sizes are these.",
        ["Product ID|Size|Product ID|Size", "ABBF|100|SIEF|~~100~~ __50__"],
    )
    found = preview_text(uploaded(exchange, content)).annexes.records
    assert {key[-4:]: (new["contract_size"], new["tick"]) for (_kind, key), new in found.items()} == {
        "ALVF": ("100", "0.05"),
        "BAYF": ("10", "0.01"),
        "SIEF": ("50", "0.01"),
    }


def test_a_product_that_gets_other_hours_gets_a_row_of_its_own(exchange):
    rows = ["Produkt-ID|Fortlaufender Handel (MEZ)", "ALVF|08:55-~~17:45~~__17:30__"]
    ((key, row),) = changed_by(uploaded(exchange, word_file(rows))).items()
    assert key != exchange.hours
    assert (row["products"], row["continuous"], row["pre_trading"]) == (
        ["ALVF"],
        "08:55-17:30",
        "07:30-08:55",
    )


def test_a_clean_annex_becomes_a_view_of_the_data_or_says_why_not(exchange):
    rows = [HEADER, ALLIANZ, "Bayer AG|BAYF|DE01|XETR|100|0,01|EUR"]
    content = word_file(
        "These are listed.", rows, "Fees", ["Band|Fee", "Low|1"], annex="Annex F Listed Contracts"
    )
    preview = preview_text(uploaded(exchange, content))
    assert [each.partition(": ")[2] for each in preview.annexes.summary] == [
        "It stays text. Its family is not known. Choose it, or add it to the product data first.",
        "It stays text. Its headings are not those of any data that the portal keeps.",
    ]
    assert "BAYF" in preview.matches[-1].new["body_en"] and not preview.annexes.records
    upload = uploaded(exchange, content, annex_family="share-futures")
    import_text(exchange.editor, upload)
    comparison = standing(upload.amendment)
    (annex,) = [each.new for each in comparison.of(PROVISION).values()]
    assert (annex["table"], annex["family"]) == ("products", "share-futures")
    assert annex["body_en"] == "These are listed.\nFees\n| Band | Fee |\n| Low | 1 |"
    assert list(comparison.of(PRODUCT)) == ["share-futures:BAYF"]


def test_the_page_shows_a_mismatch_and_stores_what_is_chosen(exchange, browse):
    upload = uploaded(exchange, word_file([HEADER, "Allianz SE|ALVF|DE01|XETR|~~50~~ __10__|0,01|EUR"]))
    page = browse(exchange.editor).get(upload.get_absolute_url(), follow=True).text
    assert "but “100” is in force" in page and "Make its changes all the same" in page
    assert re.search(r'name="choice-table_\d+"', page)


def without_keys(comparison):
    found = []
    for each in comparison.differences:
        new = each.new and {name: value for name, value in each.new.items() if not name.endswith("_en")}
        found.append((each.kind.name, each.key if each.kind.key else "", str(sorted((new or {}).items()))))
    return sorted(found)


def test_the_portals_own_circular_gives_back_its_changes_to_the_data(exchange):
    """In German, whose figures, months and sentences are not the stored ones."""
    base, fees = exchange.draft(TODAY), table_kind("fees")
    exchange.add(base, OWN_TABLE, code="fees", name_en="Fees", name_de="Entgelte")
    of_fees = {"of": "table", "table": "fees"}
    exchange.add(
        base, OWN_FIELD, name_en="Product", name_de="Produkt", type="product", is_key=True, **of_fees
    )
    exchange.add(base, OWN_FIELD, name_en="Fee", name_de="Entgelt", type="figure", **of_fees)
    rows = [exchange.add(base, fees, own_product=key, own_fee="0.125") for key in (ALVF, ABBF)]
    shows = (
        "{<table of table-fees: own_product, own_fee>}\nDer Tick ist {<tick of product share-futures:SIEF>}."
    )
    exchange.change(base, PROVISION, exchange.provision("1.6.2"), body_en=shows, body_de=shows)
    exchange.enact(base)
    draft = exchange.draft(MAY)
    exchange.change(draft, fees, rows[0], own_fee="2.375")
    exchange.change(draft, PRODUCT, "share-futures:SIEF", tick="0.002")
    exchange.change(
        draft, PRODUCT, ALVF, contract_months="3 6 9 12", contract_count=4, last_day_close="12:00"
    )
    exchange.change(
        draft,
        PRODUCT,
        ABBF,
        group="CH01",
        expiry_rule="Start at the last business day of the contract month.",
    )
    exchange.end(draft, GROUP, "CH02")
    exchange.change(
        draft,
        HOURS,
        exchange.hours,
        continuous="08:55-12:00, 13:00-17:45",
        footnote_de="Vorerst; bis auf Weiteres.",
        footnote_en="For now.",
    )
    exchange.change(draft, TERMS, "share-futures", years=3, stated_in=exchange.provision("1.6.2"))
    exchange.change(draft, FAMILY, "share-futures", settlement_days=3)
    exchange.add(
        draft, HOLIDAY, name_en="Fair", name_de="Messe", month=9, nth=2, weekday="monday", first_year=2010
    )
    content = as_docx(circular_paper(*circular_of(draft), "de"))
    upload = uploaded(exchange, content, language="de")
    preview = import_text(exchange.editor, upload)
    cover = preview.past
    assert (cover.day, cover.title, cover.effective) == (
        TODAY,
        circular_paper(*circular_of(draft), "de").title,
        MAY,
    )
    assert without_keys(standing(upload.amendment)) == without_keys(standing(draft))


@pytest.mark.parametrize("language", ["en", "de"])
@pytest.mark.parametrize(
    "falls",
    [
        {"date": "2009-12-24", "closes_at": "12:00"},
        {"date": "2009-05-02", "opens": True},
        {"easter_offset": 0, "orthodox": True},
        {"easter_offset": -2, "last_year": 2020},
        {"month": 7, "day": 4, "observed": "nearest", "first_year": 1998, "last_year": 2030},
        {"month": 6, "day": 19, "weekday": "friday"},
        {"month": 11, "nth": 4, "weekday": "thursday", "days_after": 1},
    ],
)
def test_a_holidays_words_read_back(language, falls):
    holiday = {name: HOLIDAY.attributes[name].default for name in WORDED} | falls
    with translation.override(language):
        assert holiday_in(when(holiday)) == holiday
        assert holiday_in(f"{when(holiday)}, mostly") is None
