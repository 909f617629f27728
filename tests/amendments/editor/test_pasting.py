"""What each program's clipboard becomes, and what the person is told."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from amendments.editor.pasting.converting import LONGEST_MARKUP, convert
from amendments.editor.pasting.headings import read_headings
from amendments.errors import Refusal
from amendments.redline import compare_blocks, read_blocks, write_blocks
from amendments.redline.writing import write_runs
from amendments.redlining.html import blocks_html
from amendments.rulebook.signs import problems_in
from tests.amendments.editor.clipboards import (
    SETTLEMENT,
    equation,
    excel,
    footnote,
    item,
    mark,
    online_item,
    word,
)


def pasted(markup="", text=""):
    result = convert(markup, text)
    return write_blocks([*result.blocks, *result.notes]), " ".join(result.losses)


KEPT = {
    "Word: separate lists nest by their labels": (
        word(
            item("(1)", "One")
            + item("(a)", "Two", "l3 level1", indent=72)
            + "<p style='margin-left:72.0pt'>More</p>"
            + item("(2)", "Three")
            + "<p>After</p>"
        ),
        "(1) One\n(a) Two\n{>2} More\n(2) Three\n{>0} After",
    ),
    "Word: bullets at three depths": (
        word(
            item("·", "A", font="Symbol")
            + item("o", "B", "l0 level2", "Courier New")
            + item("§", "C", "l0 level3", "Wingdings")
            + item("·", "D", font="Symbol")
        ),
        "- A\n{>2} - B\n{>3} - C\n{>1} - D",
    ),
    "Word: a number that is no label stays": (word(item("4.2", "The fee is due.")), "4.2 The fee is due."),
    "Word: typed labels": (
        word(
            "<p>(1)<span style='mso-tab-count:1'>&nbsp;&nbsp; </span>One<br>\n<b>(2)</b> Two<br>lines"
            "</p><p><o:p>&nbsp;</o:p></p><p>More</p>"
        ),
        "(1) One\n(2) Two{/}lines\nMore",
    ),
    "Word: symbol fonts": (
        word(
            "<p><span style='font-family:Symbol'>£</span> 5, <font face='Symbol, serif'>\uf02d</font>2 "
            "<span style='font-family:Wingdings'>à</span> £3</p>"
        ),
        "≤ 5, −2 → £3",
    ),
    "Word: classes": (
        word(
            "<p class=Lead>All <span class=Term>but</span> this</p>",
            "p.Lead, li.Lead {font-style:italic} span.Term {font-weight:bold;font-style:normal}",
        ),
        "{_All _}**but**{_ this_}",
    ),
    "Word: raised by a distance": (
        word("<p>10<span style='position:relative;top:-4.0pt;mso-text-raise:4.0pt'>6</span></p>"),
        "10{^6^}",
    ),
    "Word: footnotes": (
        word(f"<p>Fee{mark(7)} due</p>{footnote(7, 'In <b>EUR</b>.')}"),
        "Fee[^1] due\n[^1]: In **EUR**.",
    ),
    "Word: an equation": (
        word(
            "<p>So "
            + equation(
                "<i><span\nstyle='a:b'><m:r>R</m:r><m:r>&lt;</m:r></span></i><m:f><m:fPr><span>"
                "<m:ctrlPr></m:ctrlPr></span></m:fPr><m:num><m:r>a</m:r></m:num><m:den><m:sSub><m:e>"
                "<m:r>b</m:r></m:e><m:sub><m:r>1</m:r></m:sub></m:sSub></m:den></m:f>"
            )
            + ", rounded.</p>"
        ),
        r"So {$R<\frac{a}{b_{1}}$}, rounded.",
    ),
    "Word for the web": (
        online_item(
            "(%1)",
            1,
            3,
            "decimal",
            "10<span style='vertical-align:super'><span class=Superscript>6</span></span>",
        )
        + online_item("%2)", 2, 1, "lower-alpha", "B")
        + online_item("(%1)", 1, 4, "decimal", "C"),
        "(3) 10{^6^}\na) B\n(4) C",
    ),
    "Google Docs": (
        '<b style="font-weight:normal;" id="docs-internal-guid-1"><p><span'
        ' style="font-weight:400;white-space:pre-wrap">A </span><span style="font-weight:700">b</span>'
        '<span style="vertical-align:sub">2</span></p><br><ol><li aria-level="1"><p>One</p></li><ol><li'
        ' aria-level="2" style="list-style-type:lower-alpha"><p>Two</p></li></ol></ol></b><br'
        ' class="Apple-interchange-newline">',
        "A **b**{~2~}\n1. One\na. Two",
    ),
    "LibreOffice": (
        '<ol><li><p>One<a class="sdfootnoteanc" name="sdfootnote1anc" href="#sdfootnote1sym"><sup>1'
        '</sup></a></p>\n\t<ol type="a"><li><p>\n\tTwo</p></ol></ol><div id="sdfootnote1"><p'
        ' class="sdfootnote"><a class="sdfootnotesym" name="sdfootnote1sym" href="#sdfootnote1anc">1'
        "</a>Note</p></div>",
        "1. One[^1]\na. Two\n[^1]: Note",
    ),
    "Web: lists": (
        "<ol start=3><li>A<ol type=i><li>B<li value=4>C</ol>More</li><li>D<ol><li>E</ol></ol><ul><li>F"
        "</ul><p>After",
        "3. A\ni. B\niv. C\nMore\n4. D\n{>2} 1. E\n{>1} - F\nAfter",
    ),
    "Web: links, lines and scripts": (
        "<script>no()</script><p>See<span>&nbsp;</span><a href='https://a.example/b c'>EUR&nbsp;5</a>"
        "<br><br>Next</p><pre>a\n  b</pre>",
        "See {[EUR\xa05](https://a.example/b%20c)}\nNext\na{/}b",
    ),
    "Web: a footnote": (
        "<p>Fee<sup><a href='https://a.example/#fn1'>1</a></sup></p><ol><li id=fn1>Net. <a"
        " href='https://a.example/#fnref1'>↩</a></ol>",
        "Fee[^1]\n[^1]: Net.",
    ),
    "Web: boxes side by side": ("<div style='display: flex'><span>5</span><span>10</span></div>", "5 10"),
    "Web: MathML": ("<math><msup><mi>x</mi><mrow><mo>−</mo><mn>2</mn></mrow></msup></math>", "{$x^{-2}$}"),
    "Web: KaTeX": (
        "<span class=katex><math><semantics><mi>y</mi><annotation encoding='application/x-tex'>y_1"
        "</annotation></semantics></math><span aria-hidden=true>y1</span></span>",
        "{$y_1$}",
    ),
    "Web: items set as tables": (
        "<table><tr><td><p>(a)</p><td><p>One</p><table><tr><td><p>(i)</p><td><p>Two</p></table></table>"
        "<table><tr><td><p>(b)</p><td><p>Three</p></table>",
        "(a) One\n(i) Two\n(b) Three",
    ),
    "Excel: merged cells and classes": (
        excel(
            "<tr><td rowspan=2 class=xl65>ID<td colspan=2>Fee<tr><td>Min<td>Max<tr><td colspan=2"
            " style='mso-ignore:colspan'>Long<td>-1<font class=font5><sup>2</sup></font><br>x",
            ".xl65 {font-weight:700}",
        ),
        "| **ID** | Fee | {<} |\n| {^} | Min | Max |\n| Long |  | -1{^2^}{/}x |",
    ),
    "Excel: one cell": (excel("<tr><td class=xl65>-0.5</td></tr>", ".xl65 {font-style:italic}"), "{_-0.5_}"),
    "Excel: the fragment alone": ("<tr><td>a<td>b</tr>", "| a | b |"),
    "Signs stay text": (
        "<p>ID** and x** {_a_} [^1] a|b</p><p>- 5 points</p>",
        "ID{=**=} and x{=**=} {={=}_a_{=}=} {=[=}^1] a{=|=}b\n{=-=} 5 points",
    ),
}


@pytest.mark.parametrize(("markup", "text"), KEPT.values(), ids=KEPT)
def test_what_is_kept(markup, text):
    assert pasted(markup) == (text, "")


def test_styles_lists_tables_and_footnotes_together():
    assert pasted(SETTLEMENT) == (
        "(1) The **Settlement Day** follows the {_final_} day; the fee is 10{^-4^}.[^1]\n"
        "(a) in cash;\n- by transfer.\n| Currency | Cut-off |\n| EUR | 16:00 |\n[^1]: Of the value.",
        "Struck text was left out: “15:00”.",
    )


@pytest.mark.parametrize(
    ("markup", "text", "told"),
    [
        (
            "EUR <span class=msoDel><del>300</del></span><span class=msoIns><ins>500</ins></span>",
            "EUR 500",
            "“300”",
        ),
        ("EUR <span style='text-decoration-line: line-through'>300</span> 500", "EUR 500", "“300”"),
        ("EUR <span style='text-line-through:double'>300</span>500", "EUR 500", "“300”"),
        ("<strike><p>Gone</p></strike><p>Stays</p>", "Stays", "“Gone”"),
        ("<s>All of it</s>", "", "“All of it”"),
        (word(item("(1)", "<s>Gone</s>") + item("(2)", "Stays")), "(2) Stays", "“Gone”"),
        (equation("<s><m:r>3</m:r></s><m:r>5</m:r>"), "{$5$}", "“3”"),
        (
            excel(
                "<tr><td>a<td>b<tr><td class=x>1<td>2<tr class=x><td>3<td>4",
                ".x {text-decoration:line-through}",
            ),
            "| a | b |\n|  | 2 |",
            "“1”, “3”, “4”",
        ),
        (
            excel("<tr><td rowspan=2>a<td>b<tr style='display:none'><td>c<tr><td>d<td>e"),
            "| a | b |\n| d | e |",
            "Hidden",
        ),
        (excel("<tr><td>a<td x:num='-5' style='color:red'>5"), "| a | 5 |", "no minus sign: “5”"),
        (
            "Due<span style='display:none;mso-hide:all'> Ask first</span>.",
            "Due.",
            "Hidden text was left out: “Ask first”",
        ),
        (
            "<p><a style='mso-comment-reference:A_1'>Due</a><span class=MsoCommentReference>[A1]</span>"
            "</p><div style='mso-element:comment-list'><p>Why?</p></div>",
            "Due",
            "Comments",
        ),
        ("A <img src='x.png' alt='Chart'> b", "A b", "Pictures and drawings were left out: “Chart”"),
        (f"Fee{mark(1)}.", "Fee.", "without their text were left out: “[1]”"),
        ("500<sup style='--footnote-mark: 1'>1</sup>", "500", "without their text"),
        ("<a href='file:///C:/a.docx'>Annex</a>", "Annex", "plain text: “Annex”"),
        ("<span style='font-family:Webdings'>a</span>", "�", "special font"),
        (equation("<m:sPre><m:e><m:r>x</m:r></m:e></m:sPre>"), "�", "formula"),
        ("2<sup>n<sup>2</sup></sup>", "2{^n^(2)^}", "twice"),
        (
            "<table><tr><td>a<td><table><tr><td>1<td>2<tr><td>3<td>4</table><td>9</table>",
            "| a | 1 {=|=} 2{/}3 {=|=} 4 | 9 |",
            "rows became lines",
        ),
        ("<table><p>Stray</p><tr><td>a<td>b</table>", "Stray\na\nb", "rows became lines"),
        ("<div>" * 3000 + "deep", "plain", "plain text was pasted"),
    ],
    ids=lambda value: value[:20],
)
def test_what_is_left_out_is_told(markup, text, told):
    result, losses = pasted(markup, "plain")
    assert result == text
    assert told in losses


def test_a_copy_of_the_portals_redline_gives_the_new_text():
    old = "(1) Gone.\n(2) EUR 300[^1] a{/}day\n- x\n| A | B |\n| 1 | 2 |\n| 3 | 4 |\n[^1]: Net."
    new = "(1) EUR 500[^1] a{/}day\n- x{^2^} {$a_1$} {[site](https://a.example)}\n"
    new += "| A | B |\n| 3 | 4 |\n[^1]: Net."
    text, losses = pasted(blocks_html(compare_blocks(old, new)))
    assert text == new
    assert "“Gone.”" in losses


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "(1)\tOne\r\n(a)\tTwo\r\n\uf0b7\tThree\r\n\r\n(2) **Four**",
            "(1) One\n(a) Two\n- Three\n(2) {=**=}Four{=**=}",
        ),
        ('ID\tFee\t\n"a\nb"\t"5"" disk"\t-1\n', '| ID | Fee |  |\n| a{/}b | 5" disk | -1 |'),
        ('"Day"\tmeans\n"Fee"\tis', '| "Day" | means |\n| "Fee" | is |'),
        ("\tIndented\n\tand again", "Indented\nand again"),
        ("- one\n- 2 days\n    - inner", "- one\n- 2 days\n{>2} - inner"),
        ("(1)\tFees:\nID\tFee\n1.\tNone", "(1) Fees:\n| ID | Fee |\n| 1. | None |"),
        ("(a)\n\nOne\n(b)\nTwo", "(a) One\n(b) Two"),
        ("- 0.5\n- 0.7", "{=-=} 0.5\n{=-=} 0.7"),
        ("Germany\nFrance\neToro", "Germany\nFrance\neToro"),
        (
            "1.1 Fees\n(1) The fee is due on the day that is determined by the Clearing\n"
            "House for each member, unless it is waived under paragraph\n(2) of this rule.\n"
            "(2) It is paid:\na) in cash, or\nb) by transfer.\nNothing else counts.",
            "1.1 Fees\n(1) The fee is due on the day that is determined by the Clearing House for each"
            " member, "
            "unless it is waived under paragraph (2) of this rule.\n(2) It is paid:\na) in cash, or\n"
            "b) by transfer.\nNothing else counts.",
        ),
    ],
    ids=lambda value: value[:12],
)
def test_plain_text(text, expected):
    assert pasted(text=text) == (expected, "")


def test_a_pdfs_hyphens_and_page_numbers_are_told():
    text, losses = pasted(
        text="The fee is due on each business day from every non-\nPage 3 of 9\nmember of the exchange."
    )
    assert text == "The fee is due on each business day from every non-member of the exchange."
    assert "“non-member”" in losses and "“Page 3 of 9”" in losses


def test_each_place_takes_what_it_can_hold():
    heading = convert("<h1>Fee of 10<sup>-4</sup></h1><p>Text</p>", "", "heading")
    assert (heading.heading, write_blocks(heading.blocks)) == ("Fee of 10⁻⁴", "Text")
    assert write_runs(convert("<ol><li>a<li><b>b</b></ol>", "", "cell").phrase) == "1. a{/}2. **b**"
    assert write_blocks(convert("", "a\tb", "cell").blocks) == "| a | b |"
    assert write_runs(convert("<b>(a)</b> and (b) ", "(a) and (b) ").phrase) == "**(a)** and (b) "


def test_headings_by_style_or_number():
    markup = word(
        item("1", "Fees", tag="h1")
        + "<p>1.1 Subject</p><p>1.2 is a factor.</p><p>5 Business Days</p><p><b>2. Terms</b></p>"
    )
    result = convert(markup, "")
    assert result.headings == {0: 1, 1: 0, 4: 0}
    assert write_blocks(result.blocks[:2]) == "**1 Fees**\n1.1 Subject"


def test_headings_nest_and_keep_figures_that_are_no_numbers():
    lines = [
        ("Part 2 Bonds", 0),
        ("2.1 Subject", 0),
        ("2.1.1 Size", 0),
        ("2.2 Price", 2),
        ("10 Year Bonds", 3),
        ("Annex A Lists", 0),
    ]
    assert [(each.number, each.title, above) for each, above in read_headings(lines)] == [
        ("2", "Bonds", None),
        ("2.1", "Subject", 0),
        ("2.1.1", "Size", 1),
        ("2.2", "Price", 0),
        ("", "10 Year Bonds", 3),
        ("A", "Lists", None),
    ]


@pytest.mark.parametrize(
    ("markup", "text", "reason"),
    [
        ("x" * (LONGEST_MARKUP + 1), "", "too much"),
        ("", "word\n" * 50_000, "250,000 characters"),
        ("<table><tr><td colspan=999999>a<td>b</table>", "", "20,000 cells"),
    ],
    ids=["markup", "text", "cells"],
)
def test_too_much_is_refused(markup, text, reason):
    with pytest.raises(Refusal, match=reason):
        convert(markup, text)


_BITS = (
    "<p> </p> <ol> <ul> </ol> <li> <table> </table> <tr> <td> <td\trowspan=2> <td\tcolspan=2> <b> "
    "</b> <sup> <sub> <br> <h2> <pre> <s> </s> (1)\t -\t ** {_ | [^1] &#0; &#12; \ud800 x"
)


@given(st.lists(st.sampled_from(_BITS.split(" ")), max_size=25).map("".join), st.booleans())
def test_any_clipboard_gives_text_that_can_be_saved(source, as_markup):
    blocks = convert(source * as_markup, source).blocks
    text = write_blocks(blocks)
    assert not [each for each in problems_in(text) if each.is_error]
    assert write_blocks(read_blocks(text)) == text
