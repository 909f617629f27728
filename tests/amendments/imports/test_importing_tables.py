import io
import zipfile
from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from openpyxl import Workbook, load_workbook

from amendments.imports.files import Unreadable
from amendments.imports.tables.destinations import destinations
from amendments.imports.tables.grid import read_grid
from amendments.imports.tables.preview import preview_table
from amendments.market_data.models import Dividend
from amendments.members.models import Contact
from amendments.models import Amendment
from products.declarations import FAMILY, PRODUCT
from products.snapshot import Snapshot
from tests.exchange import ABBF, ALVF, MAY, TODAY, in_force

PLAIN = """product_id,name,group,cash_market,contract_size,tick,currency
NEWF,Société Générale,DE01,XETR,2500,0.01,EUR
ALVF,Allianz SE,DE01,XETR,10,0.001,EUR
"""
GERMAN = (
    "Annex A;;;;;;\n\n;;;;;;\n"
    "WÄHRUNG;Produkt-ID;Bezeichnung;Gruppenkennung**;Kassamarkt-ID;Kontraktgroesse;Mindestpreisänderung*\n"
    "eur; newf ;Société Générale;de 01;XETR*;2.500;0,01\nSeite 2\n"
    "WÄHRUNG;Produkt-ID;Bezeichnung;Gruppenkennung**;Kassamarkt-ID;Kontraktgroesse;Mindestpreisänderung*\n"
    "EUR;ALVF;Allianz SE;DE01;XETR;10;0,001\n* In Euro.\n"
)


def preview(content, table="product", **choices):
    data = content.encode() if isinstance(content, str) else content
    return preview_table(read_grid(data), destinations()[table], Snapshot(TODAY), choices)


def problems(content, table="product", **choices):
    return [
        (each.line, each.column, each.message) for each in preview(content, table, **choices).reading.problems
    ]


def workbook(*rows):
    book = Workbook()
    for row in rows:
        book.active.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()


