import pytest
from hypothesis import given
from hypothesis import strategies as st

from amendments.redline import merge, merge_favouring

texts = st.lists(st.sampled_from(["a", "b", "fee", " ", " ", "\n", ".", "**", "(1) "]), max_size=15).map(
    "".join
)
RULE = "(1) The fee is due within 30 days.\n(2) Trading ends at noon.\n(3) Delivery is free."


@given(texts, texts, texts)
def test_the_order_of_the_sides_does_not_matter(base, ours, theirs):
    assert merge(base, ours, theirs) == merge(base, theirs, ours)


@given(texts, texts)
def test_one_edit_or_the_same_edit_twice_gives_that_edit(base, edited):
    assert merge(base, edited, base) == merge(base, base, edited) == merge(base, edited, edited) == edited


@given(st.lists(st.sampled_from(["", "ours", "theirs", "both"]), max_size=12), st.sampled_from([" ", "\n"]))
def test_edits_to_different_sentences_all_arrive(editors, separator):
    def text(*sides):
        return separator.join(
            f"Product P{n} has a size of {n + (500 if editor in sides else 100)} shares."
            for n, editor in enumerate(editors)
        )

    assert merge(text(), text("ours", "both"), text("theirs", "both")) == text("ours", "theirs", "both")


@given(
    st.lists(st.tuples(*[st.sampled_from(["keep"] * 4 + ["drop", "swap", "add"])] * 2), max_size=8), st.data()
)
def test_a_merge_neither_loses_a_new_word_nor_revives_a_deleted_one(fates, data):
    spaces = [data.draw(st.sampled_from([" ", "\n"])) for _ in fates]
    base = "".join(f"w{n}{space}" for n, space in enumerate(spaces))
    shapes = {"keep": "w{0}{2}", "drop": "", "swap": "s{1}x{0}{2}", "add": "w{0}{2}a{1}x{0}{2}"}
    ours, theirs = (
        "".join(shapes[fate[side]].format(n, side, spaces[n]) for n, fate in enumerate(fates))
        for side in (0, 1)
    )
    merged = merge(base, ours, theirs)
    was, one, other = (set(text.split()) for text in (base, ours, theirs))
    assert merged is None or sorted(merged.split()) == sorted((one & other) | ((one | other) - was))


def test_an_added_paragraph_merges_with_an_edit_to_the_one_before():
    ours, theirs = RULE + "\n(4) Storage is free.", RULE.replace("is free.", "is charged.")
    assert merge(RULE, ours, theirs) == theirs + "\n(4) Storage is free."


def test_renumbering_merges_with_an_edit_to_the_renumbered_paragraph():
    ours = RULE.replace("(3)", "(4)").replace("(2)", "(2) Members are liable.\n(3)")
    assert merge(RULE, ours, RULE.replace("Trading", "Quoting")) == ours.replace("Trading", "Quoting")


def test_a_deleted_paragraph_merges_with_an_edit_to_its_neighbour():
    ours = RULE.replace("(2) Trading ends at noon.\n", "")
    assert merge(RULE, ours, RULE.replace("free", "paid")) == ours.replace("free", "paid")


@pytest.mark.parametrize(
    ("base", "ours", "theirs"),
    [
        pytest.param(RULE, RULE.replace("30", "60"), RULE.replace("30", "90"), id="one word"),
        pytest.param(RULE, RULE.replace("30", "60"), RULE.replace("days", "weeks"), id="number and unit"),
        pytest.param("on 30 April 2009", "on 29 April 2009", "on 30 April 2010", id="one date"),
        pytest.param("One.", "One.\nTwo.", "One.\nThree.", id="two insertions at one place"),
        pytest.param(RULE, RULE.rpartition("\n")[0], RULE.replace("free", "paid"), id="deleted and edited"),
        pytest.param(RULE, RULE.rpartition("\n")[0], RULE + " Or not.", id="deleted and extended"),
        pytest.param("a b c d e f g", "**a b c d e** f g", "a b **c d e f g**", id="crossing bold"),
        pytest.param("x\nx\nx\nend", "x\nx\nend", "x\nx\ny\nend", id="one of several equal lines"),
        pytest.param(
            RULE,
            RULE.replace("(3)", "(4)").replace("(2)", "(2) Members are liable.\n(3)"),
            RULE.replace("(3)", "(3) Orders lapse.\n(4)"),
            id="a number used twice",
        ),
        pytest.param(
            "Fees apply.\nHours vary.\nTaxes are due.\nEnd here.",
            "Hours vary.\nTaxes are due.\nEnd here.\nFees apply.",
            "Hours vary.\nTaxes are due.\nEnd here.",
            id="moved and deleted",
        ),
        pytest.param(
            "Fees apply.\nHours vary.\nTaxes are due.\nEnd here.",
            "Hours vary.\nTaxes are due.\nEnd here.\nFees apply.",
            "Hours vary.\nFees apply.\nTaxes are due.\nEnd here.",
            id="moved to two places",
        ),
        pytest.param(
            "Fees apply.\nHours vary.\nTaxes are due.",
            "Fees apply.\nOrders lapse.\nHours vary.\nTaxes are due.",
            "Fees apply.\nHours vary.\nTaxes are due.\nOrders lapse.",
            id="one new paragraph at two places",
        ),
    ],
)
def test_edits_that_bear_on_each_other_conflict(base, ours, theirs):
    assert merge(base, ours, theirs) is None
    assert merge(base, theirs, ours) is None


def test_an_added_sentence_merges_with_an_edit_to_the_last_word_before_it():
    assert merge("It is free.", "It is free. Taxes apply.", "It is paid.") == "It is paid. Taxes apply."


def test_a_paragraph_that_both_sides_add_is_never_doubled():
    base, added = "Hours vary.\nEnd here.", "Orders lapse at the close of each trading day of the exchange."
    assert merge(base, f"Hours vary.\nFees apply.\n{added}\nEnd here.", f"{added}\nEnd here.") is None


def test_a_sentence_that_both_sides_add_is_never_doubled():
    base, added = "Hours vary. End here.", "Orders lapse at the close of each trading day of the exchange."
    assert merge(base, f"Hours vary. Fees apply. {added} End here.", f"{added} End here.") is None


@given(texts, texts, texts)
def test_favouring_a_side_differs_from_merging_only_in_a_conflict(base, ours, theirs):
    assert merge(base, ours, theirs) in (None, merge_favouring(base, ours, theirs))
