"""A random draft goes to counsel, with threads on it, and comes back as it went."""

import random

import pytest

from amendments.drafting.anchors import wording_of
from amendments.drafting.changes import put_changes
from amendments.drafting.comments import Stretch, reply_to, start_thread
from amendments.imports.text.wording import as_printed
from amendments.redline import write_blocks
from amendments.redline.tokens import LETTER
from amendments.redline.wording import Span
from amendments.rulebook.declarations import DOCUMENT, PROVISION
from amendments.timeline.standing import standing
from tests.amendments.imports.test_word_properties import amended, some_blocks
from tests.counsel import CounselsCopy
from tests.exchange import ALVF, JUNE
from tests.word_files import EVERYTHING

NUMBERS = ["559", "15202.A", "14.01", "1.2A", "12a", "5-1", "IV", "B2", "0", "2024", "3.4.5.6", "7", "8.1"]
HEADINGS = [
    "",
    "",
    "Fees",
    "(1) Fees **and** {_more_}",
    "2 Fees:",
    "Annex A applies.",
    "[...]",
    "Contents 12",
]
LINES = [
    f"The step is {{<tick of product {ALVF}>}}[^8].\n[^8]: Of **{{<name of product {ALVF}>}}**.",
    f"{{<tick of product {ALVF}>}} is the step.",
    "{<table of products: product_id, name, tick>}",
    f"| Step | {{<tick of product {ALVF}>}} |\n| a | b |",
    "1.4 Scope",
    "Rule 5 Fees",
    "PART II",
    "[...]",
    "{=(2)=} is no label.",
    "Tab\tand  spaces, soft\xadhyphen, ﬁne, e\u0301, ≤ −2, 10⁶ and \u200fmarks.",
    "{[https://exchange.example](https://exchange.example)} ______ .......... 12",
    "| One column |\n| [...] |",
    "| a |  |\n|  |  |",
    "(3)",
]


@pytest.fixture(autouse=True)
def _without_checks(monkeypatch):
    """Random text has labels twice and references to nothing."""
    monkeypatch.setattr("amendments.workflow.review.require_passed", lambda *_given: None)


def some_text(dice):
    if dice.random() < 0.15:
        return ""
    lines = [write_blocks(some_blocks(dice)), *dice.sample(LINES, dice.randint(0, 2))]
    dice.shuffle(lines)
    return "\n{>0} Or:\n".join(lines)


def some_draft(exchange, dice):
    """Its texts are stored as they are, so also those that a form would respell."""
    first, records = exchange.draft(), {}
    exchange.add(first, DOCUMENT, code="z", title_en="Z", provision_name_en="Rule", provision_name_de="§")
    blank = standing(first).after.get(PROVISION, exchange.provision("1"))
    for index, number in enumerate(NUMBERS):
        parent = dice.choice(["", *(key for _kind, key in records)][-3:])
        values = {
            "document": "z",
            "parent": parent,
            "number": number,
            "level": "provision" if index else "part",
        }
        for code in ("en", "de"):
            values[f"heading_{code}"] = dice.choice(HEADINGS)
            values[f"body_{code}"] = some_text(dice) if index != 1 else EVERYTHING
        records[PROVISION, f"{index:012x}"] = blank | values
    put_changes(exchange.editor, first, records)
    exchange.enact(first)
    draft, changes = exchange.draft(JUNE), {}
    for target, values in dice.sample(list(records.items()), 6):
        changes[target] = values | {"number": f"9{dice.randrange(999)}", "heading_en": dice.choice(HEADINGS)}
        for name in ("body_en", "body_de"):
            if values[name] and "{<t" not in values[name]:
                changes[target][name] = amended(dice, values[name])
    last = list(records)[-1]
    changes[last], changes[PROVISION, "f" * 12] = None, records[last] | {"number": "44"}
    put_changes(exchange.editor, draft, changes)
    return draft


def comment_on(exchange, draft, dice):
    comparison = standing(draft)
    for count in range(40):
        struck = dice.random() < 0.25
        key, values = dice.choice(
            sorted((comparison.before if struck else comparison.after).records(PROVISION).items())
        )
        name = dice.choice(["body_en", "body_en", "body_de", "body_de", "heading_en", "heading_de"])
        letters = [each.start() for each in LETTER.finditer(wording_of(PROVISION, name, values[name]).text)]
        on = None
        if letters:
            first = dice.randrange(len(letters))
            on = Stretch(name, Span(letters[first], dice.choice(letters[first : first + 40]) + 1), struck)
        thread = start_thread(exchange.approver, draft, PROVISION, key, f"Why\n<{count}>?", on)
        if dice.random() < 0.3:
            reply_to(exchange.editor, thread, "Because.")


def news_in(copy):
    preview = copy.preview()
    news = [
        preview.problems,
        preview.counsel.threads,
        preview.counsel.following.edits,
        preview.counsel.underlined,
    ]
    for match in preview.matches:
        if match.new != match.old or match.caution:
            news.append((match.entry, match.old, match.new, match.caution))
    assert preview.counsel.known_threads == copy.draft.comments.count() - len(preview.counsel.threads)
    return [each for each in [*news, preview.source.remainder, preview.source.surplus] if each]


def test_an_untouched_file_changes_nothing(exchange):
    dice = random.Random(1)
    draft = some_draft(exchange, dice)
    comment_on(exchange, draft, dice)
    for language in ("en", "de"):
        assert news_in(CounselsCopy(exchange, draft, language)) == []


def test_a_column_that_libreoffice_drops_is_no_change():
    stored = "| a | {<} | b |\n| {^} | {^} | c |\n| d | {<} | e |"
    assert as_printed(stored) == as_printed("| a | b |\n| {^} | c |\n| d | e |")
    assert as_printed("| a | {<} |\n| b |  |") != as_printed("| a |\n| b |")
