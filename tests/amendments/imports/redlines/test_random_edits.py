"""Random edits of rule text go out as an excerpt in Word, and are laid over the old text."""

import random
from dataclasses import replace

from amendments.circulars.papers.word import as_docx
from amendments.imports.text.corrections import corrected
from amendments.imports.text.outline import read_outline
from amendments.imports.text.redlines.sides import Side, paired
from amendments.imports.text.wording import as_printed
from amendments.redline import elide
from tests.word_files import paper_of, section

WORDS = [
    "member",
    "fee",
    "order",
    "price",
    "is",
    "the",
    "of",
    "a",
    "within",
    "shall",
    "clearing",
    "day",
    "limit",
    "5",
    "10",
    "0.25",
    "2,500",
    "cash-settled",
]
STYLED = [
    "**due**",
    "{_pro rata_}",
    "10{^6^}",
    "{[our site](https://exchange.example/a)}",
    "{$x^2$}",
    "5\xa0%",
]


def sentence(dice, styled):
    words = [dice.choice(styled if dice.random() < 0.1 else WORDS) for _ in range(dice.randint(4, 14))]
    return f"The {' '.join(words)}."


def row(dice):
    return f"| P{dice.randrange(1000)} | {dice.choice(WORDS)} | {dice.randrange(50)} |"


def some_items(dice, styled):
    """Each as its kind and its words. Labels are given last, so that an edit renumbers."""
    items = []
    for _paragraph in range(dice.randint(1, 5)):
        items.append(("paragraph", sentence(dice, styled)))
        kind = dice.choice(["", "", "letter", "bullet", "text", "row"])
        if kind == "row":
            items.append(("header", "| Code | Kind | Size |"))
        for _line in range(dice.randint(2, 4) if kind else 0):
            items.append((kind, row(dice) if kind == "row" else sentence(dice, styled)))
    if dice.random() < 0.3:
        items[0] = ("paragraph", f"{items[0][1]}[^1]")
        items.append(("note", sentence(dice, styled)))
    return items


def written(items):
    lines, paragraphs, letters = [], 0, 0
    for kind, words in items:
        paragraphs += kind == "paragraph"
        letters = letters + 1 if kind == "letter" else 0
        labels = {"paragraph": f"({paragraphs}) ", "letter": f"{chr(96 + letters)}) ", "bullet": "- "}
        lines.append((labels | {"note": "[^1]: "}).get(kind, "") + words)
    return "\n".join(lines)


def edited(dice, items, styled):
    items = list(items)
    for _edit in range(dice.randint(1, 3)):
        index = dice.randrange(len(items))
        (kind, words), action = items[index], dice.choice(["reword", "reword", "insert", "delete"])
        if action == "reword":
            parts = words.split(" ")
            places = [n for n, part in enumerate(parts) if part in WORDS]
            if places:
                place = dice.choice(places)
                parts[place : place + dice.randint(0, 1)] = dice.sample(WORDS + styled, dice.randint(0, 2))
            items[index] = (kind, " ".join(" ".join(parts).split(" ")).replace("|  |", "| |"))
        elif action == "insert" and kind not in ("header", "note"):
            items.insert(index, (kind, row(dice) if kind == "row" else sentence(dice, styled)))
        elif index and kind not in ("header", "note") and "[^1]" not in words and items[index - 1][0] == kind:
            del items[index]
    return items


def some_edits(seed, count, styled=STYLED):
    dice, found = random.Random(seed), []
    while len(found) < count:
        items = some_items(dice, styled)
        if (old := written(items)) != (new := written(edited(dice, items, styled))):
            found.append((old, new))
    return found


def excerpt_of(edits):
    sections = [section(*edit, f"1.{n}", "Limits", f"k{n}") for n, edit in enumerate(edits, 1)]
    return paper_of(*(replace(each, blocks=elide(each.blocks)) for each in sections))


def overlays_in(content):
    sides = tuple(Side(*read_outline(content, accept=accept)) for accept in (False, True))
    return [pair.overlay for pair in paired(*(corrected(side.entries, {}) for side in sides), sides)]


def outcomes(overlay, old, answers):
    """The text, or one for each answer that a person could give."""
    laid = overlay.over("Limits", old, None, answers)
    for question in laid.questions:
        if not question.answer:
            each = [outcomes(overlay, old, answers | {question.name: place}) for place, _ in question.places]
            return [text for texts in each for text in texts]
    return [laid.problem or laid.body]


def test_an_excerpt_gives_the_edit_or_asks_where_it_belongs():
    edits = some_edits(17, 50)
    asked = 0
    for (old, new), overlay in zip(edits, overlays_in(as_docx(excerpt_of(edits))), strict=True):
        texts = outcomes(overlay, old, {})
        assert as_printed(new) in map(as_printed, texts), (old, new, texts)
        asked += len(texts) > 1
    assert asked < len(edits) / 3


def test_a_word_that_differs_from_the_text_in_force_is_never_passed_over():
    edits = some_edits(18, 15)
    tried = 0
    for (old, _new), overlay in zip(edits, overlays_in(as_docx(excerpt_of(edits))), strict=True):
        if any(word.text == "The" for stretch in overlay.stretches for word in stretch.before):
            tried += 1
            assert overlay.over("Limits", old.replace("The ", "No "), None).mismatch
    assert tried > 10
