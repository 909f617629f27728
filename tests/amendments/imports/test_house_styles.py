"""Ways in which exchanges number and print their rules, each of which can be mistaken for something else."""

import pytest
from weasyprint import HTML

from amendments.imports.text.lines import Box
from amendments.imports.text.outline import read_outline
from amendments.imports.text.pdf import own_papers
from amendments.imports.text.pdf.pages import Aside, Page, Word
from tests.drawn_pages import bar, drawn_pdf, text

RULE = "A member shall keep a record of every order for five years and shall produce it on request."


def read(data):
    entries, source = read_outline(data)
    assert source.remainder == source.surplus == []
    return entries


def printed(body, style=""):
    page = "@page { size: A5; margin: 18mm } body { font: 10pt serif }"
    return read(HTML(string=f"<style>{page} {style}</style>{body}").write_pdf())


def test_rules_are_counted_by_their_section():
    lines = []
    for section in (1, 2):
        lines.append(f"6.{section} Orders")
        for rule in (1, 2):
            lines += [f"6{section}0{rule} Records", f"6{section}0{rule}/1 {RULE}"]
    entries = read("\n\n".join(lines).encode())
    assert [entry.number for entry in entries] == ["6.1", "6101", "6102", "6.2", "6201", "6202"]
    assert [entry.parent for entry in entries] == [None, 0, 0, None, 3, 3]
    assert not any(entry.doubts for entry in entries)


def test_a_lettered_section_holds_the_rules_of_its_chapter():
    lines = ["Chapter 5 Trading", "Section A. Days", "Rule 5.1 Hours", RULE]
    lines += ["Section B. Orders", "Rule 5.2 Records", RULE]
    assert [entry.parent for entry in read("\n\n".join(lines).encode())] == [None, 0, 1, 0, 3]


def test_headings_above_numbers_and_schedules_counted_in_words():
    entries = printed(
        f"<h2>Chapter 5 Trading</h2><h4>Hours</h4><p>501. {RULE}<p>502. {RULE}"
        f"<h4>Quotes</h4><p>503. R<p>{RULE}<h2>FIRST SCHEDULE</h2><p>{RULE}"
    )
    assert [(entry.number, entry.heading, entry.lines) for entry in entries[1:]] == [
        ("501", "Hours", [RULE]),
        ("502", "", [RULE]),
        ("503", "Quotes", ["R", RULE]),
        ("1", "", [RULE]),
    ]
    assert entries[-1].level == "annex"


def test_a_list_that_two_rules_share_is_no_table_of_contents():
    items = ["These are admitted:", "1. Index futures", "2. Bond futures", "3. Equity options"]
    entries = read("\n".join(["Rule 1. Products", *items, "Rule 2. Fees", *items]).encode())
    assert [entry.lines for entry in entries] == [items, items]


def test_an_item_at_the_top_of_two_pages_is_no_page_header():
    rule = "<h4>Rule {} Notices</h4><p>A notice names:<p>(a) the member; and<p class=top>(b) the product."
    entries = printed("".join(map(rule.format, (1, 2, 3))), ".top { break-before: page }")
    assert [entry.lines[-1] for entry in entries] == ["(b) the product."] * 3


def test_lettered_numbers_in_the_margin_are_no_table():
    page = text(60, 100, "A.1", bold=True) + text(130, 100, "RECORDS", bold=True)
    for count in (1, 2, 3):
        page += text(60, 100 + 18 * count, f"A.1.{count}") + text(130, 100 + 18 * count, "Records are kept.")
    assert [entry.number for entry in read(drawn_pdf(page))] == ["A.1", "A.1.1", "A.1.2", "A.1.3"]


@pytest.mark.parametrize("size", [5, 8])
def test_columns_as_close_as_their_type_is_large(size):
    body = "".join(
        f"<h4>Rule {count} Records</h4><p>{RULE} {RULE} It holds 10<sup>6</sup>." for count in range(1, 7)
    )
    style = f"body {{ font-size: {size}pt; columns: 2; width: 36em; text-align: justify }}"
    entries = printed(body, style + "sup { font-size: 90% }")
    assert [entry.body for entry in entries] == [f"{RULE} {RULE} It holds 10{{^6^}}."] * 6


@pytest.mark.parametrize("shift", [0, 0.25, 0.5, 0.75])
def test_a_lone_stem_on_a_shade_is_not_hidden(shift):
    page = bar(50, 110, 400, 130, "0.9 0.9 0.9") + text(60, 100, "Rule 1 Prices")
    page += text(60 + shift, 124, "They follow Reference I of the list.", bold=True)
    (entry,) = read(drawn_pdf(page).replace(b"/Courier-Bold", b"/Arial-BoldMT"))
    assert "Reference I of" in entry.body


def test_plain_text_loses_the_typesetters_hyphens_only():
    (entry,) = read("Rule 1 Members\n\nA non-\nclearing member shall keep its ar\u2010\nrangements.".encode())
    assert entry.body == "A non-clearing member shall keep its arrangements."


def test_pages_of_plain_text_may_begin_with_the_same_words():
    rule = "Rule {} Records\n\nA member shall keep a record of every order and produce it\n\fon request.\n\n"
    entries = read("".join(map(rule.format, (1, 2))).encode())
    assert [entry.body[-22:] for entry in entries] == ["produce it on request."] * 2


def test_the_space_after_an_inserted_formula_is_kept():
    size, blue = 9.5, 0x0B3F8C
    after = Word("price", [111.8, 116, 120, 124, 128, 132], 100, size, "", False, False, 0, True)
    page = Page(
        1, 595, 842, text="", words=[after], asides=[Aside("formula", "x^2", Box(100, 91, 110, 102), blue)]
    )
    own_papers.restore([page])
    assert after.after_space
