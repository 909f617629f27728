"""One provision's redline, laid over its stored text."""

import re

import pytest

from amendments.imports.text.entries import Entry
from amendments.imports.text.redlines.laying import Overlay
from amendments.imports.text.redlines.letters import Medium
from amendments.imports.text.redlines.passages import printed_passage
from amendments.imports.text.redlines.shown import ShownChange
from amendments.redline.filling import Grid

ITEMS = "(1) Fees are due.\na) in cash;\nb) in kind.\n(2) Fines are due.\na) in cash;\nb) in kind.\n(3) None."
TABLE = "Limits:\n| Group | Cap |\n| A | 1 |\n| B | 2 |\n| C | 3 |\nThey bind."


class Sizes:
    def words(self, source):
        return "250"

    def grid(self, source):
        return Grid(
            ("Product", "Size"), (False, True), {"a": ("AAA", "1"), "b": ("BBB", "2"), "c": ("CCC", "3")}
        )


def side(marked, gone, kept):
    entry = Entry(1, "provision", "1.1", "")
    for line in re.sub(kept, r"\1", re.sub(gone, "", marked)).split("\n"):
        if line == "[...]":
            entry.gaps.append(len(entry.lines))
        elif line.strip():
            entry.lines.append(line.strip())
    return printed_passage(entry, {})


def laid(stored, marked, answers=None, formula=str):
    struck, inserted = r"\[-(.*?)-\]", r"\[\+(.*?)\+\]"
    overlay = Overlay(side(marked, inserted, struck), side(marked, struck, inserted), Medium(True, formula))
    return overlay.over("", stored, Sizes(), answers)


@pytest.mark.parametrize(
    ("stored", "marked", "expected"),
    [
        (
            "The “cash-settled” ﬁnal {_pro rata_} fee is 5\xa0% at {[our site](https://a.example)}.",
            'The "cashsettled" final pro rata [-fee-][+levy+] is 5 % at our site.',
            "The “cash-settled” ﬁnal {_pro rata_} levy is 5\xa0% at {[our site](https://a.example)}.",
        ),
        ("It is **due at once**.", "It is due [-at once-][+later+].", "It is **due later**."),
        ("It is due.", "It is [-due-][+**due**+].", "It is **due**."),
        ("One and two and three.", "[...] two [+or four +]and [...]", "One and two or four and three."),
        ("One. Two. Three.", "[...]\n[-Two.-][+Four.+]\n[...]", "One. Four. Three."),
        ("(1) One.\n(2) Two.", "(1) [...] [+And more.+]\n[...]", "(1) One. And more.\n(2) Two."),
        ("{>3} (a) One.\n{>5} Two.", "[...]\n[-Two-][+Three+].", "{>3} (a) One.\n{>5} Three."),
        (
            ITEMS,
            "[...]\n(2) [...]\nb) in [-kind-][+shares+].\n[...]",
            ITEMS.replace("kind.\n(3", "shares.\n(3"),
        ),
        (ITEMS, "[...]\n[+(2a) New.+]\n[...]", ITEMS.replace("(3)", "(2a) New.\n(3)")),
        (ITEMS, "(1) Fees are due.\n[...]\n[+c) never.+]\n[...]", ITEMS.replace("(2)", "c) never.\n(2)")),
        (ITEMS, "[...]\n[+(3) New.+]\n[-(3)-][+(4)+] None.", ITEMS.replace("(3)", "(3) New.\n(4)")),
        (
            TABLE,
            "[...]\n| Group | Cap |\n| [...] | |\n| B | [-2-][+5+] |\n[+| BB | 6 |+]\n| [...] | |\n[...]",
            TABLE.replace("| 2 |", "| 5 |\n| BB | 6 |"),
        ),
        (
            "| Group |\n| A |",
            "| Group | [+Cap+] |\n| A | [+1+] |",
            "| Group | Cap |\n| A | 1 |",
        ),
        (
            "One.[^a]\nTwo.[^b]\n[^a]: First.\n[^b]: Second note.",
            "[...]\nTwo.[^1]\n[^1]: Second [-note-][+remark+].",
            "One.[^a]\nTwo.[^b]\n[^a]: First.\n[^b]: Second remark.",
        ),
        (
            "One.[^1]\nTwo.\n[^1]: First.",
            "[...]\nTwo.[+[^1]+]\n[+[^1]: Second.+]",
            "One.[^1]\nTwo.[^2]\n[^1]: First.\n[^2]: Second.",
        ),
    ],
)
def test_only_what_is_marked_changes(stored, marked, expected):
    result = laid(stored, marked)
    assert (result.problem, result.body) == ("", expected)


