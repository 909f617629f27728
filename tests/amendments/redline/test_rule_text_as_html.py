from dataclasses import replace

from lxml import html

from amendments.circulars.stand_ins import Passage
from amendments.redline import compare_blocks, elide, read_blocks
from amendments.redlining.html import blocks_html, runs_html
from amendments.rulebook.citations import LinkedRun


def shown(old, new=None):
    blocks = read_blocks(old) if new is None else compare_blocks(old, new)
    return html.fromstring(f"<div>{blocks_html(blocks)}</div>")


def texts(tree, path):
    return [each.text_content().strip() for each in tree.xpath(path)]


def test_styles_show_and_an_exponent_is_no_footnote_mark():
    assert blocks_html(read_blocks("{_a_} 10{^1^} P{~b~}[^1] {=<b>=}")) == (
        '<p class="level-0 equal"><i>a</i> 10<sup class="raised">1</sup> '
        "P<sub>b</sub><sup>1</sup> &lt;b&gt;</p>"
    )


def test_a_formula_is_seen_and_heard_and_its_mark_is_a_line():
    tree = shown(r"It is {$\frac{a}{b}$}.", r"It is {$\text{<script>}$}.")
    assert texts(tree, "//math") == ["ab", "<script>"]
    (struck,), (underlined,) = tree.xpath("//del//svg/line"), tree.xpath("//ins//svg/line")
    assert struck.get("y1") != struck.get("y2") and underlined.get("y1") == underlined.get("y2")
    assert not tree.xpath("//script | //*[@style] | //style")


def test_a_formula_that_cannot_be_drawn_shows_as_typed():
    assert texts(shown(r"{$\foo <b>$}"), "//code") == [r"\foo <b>"]


def test_a_change_of_address_shows_both_and_a_change_of_words_neither():
    link = "See {[our fee list](https://exchange.example/old)}."
    tree = shown(link, link.replace("old", "new"))
    assert texts(tree, "//del") == ["our fee list", "<https://exchange.example/old>"]
    assert texts(tree, "//ins") == ["our fee list", "<https://exchange.example/new>"]
    tree = shown(link, link.replace("fee", "price"))
    assert texts(tree, "//del | //ins") == ["fee", "price"]
    assert [each.get("rel") for each in tree.iter("a")] == ["noopener"]


def test_a_citation_within_a_link_is_no_second_link():
    run = LinkedRun("equal", "1.6.3", href="/rule/")
    assert html.fromstring(runs_html([run])).xpath("//a/@href") == ["/rule/"]
    within = runs_html([replace(run, link='https://exchange.example/"x')])
    assert html.fromstring(within).xpath("//a/@href") == ['https://exchange.example/"x']


def test_merged_cells_span_and_short_rows_are_filled():
    tree = shown("| A | B | {<} |\n| {^} | C | D |\n| 1 | 2 | 3 |\n| {^} | 4 |")
    spans = [
        [(cell.text, cell.get("rowspan"), cell.get("colspan")) for cell in row] for row in tree.iter("tr")
    ]
    assert spans == [
        [("A", "2", None), ("B", None, "2")],
        [("C", None, None), ("D", None, None)],
        [("1", "2", None), ("2", None, None), ("3", None, None)],
        [("4", None, None), (None, None, None)],
    ]
    assert texts(tree, "//thead//th") == ["A", "B", "C", "D"]


def test_rows_left_out_span_the_table():
    table = "| A | {<} |\n| 1 | 2 |\n| 3 | 4 |"
    tree = html.fromstring(blocks_html(elide(compare_blocks(table, table.replace("4", "5")))))
    assert tree.xpath("//tr[@class='gap']/td/@colspan") == ["2"]


def test_a_break_or_a_row_without_words_still_shows_its_mark():
    before, after = "| A | B |\n| One. Two. | x |", "| A | B |\n| One.{/}Two. | x |\n| | |"
    assert texts(shown(before, after), "//ins") == ["¶", "[empty row]"]
    assert texts(shown(after, before), "//del") == ["¶", "[empty row]"]


def test_a_name_in_another_language_does_not_cut_a_formula():
    passage = Passage(r"Fee {$\text{a Fee b}$}{[here](https://exchange.example/Fee)}", phrases=["Fee"])
    *_name, label, formula, link = passage.blocks[0].runs
    assert (label.text, formula.text) == (" [in English] ", r"\text{a Fee b}")
    assert link.link == "https://exchange.example/Fee"
