import pytest

from amendments.redline import compare_blocks, elide, merge, read_blocks
from amendments.redline.items import read_items
from amendments.redline.merged_cells import laid_out
from tests.amendments.redline.texts import printed


def listed(labels):
    return "\n".join(f"{label} text" for label in labels.split())


@pytest.mark.parametrize(
    ("labels", "levels"),
    [
        ("(1) (a) (i) (A) - (B) (ii) (b) (2)", "123454321"),
        ("1. a) aa) (1) (a) (2) bb) b) 2.", "123454321"),
        ("(a) (1) (i) a. • ◦ • (b)", "12345651"),
        ("A. 1. a. i. ii. b. B.", "1234431"),
        ("(1) (g) (h) (i) (j) (2)", "122221"),
        ("(1) (g) (h) (i) (ii) (i) (j)", "1223322"),
        ("(u) (i) (ii) (iii) (iv) (v) (v) (w)", "12222211"),
        ("(1) y) z) aa) bb) (2)", "122221"),
        ("a) b) (1) a) (2a) - -", "2212122"),
        ("- - (1) -", "1112"),
        ("I. (a) II. (b1)", "1212"),
    ],
)
def test_a_new_style_of_label_is_a_new_depth(labels, levels):
    blocks = read_blocks(listed(labels))
    assert [block.label[0].text for block in blocks] == labels.split()
    assert "".join(str(block.level) for block in blocks) == levels


@pytest.mark.parametrize(
    "line", ["1. Mai ist frei.", "z. B. so", "2009. Then", "(EU) 2019/834", "pp. 4", "(see) it", "5.", "-5 %"]
)
def test_a_line_may_only_look_like_an_item(line):
    assert [(block.label, block.runs[0].text) for block in read_blocks(line)] == [((), line)]


def test_a_paragraph_continues_at_the_depth_it_names():
    text = (
        "(1) One\n(a) A\n(i) I\n{>3} more of I\n{>2} more of A\nmore of One\n{>0} End\n{>2} 1. Deep\n2. Next"
    )
    assert [(item.level, item.parent) for item in read_items(text)] == [
        *((1, None), (2, 0), (3, 1), (3, 2), (2, 1), (1, 0), (0, None), (2, None), (2, None))
    ]


def test_a_change_of_depth_alone_is_marked():
    blocks = compare_blocks("(1) One\n(a) A\nIf so.", "(1) One\n(a) A\n{>2} If so.")
    assert [(block.op, block.level) for block in blocks[2:]] == [("delete", 1), ("insert", 2)]


def test_an_excerpt_keeps_every_parent():
    old = listed("(1) (a) (b) (i) (ii) (A) - •") + " in ten days\n" + listed("(B) (iii) (c) (2)")
    assert printed(elide(compare_blocks(old, old.replace("ten", "five")))) == [
        *("(1) text", "[...]", "(b) text", "[...]", "(ii) text", "(A) text", "- text"),
        *("• text in [-ten-][+five+] days", "[...]"),
    ]


def test_an_excerpt_keeps_the_parents_of_a_table_and_the_mark_of_a_footnote():
    old = listed("(1) (a) (i)") + "\n| Size |\n| 100 |\n(2) Two\n(a) A[^1]\n(3) Three\n[^1]: Net."
    assert printed(elide(compare_blocks(old, old.replace("100", "200"))))[:3] == listed("(1) (a) (i)").split(
        "\n"
    )
    assert printed(elide(compare_blocks(old, old.replace("Net", "Gross")))) == [
        *("[...]", "(2) Two", "(a) A1", "[...]", "1 [-Net-][+Gross+].")
    ]


FEES = """\
| Group | Fee | {<} |
| {^} | Book | Block |
| A | 1 | 2{/}at least 5 |
| {^} | 3 | 4 |
| B | 5 | 6 |
| C | free | {<} |"""


def spans(table):
    return [[(cell.column, cell.rows, cell.columns) for cell in row] for row in laid_out(table.rows)]


def test_merged_cells_span_and_a_cell_has_paragraphs():
    (table,) = read_blocks(FEES)
    assert table.header_rows == 2
    assert spans(table) == [
        [(0, 2, 1), (1, 1, 2)],
        [(1, 1, 1), (2, 1, 1)],
        [(0, 2, 1), (1, 1, 1), (2, 1, 1)],
        [(1, 1, 1), (2, 1, 1)],
        [(0, 1, 1), (1, 1, 1), (2, 1, 1)],
        [(0, 1, 1), (1, 1, 2)],
    ]
    assert [run.text for run in table.rows[2].cells[2]] == ["2", "\n", "at least 5"]


def test_an_excerpt_keeps_the_whole_header_and_the_cell_that_a_changed_row_stands_under():
    assert printed(elide(compare_blocks(FEES, FEES.replace("| 4", "| 7")))) == [
        *("Group|Fee|", "|Book|Block", "A|1|2\nat least 5", "|3|[-4-][+7+]", "gap")
    ]


def test_merging_cells_alone_is_marked():
    (table,) = compare_blocks(FEES.replace("free | {<}", "free | "), FEES)
    assert [(row.op, row.joins) for row in table.rows[-2:]] == [("delete", ()), ("insert", ("", "", "left"))]


HOGS = "| Product | Limit |\n| Hogs | 3 |\n| Piglets | 4 |\n| Cattle | 5 |"


def test_a_row_that_is_newly_merged_stands_under_its_cell_also_in_an_excerpt():
    blocks = compare_blocks(HOGS, HOGS.replace("Piglets", "{^}"))
    assert printed(elide(blocks)) == ["Product|Limit", "Hogs|3", "|[+4+]", "[-Piglets-]|[-4-]", "gap"]


def test_a_row_that_comes_under_another_cell_is_marked():
    old = HOGS.replace("Cattle", "{^}")
    assert printed(compare_blocks(old, old.replace("| Piglets | 4 |\n", "")))[1:] == [
        *("Hogs|3", "|[+5+]", "[-Piglets-]|[-4-]", "|[-5-]")
    ]


@pytest.mark.parametrize(
    "edit", [("| Piglets", "| Lambs | 7 |\n| Piglets"), ("| Hogs | 3 |", "| Sows | 3 |")]
)
def test_a_merge_never_puts_a_row_under_a_cell_that_nobody_chose(edit):
    assert merge(HOGS, HOGS.replace("Piglets", "{^}"), HOGS.replace(*edit)) is None
