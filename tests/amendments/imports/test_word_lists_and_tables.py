import pytest

from amendments.imports.text.word_numerals import spell
from tests.amendments.imports.reading_word import listed, read, texts
from tests.word_xml import (
    BOLD,
    HIDDEN,
    STRIKE,
    UNDERLINE,
    cell,
    control,
    font,
    item,
    level,
    numbering,
    p,
    row,
    run,
    style,
    table,
    tracked,
    val,
)

LEGAL = numbering(
    1, level(0, "decimal", "%1."), level(1, "decimal", "%1.%2"), level(2, "lowerLetter", "(%3)")
)


def labels(*depths, definition=LEGAL):
    return [
        text.removesuffix(" x")
        for text in texts(*(item(depth, "x") for depth in depths), numbering=definition)
    ]


def indented(text, left):
    return p(text, more=f'<w:ind w:left="{left}"/>')


@pytest.mark.parametrize(
    ("count", "form", "language", "text"),
    [
        (7, "decimalZero", "en", "07"),
        (28, "lowerLetter", "en", "bb"),
        (1949, "upperRoman", "en", "MCMXLIX"),
        (22, "ordinal", "en", "22nd"),
        (112, "ordinal", "en", "112th"),
        (3, "ordinal", "de-DE", "3."),
        (21, "cardinalText", "en", "Twenty-one"),
        (40, "ordinalText", "en", "Fortieth"),
        (12, "ordinalText", "en", "Twelfth"),
        (21, "ordinalText", "de", "Einundzwanzigste"),
        (7, "ordinalText", "de", "Siebte"),
        (6, "chicago", "en", "††"),
        (2, "ordinalText", "fr", None),
    ],
)
def test_counts_are_spelled_as_in_word(count, form, language, text):
    assert spell(count, form, language) == text


def test_levels_restart_unless_told_otherwise_and_a_skipped_one_has_begun():
    assert labels(0, 1, 2, 2, 1, 2, 0, 1) == ["1.", "1.1", "(a)", "(b)", "1.2", "(a)", "2.", "2.1"]
    assert labels(1, 0) == ["1.1", "2."]
    running = numbering(
        1, level(0, "upperRoman", "Part %1"), level(1, "decimal", "§ %2", val("lvlRestart", 0))
    )
    assert labels(0, 1, 0, 1, definition=running) == ["Part I", "§ 1", "Part II", "§ 2"]


def test_legal_numbering_shows_digits_and_keeps_a_leading_zero():
    levels = level(0, "upperRoman", "Article %1"), level(1, "decimalZero", "Section %1.%2", "<w:isLgl/>")
    assert labels(0, 1, definition=numbering(1, *levels)) == ["Article I", "Section 1.01"]


def test_a_label_has_its_own_look_and_suffix():
    more = f"{val('suff', 'nothing')}<w:rPr><w:caps/>{BOLD}</w:rPr>"
    definition = numbering(1, level(0, "ordinalText", "%1", more))
    assert texts(item(0, ": Name"), item(0, "Seat"), numbering=definition) == [
        "**FIRST**: Name",
        "**SECOND **Seat",
    ]


def test_a_format_that_is_not_known_is_doubted():
    (line,) = read(item(0, "x"), numbering=numbering(1, level(0, "hebrew1", "(%1)"))).lines
    assert line.text == "(1) x" and line.doubt


def test_lists_count_on_through_styles_and_links_until_one_restarts():
    restart = f'<w:lvlOverride w:ilvl="0">{val("startOverride", 5)}</w:lvlOverride>'
    definition = numbering(1, val("styleLink", "Rules"), level(0, "decimal", "(%1)"))
    definition += (
        numbering(2, val("numStyleLink", "Rules"))
        + f'<w:num w:numId="3">{val("abstractNumId", 1)}{restart}</w:num>'
    )
    styles = style("Item", more=f"<w:pPr><w:numPr>{val('numId', 1)}</w:numPr></w:pPr>")
    body = (
        p("a", style="Item"),
        item(0, "b", key=2),
        item(0, "c", key=0, style="Item"),
        item(0, "d", key=3),
        item(0, "e"),
    )
    assert texts(*body, numbering=definition, styles=styles) == ["(1) a", "(2) b", "c", "(5) d", "(6) e"]


def test_deleted_and_hidden_paragraphs_do_not_count_but_an_empty_one_does():
    body = (
        item(2, tracked("del", run("gone")), mark=tracked("del")),
        item(2, run("unseen", HIDDEN), mark=HIDDEN),
        item(2, "stays"),
        item(2),
        item(2, "last"),
    )
    assert texts(*body, numbering=LEGAL) == ["(a) stays", "(b)", "(c) last"]


