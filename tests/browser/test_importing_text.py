from weasyprint import HTML

from amendments.models import Amendment
from amendments.rulebook.declarations import PROVISION
from amendments.timeline.standing import standing

RULES = """
<style>body { font: 11pt sans-serif } h2 { font-size: 12pt } .next { break-before: page }</style>
<p>These rules bind every member of the exchange from the day of its admission.</p>
<h2>1.1 Scope</h2>
<p>The rules cover all trades in listed contracts. 1.2 Hours. Trading begins at eight.</p>
<h2>1.3 Members Pay Monthly</h2>
<p>Invoices are sent by post.</p>
<h2 class="next">1.4 Late Payment</h2>
<p>Interest runs from the due date.</p>
<h2>1.5 Reminders</h2>
<p>The first one is free.</p>
"""


def test_a_pdf_is_corrected_beside_its_pages_and_imported(at_desk, exchange, picture):
    editor = at_desk(exchange.editor)
    page = editor.page
    page.goto("/imports/")
    pdf = {"name": "Fees.pdf", "mimeType": "application/pdf", "buffer": HTML(string=RULES).write_pdf()}
    page.get_by_label("File", exact=True).set_input_files(pdf)
    editor.press("Preview")
    editor.sees("characters of the file have arrived")
    editor.sees("Page 1 of 2", "#original")
    loads = editor.loads

    def row(number):
        return page.locator("[data-row]", has=page.locator(f'.number[value="{number}"]'))

    def use(number, tool):
        row(number).focus()
        row(number).locator(".row-tools").get_by_text(tool).click()

    # By keyboard: the file follows the row, and a row is split before a word.
    row("1.3").get_by_label("Heading").focus()
    page.keyboard.press("ArrowDown")
    editor.sees("Page 2 of 2", "#original")
    assert page.locator("#original rect.marked").count() == 1
    row("1.1").get_by_label("Level").focus()
    for key in ("Tab", "Enter"):
        page.keyboard.press(key)
    page.locator(".picker button:focus").wait_for()
    for key in ["ArrowRight"] * 8:
        page.keyboard.press(key)
    picture(editor, "text-import-split")
    page.keyboard.press("Enter")
    assert row("1.2").get_by_label("Heading").input_value() == "Hours"

    # An error stands at its row and is named above, and costs no other correction.
    row("1.4").get_by_label("Heading").fill("Late " * 120)
    row("1.5").focus()
    row("1.5").get_by_role("button", name="Join").dblclick()
    editor.sees("Is text of the one before")
    page.locator(".doubts").get_by_role("link", name="1.4 Late").click()
    assert "500 characters" in page.locator(".current .errorlist").inner_text()
    editor.passes_axe()
    picture(editor, "text-import-error")
    row("1.4").get_by_role("button", name="Undo what was typed").click()
    page.locator(".refused").wait_for(state="detached")

    use("1.3", "Heading → text")
    editor.sees("Undo “Heading → text”")
    page.locator(".left-out > summary").click()
    page.get_by_role("button", name="Take into the text").click()
    row("0").get_by_label("Heading").fill("Preamble")
    assert editor.loads == loads
    editor.press("Import into a new draft")
    editor.sees("The text is in the draft.")
    added = standing(Amendment.objects.latest("pk")).of(PROVISION).values()
    assert sorted((each.new["number"], each.new["heading_en"], each.new["body_en"]) for each in added) == [
        ("0", "Preamble", "These rules bind every member of the exchange from the day of its admission."),
        ("1.1", "Scope", "The rules cover all trades in listed contracts."),
        ("1.2", "Hours", "Trading begins at eight."),
        ("1.3", "", "**Members Pay Monthly**\nInvoices are sent by post."),
        (
            "1.4",
            "Late Payment",
            "Interest runs from the due date.\n**1.5 Reminders**\nThe first one is free.",
        ),
    ]
