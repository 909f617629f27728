import pytest
from hypothesis import given
from hypothesis import strategies as st

from amendments.redline import Row, Run, compare_blocks, compare_cells, compare_rows, elide, read_blocks

words = st.lists(
    st.sampled_from(["fee", "is", " ", " ", "due", ".", "**", "[^1]", "<i>", "&amp;", "5"]), max_size=10
).map("".join)
lines = st.tuples(st.sampled_from(["", "(1) ", "(2) ", "a) ", "- ", "[^1]: "]), words).map("".join)
documents = st.lists(lines | st.builds("| {} | {} |".format, words, words), max_size=8).map("\n".join)
tables = st.lists(st.lists(words, min_size=2, max_size=2), max_size=8)


def show(runs):
    shapes = {"equal": "{}", "delete": "[-{}-]", "insert": "[+{}+]"}
    return "".join(shapes[run.op].format(run.text) for run in runs)


def printed(blocks):
    result = []
    for block in blocks:
        if block.kind == "table":
            result += ["|".join(map(show, row.cells)) or row.op for row in block.rows]
        else:
            result.append(
                str(block) if block.kind == "gap" else f"{show(block.label)} {show(block.runs)}".strip()
            )
    return result


def version(blocks, absent):
    """Every character with its style, as it stands without the marks of one kind."""

    def letters(runs):
        return [(letter, run.bold, run.note) for run in runs if run.op != absent for letter in run.text]

    return [
        (block.footnote, letters(block.label), letters(block.runs))
        if block.kind == "paragraph"
        else [[letters(cell) for cell in row.cells] for row in block.rows if row.op != absent]
        for block in blocks
        if block.op != absent
    ]


@given(documents, documents)
def test_rejecting_gives_the_old_blocks_and_accepting_the_new(old, new):
    blocks = compare_blocks(old, new)
    assert version(blocks, "insert") == version(read_blocks(old), "insert")
    assert version(blocks, "delete") == version(read_blocks(new), "delete")


@given(documents)
def test_an_unchanged_text_compares_as_it_reads(text):
    assert compare_blocks(text, text) == read_blocks(text)


@given(documents, documents)
def test_an_excerpt_keeps_every_mark(old, new):
    blocks = compare_blocks(old, new)
    excerpt = elide(blocks)
    assert [line for line in printed(excerpt) if "[-" in line or "[+" in line] == [
        line for line in printed(blocks) if "[-" in line or "[+" in line
    ]
    assert elide(excerpt) == excerpt


@given(tables, tables)
def test_rejecting_gives_the_old_rows_and_accepting_the_new(old, new):
    rows = compare_rows(old, new)
    for absent, expected in (("insert", old), ("delete", new)):
        assert expected == [
            ["".join(run.text for run in cell if run.op != absent) for cell in row.cells]
            for row in rows
            if row.op != absent
        ]


def test_labels_give_the_levels():
    text = "Lead\n- dash\n\n(1) One\n- dash\na) Letter\n- dash\n- dash\nMore\n(2a) Two\n[^1]: Note"
    assert [block.level for block in read_blocks(text)] == [0, 1, 1, 2, 2, 3, 3, 1, 1, 0]


def test_bold_and_footnote_marks_become_runs_and_html_stays_text():
    assert read_blocks("A **fee**[^1] <b>is</b> ** due")[0].runs == (
        Run("equal", "A "),
        Run("equal", "fee", bold=True),
        Run("equal", "1", note=True),
        Run("equal", " <b>is</b> ** due"),
    )


def test_a_rule_under_the_header_is_not_a_row_but_dashes_are():
    assert printed(read_blocks("| a | b |\n|---|:---:|\n| - | - |")) == ["a|b", "-|-"]


