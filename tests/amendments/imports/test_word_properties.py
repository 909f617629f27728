"""Random rule text goes to Word and comes back."""

import random

from amendments.imports.text.outline import read_outline
from amendments.imports.text.wording import as_printed, restored
from amendments.redline import Paragraph, Row, Run, Table, read_blocks, write_blocks
from tests.word_files import FORMULAS, exported, section

WORDS = [
    "fee",
    "Börse",
    "ID**",
    "{_x_}",
    "a|b",
    "{<}",
    "(1)",
    "1. Mai",
    "[^9]",
    "<&>",
    "5\xa0%",
    "co‑op",
    "-",
]
LABELS = ["", "", "", "(1)", "(2)", "1.", "a)", "(a)", "(b)", "aa)", "(i)", "(xviii)", "(A)", "-", "•"]
LINKS = ["https://exchange.example", "https://exchange.example/Gebühren?a=1&b#c", "mailto:a@exchange.example"]
NOTES = ["1", "2", "a"]
NUMBERS = ["559", "Rule 15202.A", "14.01", "1.2A", "Part III", "Article 12a", "§ 5"]


def some_runs(dice, most=4):
    runs = []
    for _word in range(dice.randint(1, most)):
        if runs:
            runs.append(Run("equal", dice.choice("       \n")))
        look = {
            "bold": dice.random() < 0.2,
            "italic": dice.random() < 0.2,
            "script": dice.choice(["", "", "", "super", "sub"]),
            "link": dice.choice(LINKS) if dice.random() < 0.15 else "",
        }
        if dice.random() < 0.1:
            runs.append(Run("equal", dice.choice(FORMULAS[:5]), formula=True, **look))
        else:
            runs.append(Run("equal", dice.choice(WORDS), **look))
        while dice.random() < 0.15:
            runs.append(Run("equal", dice.choice(NOTES), note=True))
    return tuple(runs)


def some_table(dice):
    width, height = dice.randint(2, 3), dice.randint(2, 4)
    joins = [[""] * width for _row in range(height)]
    top, left = dice.randrange(height), dice.randrange(width)
    for row in range(top, dice.randint(top, height)):
        for column in range(left, min(left + 2, width)):
            joins[row][column] = "up" if row > top else "left" if column > left else ""
    rows = [
        Row("equal", tuple(() if join else some_runs(dice, 2) for join in row), tuple(row)) for row in joins
    ]
    return Table("equal", tuple(rows))


def some_blocks(dice):
    blocks = []
    for _block in range(dice.randint(1, 6)):
        label = dice.choice(LABELS)
        paragraph = Paragraph(
            "equal", dice.randint(0, 9), (Run("equal", label),) * bool(label), some_runs(dice)
        )
        blocks.append(some_table(dice) if dice.random() < 0.2 else paragraph)
    for label in dice.sample(NOTES, dice.randint(0, 3)):
        note = Paragraph("equal", 0, (Run("equal", label, note=True),), some_runs(dice), footnote=True)
        blocks.insert(dice.randint(0, len(blocks)), note)
    return blocks


def amended(dice, text):
    """With other words, formulas and footnote labels, and with lines put in and taken out."""
    for old, new in dice.sample(
        [("fee", "tax"), ("[^1]", "[^7]"), ("[^2]", "!"), ("x^2", "y"), ("{/}", " ")], 2
    ):
        text = text.replace(old, new, dice.choice([1, -1]))
    blocks = read_blocks(text)
    blocks[dice.randrange(len(blocks)) : dice.randrange(len(blocks))] = some_blocks(dice)[-1:]
    notes = {block.label: block for block in blocks if getattr(block, "footnote", False)}
    return write_blocks(block for block in blocks if notes.get(getattr(block, "label", None), block) is block)


def sections_of(dice, pairs):
    for index, (old, new) in enumerate(pairs):
        yield section(old, new, dice.choice(NUMBERS), dice.choice(["", "Fees **and** {_more_}"]), f"k{index}")


def test_text_comes_back_as_it_went():
    dice = random.Random(14)
    texts = [write_blocks(some_blocks(dice)) for _provision in range(60)]
    sections = list(sections_of(dice, zip(texts, texts, strict=True)))
    entries, _source = read_outline(exported(*sections))
    for text, sent, entry in zip(texts, sections, entries, strict=True):
        assert f"{entry.word} {entry.number}".strip() == sent.number[0].text
        assert entry.heading == "".join(run.text for run in sent.heading)
        assert as_printed(entry.body) == as_printed(text)
        assert restored(text, entry.body) == text
        assert restored(text, entry.body.replace("fee", "tax")) == text.replace("fee", "tax")


def test_accepting_gives_the_new_text_and_rejecting_the_old():
    """With depths that follow from the labels: a comparison does not say what other depth an item had."""
    dice = random.Random(14)
    olds = [write_blocks(some_blocks(dice)) for _provision in range(60)]
    news = [amended(dice, old) for old in olds]
    content = exported(*sections_of(dice, zip(olds, news, strict=True)))
    for accept, texts in ((True, news), (False, olds)):
        entries, _source = read_outline(content, accept=accept)
        for old, new, text, entry in zip(olds, news, texts, entries, strict=True):
            assert as_printed(entry.body) == as_printed(text), (old, new)
