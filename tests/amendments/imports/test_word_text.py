from pathlib import Path

import pytest

from amendments.imports.files import Unreadable
from amendments.imports.text.outline import read_outline
from amendments.imports.text.word import read_word
from tests.amendments.imports.reading_word import accounted, listed, read, texts
from tests.reference import shared
from tests.word_files import EVERYTHING, exported, section
from tests.word_xml import (
    BOLD,
    HIDDEN,
    STRIKE,
    UNDERLINE,
    border,
    cite,
    code,
    control,
    docx,
    drawing,
    field,
    font,
    note,
    p,
    row,
    run,
    style,
    table,
    text_box,
    tracked,
    val,
)

CASES = Path(__file__).parent / "word_cases"
CHOICES = val("result", 1) + val("listEntry", "USD") + val("listEntry", "EUR")
DELETED, INSERTED = "Deleted or struck through", "Inserted or underlined"


@pytest.mark.parametrize(
    ("name", "body", "left_out"),
    [
        ("struck-by-hand", "The fee is EUR 500 a month.", ["300"]),
        ("superscript", "The limit is 10{^6^} contracts and the fee EUR 500{^1^}.", []),
        ("symbol-font", "The spread must be ≤ 5 ticks; the floor is −2 points, non-members pay.", []),
        ("equation", r"The factor is {$R=\frac{S-D}{S}$}, rounded.", []),
        ("hidden", "The fee is EUR 500.", ["Ask the board first."]),
        ("row-in-content-control", "| Item | Fee |\n| Entry | 500 |\n| Exit | 100 |", []),
        ("row-from-second-column", "| Group | Floor | Cap |\n| DE01 | 1 | 9 |\n|  | 2 | 8 |", []),
        ("nested-table", "| Item | Scale | Cap |\n| Fee | low{/}high | 9 |", []),
        ("line-break", "(1) First.\n(2) Second.", []),
    ],
)
def test_the_cases(name, body, left_out):
    (entry,), source = read_outline((CASES / f"{name}.docx").read_bytes())
    assert (entry.number, entry.heading, entry.body) == ("1.1", "Fees", body)
    assert [line.text for line, _why in source.left_out] == left_out
    assert source.remainder == source.surplus == []


def test_the_cases_of_numbers_and_of_rules_without_headings():
    entries, _source = read_outline((CASES / "rule-numbers.docx").read_bytes())
    assert [entry.number for entry in entries] == ["101", "559", "15202.A", "14.07", "5"]
    entries, _source = read_outline((CASES / "untitled-rules.docx").read_bytes())
    assert [(entry.number, entry.heading, entry.body) for entry in entries[1:]] == [
        ("1.1.1", "", "A member shall pay the fee."),
        ("1.1.2", "", "The fee is due monthly."),
    ]


@pytest.mark.parametrize("accept", [True, False])
def test_real_files_are_accounted_for(accept):
    paths = [*shared("word/expected.json").parent.glob("*.docx"), shared("rulebooks/nvca-model-coi.docx")]
    for path in paths:
        assert accounted(path.read_bytes(), accept=accept).lines, path


@pytest.mark.parametrize("accept", [True, False])
def test_the_portals_own_file_is_accounted_for_and_its_legend_is_no_change(accept):
    new = EVERYTHING.replace("shared", "split").replace("daily", "weekly").replace(r"\sqrt{x^{2}}", "y")
    accounted(exported(section(EVERYTHING, new)), accept=accept)
    source = accounted(exported(section(EVERYTHING)), accept=accept)
    assert not (source.has_deletions or source.has_insertions)


def test_hand_marks_and_tracked_changes_give_two_sides_with_the_same_places():
    body = (
        p(tracked("del", run("Gone.")), mark=tracked("del")),
        p(
            "Pay ",
            run("300", "<w:dstrike/>"),
            run("500", val("rStyle", "Added")),
            run(" 7", STRIKE + UNDERLINE),
        ),
        p("Joined", mark=tracked("del")),
        p(" here."),
        table(
            row("Item", "Fee"),
            row(p(run("Exit", STRIKE)), p(run("9", STRIKE))),
            row(p(run("Entry", UNDERLINE)), ""),
        ),
    )
    styles = style("Added", val("u", "double"), "character")
    new, old = (read(*body, styles=styles, accept=accept) for accept in (True, False))
    assert [(line.number, line.text) for line in new.lines] == [
        (2, "Pay 500"),
        (3, "Joined here."),
        (5, "| Item | Fee |"),
        (7, "| Entry |  |"),
    ]
    assert [(line.number, line.text) for line in old.lines] == [
        (1, "Gone."),
        (2, "Pay 300"),
        (3, "Joined"),
        (4, "here."),
        (5, "| Item | Fee |"),
        (6, "| Exit | 9 |"),
    ]
    assert [text for _place, text, why in listed(new) if why == DELETED] == ["Gone.", "300", "7", "Exit", "9"]
    assert listed(old) == [(2, "500 7", INSERTED), (7, "Entry", INSERTED)]
    assert new.has_deletions and new.has_insertions


