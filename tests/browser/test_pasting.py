"""Pasting with the real clipboard and Ctrl+V."""

import pytest
from playwright.sync_api import expect

from amendments.rulebook.declarations import PROVISION
from amendments.timeline.standing import standing
from tests.amendments.editor.clipboards import SETTLEMENT, excel, footnote, item, mark, word

# As another program fills the clipboard: `navigator.clipboard` would parse the HTML and tidy it.
COPY = """(types) => {
  const fill = (event) => {
    for (const [type, content] of Object.entries(types)) event.clipboardData.setData(type, content);
    event.preventDefault();
    event.stopPropagation();
  };
  addEventListener("copy", fill, { capture: true, once: true });
  document.execCommand("copy");
}"""
FLUSH = "import('/static/portal/editor/page.js').then((page) => page.flush())"


class Desk:
    def __init__(self, person, exchange):
        self.person, self.page, self.exchange, self.draft = person, person.page, exchange, exchange.draft()
        self.page.set_viewport_size({"width": 1600, "height": 900})  # so that no line wraps
        self.page.goto(f"/amendments/{self.draft.reference}/text/")
        self.notice = self.page.locator("#pasted")

    def click_at_end_of(self, words):
        self.page.locator("section.provision").get_by_text(words).locator("visible=true").first.click()
        self.page.keyboard.press("End")

    def paste(self, html, text="plain", keys="Control+v"):
        self.page.evaluate(COPY, {"text/plain": text} | ({"text/html": html} if html else {}))
        self.page.keyboard.press(keys)

    def stored(self, number, field="body_en"):
        self.page.evaluate(FLUSH)
        return standing(self.draft).after.get(PROVISION, self.exchange.provision(number, self.draft))[field]


@pytest.fixture
def desk(at_desk, exchange):
    return Desk(at_desk(exchange.editor), exchange)


def test_from_word_and_excel_into_each_place(desk):
    keyboard, before = desk.page.keyboard, desk.stored("1.6.1")
    desk.click_at_end_of("A share future is")
    desk.paste(SETTLEMENT)
    expect(desk.notice).to_contain_text("Struck text was left out: “15:00”.")
    pasted = (
        "(1) A share future is a contract on one share.\n"
        "(2) The **Settlement Day** follows the {_final_} day; the fee is 10{^-4^}.[^1]\n(a) in cash;\n"
        "- by transfer.\n| Currency | Cut-off |\n| EUR | 16:00 |\n(3) Annex A lists the products.\n"
        "[^1]: Of the value."
    )
    assert desk.stored("1.6.1") == pasted
    desk.person.passes_axe()
    keyboard.press("Control+z")
    assert desk.stored("1.6.1") == before
    keyboard.press("Control+y")
    assert desk.stored("1.6.1") == pasted

    desk.notice.get_by_role("button", name="Close").click()
    desk.click_at_end_of("16:00")
    desk.paste(excel("<tr><td>17:00<td class=x>CET<tr><td colspan=2>None", ".x {font-weight:700}"))
    assert "| Cut-off |  |\n| EUR | 17:00 | **CET** |\n|  | None | {<} |\n" in desk.stored("1.6.1")
    desk.click_at_end_of("EUR")
    desk.paste("<p>, or</p><ul><li>CHF</ul>")
    assert "| EUR, or{/}- CHF | 17:00 |" in desk.stored("1.6.1")
    desk.click_at_end_of("Of the value")
    desk.paste("<p><i>Net</i></p><p>of tax</p>")
    desk.click_at_end_of("lists the products")
    desk.paste(word(f"<p>Daily{mark(1)}</p>{footnote(1, 'At noon.')}"), " Daily[1]")
    assert desk.stored("1.6.1").endswith(
        "products. Daily[^2]\n[^1]: Of the value.{_Net_}{/}of tax\n[^2]: At noon."
    )

    # A copy from the editor brings its footnote along.
    for _step in "Daily²":
        keyboard.press("Shift+ArrowLeft")
    keyboard.press("Control+c")
    desk.click_at_end_of("Settlement is in cash")
    keyboard.press("Control+v")
    assert desk.stored("1.6.3").endswith("cash.Daily[^2]\n[^2]: At noon.")

    keyboard.press("Enter")
    desk.paste("<ol><li>One<ul><li>inner</ul><li>As in item 1</ol>")
    expect(desk.notice).to_contain_text("other labels in this list")
    keyboard.type(".")
    desk.paste("<b>bold</b>", " **Plain**", "Control+Shift+v")
    assert "\n(4) One\n- inner\n(5) As in item 1. {=**=}Plain{=**=}\n" in desk.stored("1.6.3")

    desk.click_at_end_of("Last Trading Day")
    desk.paste("<h1>, 10<sup>-4</sup></h1><p>First.</p>")
    assert desk.stored("1.6.3", "heading_en") == "Last Trading Day, 10⁻⁴"
    assert desk.stored("1.6.3").startswith("First.\n(1) Trading ends")


