"""Adding, moving, copying and deleting provisions in place, and coming there from reading."""

from django.urls import reverse
from playwright.sync_api import expect

from amendments.drafting.records import add_records
from amendments.models import Amendment
from amendments.rulebook import structure
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.outline import Outline
from amendments.rulebook.reading import PAGE
from amendments.timeline.standing import standing
from products.declarations import PRODUCT
from tests.amendments.rulebook.books import Book
from tests.exchange import ALVF


def drafted(draft, document="specifications"):
    after = standing(draft).after
    provisions = [after.get(PROVISION, key) for key, _depth in Outline.of(after).order(document)]
    return [(each["number"], each["heading_en"], each["body_en"]) for each in provisions]


def line(page, title):
    return page.get_by_role("navigation", name="Outline").get_by_role("link", name=title).last


def choose(page, item):
    page.get_by_role("menuitem", name=item, exact=True).click()


def told(page, words):
    expect(page.locator("#structure-report")).to_contain_text(words, timeout=20_000)
    page.locator("body:not([data-busy])").wait_for(state="attached")


def test_a_subpart_of_ten_provisions_is_added_without_a_page_load(exchange, at_desk):
    draft, editor = exchange.draft(), at_desk(exchange.editor)
    page, keys = editor.page, editor.page.keyboard
    page.goto(f"/amendments/{draft.reference}/text/")
    page.get_by_role("button", name="Add", exact=True).click()
    page.get_by_role("menuitem", name="Subpart").dblclick()
    keys.type("Index Futures")  # nothing here waits for the server
    for number in range(1, 11):
        keys.press("Control+Enter")
        keys.type(f"Rule {number}x")
        keys.press("Backspace")
        keys.press("Enter")
        keys.type(f"Text {number}.")
    told(page, "Added 1.7.10.")
    line(page, "1.7.10 Rule 10").wait_for()
    page.evaluate("import('/static/portal/editor/page.js').then((editor) => editor.flush())")
    rules = [(f"1.7.{number}", f"Rule {number}", f"Text {number}.") for number in range(1, 11)]
    assert drafted(draft)[5:-1] == [("1.7", "Index Futures", ""), *rules]
    assert editor.loads == 1
    editor.passes_axe()


def test_moving_copying_and_deleting_by_keyboard_and_by_mouse(exchange, at_desk):
    draft, editor = exchange.draft(), at_desk(exchange.editor)
    page, keys = editor.page, editor.page.keyboard
    page.goto(f"/amendments/{draft.reference}/text/")

    page.get_by_role("button", name="Add", exact=True).focus()
    for key in ("Tab", "Tab", "End", "ArrowUp", "Alt+ArrowUp", "Alt+ArrowUp"):
        keys.press(key)
    told(page, "It is now 1.6.1 Last Trading Day. Renumbered: 1.6.1 → 1.6.2. References now follow in: 1.6.3")
    expect(line(page, "1.6.1 Last Trading Day")).to_be_focused()
    keys.press("Delete")
    expect(page.locator("#structure-refusal")).to_contain_text("1.6.3 Term (“number 1.6.1 paragraph 2”)")
    editor.passes_axe()
    for key in ("Escape", "Control+z", "Control+z"):
        keys.press(key)
    line(page, "1.6.3 Last Trading Day").wait_for()
    told(page, "Undone.")
    assert standing(draft).differences == []

    keys.press("Shift+F10")
    editor.passes_axe()
    for key in ("r", "Enter"):
        keys.press(key)
    keys.type("1.6.2\n")
    expect(page.get_by_role("dialog")).to_contain_text("1.6.2 is taken")
    editor.passes_axe()
    for key in ("Backspace", "7", "Enter"):
        keys.press(key)
    told(page, "It is now 1.6.7 Last Trading Day")

    page.get_by_role("button", name="Add, move or delete 1.6", exact=True).click()
    choose(page, "Copy as a new one")
    keys.type("Fund Futures")
    line(page, "Subpart 1.7 Fund Futures").wait_for()
    told(page, "Copied as Subpart 1.7 Share Futures")
    assert "number 1.7.7 paragraph 2" in drafted(draft)[7][2]

    line(page, "1.6.1 Subject").drag_to(line(page, "1.7.2 Term"), target_position={"x": 60, "y": 3})
    told(page, "It is now 1.7.2 Subject")
    for key in ("Shift+F10", "m", "m", "m", "Enter"):
        keys.press(key)
    keys.type("under 1.6\n")
    told(page, "It is now 1.6.1 Subject")

    line(page, "1.6.1 Subject").click(button="right")
    page.get_by_role("menuitemradio", name="Keep their numbers").click()
    choose(page, "Add after")
    told(page, "Added 1.6.1a.")
    page.get_by_role("button", name="Add, move or delete 1.6.1", exact=True).click()
    choose(page, "Delete")
    told(page, "Deleted 1.6.1 Subject.")
    assert "Subject" in editor.marks("del")
    page.get_by_role("button", name="Bring back 1.6.1").click()
    told(page, "Brought back 1.6.1 Subject.")

    structure.delete_provision(exchange.editor, draft, exchange.provision("1.6.1a", draft))  # in another tab
    page.get_by_role("button", name="Add after 1.6.1a").click()
    keys.type("Not ")
    expect(page.locator("#structure-refusal")).to_contain_text("changed after you opened the page")
    keys.type("lost")
    expect(page.get_by_label("is in no provision")).to_have_value("Not lost")
    expect(line(page, "1.6.1a")).to_have_count(0)
    assert editor.loads == 1


