"""In these texts, «these signs» stand around the words that are followed or reworded."""

import random

import pytest

from amendments.redline import compare_blocks, elide, read_blocks
from amendments.redline.following import follow, follow_row, is_intact
from amendments.redline.rewording import reworded
from amendments.redline.wording import Span, lines_in, read_wording, text_of


def marked(text):
    """The text without the signs, and the place that they mark in its wording."""
    words = read_wording(text).text
    span = Span(words.index("«"), words.index("»") - 1) if "«" in text else None
    return text.replace("«", "").replace("»", ""), span


def followed(old, new, how=follow):
    (before, span), (after, expected) = marked(old), marked(new)
    return how(read_wording(before), read_wording(after), span), expected


FEES = "| ID | Size | Currency |\n"
CASES = {
    "words before": ("It is the «third Friday».", "As a rule it is always the «third Friday»."),
    "a word within": ("It is the «third Friday of» May.", "It is the «third open Friday of» May."),
    "a word at its edge": ("It is the «third Friday» of May.", "It is the «last Friday» of May."),
    "a mended letter": ("It is a «Fridy» in May.", "It is a «Friday» in May."),
    "a style": ("It is the «third Friday».", "It is **the «third** {_Friday»_}.[^1]\n[^1]: Or so."),
    "renumbered": ("(1) Fees are «due» daily.", "(1) Fees are set yearly.\n(2) Fees are «due» daily."),
    "moved and edited": (
        "(1) The fee is «due» in cash.\n(2) The fine is due in kind.\n(3) Nothing else.",
        "(1) The fine is due in kind.\n(2) Nothing else.\n(3) The whole fee is «due» in cash.",
    ),
    "divided": ("Fees are due in cash, and «fines» in kind.", "Fees are due in cash,\nand «fines» in kind."),
    "divided within": (
        "Fees are due «in cash and in kind» daily.",
        "Fees are due «in cash\nand in kind» daily.",
    ),
    "joined": ("Fees are due\nin «cash» at noon.", "Fees are due in «cash» at noon."),
    "two paragraphs": ("(1) One «two.\n(2) Three» four.", "(1) Zero.\n(2) One «two.\n(3) Three» four."),
    "sentences swapped": ("«The fee» is due. The fee is paid.", "The fee is paid. «The fee» is due."),
    "the second of two": ("The fee is due. «The fee» is paid.", "«The fee» is paid."),
    "the first of two is gone": ("«The fee» is due. The fee is paid.", "The fee is paid."),
    "its twin paragraph stays": (
        "(1) «Fees» are due daily.\n(2) Fees are due yearly.",
        "(1) Fees are due yearly.",
    ),
    "replaced": ("It is the «third» Friday, or the third day.", "It is the last Friday, or the third day."),
    "gone, and written elsewhere": ("Pay in «cash» now.\nOr later.", "Pay now.\nOr later, if cash is short."),
    "one of two equal items": (
        "(1) Futures\na) «None»\n(2) Options\na) None",
        "(1) Options\na) None\n(2) Futures\na) «None»",
    ),
    "a cell": (FEES + "| ALVF | «100» | EUR |", FEES + "| ABBF | 100 | EUR |\n| ALVF | «100» | CHF |"),
    "a cell whose row is replaced": (FEES + "| ALVF | «100» | EUR |", FEES + "| BMWF | 100 | EUR |"),
    "a cell whose value goes to another row": (
        FEES + "| ALVF | «100» | EUR |\n| BASF | 50 | EUR |",
        FEES + "| ALVF | 200 | EUR |\n| BASF | 100 | EUR |",
    ),
    "emptied": ("Pay in «cash».", ""),
}


@pytest.mark.parametrize("case", CASES)
def test_words_are_followed_or_gone(case):
    found, expected = followed(*CASES[case])
    assert found == expected


def test_a_row_is_followed_whatever_its_values_become():
    old = FEES + "| «ALVF | 100 | EUR» |\n| BASF | 100 | EUR |"
    found, expected = followed(old, FEES + "| BASF | 100 | EUR |\n| «ALVF | 5 | CHF» |", follow_row)
    assert found == expected
    assert followed(old, FEES + "| BMWF | 100 | EUR |\n| BASF | 100 | EUR |", follow_row)[0] is None


VOCABULARY = """the the the of of a in to is shall be fee contract price member day exchange trading
settlement cash notice order market close share future option margin clearing delivery month"""


