import io
import zipfile
from datetime import date, datetime, time
from decimal import Decimal
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command
from openpyxl import Workbook

from amendments.checks.running import check_draft
from amendments.imports import code_pages, files
from amendments.imports.calendars.dates import read_dates
from amendments.imports.tables.destinations import destinations
from amendments.imports.tables.grid import read_grid
from amendments.imports.tables.preview import preview_table
from amendments.imports.tables.reading import grid_for
from amendments.models import Amendment
from amendments.timeline.standing import standing
from products.declarations import PRODUCT
from products.snapshot import Snapshot
from tests.amendments.imports.test_importing_tables import PLAIN, confirm, preview, problems
from tests.exchange import ALVF, TODAY

# Saved by LibreOffice. Their sheets: Read me, a hidden one, Products, Types.
WORKBOOKS = Path(__file__).parent / "workbooks"
HEADER = "Name,Product ID,Group,Cash market,Contract size,Tick,Currency,Value per point\n"


@pytest.mark.parametrize("ending", ["xls", "ods"])
def test_the_products_behind_a_read_me_sheet_arrive_without_their_total(exchange, ending):
    found = preview((WORKBOOKS / f"products.{ending}").read_bytes())
    assert found.reading.problems == []
    assert [each.new for each in found.outcomes] == [each.new for each in preview(PLAIN).outcomes]
    assert [(line.number, why) for line, why in found.reading.left_out] == [
        (2, "Above the header"),
        (7, "A total"),
    ]


@pytest.mark.parametrize("ending", ["xls", "ods"])
def test_cells_keep_their_type_and_an_error_is_not_taken_for_empty(ending):
    grid = read_grid((WORKBOOKS / f"products.{ending}").read_bytes(), "Types")
    assert grid.sheets == ["Read me", "Products", "Types"]
    assert grid.lines[0].cells == [
        *(date(2009, 5, 4), time(17, 30), True, Decimal("0.3"), "007", "#N/A", "#N/A"),
        *(datetime(2009, 5, 4, 12), "two\nlines", "#N/A", Decimal("0.05"), time(9)),
    ]


@pytest.mark.parametrize("ending", ["xls", "ods"])
def test_a_workbook_that_is_cut_off_is_refused(ending):
    with pytest.raises(files.Unreadable, match=r"damaged|old or password"):
        read_grid((WORKBOOKS / f"products.{ending}").read_bytes()[:3000])


def test_a_spreadsheets_error_is_no_name(exchange):
    assert problems("Product ID,Name\nALVF,#REF!\n", family="share-futures") == [
        (2, "Name", "The spreadsheet shows an error in this cell instead of a value.")
    ]


def test_the_sheet_is_found_by_its_header_whatever_its_name(exchange):
    book = Workbook()
    for row in (["Version", "Remark"], ["1", "First issue"]):
        book.active.append(row)
    sheet = book.create_sheet("Notes")
    for line in PLAIN.splitlines():
        sheet.append(line.split(","))
    book.save(content := io.BytesIO())
    grid = grid_for(content.getvalue(), destinations()["product"], Snapshot(TODAY), {})
    assert grid.sheet == "Notes"
    assert preview_table(grid, destinations()["product"], Snapshot(TODAY), {}).counts == {
        "added": 1,
        "changed": 1,
    }


@pytest.mark.parametrize(
    "total",
    [
        "Total,,,,2600,,,",
        ",TOTAL,,,2600,0.02,EUR,",
        "Summe:,2,,,2.600,,,",
        "DE01 Total,,,,$26,,,",
        "Grand total,2 products,,,,,,",
    ],
)
def test_a_total_is_left_out_but_the_company_is_not(exchange, total):
    found = preview(f"{HEADER}Total,TOTF,DE01,XETR,100,0.01,EUR,\n{total}\n")
    assert (found.reading.problems, [each.new["name"] for each in found.outcomes]) == ([], ["Total"])
    assert [(line.number, why) for line, why in found.reading.left_out] == [(3, "A total")]


def test_a_price_of_the_share_total_is_no_total(db):
    assert preview("Underlying;Date;Price\nTOTAL;4.5.2009;40\n", "prices").counts == {"added": 1}


