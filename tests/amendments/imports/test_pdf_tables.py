"""Tables in a PDF arrive cell for cell, however they are drawn, and other text stays text."""

import random

import pytest
import weasyprint

from amendments.circulars.papers.html import for_print
from amendments.circulars.papers.pdf import as_pdf
from amendments.imports.text.lines import Box
from amendments.imports.text.pdf.marks import mark_pages
from amendments.imports.text.pdf.pages import Page, Shape, Word
from amendments.imports.text.pdf.tables import join_tables, table_lines, tables_in
from amendments.imports.text.reading import read_source
from amendments.redline import Run
from tests.drawn_pages import bar, box, drawn_pdf, line, text
from tests.word_files import paper_of, section

FEES = """| Product | Group | Fee | Cap |
| FDAX | Index futures | 0.50 | 1,000 |
| FGBL | Bond futures | 0.20 |  |
| CONF |  | 10.30 | 5 |"""
TERMS = """| Term | Meaning | Applies from |
| Trading day | A day on which the exchange is open for trading in at least one product, as its calendar \
for the year shows. | 1 May 2009 |
| Block trade of large size in one product | A trade agreed elsewhere.{/}It is reported within five minutes \
of the agreement between the parties. | 4 May 2009 |
| Tick | The smallest step of a price. | 2 June 2010 |
| Lot | The smallest quantity. | 2 June 2011 |"""
HOURS = """| Product | Trading hours | {<} | Last day |
| {^} | Start | End | {^} |
| FDAX | 07:50 | 22:00 | 13:00 |
| FGBL | 08:00 | 22:00 | 12:30 |
| CONF | 08:30 | 17:00 | 12:30 |"""
LOOKS = {
    "grid": "td, th { border: .5pt solid }",
    "cells apart": "table { border-collapse: separate } table, td, th { border: 1px solid #888 }",
    "level rules": "td, th { border-bottom: .5pt solid }",
    "three rules": "table { border: solid; border-width: 1pt 0 } thead { border-bottom: .5pt solid }",
    "one rule": "thead { border-bottom: .5pt solid }",
    "stripes": "th { background: #cde } tbody tr:nth-child(even) { background: #eee }",
    "white rules": "td, th { background: #ccc; border: 1pt solid white }",
    "upright rules": "table, thead { border: .5pt solid } td, th { border-left: .5pt solid }",
    "nothing": "td, th { padding: 2pt 10pt }",
}
PROSE = "Each member checks these figures against its own records before it enters any order in the system. "


def as_html(table):
    rows = [[cell.strip() for cell in row.split("|")[1:-1]] for row in table.split("\n")]
    header = 2 if "{^}" in rows[1] else 1
    html = "<table><thead>"
    for index, row in enumerate(rows):
        html += "</thead><tbody><tr>" if index == header else "<tr>"
        for column, cell in enumerate(row):
            across = 1 + (row[column + 1 : column + 2] == ["{<}"])
            down = 1 + (index + 1 < len(rows) and rows[index + 1][column] == "{^}")
            align = "center" if across > 1 else "right" if cell.replace(".", "").isdigit() else "left"
            if cell not in ("{<}", "{^}"):
                html += f"<{'th' if index < header else 'td'} colspan={across} rowspan={down} "
                html += f"style='text-align: {align}'>{cell.replace('{/}', '<br>')}"
    return html + "</table>"


def printed(body, css=""):
    style = "body { font: 10pt 'Liberation Serif' } table { border-collapse: collapse } "
    style += "td, th { padding: 2pt 5pt; vertical-align: top }"
    return weasyprint.HTML(string=f"<style>{style} {css}</style>{body}").write_pdf()


def rows_in(source):
    return "\n".join(each.text.replace("**", "") for each in source.lines if each.text.startswith("|"))


@pytest.mark.parametrize("look", ["grid", "nothing"])
def test_an_excerpt_keeps_its_gaps_and_a_name_broken_over_a_page(look):
    rows = ["| Name | ID | Group | Size | Tick |"]
    for number in range(4):
        rows += ["| [...] |  |  |  |  |", f"| Northern Holdings Limited | NH{number}F | GB01 | 100 | 0.01 |"]
    css = "@page { size: 420pt 134pt; margin: 15pt } td { orphans: 1; widows: 1; padding: 6pt 10pt 0 }"
    pdf = printed(as_html("\n".join(rows)), f"{LOOKS[look]} {css} td:first-child {{ width: 85pt }}")
    assert [row for row in rows_in(read_source(pdf)).split("\n") if "[...]" not in row] == rows[::2]