def test_a_paragraph_struck_by_hand_keeps_its_number_and_an_underlined_one_had_none():
    body = item(2, run("old", STRIKE)), item(2, run("new", UNDERLINE)), item(2, "last")
    assert texts(*body, numbering=LEGAL) == ["(b) new", "(c) last"]
    assert texts(*body, numbering=LEGAL, accept=False) == ["(a) old", "(b) last"]


def test_bullets_are_dashes_at_their_levels_and_a_tick_stays():
    dot, tick = (f"<w:rPr>{font(name)}</w:rPr>" for name in ("Symbol", "Wingdings"))
    definition = numbering(1, level(0, "bullet", "\uf0b7", dot), level(1, "bullet", "\uf0fc", tick))
    body = item(0, "a"), item(1, "b"), item(1, "c"), item(0, "d"), p("●\te")
    assert texts(*body, numbering=definition) == ["- a", "{>2} - ✓ b", "- ✓ c", "{>1} - d", "- e"]


def test_an_indent_gives_the_depth_where_labels_mislead():
    body = [("(1) a", 400), ("(h) b", 800), ("(i) c", 1200), ("under b", 800), ("(i) d", 800), ("margin", 0)]
    assert texts(*(indented(*each) for each in body)) == [
        "(1) a",
        "(h) b",
        "{>3} (i) c",
        "{>2} under b",
        "(i) d",
        "{>0} margin",
    ]
    assert texts(p("(1) a"), p("(a) b"), p("(2) c"), p("on")) == ["(1) a", "(a) b", "(2) c", "on"]


def test_merged_and_missing_cells_keep_their_columns():
    rows = (
        row(cell("Group", val("vMerge", "restart")), cell("Limit", val("gridSpan", 2))),
        row(cell("", "<w:vMerge/>"), "Low", control(cell("High"))),
        row("1", settings=val("gridBefore", 1) + val("gridAfter", 1)),
        row(cell("[...]", val("gridSpan", 3))),
    )
    assert texts(table(*rows)) == [
        "| Group | Limit | {<} |",
        "| {^} | Low | High |",
        "|  | 1 |  |",
        "| [...] | {<} | {<} |",
    ]


def test_borders_that_do_not_quite_meet_make_no_column():
    rows = row(cell("a", val("gridSpan", 2)), "b"), row("c", cell("d", val("gridSpan", 2)))
    assert texts(table(*rows, widths=(2000, 15, 2000))) == ["| a | b |", "| c | d |"]


def test_a_hidden_row_is_listed_and_a_cell_cannot_join_a_row_that_is_gone():
    source = read(table(row(p(run("Old", HIDDEN)), ""), row(cell("", "<w:vMerge/>"), "b")))
    assert [line.text for line in source.lines] == ["|  | b |"]
    assert listed(source) == [(1, "Old", "Hidden text")]


def test_a_tables_style_reaches_its_last_row_and_a_header_is_bold_by_itself():
    parts = "".join(
        f'<w:tblStylePr w:type="{edge}Row"><w:rPr>{BOLD}</w:rPr></w:tblStylePr>' for edge in ("first", "last")
    )
    body = table(
        row("a", "b"), row("c", "d"), row("e", "f"), settings=val("tblStyle", "Sums") + val("tblLook", "0060")
    )
    assert texts(body, styles=style("Sums", kind="table", more=parts)) == [
        "| a | b |",
        "| c | d |",
        "| **e** | **f** |",
    ]


def test_a_table_within_a_cell_keeps_its_rows():
    inner = table(row("low", "1"), row("high", "2")) + p()
    assert texts(table(row("Item", "Scale"), row("Fee", inner)))[1] == "| Fee | low {=|=} 1{/}high {=|=} 2 |"


def test_a_table_that_only_lays_out_rules_gives_paragraphs():
    fees = table(row("Item", "Fee"), row("Exit", "9"))
    rows = (
        row("1.1", p("A member pays the fee.") + fees + p("It is net.")),
        row("", "(a)", "Once a year it pays."),
        row("1.2", "Refunds", "There are none at all."),
        row(item(1), "It is counted by Word."),
    )
    assert texts(table(*rows), numbering=LEGAL) == [
        "1.1 A member pays the fee.",
        "| Item | Fee |",
        "| Exit | 9 |",
        "It is net.",
        "(a) Once a year it pays.",
        "1.2 Refunds",
        "There are none at all.",
        "1.1 It is counted by Word.",
    ]


@pytest.mark.parametrize(
    "rows",
    [
        [("No.", "Duty"), ("1", "A member pays the fee.")],
        [("0.5", "The tick of all futures."), ("0.1", "That of all the options.")],
        [("1.5", "Shares"), ("2.5", "Bonds")],
    ],
)
def test_a_table_of_data_stays_one(rows):
    assert texts(table(*(row(*cells) for cells in rows))) == [f"| {a} | {b} |" for a, b in rows]


def test_a_typed_sign_does_not_reach_into_the_next_cell():
    assert texts(table(row("{$", "5$}"))) == ["| {={=}$ | 5${=}=} |"]
