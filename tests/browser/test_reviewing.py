from playwright.sync_api import expect

from amendments.rulebook.declarations import PROVISION
from amendments.workflow.submit import submit
from products.declarations import PRODUCT
from tests.exchange import ABBF, ALVF


def test_submitting_reading_returning_and_reading_again(exchange, at_desk):
    draft, key = exchange.draft(), exchange.provision("1.6.1")
    exchange.change(draft, PROVISION, key, heading_en="Object")
    exchange.change(draft, PRODUCT, ALVF, currency="USD")
    for product in (ABBF, "share-futures:BASF"):
        exchange.change(draft, PRODUCT, product, tick="0.05")
    url = draft.get_absolute_url()

    editor = at_desk(exchange.editor)
    editor.page.goto(url)
    editor.passes_axe()
    editor.press("Submit for review")
    editor.sees("Its currency is USD")
    editor.passes_axe()
    editor.press("Submit for review")
    editor.sees("Submitted.")

    approver = at_desk(exchange.approver)
    page, keys = approver.page, approver.page.keyboard
    progress, checks = (
        page.locator("#reading [role=status]"),
        page.get_by_role("link", name="Checks", exact=True).last,
    )

    def saved(words):
        expect(progress).to_have_text(words)
        expect(page.locator("#reading")).to_have_attribute("aria-busy", "false")

    page.goto(f"{url}review/")
    approver.passes_axe()
    expect(checks).to_have_accessible_description("2 open warnings")
    page.get_by_role("button", name="Next unread").press("Enter")
    keys.press("Enter")
    expect(page.get_by_label("Read: ABBF")).to_be_focused()
    keys.press("Space")
    saved("2 of 4 read")
    page.locator("tr.beside").get_by_label("Why it may stand").focus()
    keys.type("<b>Meant</b>")
    keys.press("Enter")
    expect(page.locator("tr.beside .acknowledged-by")).to_be_focused()
    approver.sees("<b>Meant</b>")
    expect(checks).to_have_accessible_description("1 open warning")
    approver.press("Tick these 3 rows as read")
    saved("4 of 4 read")
    assert approver.loads == 1
    approver.fill({"Remark": "Too wide a tick."})
    approver.press("Return")
    approver.sees("Returned to its editors.")

    exchange.change(draft, PRODUCT, ABBF, tick="0.02")
    page.goto(f"{url}review/")
    assert (approver.marks("del"), approver.marks("ins")) == (["0.05"], ["0.02"])
    approver.passes_axe()
    exchange.change(draft, PRODUCT, ABBF, tick="0.03")
    page.get_by_label("Read: ABBF").click()
    approver.sees("is not ticked")
    saved("0 of 1 read")

    exchange.submit(draft)
    approver.press("Whole redline")
    expect(progress).to_have_text("3 of 4 read")
    approver.press("Changes since your review")
    page.get_by_label("Read: ABBF").check()
    saved("1 of 1 read")
    approver.press("Whole redline")
    expect(progress).to_have_text("4 of 4 read")
    approver.press("Approve")
    approver.sees("Approved.")


def test_a_large_review_loads_behind_its_first_screen(
    exchange, at_desk, picture, console_errors, monkeypatch
):
    monkeypatch.setattr("amendments.views.redlines.ON_ONE_PAGE", 2)
    monkeypatch.setattr("amendments.views.redlines.PAGE", 3)
    draft = exchange.change(exchange.draft(), PROVISION, exchange.provision("1.6.1"), heading_en="Object")
    exchange.change(draft, PRODUCT, ALVF, currency="USD")
    exchange.change(draft, PRODUCT, ABBF, tick="0.05")
    submit(exchange.editor, draft)
    approver, held = at_desk(exchange.approver), []
    page = approver.page
    page.route("**/review/?page=1", lambda route: held.append(route))
    page.goto(f"{draft.get_absolute_url()}review/")
    approver.sees("This is only the beginning of 3 changes.")
    expect(page.locator(".sheet ins")).to_have_text("Object")
    expect(page.get_by_role("button", name="Approve")).to_have_count(0)
    picture(approver, "large-review-opening")
    held[0].abort()
    approver.sees("The rest could not be loaded.")
    console_errors.clear()

    page.unroute("**/review/?page=1")
    page.reload()
    page.get_by_role("button", name="Next unread").press("Enter")
    page.keyboard.press("Enter")
    expect(page.locator("#reading [role=status]")).to_have_text("1 of 3 read")
    expect(page.locator("#reading")).to_have_attribute("aria-busy", "false")
    expect(page.locator("#comments")).to_be_visible()
    approver.passes_axe()
    picture(approver, "large-review")
    page.get_by_role("link", name="Next", exact=True).first.click()
    page.get_by_label("Acknowledge every open warning").check()
    page.get_by_role("button", name="Approve").click()
    approver.sees("The checks stand in the way.")  # the first page has a warning too