@pytest.mark.parametrize("look", LOOKS)
def test_tables_arrive_cell_for_cell(look):
    body = "".join(f"<p>{PROSE * 2}</p>{as_html(table)}" for table in (FEES, TERMS, HOURS))
    source = read_source(printed(f"{body}<p>{PROSE * 2}</p>", LOOKS[look]))
    assert rows_in(source) == f"{FEES}\n{TERMS}\n{HOURS}"
    assert [each.text for each in source.lines if each.text[0] != "|"] == [(PROSE * 2).strip()] * 4
    assert any("no rules" in each.doubt for each in source.lines) == (look == "nothing")


@pytest.mark.parametrize("look", ["grid", "stripes", "nothing"])
def test_a_repeated_header_is_left_out_and_listed(look):
    table = "| ID | Name | Size |\n" + "\n".join(
        f"| P{n:03} | Company {n} plc | {n * 7} |" for n in range(45)
    )
    source = read_source(printed(as_html(table), LOOKS[look] + "@page { size: A5 landscape; margin: 60pt }"))
    assert rows_in(source) == table
    listed = [(each.page, each.words, why) for each, why in source.left_out]
    assert listed == [(page, "ID Name Size", "A table's header, repeated") for page in (2, 3)]


def test_the_portals_own_redline_gives_both_sides():
    old = f"{HOURS}\nThe fees are:\n{FEES}\nThe groups are:\n| Group |\n| CH01 |\n| DE01 |"
    new = old.replace("17:00", "18:00").replace("| FGBL | Bond futures | 0.20 |  |\n", "")
    new = new.replace("| 5 |", "| 5 |\n| ODAX | Options | 0.75 | 9 |")
    data = as_pdf(for_print(paper_of(section(old, new))))
    for accept, expected in ((True, new), (False, old)):
        rows = [row for row in expected.split("\n") if row.startswith("|")]
        assert rows_in(read_source(data, accept=accept)).split("\n") == rows


def grid(top, *rows):
    """Of two columns. A row is its lines, and a line the words of both cells."""
    content, y = "", top
    for row in rows:
        bottom = y + 12 * len(row) + 6
        content += box(100, y, 200, bottom) + box(200, y, 420, bottom)
        for index, (first, second) in enumerate(row):
            content += text(104, y + 12 * index + 12, first) + text(204, y + 12 * index + 12, second)
        y = bottom
    return content


def test_a_row_that_is_broken_over_pages_is_rejoined():
    first = grid(
        700, [("Term", "Meaning")], [("Lot", "One unit.")], [("Day", "A day on which the exchange is open")]
    )
    second = grid(100, [("", "for trading.")], [("Tick", "A step.")])
    lines = read_source(drawn_pdf(first, second)).lines
    assert [each.text for each in lines[2:]] == [
        "| Day | A day on which the exchange is open for trading. |",
        "| Tick | A step. |",
    ]
    assert "goes on over a page" in lines[2].doubt


def test_cells_without_a_rule_between_them_keep_their_columns():
    content = grid(200, [("Group", "Size")]) + box(100, 218, 420, 236) + box(100, 236, 420, 254)
    content += text(104, 230, "CH01") + text(204, 230, "100") + text(104, 248, "Other groups have no size")
    expected = "| Group | Size |\n| CH01 | 100 |\n| Other groups have no size | {<} |"
    assert rows_in(read_source(drawn_pdf(content))) == expected


def test_a_row_for_those_left_out_stands_alone_between_stripes():
    content = bar(100, 200, 200, 216, ".8 .8 .9") + bar(200, 200, 300, 216, ".8 .8 .9")
    content += bar(100, 216, 300, 232, ".9 .9 .9") + bar(100, 264, 300, 280, ".9 .9 .9")
    for index, cells in enumerate([("ID", "Size"), ("AA", "1"), ("BB", "2"), ("[...]", ""), ("ZZ", "3")]):
        for x, cell in zip((104, 204), cells, strict=True):
            content += text(x, 211 + 16 * index, cell, bold=not index)
    expected = "| ID | Size |\n| AA | 1 |\n| BB | 2 |\n| [...] | {<} |\n| ZZ | 3 |"
    assert rows_in(read_source(drawn_pdf(content))) == expected


