import json
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from amendments.redline import Segment, redline
from tests.reference import shared

PIECES = ["a", "the", "price", " ", " ", "\n", "\r\n", ".", ",", "5", "000", "30 April", "**", "<b>", "(1) "]
texts = st.text() | st.lists(st.sampled_from(PIECES), max_size=30).map("".join)


def marked(old, new):
    shapes = {"equal": "{}", "delete": "[-{}-]", "insert": "[+{}+]"}
    return "".join(shapes[segment.op].format(segment.text) for segment in redline(old, new))


def assert_exact(old, new):
    segments = redline(old, new)
    assert "".join(s.text for s in segments if s.op != "insert") == old
    assert "".join(s.text for s in segments if s.op != "delete") == new


@given(texts, texts)
def test_rejecting_gives_the_old_text_and_accepting_the_new(old, new):
    assert_exact(old, new)


@given(texts, texts)
def test_a_change_is_one_deletion_then_one_insertion(old, new):
    segments = redline(old, new)
    assert all(segment.text for segment in segments)
    for first, second in pairwise(segments):
        assert first.op != second.op
        assert (first.op, second.op) != ("insert", "delete")


@given(texts, texts)
def test_no_mark_ends_inside_a_word(old, new):
    for absent in ("insert", "delete"):
        parts = [s.text for s in redline(old, new) if s.op != absent]
        assert not any(a[-1].isalnum() and b[0].isalnum() for a, b in pairwise(parts))


@given(texts.filter(bool))
def test_an_unchanged_text_has_no_marks(text):
    assert redline(text, text) == [Segment("equal", text)]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("30 April 2009", "4 May 2009"),
        ("April 30, 2009", "May 4, 2009"),
        ("30. April 2009", "4. Mai 2009"),
        ("30.04.2009", "04.05.2009"),
        ("2009-04-30", "2009-05-04"),
        ("5,000", "5,500"),
        ("0.01", "0.05"),
        ("50 000", "100 000"),
        ("1.15.9", "1.15.9a"),
        ("17:30", "17:45"),
        ("08:30 - 17:30", "08:30 - 22:00"),
        ("Börsentag", "Börsentage"),
        ("cash-settled", "share-settled"),
    ],
)
def test_a_value_is_replaced_whole(old, new):
    assert marked(f"It is {old}, as before.", f"It is {new}, as before.") == (
        f"It is [-{old}-][+{new}+], as before."
    )


def test_an_inserted_paragraph_leaves_its_neighbours_unmarked():
    first, added, last = (
        f"The price of the {name} is fixed daily.\n" for name in ("future", "swap", "option")
    )
    assert marked(first + last, first + added + last) == f"{first}[+{added}+]{last}"


def test_blank_lines_do_not_part_a_paragraph_from_its_new_version():
    old = "Heading\n\nThe fee is due in ten days.\n\nEnd"
    new = "Heading\n\nSomething else.\n\nThe fee is due in five days.\n\nEnd"
    assert (
        marked(old, new) == "Heading\n\n[+Something else.\n\n+]The fee is due in [-ten-][+five+] days.\n\nEnd"
    )


def test_a_rewritten_passage_is_one_deletion_and_one_insertion():
    old = "Delivery takes place on the second day after the exercise of the option"
    new = "Members settle in cash with the clearing house at the close of the session"
    assert marked(old, new) == f"[-{old}-][+{new}+]"


def test_two_small_changes_in_a_sentence_stay_apart():
    assert marked("from 5 to 10 lots", "from 6 to 12 lots") == "from [-5-][+6+] to [-10-][+12+] lots"


def test_a_very_long_paragraph_shows_only_its_changed_word():
    words = [f"w{n % 997}" for n in range(40_000)]
    new = ["first", *words[1:20_000], "middle", *words[20_001:-1], "last"]
    inserted = [s.text for s in redline(" ".join(words), " ".join(new)) if s.op == "insert"]
    assert inserted == ["first", "middle", "last"]


@pytest.mark.parametrize("language", ["en", "de"])
def test_real_amendments_come_back_exactly(language):
    for line in shared(f"redline/pairs-{language}.jsonl").read_text(encoding="utf-8").splitlines():
        pair = json.loads(line)
        assert_exact(pair["old"], pair["new"])


def test_a_sentence_is_marked_from_its_start_though_the_next_begins_alike():
    short, long = "Fees apply. The price is fixed.", "Fees apply. The price is public. The price is fixed."
    assert marked(short, long) == "Fees apply. [+The price is public. +]The price is fixed."
    assert marked(long, short) == "Fees apply. [-The price is public. -]The price is fixed."


def test_a_sentence_is_marked_to_its_end_though_the_one_before_ends_alike():
    assert marked("Our fees apply. Taxes apply.", "The fees apply.") == (
        "[-Our-][+The+] fees apply.[- Taxes apply.-]"
    )