@pytest.mark.parametrize(
    ("tick", "currency"),
    [
        ("$0.01", "USD"),
        ("$ .01", "CAD"),
        ("US$0.01", "USD"),
        ('"0,01 €"', "EUR"),
        ("£0.01", "GBP"),
        ("CHF0.01", "CHF"),
    ],
)
def test_a_tick_may_have_the_sign_of_its_currency(exchange, tick, currency):
    (outcome,) = preview(f"{HEADER}New,NEWF,DE01,XETR,100,{tick},{currency},\n").outcomes
    assert (outcome.status, outcome.new["tick"]) == ("added", "0.01")


def test_an_amount_in_another_currency_is_refused(exchange):
    rows = "A,AAAF,DE01,XETR,100,$0.01,EUR,\nB,BBBF,DE01,XETR,,1,EUR,$50\n"
    rows += 'C,CCCF,DE01,XETR,,0.5,USD,"$1,250.50"\n'
    found = preview(HEADER + rows)
    assert [(each.line, each.column) for each in found.reading.problems] == [
        (2, "Tick"),
        (3, "Value per point"),
    ]
    assert found.outcomes[2].new["point_value"] == "1250.5"


def test_a_column_without_a_currency_says_so_and_sizes_take_only_one(exchange):
    prices = "Underlying;Date;Price\nALV;2009-05-04;€70\n"
    assert preview(prices, "prices").reading.warnings == ["Price keeps the figures without “€”."]
    sizes = "Product ID;Contract size\nALVF;€100\nALVF;$50\n"
    assert "several currencies" in problems(sizes, family="share-futures")[0][2]


def test_a_cash_market_that_is_no_code_is_questioned(exchange):
    doubt = "“FRANKFURT” is no four-character code of a cash market, such as XETR."
    assert preview(PLAIN.replace("XETR,2500", "Frankfurt,2500")).reading.warnings == [f"Line 2: {doubt}"]
    draft = exchange.change(exchange.draft(), PRODUCT, ALVF, cash_market="FRANKFURT")
    assert doubt in [finding.message for finding in check_draft(standing(draft))]


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Łódź Spółka", "cp1250"),
        ("Газпром ВЁ", "cp1251"),
        ("Münchener Rück", "cp850"),
        ("トヨタ自動車", "cp932"),
    ],
)
def test_the_right_spelling_is_among_those_offered(name, encoding):
    data = f"Product ID,Name\nNEWF,{name}\n".encode(encoding)
    samples = {each.encoding: each.sample for each in files.encodings_in_doubt(data)}
    assert samples[encoding].startswith(name.split()[0])
    assert read_grid(files.in_encoding(data, encoding)).lines[1].cells == ["NEWF", name]
    assert files.encodings_in_doubt(name.encode()) == []


def test_the_encoding_is_chosen_in_the_preview(exchange, browse):
    client = browse(exchange.editor)
    file = SimpleUploadedFile("list.csv", "Product ID,Name\nALVF,Łódź\n".encode("cp1250"))
    url = client.post("/imports/", {"table": "product", "file": file}).url
    assert "Łódź (Windows-1250)" in client.get(url).text
    assert "Check the preview again" in confirm(client, url, encoding="cp1250").text
    assert "1 changed" in confirm(client, url, encoding="cp1250").text
    assert Amendment.objects.get(state="draft").changes.get().new["name"] == "Łódź"


def test_another_sheet_forgets_what_was_said_of_the_columns(exchange, browse):
    client = browse(exchange.editor)
    file = SimpleUploadedFile("list.ods", (WORKBOOKS / "products.ods").read_bytes())
    url = client.post("/imports/", {"table": "product", "file": file}).url
    page = client.post(
        url, {"sheet": "Products", "sheet_shown": "Types", "column": ["name"] * 8}, follow=True
    )
    assert page.context["reading"].mapping[1:3] == ["product_id", "name"]
    assert "1 added, 1 changed" in confirm(client, url, sheet="Products").text


def test_a_workbook_that_would_fill_the_memory_is_refused():
    far = '<table:table-row table:number-rows-repeated="9000"><table:table-cell office:value-type="float" '
    far += 'office:value="1" table:number-columns-repeated="9000"/></table:table-row></table:table>'
    with (
        zipfile.ZipFile(WORKBOOKS / "products.ods") as source,
        zipfile.ZipFile(swollen := io.BytesIO(), "w") as copy,
    ):
        for name in source.namelist():
            copy.writestr(name, source.read(name).replace(b"</table:table>", far.encode(), 1))
    with pytest.raises(files.Unreadable, match="damaged"):
        read_grid(swollen.getvalue())