def test_a_link_a_blank_and_an_underlined_style_are_no_insertions():
    link = border("begin") + code('HYPERLINK "https://a.example"') + border("separate")
    source = read(
        p("Title", style="Lined"),
        p(link, run("site", UNDERLINE), border("end"), run("   ", UNDERLINE)),
        styles=style("Lined", UNDERLINE),
        accept=False,
    )
    assert [line.text for line in source.lines] == ["Title", "{[site](https://a.example)}"]
    assert not source.has_insertions


def test_rejecting_a_tracked_strike_brings_the_words_back():
    look = STRIKE + '<w:rPrChange w:id="1" w:author="Counsel"><w:rPr/></w:rPrChange>'
    assert texts(p("Pay", run(" now", look))) == ["Pay"]
    assert texts(p("Pay", run(" now", look)), accept=False) == ["Pay now"]


@pytest.mark.parametrize(
    ("look", "shown"),
    [
        (BOLD, "**£ a**"),
        ("<w:i/>", "{_£ a_}"),
        (val("vertAlign", "subscript"), "{~£ a~}"),
        ("<w:caps/>", "£ A"),
        ("<w:smallCaps/>", "£ a"),
        (font("Symbol"), "≤ α"),
        (STRIKE, ""),
        (HIDDEN, ""),
    ],
)
def test_a_look_comes_from_any_style_or_the_defaults(look, shown):
    styles = (
        style("Base", look) + style("Text", more=val("basedOn", "Base")) + style("Part", look, "character")
    )
    expected = [shown] if shown else []
    assert texts(p("£ a", style="Text"), styles=styles) == expected
    assert texts(p(run("£ a", val("rStyle", "Part"))), styles=styles) == expected
    defaults = f"<w:docDefaults><w:rPrDefault><w:rPr>{look}</w:rPr></w:rPrDefault></w:docDefaults>"
    assert texts(p("£ a"), styles=defaults) == expected
    usual = style("Usual", look).replace("<w:style ", '<w:style w:default="1" ')
    assert texts(p("£ a"), styles=usual) == expected


def test_two_styles_cancel_each_other_and_the_runs_own_setting_wins():
    styles = style("Quote", "<w:i/>", more=val("basedOn", "Quote")) + style("Stress", "<w:i/>", "character")
    runs = run("a"), run("b", val("rStyle", "Stress")), run("c", "<w:i/>"), run("d", val("i", "0"))
    assert texts(p(*runs, style="Quote"), styles=styles) == ["{_a_}b{_c_}d"]


def test_raised_text_is_a_script_unless_the_whole_line_is_raised():
    assert texts(p("10", run("6", val("position", "6")), run("x", val("position", "1")))) == ["10{^6^}x"]
    assert texts(p(run("106", val("position", "6")))) == ["106"]


def test_capitals_leave_a_unit_alone():
    assert texts(p(run("5 µs groß", "<w:caps/>"))) == ["5 µS GROß"]


def test_white_text_is_listed_and_tiny_text_doubted():
    white, shade = val("color", "FFFFFF"), '<w:shd w:val="clear" w:fill="000080"/>'
    source = read(
        p("Pay", run(" nothing", white)), p(run("Fees", white), more=shade), p(run("x", val("sz", 2)))
    )
    assert [(line.text, bool(line.doubt)) for line in source.lines] == [
        ("Pay", True),
        ("Fees", False),
        ("x", True),
    ]
    assert listed(source) == [(1, "nothing", "White text")]


def test_an_unknown_sign_is_marked_and_listed():
    source = read(
        p("A ", run('<w:sym w:font="Webdings" w:char="F021"/>'), " \ue001 ", run("ü", font("Wingdings")))
    )
    assert source.lines[0].text == "A \ufffd \ufffd ✓" and source.lines[0].doubt
    assert [text for _place, text, _why in listed(source)] == ["U+F021 Webdings", "U+E001"]