@pytest.mark.parametrize(
    ("stored", "marked", "words"),
    [
        (
            "The fee is 400 euro.",
            "The fee is [-300-][+500+] euro.",
            "fee is 300 euro.” where the text in force",
        ),
        ("The fee is 5.25", "The [-fee-][+levy+] is 5 [...]", "in force has “The fee is 5.25”"),
        ("Up to 10{^6^} lots.", "Up to 106 [-lots-][+units+].", "where the text in force has"),
        ("| A | 1 |\nOne.\nTwo.", "| A | 1 |\n[...]\n[+| B | 2 |+]\n[...]", "do not stand in that order"),
        ("One.\nTwo.", "[-One-][+Three+].", "in force has “Two.”"),
        ("(1) One.\n(2) In five days.", "(1) [...] [-five-][+six+] days.", "do not stand in that order"),
        ("One.[^1]\n[^1]: First.", "[-One-][+Two+].[^1]\n[^1]: Other.", "“Other.” where the text in force"),
        (
            "One.\nTwo.",
            "One.\n[-[...]-]\n[+Three.+]\n[...]\nTwo.\n[+[...]+]\n[+Four.+]\n[+[...]+]\n[+5+]",
            "itself",
        ),
        (TABLE, "[...]\n| Group | Cap | [+Floor+] |\n| [...] | | |\n[...]", "does not show all its rows"),
    ],
)
def test_what_does_not_fit_is_named_and_changes_nothing(stored, marked, words):
    result = laid(stored, marked)
    assert words in result.problem
    assert result.body == stored


def test_a_person_chooses_among_several_places():
    marked = "[...]\na) in [-cash-][+gold+];\n[...]"
    result = laid(ITEMS, marked)
    (question,) = result.questions
    assert "Choose its place" in result.problem
    assert [words for _place, words in question.places] == [
        "After “(1) Fees are due.”",
        "After “(2) Fines are due.”",
    ]
    chosen = laid(ITEMS, marked, {question.name: question.places[1][0]})
    assert chosen.body == ITEMS.replace("Fines are due.\na) in cash", "Fines are due.\na) in gold")
    assert laid(ITEMS, marked, {question.name: "1"}).problem


def test_data_that_is_printed_as_changed_keeps_its_sign():
    value, table = "size of product a", "table of products: name, size"
    stored = f"At least {{<{value}>}} lots.\n{{<{table}>}}"
    marked = "At [-least-][+most+] 250 lots.\n[...]"
    assert laid(stored, marked).body == stored.replace("least", "most")
    rows = "| Product | Size |\n| [...] | |\n[+| NEW | 9 |+]\n| [...] | |\n| CCC | [-3-][+4+] |"
    result = laid(stored, f"At least [-250-][+200+] lots.\n{rows}")
    assert (result.problem, result.body) == ("", stored)
    of_table, of_value = result.shown
    assert of_value == ShownChange(value, [["250"]], [["200"]])
    assert [row for row in of_table.new if row not in of_table.old] == [["NEW", "9"], ["CCC", "4"]]
    retyped = laid(stored, "At least [-250 lots-][+one block+].\n[...]")
    assert (retyped.body.split("\n")[0], retyped.retyped) == ("At least one block.", [value])


def test_a_formula_that_the_file_cannot_show_stays():
    stored = r"The factor is {$\frac{a}{b}$} in all cases."
    assert laid(stored, "The factor is in [-all-][+most+] cases.", formula=None).body == stored.replace(
        "all", "most"
    )
    assert "borders on a formula" in laid(stored, "The factor is [-in all cases-].", formula=None).problem
