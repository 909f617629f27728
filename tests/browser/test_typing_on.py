"""Keys that are pressed while the portal's answer is on its way."""

import string
from contextlib import contextmanager

from playwright.sync_api import expect
from weasyprint import HTML

from amendments.models import Comment
from tests.browser.test_importing_text import RULES
from tests.browser.writing import Writer


@contextmanager
def answers_held(page):
    """The page's requests get no answer until the block ends."""
    page.evaluate("""() => {
      const [usual, { promise, resolve }] = [fetch, Promise.withResolvers()];
      window.fetch = (...request) => promise.then(() => usual(...request));
      window.release = resolve;
    }""")
    yield
    page.evaluate("release()")


def test_the_sentence_goes_on_after_a_dialog_or_a_comment(at_desk, exchange):
    key = exchange.provision("1.6.2")
    writer = Writer(at_desk(exchange.editor), exchange.draft())
    page = writer.page
    writer.click_after("Contracts run")
    for keys in (
        "<Control+a>It is <Alt+=>a+b<Enter><Enter> and/or  50 %",
        " under <Control+Alt+r>1.6.3<Enter> for",
        " <Control+Alt+d>ALVF<Enter> sharx<Backspace>es",
        "<Control+Shift+ArrowLeft><Control+Alt+m>Which?<Control+Enter> each.",
    ):
        with answers_held(page):
            writer.type(keys)
        writer.editor.wait_for()
    assert writer.stored(key) == (
        "It is {$a+b$} and/or  50 % under number 1.6.3 for "
        "{<contract_size of product share-futures:ALVF>} shares each."
    )
    assert Comment.objects.get().text == "Which?"

    # Escape closes a menu and stays in the text. A reason's first words are none of the text's.
    page.get_by_role("toolbar").locator("summary", has_text="Table").click()
    writer.type("<Escape>..")
    with answers_held(page):
        page.locator("#give-reason").click()
        writer.type("Members asked")
    expect(page.locator(".reason-form textarea:focus")).to_have_value("Members asked")
    assert writer.stored(key).endswith("shares each...")
    page.locator(".reason-form [type=reset]").click()

    # A refused formula keeps the keys in view.
    with answers_held(page):
        writer.type("<Alt+=>5 %<Enter> a day")
    expect(page.locator("#formula-latex:focus")).to_have_value("5 % a day")

    # Typing on never replaces a table from the data, and no shortcut takes a sign.
    writer.type("<Escape>")
    writer.choose("Table", "Table from the data")
    page.locator("#data-preview table").wait_for()
    with answers_held(page):
        page.locator("#data-add").click()
        page.locator("#data-dialog .primary").press("Enter")
        page.keyboard.type(f"A{string.punctuation}")
    expect(writer.editor.locator("> p").last).to_have_text(f"A{string.punctuation}")
    expect(writer.editor.locator("table")).to_have_count(1)


def test_a_click_away_from_a_comment_moves_the_cursor_in_a_busy_browser(at_desk, exchange):
    writer = Writer(at_desk(exchange.editor), exchange.draft())
    writer.double_click("third")
    writer.type("<Control+Alt+m>Why?<Control+Enter>")
    writer.editor.wait_for()
    writer.click_after("thi")
    writer.editor.locator(".commented.current").wait_for()
    # A busy browser tells late that the cursor has moved. This one never does.
    writer.page.evaluate(
        "addEventListener('selectionchange', (event) => event.isTrusted && event.stopPropagation(), true)"
    )
    writer.click_after("Settlement")
    writer.editor.locator(".commented.current").wait_for(state="detached")
    writer.type(" now")
    assert "Settlement now is" in writer.stored(exchange.provision("1.6.3"))


def test_a_rules_drop_downs_keep_the_focus_when_they_follow_its_text(at_desk, exchange):
    page = at_desk(exchange.editor).page
    page.goto(f"{exchange.draft().get_absolute_url()}edit/groups/DE01/")
    page.get_by_text("Expiry and settlement").click()
    field = page.locator('[data-field="expiry_rule"]')
    field.get_by_role("button", name="Build a rule").click()
    with answers_held(page):
        field.get_by_role("textbox").press_sequentially("Start at the 3rd Friday of the contract month")
        page.keyboard.press("Shift+Tab")
        page.keyboard.press("Shift+Tab")
    field.get_by_label("which one").wait_for()
    expect(field.get_by_role("button", name="Add a step")).to_be_focused()


def test_a_tool_of_an_imports_row_keeps_the_focus_when_the_row_is_saved(at_desk, exchange):
    editor = at_desk(exchange.editor)
    page = editor.page
    page.goto("/imports/")
    pdf = {"name": "Fees.pdf", "mimeType": "application/pdf", "buffer": HTML(string=RULES).write_pdf()}
    page.get_by_label("File", exact=True).set_input_files(pdf)
    editor.press("Preview")
    row = page.locator("[data-row]", has=page.locator('.number[value="1.4"]'))
    row.get_by_label("Heading").select_text()
    with answers_held(page):
        page.keyboard.type("Fees and/or 5 %")
        page.keyboard.press("Tab")
        page.keyboard.press("Tab")
    row.locator('[value="Fees and/or 5 %"]').wait_for()
    expect(row.get_by_role("link", name="Split")).to_be_focused()
