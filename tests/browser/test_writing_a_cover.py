"""What the cover's form has besides the editor of rule text."""

from playwright.sync_api import expect

from amendments.circulars.models import Circular
from tests.browser.writing import Writer
from tests.circulars import information, published

PASTE = """(element, html) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/html", html);
  element.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
}"""


def test_headings_files_and_related_circulars(at_desk, exchange, quick_pdfs, picture):
    earlier = published(exchange, information(exchange))
    published(exchange, information(exchange, title={"en": "New fees"}))
    writer = Writer(at_desk(exchange.editor), exchange.draft(), None)
    page = writer.page
    page.goto("/circulars/new/")
    page.get_by_label("Title (English)").fill("Opening hours")
    body = page.get_by_role("textbox", name="Text (English)")
    body.click()
    writer.type("# 1. Why<Enter>For good and/or ill.<Enter>When")
    page.get_by_role("button", name="Subheading").click()
    writer.type("<Enter>")
    body.evaluate(PASTE, "<h1>From Word</h1><p>Soon.</p>")
    expect(body.locator(".cover-heading")).to_have_text(["1. Why", "When", "From Word"])
    page.get_by_label("Attach files").set_input_files({"name": "a.txt", "mimeType": "", "buffer": b"A."})
    page.get_by_label("Find by number or title").fill("friday")
    expect(page.get_by_label("New fees")).to_be_hidden()
    page.get_by_label("Closed on Friday").check()
    picture(writer, "cover-with-headings")
    writer.person.passes_axe()
    writer.person.press("Save")
    writer.person.sees("SHA-256", within=".sheet")
    picture(writer, "cover-saved")
    circular = Circular.objects.latest("pk")
    assert circular.body == {"en": "{>#} 1. Why\nFor good and/or ill.\n{>##} When\n{>#} From Word\nSoon."}
    assert (circular.enclosures[0]["name"], circular.related_circulars) == ("a.txt", [earlier])