class Draft:
    """Paragraphs of words that know who they are, from few enough that every one stands many times."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.paragraphs = [self.words(self.random.randint(8, 25)) for _ in range(self.random.randint(2, 7))]
        paragraph = self.random.choice(self.paragraphs)
        start = self.random.randrange(len(paragraph) - 2)
        for word in paragraph[start : start + 3]:
            word[1] = True

    def words(self, count):
        return [[self.random.choice(VOCABULARY.split()), False] for _ in range(count)]

    def edit(self):
        """Anything but the followed words and their next neighbours, where an edit may be read two ways."""
        paragraph = self.random.choice(self.paragraphs)
        at = self.random.randrange(len(paragraph))
        if any(ours for _word, ours in paragraph[max(at - 2, 0) : at + 4]):
            self.paragraphs.remove(paragraph)
            self.paragraphs.insert(self.random.randint(0, len(self.paragraphs)), paragraph)
            return
        match self.random.choice(["insert", "replace", "delete", "add", "divide"]):
            case "insert":
                paragraph[at:at] = self.words(self.random.randint(1, 4))
            case "replace":
                paragraph[at : at + 2] = self.words(2)
            case "delete" if len(paragraph) > 6:
                del paragraph[at : at + 2]
            case "divide" if 4 < at < len(paragraph) - 4:
                self.paragraphs.insert(self.paragraphs.index(paragraph) + 1, paragraph[at:])
                del paragraph[at:]
            case _:
                self.paragraphs.insert(self.random.randint(0, len(self.paragraphs)), self.words(12))

    def read(self):
        lines = []
        for number, paragraph in enumerate(self.paragraphs, 1):
            words = " ".join(f"«{word}»" if ours else word for word, ours in paragraph)
            lines.append(f"({number}) {words.replace('» «', ' ')}.")
        text, span = marked("\n".join(lines))
        return read_wording(text), span


def test_words_stay_themselves_through_any_edits_and_are_gone_with_their_paragraph():
    for seed in range(300):
        draft = Draft(seed)
        old, span = draft.read()
        for step in range(8):
            draft.edit()
            new, expected = draft.read()
            assert follow(old, new, span) == expected, (seed, step)
            assert is_intact(old, span, new, expected)
            old, span = new, expected
        draft.paragraphs = [each for each in draft.paragraphs if not any(ours for _word, ours in each)]
        assert follow(old, draft.read()[0], span) is None, seed


@pytest.mark.parametrize(
    ("old", "words", "new"),
    [
        ("(1) A **big «red** {_old_} fee» here.", "red new fee", "(1) A **big red** {_new_} fee here."),
        ("**Pay «now» please**", "today", "**Pay today please**"),
        ("Pay «in cash» now.", "", "Pay now."),
        ("Pay «in cash».", "", "Pay."),
        ("«Always» pay.", "", "pay."),
        ("One.\n«Two.»\nThree.", "", "One.\nThree."),
        ("Pay «in cash[^1] now».\n[^1]: Euro.", "in kind now", "Pay in kind[^1] now.\n[^1]: Euro."),
        ("{$a+b$} is «due».", "paid", "{$a+b$} is paid."),
        (
            "| a | b |\n|---|---|\n| «c» | d |\n\nEnd.",
            "x | y",
            "| a | b |\n|---|---|\n| x {=|=} y | d |\n\nEnd.",
        ),
        ("«Pay» now.", "(1) Pay", "{=(1)=} Pay now."),
        ("Pay «now».", "**x** [^1]", "Pay {=**=}x{=**=} {=[=}^1]."),
    ],
)
def test_plain_words_take_the_place_of_others_and_all_else_stays(old, words, new):
    assert reworded(*marked(old), words) == new


def test_an_excerpt_says_how_many_lines_each_gap_leaves_out():
    rows = "".join(f"| row{number} | x |\n" for number in range(6))
    old = f"(1) One.\n(2)\n(3) Three.\n(4) Four.\n{rows}(5) Five."
    new = old.replace("row4 | x", "row4 | y")
    number, found = 0, {}
    for block in elide(compare_blocks(old, new)):
        for line in getattr(block, "rows", [block]):
            if not hasattr(line, "left_out") or getattr(line, "cells", ()):
                found[text_of(line)] = number
                number += 1
            else:
                number += line.left_out
    assert number == len(read_wording(new).lines) == len(list(lines_in(read_blocks(new)))) - 1
    assert found["row4\x1fxy"] == 7
