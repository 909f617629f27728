"""Someone who writes in a draft's text, with real keys."""

import re

from playwright.sync_api import expect

from amendments.rulebook.declarations import PROVISION
from amendments.timeline.standing import standing

# The middle of these words on the screen, or with `edge` their left or right end.
_PLACE = """([words, edge]) => {
  const walker = document.createTreeWalker(document.querySelector("main"), NodeFilter.SHOW_TEXT);
  for (let node = walker.nextNode(); node; node = walker.nextNode()) {
    const start = node.data.indexOf(words);
    const parent = node.parentElement;
    if (start < 0 || !parent.closest(".sheet :is(.text, h2), .field") || !parent.checkVisibility()) continue;
    parent.scrollIntoView({ block: "center" });
    const range = document.createRange();
    range.setStart(node, start);
    range.setEnd(node, start + words.length);
    const box = range.getBoundingClientRect();
    const left = { start: box.left + 1, end: box.right - 1 }[edge] ?? box.left + box.width / 2;
    return [left, box.top + box.height / 2];
  }
}"""


class Writer:
    def __init__(self, person, draft, query=""):
        self.person, self.page, self.draft = person, person.page, draft
        self.editor = self.page.locator(".ProseMirror-focused")
        if query is not None:
            self.open(query)

    def open(self, query=""):
        self.page.goto(f"/amendments/{self.draft.reference}/text/{query}")
        self.page.get_by_role("toolbar", name="Formatting").wait_for()

    def place_of(self, words, edge=None):
        return self.page.wait_for_function(_PLACE, arg=[words, edge]).json_value()

    def click_after(self, words):
        self.page.mouse.click(*self.place_of(words, "end"))
        self.editor.wait_for()

    def double_click(self, word):
        self.page.mouse.dblclick(*self.place_of(word))
        self.editor.wait_for()

    def type(self, text):
        """Keys are named in angle brackets: "one<Enter>two"."""
        for index, part in enumerate(re.split(r"<([\w+=.,\[\]]+)>", text)):
            if index % 2:
                self.page.keyboard.press(part)
            else:
                self.page.keyboard.type(part)

    def choose(self, menu, entry):
        toolbar = self.page.get_by_role("toolbar", name="Formatting")
        toolbar.locator("summary", has_text=menu).click()
        toolbar.get_by_role("button", name=entry, exact=True).click()

    def wait_until_saved(self):
        expect(self.page.locator("#editor-status")).to_have_text(re.compile(r"^Saved \d"), timeout=20_000)

    def stored(self, key, name="body_en"):
        self.wait_until_saved()
        return standing(self.draft).after.get(PROVISION, key)[name]

    def marks(self, tag):
        return [text.strip() for text in self.page.locator(f".sheet .text {tag}:visible").all_inner_texts()]