@pytest.mark.parametrize(
    ("number_format", "tick", "complaint"),
    [
        ('_("$"* #,##0.00_)', "0.01", "not in “$”"),
        ("0.00\\ [$CHF-807]", "0.01", "not in “CHF”"),
        ("0.0%", "1", "not in “%”"),
        ("0.00\\ [$€-407];[Red]-0.00", "0.01", ""),
        ("[$-409]0.00\\ _$", "0.01", ""),
    ],
)
def test_a_sign_that_only_the_format_shows_counts_as_if_typed(exchange, number_format, tick, complaint):
    book, file = Workbook(), io.BytesIO()
    book.active.append(["Product ID", "Tick"])
    book.active.append(["ALVF", 0.01])
    book.active["B2"].number_format = number_format
    book.save(file)
    found = preview(file.getvalue(), family="share-futures")
    assert found.outcomes[0].new["tick"] == tick
    assert [complaint in each.message for each in found.reading.problems] == [True] * bool(complaint)


def test_a_percentage_in_ods_keeps_its_sign():
    assert read_grid((WORKBOOKS / "products.ods").read_bytes(), "Types").lines[0].cells[-2].sign == "%"


def test_prices_may_be_in_several_currencies(exchange):
    data = "Underlying,Date,Price\nAAAF,2009-05-04,$2.50\nBBBF,2009-05-04,3.50 zł\nCCCF,2009-05-04,Fr. 4.50\n"
    found = preview(data, table="prices")
    assert found.reading.problems == []
    assert [Decimal(each.new["price"]) for each in found.outcomes] == [2.5, 3.5, 4.5]
    assert len(found.reading.warnings) == 3


def test_a_total_may_have_dashes_and_a_count(exchange):
    found = preview(f"{HEADER}Total,-,–,12 share futures,1600,n/a,-,\n")
    assert [why for _line, why in found.reading.left_out] == ["A total"]


def test_a_web_page_called_xls_gives_its_table():
    page = b"""<html><table><tr><td>Menu</table><table><tr><th colspan=2>List<tr><th>Group<th>Name<th>Size
        <tr><td rowspan=2>DE01<td>A &amp;<br>B<td><s>300</s>500<tr><td>C<td>10<sup>6</sup></table>"""
    assert [line.cells for line in read_grid(page).lines] == [
        ["List", ""],
        ["Group", "Name", "Size"],
        ["DE01", "A & B", "[300] 500"],
        ["DE01", "C", "10 [6]"],
    ]
    with pytest.raises(files.Unreadable, match="without a table"):
        read_grid(b"<html><p>Please sign in</p></html>")


def test_chinese_is_not_taken_for_damaged_utf8():
    name = "佰蔡贩仿" * 3
    assert files.in_encoding(name.encode("gbk"), code_pages.named("GBK")).decode() == name
    assert [code_pages.named(each) for each in ("Windows-1250", "latin2")] == ["cp1250", "iso8859_2"]


def test_a_file_that_cannot_be_read_is_refused_before_its_contents_are_asked_for(exchange, browse):
    page = browse(exchange.editor).post(
        "/imports/", {"table": "", "file": SimpleUploadedFile("a.rtf", b"{\\rtf1")}
    )
    assert list(page.context["form"].errors) == ["file"]


def test_a_mistyped_family_for_annex_tables_is_refused(exchange, tmp_path):
    (file := tmp_path / "rules.txt").write_text("1.1 Fees\nThey are due monthly.\n")
    call_command("import_text", file, "--dry-run", "--family=share-futures", stdout=io.StringIO())
    with pytest.raises(CommandError, match="No family “shares”"):
        call_command("import_text", file, "--dry-run", "--family=shares")


def test_a_list_of_holidays_may_end_in_a_total():
    source = read_dates(read_grid(b"Date,Name\n2027-01-01,New Year\n2027-05-01,Labour Day\nTotal,2\n"), {})
    assert (source.problems, [why for _line, why in source.left_out]) == ([], ["A total"])