def test_an_empty_document_and_one_of_two_pages(exchange, at_desk):
    book, editor = Book(exchange), at_desk(exchange.editor)
    page, keys = editor.page, editor.page.keyboard
    page.goto(f"/amendments/{book.draft.reference}/text/rules/")
    page.get_by_role("button", name="Add", exact=True).click()
    choose(page, "Part")
    keys.type("General")
    line(page, "Part 1 General").wait_for()

    ((part, _depth),) = Outline.of(standing(book.draft).after).order("rules")
    place = {"document": "rules", "parent": part, "level": "provision"}
    add_records(*book.who, PROVISION, [place | {"number": f"1.{number}"} for number in range(1, PAGE)])
    page.reload()
    line(page, f"1.{PAGE - 1}").focus()
    keys.press("Control+Enter")
    keys.type("Overleaf")
    line(page, f"1.{PAGE} Overleaf").focus()
    editor.sees(f"{PAGE + 1}–{PAGE + 1} of {PAGE + 1}")
    keys.press("Alt+ArrowUp")
    told(page, f"It is now 1.{PAGE - 1} Overleaf")
    editor.sees(f"1–{PAGE} of {PAGE + 1}")
    assert editor.loads == 2


def test_from_reading_a_rule_to_writing_in_it_takes_one_load(exchange, at_desk):
    editor, key = at_desk(exchange.editor), exchange.provision("1.6.2")
    page = editor.page
    page.goto("/rulebook/?language=de")
    page.get_by_role("link", name="Amend 1.6.2").dblclick()
    editor.passes_axe()
    page.keyboard.type("Members asked for it.\n")
    expect(page.locator(f"#p-{key} .ProseMirror")).to_be_focused()
    draft = Amendment.objects.open().get()
    assert (draft.title, draft.reason, editor.loads) == (
        "Amendment of 1.6.2 Term",
        "Members asked for it.",
        2,
    )
    editor.sees("Kontrakte laufen bis")

    page.goto(reverse("record", args=[PROVISION, key]))
    editor.press("Amend")
    page.get_by_role("button", name=draft.reference).click()
    page.wait_for_url(f"**/{draft.reference}/text/specifications/*#p-{key}")
    assert editor.loads == 4

    # Submitted in another tab: the page is told, and then asks before it voids the review.
    expect(page.locator(".ProseMirror")).to_be_focused()
    exchange.submit(exchange.change(draft, PRODUCT, ALVF, name="Allianz"))
    page.keyboard.press("Control+Enter")
    expect(page.locator("#structure-refusal")).to_contain_text("was submitted for review")
    for key in ("Escape", "Control+Enter"):
        page.keyboard.press(key)
    page.get_by_role("button", name="Edit, and take it back to draft").click()
    page.keyboard.type("Agreed")
    line(page, "1.6.3 Agreed").wait_for()