def test_a_file_gives_the_same_result_however_it_was_saved(exchange):
    expected = [(each.status, each.new) for each in preview(PLAIN).outcomes]
    assert [(status, new["contract_size"]) for status, new in expected] == [
        ("added", "2500"),
        ("changed", "10"),
    ]
    typed = [line.split(",") for line in PLAIN.splitlines()]
    for saved in (
        *(PLAIN.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")),
        PLAIN.replace("\n", "\r\n").replace(",", "\t"),
        "sep=|\n" + PLAIN.replace(",", "|").replace("\n", "\r"),
        PLAIN.replace("2500", '"2,500"').replace("é", "e\u0301"),
        GERMAN,
        GERMAN.encode("cp1252"),
        workbook(
            ["Title"], [], typed[0], *([*row[:4], int(row[4]), float(row[5]), row[6]] for row in typed[1:])
        ),
    ):
        found = preview(saved)
        assert found.reading.problems == []
        assert [(each.status, each.new) for each in found.outcomes] == expected, saved


def test_what_is_left_out_or_tidied_is_said(exchange):
    reading = preview(GERMAN).reading
    assert [line.number for line, _why in reading.left_out] == [1, 6, 7, 9]
    assert "newf → NEWF" in " ".join(reading.notes) and "2.500 → 2500" in " ".join(reading.notes)


def test_a_holiday_with_only_its_name_and_day_is_no_page_header(exchange):
    header = "name_en,date,easter_offset,groups,products,family\n"
    found = preview(header + "Jubilee,19.6.2009,,,,\nWhit Monday,,50,,,\nPage 2,of 3,,,,\n", "holiday")
    assert [each.status for each in found.outcomes] == ["added", "added"]
    assert [line.number for line, _why in found.reading.left_out] == [4]


@pytest.mark.parametrize("offset, problem_lines", [("50.0", []), ("about 50", [3])])
def test_a_holiday_whose_offset_is_oddly_written_is_not_left_out(exchange, offset, problem_lines):
    header = "name_en,date,easter_offset,groups,products,family\n"
    found = preview(f"{header}Jubilee,19.6.2009,,,,\nWhit Monday,,{offset},,,\n", "holiday")
    assert found.reading.left_out == []
    assert sorted({each.line for each in found.reading.problems}) == problem_lines


def test_a_figure_that_really_reads_two_ways_is_asked_about(exchange):
    doubtful = "Product ID;Contract Size;Tick\nALVF;2,500;0,01\nBASF;100;0,01\n"
    assert problems(doubtful, family="share-futures") == [
        (2, "Contract Size", "“2,500” reads two ways: 2500 / 2.5. Say which is meant.")
    ]
    assert problems(doubtful.rpartition("BASF")[0], family="share-futures") == problems(
        doubtful, family="share-futures"
    )
    answered = preview(doubtful, family="share-futures", answers={"contract_size": "."})
    assert answered.outcomes[0].new["contract_size"] == "2500"


@pytest.mark.parametrize(
    "spelled",
    [
        "2009-05-13",
        "13.5.2009",
        "13.05.09",
        "13/05/2009",
        "5/13/2009",
        "May 13, 2009",
        "13. Mai 2009",
        "13-May-09",
        "20090513",
        "2009-05-13 00:00:00",
    ],
)
def test_the_usual_spellings_of_a_date(db, spelled):
    (outcome,) = preview(
        f"Underlying;Ex-date;Dividend;Currency\nALV;{spelled};4,10;EUR\n", "dividends"
    ).outcomes
    assert outcome.cleaned["ex_date"] == date(2009, 5, 13)


def test_a_date_that_reads_two_ways_is_asked_about_unless_its_column_tells(db):
    lines = "Underlying,Date,Price\nALV,04/05/2009,70\n"
    assert "2009-05-04 / 2009-04-05" in problems(lines, "prices")[0][2]
    assert preview(lines + "ALV,14/05/2009,71\n", "prices").outcomes[0].new["day"] == "2009-05-04"


def test_all_problems_are_listed_at_once_with_line_and_column(exchange):
    found = problems(
        PLAIN + "BADF,Bad,DEO1,XETR,ten,0.01,EUR\nNEWF,Other,DE01,XETR,1,0.01,EUR\n"
        "SLIP,Slip, Inc.,DE01,XETR,1,0.01,EUR\n",
        family="share-futures",
    )
    assert {(line, column) for line, column, _ in found} >= {
        (4, "group"),
        (4, "contract_size"),
        (5, ""),
        (6, ""),
    }
    assert "Did you mean DE01?" in next(
        message for line, column, message in found if (line, column) == (4, "group")
    )


def test_a_complete_file_delists_what_it_lacks(exchange):
    assert preview(PLAIN, complete=True).counts == {"added": 1, "changed": 1, "ended": 3}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"%PDF-1.7", "is a PDF"),
        (b"\xd0\xcf\x11\xe0 old", "old or password-protected"),
        (b"PK\x03\x04 cut off", "damaged"),
        (bytes(range(1, 256)), "not a text file"),
        (b'a,b,c\n1,"2,3\n4,5,6\n7,8,9\n', "line 2 is never closed"),
        (b"a,b\n" * 101_000, "more than 100,000 rows"),
        (b"x" * (21 * 1024 * 1024), "larger than 20 MB"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_unreadable_file_is_refused_with_its_cause(content, cause):
    with pytest.raises(Unreadable, match=cause):
        read_grid(content)


def test_a_file_that_unpacks_too_far_is_refused_unread():
    with zipfile.ZipFile(content := io.BytesIO(), "w") as package:
        package.writestr("xl/workbook.xml", "x")
        package.filelist[0].file_size = 201 * 1024 * 1024
    with pytest.raises(Unreadable, match="more than 200 MB"):
        read_grid(content.getvalue())


def test_text_that_looks_like_a_formula_stays_text_and_comes_back(exchange, browse):
    draft, names = exchange.draft(TODAY), ["=1+1", "+x*", "'-y", "@z"]
    for key, name in zip(sorted(Snapshot(TODAY).records(PRODUCT)), names, strict=True):
        exchange.change(draft, PRODUCT, key, name=name, tick="2.125")
    exchange.enact(draft)
    files = {
        ending: browse(exchange.reader).get(f"/exports/records/products.{ending}").content
        for ending in ("csv", "xlsx")
    }
    cells = [row[1] for row in load_workbook(io.BytesIO(files["xlsx"])).active.iter_rows(min_row=2)]
    assert sorted((cell.value, cell.data_type) for cell in cells) == sorted((name, "s") for name in names)
    assert all(line.split(",")[1].startswith("'") for line in files["csv"].decode().splitlines()[1:])
    assert [preview(content).counts for content in files.values()] == [{"unchanged": 4}] * 2


def upload(client, table, content, **more):
    return client.post(
        "/imports/", {"table": table, "file": SimpleUploadedFile("list.csv", content.encode()), **more}
    ).url


def confirm(client, url, **choices):
    page = client.get(url).context
    return client.post(
        url,
        {"column": page["reading"].mapping, "shown": page["shown"], "import": "1", **choices},
        follow=True,
    )


def test_an_import_ends_in_a_draft_once_after_its_mapping_is_corrected(exchange, browse):
    client = browse(exchange.editor)
    url = upload(client, "product", "ABBF\tCHO1\tXSWX\n", effective=MAY)
    assert "No header row was recognised" in client.get(url).text
    choices = {"column": ["product_id", "group", "cash_market"], "family": "share-futures"}
    assert "Did you mean CH01?" in client.post(url, choices, follow=True).text
    assert "Nothing was imported" in confirm(client, url, **choices).text
    assert "Check the preview again" in confirm(client, url, **choices, suggestions="on").text
    assert "0 added, 1 changed" in confirm(client, url, **choices, suggestions="on").text
    assert "imported already" in confirm(client, url, **choices, suggestions="on").text
    draft = Amendment.objects.get(state="draft")
    assert (draft.effective, draft.changes.get().new["group"], in_force(PRODUCT, ABBF, MAY)["group"]) == (
        MAY,
        "CH01",
        "CH02",
    )
    assert draft.events.filter(action="import.done").count() == 1


def test_columns_that_a_file_lacks_keep_their_values(exchange):
    (outcome,) = preview("Product ID,Currency\nALVF,USD\n", family="share-futures").outcomes
    assert outcome.new == in_force(PRODUCT, ALVF, TODAY) | {"currency": "USD"}


def test_dividends_and_members_go_into_their_registers_and_come_back_unchanged(exchange, browse):
    for user, table, content in (
        (exchange.editor, "dividends", "Underlying;Ex-Tag;Dividende;Währung\nalv;06.05.2010;4,10;EUR\n"),
        (
            exchange.publisher,
            "members",
            "Member,E-mail,Category,Language\nA bank,Desk@Members.example,Clearing member,German\n",
        ),
    ):
        client = browse(user)
        assert "1 added" in confirm(client, upload(client, table, content)).text
        for ending in ("csv", "xlsx"):
            assert preview(client.get(f"/exports/registers/{table}.{ending}").content, table).counts == {
                "unchanged": 1
            }
    assert str(Dividend.objects.get().amount) == "4.100000"
    assert Contact.objects.values_list("email", "category", "language", "active").get() == (
        "desk@members.example",
        "clearing_member",
        "de",
        True,
    )
    assert browse(exchange.editor).get("/exports/registers/members.csv").status_code == 403


def test_a_row_that_lost_its_delimiters_is_a_problem_and_delists_nothing(exchange):
    found = preview(PLAIN + "ABBF ABB Ltd. CH02 XVTX 100 0.01 CHF\n", complete=True)
    assert ({each.line for each in found.reading.problems}, found.counts["ended"]) == ({4}, 0)


def test_an_unknown_group_is_one_problem_and_no_other_familys_is_suggested(exchange):
    (only_family,) = problems(PLAIN.replace("Générale,DE01", "Générale,DE09"))
    assert only_family[2].endswith("Did you mean DE01?")
    exchange.add(
        second := exchange.draft(TODAY), FAMILY, code="options", name_en="Options", instrument="option"
    )
    exchange.enact(second)
    assert problems(PLAIN.replace("Générale,DE01", "Générale,DE09")) == [
        (2, "group", "Group “DE09” is not in force on the effective date.")
    ]