def test_a_hidden_end_mark_joins_paragraphs_but_not_a_heading_with_its_text():
    separator = HIDDEN + "<w:specVanish/>"
    assert texts(p("Pay ", mark=HIDDEN), p("now.")) == ["Pay now."]
    assert texts(p("1.1 Fees", style="Head", mark=separator), p(". Pay.")) == ["1.1 Fees. Pay."]
    assert texts(p("1.1 Fees", style="Head", mark=separator), p("Pay.")) == ["1.1 Fees", "Pay."]
    assert texts(p("T", more='<w:framePr w:dropCap="drop"/>'), p("he fee.")) == ["The fee."]


@pytest.mark.parametrize(
    ("typed", "lines"),
    [
        ("Pay:\n(a) now;\n- or later", ["Pay:", "(a) now;", "- or later"]),
        ("Pay.\n1.2 Refunds\nThere are none.", ["Pay.", "1.2 Refunds", "There are none."]),
        ("Pay.\n\nLater.", ["Pay.", "Later."]),
        ("Pay to\nMain Street 1", ["Pay to{/}Main Street 1"]),
        ("Pay EUR\n2.5 Million", ["Pay EUR{/}2.5 Million"]),
        ("See paragraph\n(2) below.", ["See paragraph{/}(2) below."]),
    ],
)
def test_a_line_break_ends_a_paragraph_where_a_label_or_number_follows(typed, lines):
    assert texts(p(typed)) == lines


@pytest.mark.parametrize(
    ("content", "shown"),
    [
        (field("REF _Ref1 \\r \\h", "1.2"), "1.2"),
        (f'<w:fldSimple w:instr="PAGE">{run("7")}</w:fldSimple>', "7"),
        (
            border("begin")
            + code("IF ")
            + field("REF a", "1")
            + code("= 1 yes")
            + border("separate")
            + run("yes")
            + border("end"),
            "yes",
        ),
        (field("SEQ Table \\* ROMAN", "I") + field("SEQ Table \\* ROMAN"), "III"),
        (field('SYMBOL 163 \\f "Symbol"'), "≤"),
        (field("LISTNUM NumberDefault \\l 5") + field("LISTNUM NumberDefault \\l 5"), "(a)(b)"),
        (field("AUTONUM") + field("AUTONUM"), "1.2."),
        (field("EQ \\f(1,\\r(,x))"), r"{$\frac{1}{\sqrt{x}}$}"),
        (field("FORMCHECKBOX", data="<w:ffData><w:checkBox><w:checked/></w:checkBox></w:ffData>"), "☒"),
        (field("FORMDROPDOWN", data=f"<w:ffData><w:ddList>{CHOICES}</w:ddList></w:ffData>"), "EUR"),
        (field('XE "fee"') + run("x"), "x"),
        (border("begin") + run("never closed"), "never closed"),
        (f"<w:smartTag><w:customXml>{control(run('deep'))}</w:customXml></w:smartTag>", "deep"),
        (run(f"<w:ruby><w:rt>{run('above')}</w:rt><w:rubyBase>{run('base')}</w:rubyBase></w:ruby>"), "base"),
    ],
)
def test_fields_and_holders_give_what_word_shows(content, shown):
    assert texts(p("It is ", content)) == [f"It is {shown}"]


def test_a_table_of_contents_is_a_field_across_paragraphs():
    start = border("begin") + code("TOC \\o") + border("separate")
    source = read(
        p(start, "1.1 Fees\t", field("PAGEREF a", "2")), p("1.2 Time"), p(border("end"), "1.1 Fees")
    )
    assert [line.number for line in source.lines] == [3]
    assert listed(source) == [(1, "1.1 Fees 2", "Table of contents"), (2, "1.2 Time", "Table of contents")]


@pytest.mark.parametrize(
    ("content", "what", "why"),
    [
        (drawing("Seal"), "Seal", "A picture"),
        (drawing("Volumes", "<x:chart/>"), "Volumes", "A chart"),
        (drawing("Steps", "<x:relIds/>"), "Steps", "A diagram"),
        (text_box(p("Draft")), "Draft", "A text box"),
        (
            run('<w:object><o:OLEObject ProgID="Equation.3"/></w:object>'),
            "Equation.3",
            "An equation of an older editor",
        ),
        (
            run('<w:object><o:OLEObject ProgID="Excel.Sheet"/></w:object>'),
            "Excel.Sheet",
            "An embedded object",
        ),
        (control(run("Enter a date"), "<w:showingPlcHdr/>"), "Enter a date", "The prompt of an empty field"),
        (field("EQ \\o(a,b)"), "EQ \\o(a,b)", "A field without a result"),
        (field("REF lost"), "REF lost", "A field without a result"),
        (run("<w:pgNum/>"), "w:pgNum", "An unknown element"),
        ("<x:ink/>", "x:ink", "An unknown element"),
    ],
)
def test_what_rule_text_cannot_hold_is_listed_and_its_place_doubted(content, what, why):
    source = read(p("First."), p("The fee ", content, "is due."))
    assert [(line.text, bool(line.doubt)) for line in source.lines] == [
        ("First.", False),
        ("The fee is due.", True),
    ]
    assert listed(source) == [(2, what, why)]