def test_boxed_text_is_text_with_a_doubt():
    content = text(100, 150, "4.1 The fee is due each month.") + box(90, 180, 500, 230)
    content += text(100, 210, "4.1 The fee is due each week.")
    live, pending = read_source(drawn_pdf(content)).lines
    assert (live.is_text, live.doubt) == (False, "")
    assert pending.is_text and "stands in a box" in pending.doubt
    assert pending.words == "4.1 The fee is due each week."


@pytest.mark.parametrize(
    "rows",
    [
        pytest.param([("(a)", "the fee;"), ("(b)", "the cap;"), ("(c)", "the floor.")], id="a list"),
        pytest.param([("1.1", "Scope"), ("1.2", "Fees"), ("1.3", "Hours")], id="headings"),
        pytest.param(
            [("(a)", "Members", "10"), ("(b)", "Others", "20"), ("(c)", "Staff", "5")], id="amounts"
        ),
        pytest.param(
            [("Lot", "means a unit."), ("Tick", "means a step."), ("Day", "means a day.")], id="terms"
        ),
        pytest.param([("it is so as we say", "", "as we do or go on")] * 5, id="a page in two columns"),
    ],
)
@pytest.mark.parametrize(
    "rules", ["", line(100, 186, 500, 186) + line(100, 700, 500, 700)], ids=["bare", "ruled"]
)
def test_text_that_is_only_aligned_is_no_table(rows, rules):
    content = rules
    for index, row in enumerate(rows):
        for x, cell in zip((100, 160, 330), row, strict=False):
            content += text(x, 200 + 14 * index, cell)
    assert rows_in(read_source(drawn_pdf(content))) == ""


def random_page(number, chance):
    page = Page(number, 595, 842, "")
    for _word in range(chance.randrange(60)):
        words = chance.choice(["Fee", "10", "(a)", "[...]", "long words", "x"])
        left, baseline = 54 + 60 * chance.randrange(6), 112 + 16 * chance.randrange(12)
        edges = [left + 6.0 * index for index in range(len(words) + 1)]
        page.words.append(Word(words, edges, baseline, 10, "", chance.random() < 0.3, False, 0, True))
    for _shape in range(chance.randrange(25)):
        left, right = chance.choice(
            [(50, 410), sorted(50 + 60 * each for each in chance.sample(range(7), 2))]
        )
        top, bottom = sorted(100 + 16 * each for each in chance.sample(range(13), 2))
        boxes = [(left, top, right, top + 0.5), (left, top, left + 0.5, bottom), (left, top, right, top + 16)]
        page.shapes.append(Shape(Box(*chance.choice(boxes[:: 1 + number % 2])), chance.choice([0, 0xDDDDDD])))
    return page


def test_whatever_is_drawn_each_word_arrives_once():
    chance, tables_seen = random.Random(1), 0
    for _round in range(250):
        pages = [random_page(number, chance) for number in (1, 2, 3)]
        mark_pages(pages)
        expected = sorted(id(word) for page in pages for word in page.words)
        tables, arrived = [], []
        for table in [table for page in pages for table in tables_in(page) if not table.is_frame]:
            if not (tables and join_tables(tables[-1], table)):
                tables.append(table)

        def spell(lines, page, arrived=arrived):
            arrived += [word for each in lines for word in each]
            return (Run("equal", "x"),)

        for table in tables:
            table_lines(table, spell, True)
            assert {len(row.cells) for row in table.rows} == {len(table.edges) - 1}
            arrived += [word for row in table.repeated for word in row.words]
        assert sorted(map(id, arrived + [word for page in pages for word in page.words])) == expected
        tables_seen += len(tables)
    assert tables_seen > 100


def test_a_table_within_a_cell_follows_with_a_doubt():
    content = grid(200, [("Group", "Sizes")], [("CH01", "")] + [("", "")] * 4)
    for top, cells in ((226, ("Floor", "Cap")), (244, ("1", "9"))):
        for left, cell in zip((210, 300), cells, strict=True):
            content += box(left, top, left + 90, top + 18) + text(left + 4, top + 12, cell)
    source = read_source(drawn_pdf(content))
    assert rows_in(source) == "| Group | Sizes |\n| CH01 |  |\n| Floor | Cap |\n| 1 | 9 |"
    assert "stands in a cell" in source.lines[-2].doubt
