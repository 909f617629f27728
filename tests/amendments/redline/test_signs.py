"""Styles, formulas, links and literal text: reading, marking, merging and writing them."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from amendments.redline import Run, compare_blocks, compare_cells, merge, read_blocks, write_blocks
from amendments.redline.faults import sign_faults
from amendments.redline.formats import upgraded
from amendments.redline.merging import merge_favouring
from amendments.redline.visible import plain_text, visible
from amendments.redline.writing import as_typed, keep_stray_stars
from tests.amendments.redline.texts import documents, letters, printed, words


def runs_of(text):
    return read_blocks(text)[0].runs


def test_each_sign_gives_its_style_and_they_nest():
    assert runs_of("**a {_b{^2^}_}**P{~cum~}{$x|**y$}{[site](https://e.example/a_(b))}{=ID**=}") == (
        Run("equal", "a ", bold=True),
        Run("equal", "b", bold=True, italic=True),
        Run("equal", "2", bold=True, italic=True, script="super"),
        Run("equal", "P"),
        Run("equal", "cum", script="sub"),
        Run("equal", "x|**y", formula=True),
        Run("equal", "site", link="https://e.example/a_(b)"),
        Run("equal", "ID**"),
    )


@pytest.mark.parametrize(
    "text", ["a {_b", "a_} {b}", "{$5 or {=6", "{[x](javascript:alert(1))}", "{[x](/admin)}", "2 * 3 ** 4"]
)
def test_a_sign_without_its_partner_and_a_link_of_another_scheme_stay_as_typed(text):
    assert runs_of(text) == (Run("equal", text),)


def test_literal_text_keeps_labels_bars_and_footnote_marks():
    blocks = read_blocks("{=(1)=} is no label{=[^1]=}\n| a {=|=} b | {$|x|$} |")
    assert printed(blocks) == ["(1) is no label[^1]", "a | b||x|"]
    assert (blocks[0].label, len(blocks[1].rows[0].cells)) == ((), 2)


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ("Group ID** and Cash Market ID**", "Group ID** and Cash Market ID**"),
        ("(x+1)**2 + y**n + z**-1", "(x+1)**2 + y**n + z**-1"),
        ("Börsen**tag** at EUR**5**", "Börsentag at EUR5"),
        ("x**2 + y**2 is **5**", "x**2 + y**2 is 5"),
        ("Group ID**, **bold** and Market ID**.", "Group ID**, bold and Market ID**."),
        ("| ID** and ID** | **Size** |", "ID** and ID**|Size"),
        ("**Note:** it is **due**, and **final**.", "Note: it is due, and final."),
    ],
)
def test_stars_that_end_a_word_are_kept(typed, shown):
    stored = keep_stray_stars(typed)
    assert printed(read_blocks(stored)) == [shown]
    assert keep_stray_stars(stored) == stored


def test_what_was_stored_as_bold_stays_bold():
    assert keep_stray_stars("A** fee** is due now", "A** fee** is due") == "A** fee** is due now"


@pytest.mark.parametrize(
    ("old", "new", "marks"),
    [
        ("paid pro rata now", "paid {_pro rata_} now", "paid [-pro rata-][+pro rata+] now"),
        ("up to 106 lots", "up to 10{^6^} lots", "up to [-106-][+10+][+6+] lots"),
        ("is P{^a^} now", "is P{~a~} now", "is [-P-][-a-][+P+][+a+] now"),
        ("so {$a + b + c$} holds", "so {$a + x + c$} holds", "so [-a + b + c-][+a + x + c+] holds"),
        ("see {[it](https://a.example)} now", "see {[it](https://b.example)} now", "see [-it-][+it+] now"),
        ("so {$a$} holds", "so {$a$} held", "so a [-holds-][+held+]"),
        ("the ID* is", "the {=ID*=} is", "the ID* is"),
    ],
)
def test_a_style_alone_is_marked_and_a_formula_as_a_whole(old, new, marks):
    assert printed(compare_blocks(old, new)) == [marks]


@pytest.mark.parametrize(
    "odd", ["5\xa0% final Börse", "5 % \ufb01nal Börse", "5 % fi\xadnal Börse", "\u200e5 % final Bo\u0308rse"]
)
def test_spellings_that_look_alike_give_no_marks(odd):
    usual = "5 % final Börse"
    for old, new in ((odd, usual), (usual, odd)):
        assert printed(compare_blocks(f"{old} now", f"{new} then")) == [f"{new} [-now-][+then+]"]
        assert compare_blocks(old, new) == read_blocks(new)
        assert compare_blocks(f"| {old} |", f"| {new} |")[0].op == "equal"
        assert compare_cells([old], [new]).op == "equal"
    assert visible(odd).text == usual


def version(blocks, absent=""):
    found = []
    for block in blocks:
        if block.op == absent:
            continue
        if block.kind == "paragraph":
            found.append((block.footnote, letters(block.label, absent), letters(block.runs, absent)))
            continue
        # A column that only the other version has is empty in this one.
        rows = [row for row in block.rows if row.op != absent]
        found.append(
            [(row.joins, list(filter(None, (letters(c, absent) for c in row.cells)))) for row in rows]
        )
    return found


@given(documents, documents)
def test_rejecting_gives_the_old_text_in_its_styles_and_accepting_the_new(old, new):
    blocks = compare_blocks(old, new)
    assert version(blocks, "insert") == version(read_blocks(old))
    assert version(blocks, "delete") == version(read_blocks(new))


def without_edge_spaces(blocks):
    return [line.replace(" ", "") for line in printed(blocks) if line]


@given(documents)
def test_written_blocks_read_the_same(text):
    blocks = read_blocks(text)
    written = write_blocks(blocks)
    again = read_blocks(written)
    assert without_edge_spaces(again) == without_edge_spaces(blocks)
    assert write_blocks(again) == written == keep_stray_stars(written)
    shown = [block for block in blocks if block.kind == "paragraph" and (block.label or block.runs)]
    shown_again = [block for block in again if block.kind == "paragraph" and (block.label or block.runs)]
    for was, now in zip(shown, shown_again, strict=True):
        assert (was.level, was.label, letters(was.runs)) == (now.level, now.label, letters(now.runs))


@given(words)
def test_any_words_can_stand_as_typed(text):
    assert printed(read_blocks(f"x {as_typed(text)} x")) == [f"x {text} x"]


@given(words.filter(lambda text: "**" not in text and "[^" not in text))
def test_text_of_0_1_0_keeps_its_braces(text):
    assert printed(read_blocks(upgraded(f"x {text} x"))) == [f"x {text} x"]


@pytest.mark.parametrize(
    ("base", "ours", "theirs", "merged"),
    [
        ("So {$a + b + c + d$}.", "So {$x + b + c + d$}.", "So {$a + b + c + y$}.", None),
        ("So a + b + c + d is.", "So {$a + b + c + d$} is.", "So a + b + x + d is.", None),
        ("a b c d e f g h i", "a {^b c d e^} f g h i", "a b c {~d e f g h~} i", None),
        (
            "(a) One.\n(b) Two.\n(c) Six.",
            "(a) One.\n(b) Two.\n(c) Six.\n(d) Ten.",
            "(a) One.\n(b) Two.",
            None,
        ),
        ("Pay {$a$} in 30 days.", "Pay {$b$} in 30 days.", "Pay {$a$} in 60 days.", "Pay {$b$} in 60 days."),
        (
            "Pay {_in full on time_}.",
            "Pay {_at par on time_}.",
            "Pay {_in full on call_}.",
            "Pay {_at par on call_}.",
        ),
        (
            "| Fee | {<} |\n| A | 1{/}net |\n| {^} | 2 |",
            "| Fee | {<} |\n| A | 3{/}net |\n| {^} | 2 |",
            "| Fee | {<} |\n| A | 1{/}net |\n| {^} | 4 |",
            "| Fee | {<} |\n| A | 3{/}net |\n| {^} | 4 |",
        ),
    ],
)
def test_a_merge_keeps_styles_and_never_makes_up_a_formula(base, ours, theirs, merged):
    assert merge(base, ours, theirs) == merge(base, theirs, ours) == merged


def test_a_proposal_takes_one_sides_formula_whole():
    texts = "So {$a + b + c$} in 30 days.", "So {$x + b + c$} in 30 days.", "So {$a + b + y$} in 60 days."
    assert merge_favouring(*texts) == "So {$x + b + c$} in 60 days."


def test_faults_are_named_with_their_words():
    text = "a {_b\n{[x](ftp://y)}\nx{^a{~b~}^}\n| {<} | a |\n| b | {^} |\n{_fine_} {={_=}"
    assert sign_faults(text) == [
        ("unclosed", "{_b"),
        ("address", "{[x](ftp://y)}"),
        ("nested", "{~b~}^}"),
        ("join", "| {<} | a |"),
    ]


def test_plain_text_keeps_the_meaning():
    text = "{>2} **10{^6^}** P{~cum~} {$a/b$} {[site](https://e.example)}\n| a{/}b | {<} |"
    assert plain_text(text) == "10⁶ P_cum a/b site (https://e.example)\n| a / b |  |"


@pytest.mark.parametrize(
    ("source", "found", "words", "result"),
    [
        ("the **final** price", "final price", "last", "the **last**"),
        ("the final {_price_} is", "final price", "last", "the last is"),
        ("the {_final_} price", "final", "", "the  price"),
        ("a \ufb01n\xadal\xa0price", "final price", "fee", "a fee"),
        ("**a** **b c**", "a b", "x", "**x**** c**"),
        ("Rule {_101_}(a)", "101", "102", "Rule {_102_}(a)"),
        ("500{^1^} lots", "500", "600", "600{^1^} lots"),
        ("10{^6^} lots", "10^6", "many", "many lots"),
    ],
)
def test_words_are_replaced_across_signs_and_the_signs_stay_paired(source, found, words, result):
    shown = visible(source)
    start = shown.text.index(found)
    assert read_blocks(shown.rewritten([(start, start + len(found), words)])) == read_blocks(result)


@given(documents, st.data())
def test_replacing_a_word_alters_nothing_else(text, data):
    shown = visible(text)
    if places := [n for n in range(len(shown.text)) if shown.text.startswith("fee", n)]:
        start = data.draw(st.sampled_from(places))
        rewritten = shown.rewritten([(start, start + 3, "toll")])
        assert visible(rewritten).text == shown.text[:start] + "toll" + shown.text[start + 3 :]