def test_a_renumbered_paragraph_shows_only_its_label_changed():
    blocks = compare_blocks("(1) Fees.\n(2) Hours.", "(1) Terms.\n(2) Fees.\n(3) Hours.")
    assert printed(blocks) == ["[+(1)+] [+Terms.+]", "[-(1)-][+(2)+] Fees.", "[-(2)-][+(3)+] Hours."]
    assert [block.op for block in blocks] == ["insert", "change", "change"]


def test_of_two_equal_paragraphs_the_deleted_one_is_marked():
    assert printed(compare_blocks("(1) Repealed\n(2) Repealed", "(2) Repealed"))[1] == "(2) Repealed"


def test_a_change_of_bold_alone_shows():
    (paragraph,) = compare_blocks("The final price counts", "The **final price** counts")
    assert paragraph.op == "change"
    assert paragraph.runs[1:3] == (Run("delete", "final price"), Run("insert", "final price", bold=True))


def test_an_inserted_column_leaves_the_others_unmarked():
    blocks = compare_blocks("| Code | Size |\n| A | 100 |", "| Code | Tick | Size |\n| A | 0.01 | 100 |")
    assert printed(blocks) == ["Code|[+Tick+]|Size", "A|[+0.01+]|100"]


def test_an_excerpt_keeps_the_parent_and_its_own_numbers():
    old = "(1) One\n(2) Two\na) x\n(3) Three:\na) first\nb) second\n- within ten days\n(4) Four"
    assert printed(elide(compare_blocks(old, old.replace("ten", "five")))) == [
        "[...]",
        "(3) Three:",
        "[...]",
        "b) second",
        "- within [-ten-][+five+] days",
        "[...]",
    ]


def test_an_excerpt_keeps_header_changed_rows_and_cited_footnotes():
    old = "Lead[^1]\n| Code | Size[^2] |\n| A | 1 |\n| B | 2 |\n| C | 3 |\n[^1]: One\n[^2]: Two"
    assert printed(elide(compare_blocks(old, old.replace("| 3", "| 4")))) == [
        "[...]",
        "Code|Size2",
        "gap",
        "C|[-3-][+4+]",
        "[...]",
        "2 Two",
    ]


def test_a_code_or_time_range_is_replaced_whole_and_a_name_by_words():
    row = compare_cells(["A/B", "08:30-17:30", "Alpha Bank AG"], ["A/C", "08:30-22:00", "Alpha Bank SE"])
    assert list(map(show, row.cells)) == [
        "[-A/B-][+A/C+]",
        "[-08:30-17:30-][+08:30-22:00+]",
        "Alpha Bank [-AG-][+SE+]",
    ]


def test_data_cells_have_no_markup():
    assert compare_cells(None, ["**a**[^1]"]) == Row("insert", ((Run("insert", "**a**[^1]"),),))


def test_a_row_without_any_version_is_refused():
    with pytest.raises(ValueError, match="old or a new version"):
        compare_cells(None, None)


@pytest.mark.parametrize("period", [1, 2, 7, 5_000])
def test_removing_three_of_5000_repetitive_rows_marks_three(period):
    old = [[f"G{n % period}", "100", "EUR"] for n in range(5_000)]
    new = [row for n, row in enumerate(old) if n not in (10, 2_500, 4_990)]
    assert [row.op for row in compare_rows(old, new) if row.op != "equal"] == ["delete"] * 3


def test_a_changed_row_among_repetitions_stays_in_its_place():
    old = [["Group", "100", "EUR"]] * 50
    new = [*old[:20], ["Group", "500", "EUR"], *old[21:]]
    assert [(n, row.op) for n, row in enumerate(compare_rows(old, new)) if row.op != "equal"] == [
        (20, "change")
    ]


def test_rows_keep_their_partners_when_a_whole_column_changes():
    old = [[f"P{n}", "100", "EUR", "17:30"] for n in range(1_000)]
    new = [[*row[:3], "22:00"] for row in old[1:]]
    rows = compare_rows(old, new)
    assert [row.op for row in rows] == ["delete"] + ["change"] * 999
    assert all(row.cells[0][0].op == "equal" for row in rows[1:])