def test_an_inserted_file_is_listed_after_its_paragraph():
    source = read(p("First."), '<w:altChunk r:id="styles"/>')
    assert listed(source) == [(1, "word/styles.xml", "An inserted file")] and source.lines[0].doubt


def test_text_boxes_are_read_where_they_hold_most_of_the_text():
    assert texts(p(text_box(p("1.1 Fees") + p("They are due."))), p("End")) == [
        "1.1 Fees",
        "They are due.",
        "End",
    ]


def test_headers_watermarks_and_comments_are_listed_with_their_words():
    watermark = run('<w:pict><v:shape><v:textpath string="DRAFT"/></v:shape></w:pict>')
    source = read(
        p("First."),
        p("Pay.", run('<w:commentReference w:id="4"/>')),
        header=p(watermark, "Rules"),
        footer=p("Page ", field("PAGE", "1")),
        comments=f'<w:comment w:id="4">{p("Do not approve.")}</w:comment>',
    )
    assert listed(source) == [
        (2, "Do not approve.", "A comment"),
        (0, "DRAFT", "A watermark"),
        (0, "Rules", "Page header"),
        (0, "Page 1", "Page footer"),
    ]


def test_notes_follow_their_paragraph_or_table_with_the_marks_that_word_shows():
    starred = run('<w:footnoteReference w:customMarkFollows="1" w:id="9"/><w:t>*</w:t>')
    source = read(
        p("1.1 Fees of 10", run("6", val("vertAlign", "superscript")), cite(5), style="Head"),
        p("Pay", starred, cite(7, look=STRIKE), " now", cite(5, "endnote")),
        table(row("Item", "Fee"), row(p("Exit", cite(6)), "9")),
        footnotes=note(5, "Net.") + note(6, "Once.") + note(7, "Gone.") + note(9, "Starred."),
        endnotes=note(5, "Last.", kind="endnote"),
    )
    assert [line.text for line in source.lines] == [
        "1.1 Fees of 10{^6^}[^1]",
        "[^1]: Net.",
        "Pay[^a] now[^i]",
        "[^a]: Starred.",
        "[^i]: Last.",
        "| Item | Fee |",
        "| Exit[^2] | 9 |",
        "[^2]: Once.",
    ]
    assert listed(source) == [(2, "Gone.", "A footnote whose mark is not in the text")]
    assert (source.lines[0].styled, source.lines[0].words, source.lines[0].size) == (
        2,
        "1.1 Fees of 1061",
        10,
    )


@pytest.mark.parametrize("kind", [{"strict": True}, {"main": "document2"}, {"main": "text"}])
def test_other_kinds_of_package_are_read(kind):
    equation = "<m:oMath><m:r><m:t>x</m:t></m:r></m:oMath>"
    content = p("Pay ", run("3", STRIKE), run('<w:sym w:font="Symbol" w:char="F0A3"/>'), equation, cite(1))
    source = read(content, footnotes=note(1, "Net."), **kind)
    assert [line.text for line in source.lines] == ["Pay ≤{$x$}[^1]", "[^1]: Net."]


def test_a_file_without_its_text_is_refused():
    with pytest.raises(Unreadable, match="damaged"):
        read_word(docx(p("<w:r>")))


def test_a_struck_or_hidden_word_leaves_one_space():
    assert texts(p("EUR ", run("300", STRIKE), " 500"), p("a ", run("b", HIDDEN), " c")) == ["EUR 500", "a c"]


def test_displayed_equations_keep_their_lines_and_symbols():
    symbol = '<m:r><w:sym w:font="Symbol" w:char="F0A3"/></m:r>'
    lines = (
        f"<m:oMath><m:r><m:t>{name}</m:t></m:r>{symbol}<m:r><m:t>1</m:t></m:r></m:oMath>" for name in "xy"
    )
    assert texts(p(f"<m:oMathPara>{''.join(lines)}</m:oMathPara>")) == [r"{$x\le1$}{/}{$y\le1$}"]
