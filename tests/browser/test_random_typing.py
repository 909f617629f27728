"""Seeded random keys in the editor. Whatever they make is saved, and marked as the page then marks it."""

import os
import random
import re

from amendments.rulebook.declarations import PROVISION
from tests.browser.writing import Writer

TEXT = """(1) The **fee**[^1] is {$a+b$} for each day:
a) in cash;{/}today
b) by transfer.
Or else:
(2) See the table.
| Currency | Limit | Fee |
| EUR | 5 | {<} |
| {^} | 6{/}7 | 8 |
(2a) Between.
- a dash
(5) The last one.
[^1]: A note."""
KEYS = [
    *["Enter", "Backspace", "Delete", "ArrowUp", "ArrowDown", "ArrowLeft", "ArrowRight", "Home", "End"] * 3,
    *("Shift+ArrowDown", "Shift+ArrowUp", "Shift+End", "Control+Shift+ArrowLeft", "Control+Backspace"),
    *(
        "Shift+Enter",
        "Control+b",
        "Control+i",
        "Control+.",
        "Control+z",
        "Control+z",
        "Control+y",
        "Control+]",
    ),
    *("Control+[", "Control+Shift+7", "Control+Shift+8", "Control+Alt+f", "Alt+Shift+ArrowUp", "Tab"),
    *("Alt+Shift+ArrowDown", "Control+x", "Control+c", "Control+v"),
]
WORDS = ["fee ", "x", " ", "(1) ", "a) ", "1. ", "- ", "**", "{_", "|", "[^1]", "𝒙", "5"]
MARKED = """(text, tag) => [...text.querySelectorAll(tag)].map((mark) => {
  const copy = mark.cloneNode(true);
  for (const unread of copy.querySelectorAll(".formula, .address")) unread.remove();
  return mark.closest("h2") ? "" : copy.textContent;
}).join("")"""
SEEDS = range(*map(int, os.environ.get("SEEDS", "0 3").split()))


def marked(text):
    found = {tag: text.evaluate(MARKED, tag) for tag in ("ins", "del")}
    return {tag: re.sub(r"\[empty row\]|[\s¶,]", "", words) for tag, words in found.items()}


def test_random_keys(at_desk, exchange):
    key = exchange.provision("1.6.3")
    exchange.enact(exchange.change(exchange.draft(), PROVISION, key, body_en=TEXT))
    person = at_desk(exchange.editor)
    page = person.page
    for seed in SEEDS:
        chance, writer = random.Random(seed), Writer(person, exchange.draft())
        writer.click_after(chance.choice(["each day", "by transfer", "Limit", "Between", "A note"]))
        writer.type("x")
        for _ in range(60):
            if chance.random() < 0.3:
                page.keyboard.type(chance.choice(WORDS))
            else:
                page.keyboard.press(chance.choice(KEYS))
            if page.locator("dialog[open]").count():
                page.keyboard.press("Escape")
            if not page.locator(f"#p-{key} > .ProseMirror-focused").count():
                page.locator(f"#p-{key} > .text:visible p").last.click()
        page.keyboard.press("Control+s")
        writer.wait_until_saved()
        in_editor = marked(writer.editor)
        writer.open()
        assert marked(page.locator(f"#p-{key} > .text")) == in_editor, seed
