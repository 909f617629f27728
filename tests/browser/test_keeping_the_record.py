from playwright.sync_api import expect

from amendments.drafting.reasons import give_reason
from amendments.rulebook.declarations import PROVISION
from amendments.timeline.standing import standing
from products.declarations import PRODUCT
from tests.exchange import ABBF

ADDED = " The Management Board may admit further products whenever it sees fit."


def test_restoring_giving_a_reason_undoing_a_drop_and_attaching_a_file(exchange, at_desk):
    draft, key = exchange.end(exchange.draft(), PRODUCT, ABBF), exchange.provision("1.6.1")
    editor = at_desk(exchange.editor)
    page, keys = editor.page, editor.page.keyboard
    section, dialog = page.locator(f"#p-{key}"), page.locator("#history-dialog")
    reason = section.get_by_label("Why this change is made")
    page.goto(f"{draft.get_absolute_url()}text/specifications/")
    editor.press("History")
    editor.sees("Click into a provision first.")
    section.get_by_text("Annex A lists").click()
    editor.press("Reason")
    editor.sees("Change this provision first.")

    keys.press("Control+End")
    keys.insert_text(ADDED)
    editor.press("Reason")
    expect(reason).to_be_focused()
    keys.type("<b>Asked</b> for.")
    give_reason(exchange.editor, draft, [(PROVISION, key)], "Theirs")
    keys.press("Control+Enter")
    editor.sees("Its reason has meanwhile become “Theirs”")
    editor.passes_axe()
    keys.press("Control+Enter")
    expect(section.locator(".own-reason")).to_contain_text("<b>Asked</b> for.")

    keys.press("Control+End")
    for _word in ADDED.split():
        keys.press("Control+Shift+ArrowLeft")
    keys.type("Gone.")
    keys.press("Alt+F10")
    page.get_by_role("button", name="History").press("Enter")
    expect(dialog.locator("li")).to_have_count(3)
    expect(dialog.locator("li").first.locator("del").last).to_contain_text("sees fit")
    editor.passes_axe()
    exchange.submit(draft)  # unknown to the page
    dialog.get_by_role("button", name="Restore English").first.press("Enter")
    page.get_by_role("button", name="Edit, and take it back to draft").click()
    editor.sees("Wording restored: English.")
    expect(section.get_by_role("textbox")).to_be_focused()
    expect(section.get_by_role("textbox")).to_contain_text(ADDED)
    change = standing(draft).of(PROVISION)[key]
    assert change.new["body_en"].endswith(ADDED) and change.change.reason == "<b>Asked</b> for."
    assert editor.loads == 1

    editor.press("Done")
    editor.press("Drop")
    editor.sees("Dropped changes")
    editor.passes_axe()
    editor.press("Undo")
    editor.sees("1 change is back in the draft.")
    editor.sees("<b>Asked</b> for.")
    upload = {"name": "Resolution.pdf", "mimeType": "application/pdf", "buffer": b"Resolved."}
    page.get_by_label("File to attach").set_input_files(upload)
    editor.press("Attach")
    assert editor.download("Resolution.pdf") == b"Resolved."
    editor.press("Name them")
    page.get_by_label("approver", exact=True).check()
    editor.fill({"Review due": "2009-04-08"})
    editor.passes_axe()
    editor.press("Save")
    editor.sees("8 Apr")
    assert list(draft.reviewers.all()) == [exchange.approver]