def test_a_paste_outlasts_typing_leaving_and_a_lost_connection(desk, console_errors):
    page, held = desk.page, []
    page.route("**/editor/paste/", lambda route: held.append(route))
    desk.click_at_end_of("Contracts run until")
    with page.expect_request("**/editor/paste/"):
        desk.paste("<b>One</b>", " One")
    with page.expect_request("**/editor/paste/"):
        desk.paste("<i>two</i>", " two")
    page.keyboard.type(" typed")
    page.keyboard.press("Home")
    page.keyboard.type("All ")
    desk.click_at_end_of("Settlement is in cash")
    while held:
        held.pop().continue_()
    assert desk.stored("1.6.2").startswith("All Contracts")
    assert desk.stored("1.6.2").endswith("paragraph 2. **One** {_two_} typed")

    page.context.set_offline(True)
    page.unroute("**/editor/paste/")
    desk.paste("10<sup>-4</sup>", " 10-4")
    expect(desk.notice).to_contain_text("plain text was pasted")
    page.context.set_offline(False)
    assert desk.stored("1.6.3").endswith("cash. 10-4")

    page.route("**/editor/paste/", lambda route: held.append(route))
    with page.expect_request("**/editor/paste/"):
        desk.paste("<b>late</b>", " late")
    page.reload()
    expect(desk.notice).to_contain_text("You left the page while pasting")
    assert desk.stored("1.6.3").endswith("cash. 10-4 late")
    assert all("Failed to load resource" in error for error in console_errors)
    console_errors.clear()


def test_a_drop_and_a_copy_from_a_page_with_marks(desk):
    page = desk.page
    desk.exchange.change(
        desk.draft, PROVISION, desk.exchange.provision("1.6.2"), body_en="(1) EUR 500 or 10{^6^}.\n(2) Due."
    )
    page.goto(f"/amendments/{desk.draft.reference}/redline/")
    page.locator("main .text", has_text="EUR 500").first.select_text()
    page.keyboard.press("Control+c")
    page.goto(f"/amendments/{desk.draft.reference}/text/")
    desk.click_at_end_of("Settlement is in cash")
    page.keyboard.press("Control+v")
    expect(desk.notice).to_contain_text("Struck text was left out: “Contracts run")
    assert desk.stored("1.6.3").endswith("cash.\n(4) EUR 500 or 10{^6^}.\n(5) Due.")

    line = page.locator(".ProseMirror p", has_text="third Friday").bounding_box()
    data = {
        "items": [{"mimeType": "text/html", "data": "<s style='color:red'>x</s><i>Noon</i>"}],
        "dragOperationsMask": 1,
    }
    point = {"x": line["x"] + line["width"] - 5, "y": line["y"] + line["height"] / 2}
    mouse = page.context.new_cdp_session(page)
    for step in ("dragEnter", "dragOver", "drop"):
        mouse.send("Input.dispatchDragEvent", {"type": step, "data": data, **point})
    expect(desk.notice).to_contain_text("“x”")
    assert "third Friday.{_Noon_}\n" in desk.stored("1.6.3")


def test_into_a_cover_that_is_saved_at_once(desk, letterhead):
    desk.exchange.change(desk.draft, PROVISION, desk.exchange.provision("1.6.2"), body_en="Changed.")
    desk.page.goto(f"/amendments/{desk.draft.reference}/circular/cover/")
    held = []
    desk.page.route("**/editor/paste/", lambda route: held.append(route))
    desk.page.get_by_role("textbox", name="Text (English)").click()
    with desk.page.expect_request("**/editor/paste/"):
        desk.paste("<h2>Fees</h2><ol><li>One</ol><h2>Terms</h2>")
    desk.page.get_by_role("button", name="Save", exact=True).click()
    held.pop().continue_()
    desk.person.sees("Download PDF")
    assert desk.draft.circulars.get().body == {"en": "{>#} Fees\n1. One\n{>#} Terms"}


def test_headings_become_provisions_with_one_click(desk):
    before = desk.stored("1.6.1")
    desk.click_at_end_of("A share future is")
    desk.paste(
        word(
            item("3.1", "Fees", "l1 level2", tag="h2")
            + item("(1)", f"A fee is due.{mark(1)}")
            + item("(2)", "Number 3.2 applies.")
            + item("3.1.1", "Rebates", "l1 level3", tag="h3")
            + "<p>None.</p>"
            + item("3.2", "Interest", "l1 level2", tag="h2")
            + item("(1)", "See number 3.1.1.", "l2 level1")
            + footnote(1, "Monthly.")
        )
    )
    offer = desk.notice.get_by_role("button", name="Make 3 provisions")
    offer.wait_for()
    desk.paste("", " Always.")
    desk.person.passes_axe()
    desk.page.keyboard.press("Alt+F10")
    desk.page.keyboard.press("Tab")
    expect(offer).to_be_focused()
    offer.dblclick()
    desk.person.sees("3 provisions made.")
    assert desk.stored("1.6.1") == before
    assert desk.stored("1.6.2") == "(1) A fee is due.[^1]\n(2) Number 1.6.3 applies.\n[^1]: Monthly."
    assert desk.stored("1.6.2.1", "heading_en") == "Rebates"
    assert desk.stored("1.6.3") == "(1) See number 1.6.2.1. Always."
    expect(desk.notice.get_by_role("button")).to_have_count(0)
    assert desk.person.loads == 1
