"""A draft's list, used as a spreadsheet is."""

from playwright.sync_api import expect

from amendments.timeline.standing import standing
from products.declarations import PRODUCT
from tests.exchange import ALVF


def cell(person, product, column):
    return person.page.locator(f'tr[data-key="share-futures:{product}"] [data-column="{column}"]')


def keys(person, *pressed):
    for key in pressed:
        person.page.keyboard.press(key)


def types(person, text):
    for character in text:
        if character == "\t":
            keys(person, "Tab")
        else:
            person.page.keyboard.type(character)


def paste(person, text):
    person.page.evaluate("text => navigator.clipboard.writeText(text)", text)
    keys(person, "Control+v")


def saved(person, draft, field):
    """The draft's values in the order of the list, once nothing is on its way."""
    person.page.evaluate("import('/static/portal/grid/queue.js').then(queue => queue.settled())")
    records = standing(draft).after.records(PRODUCT)
    return [records[key][field] for key in sorted(records)]


def test_typing_and_pasting_as_in_a_spreadsheet(exchange, at_desk, picture, console_errors):
    draft, editor = exchange.draft(), at_desk(exchange.editor)
    page = editor.page
    page.goto(f"{draft.get_absolute_url()}edit/products/")
    cell(editor, "ABBF", "contract_size").click()
    types(editor, "10\t1/32\n20\tx\n30\n")  # without waiting for any answer
    assert saved(editor, draft, "contract_size") == ["10", "20", "30", "100"]
    assert saved(editor, draft, "tick") == ["0.03125", "0.01", "0.01", "0.01"]
    expect(cell(editor, "ABBF", "contract_size").locator("del")).to_have_text("100")
    expect(cell(editor, "ALVF", "tick")).to_contain_text("xEnter a number.")

    cell(editor, "ABBF", "group").click()
    types(editor, "xetr")
    editor.passes_axe()
    picture(editor, "grid")
    keys(editor, "ArrowDown", "Enter", "ArrowLeft", "ArrowLeft", "F2", "End", "Backspace", "Escape", "F2")
    types(editor, " & Co\n")
    assert saved(editor, draft, "currency") == ["EUR"] * 4
    assert saved(editor, draft, "name")[1] == "Allianz SE & Co"

    cell(editor, "ABBF", "tick").click()
    keys(editor, "Shift+ArrowDown", "Shift+ArrowDown", "Control+d", "Shift+ArrowLeft", "Control+c")
    assert page.evaluate("navigator.clipboard.readText()").split() == [
        *("10", "0.03125", "20", "0.03125", "30", "0.03125")
    ]
    assert saved(editor, draft, "tick") == ["0.03125"] * 3 + ["0.01"]
    keys(editor, "Control+z")
    assert saved(editor, draft, "tick") == ["0.03125"] + ["0.01"] * 3

    cell(editor, "BASF", "contract_size").click()
    paste(editor, "1,000\t0.5\r\n50\tnil\r\n")
    editor.sees("Line 2")
    editor.passes_axe()
    picture(editor, "grid-block")
    editor.fill({"Rows from a spreadsheet": "1,000\t0.5\n50\t0.25\n"})
    editor.press("Save in the draft")
    assert saved(editor, draft, "contract_size") == ["10", "20", "1000", "50"]
    paste(editor, "Product ID\tName\tGroup\tSize\tTick\nNESF\tNestlé\tCH01\t100\t0,01\n")
    expect(cell(editor, "NESF", "currency")).to_have_text("CHF")
    keys(editor, "Control+z")
    expect(cell(editor, "NESF", "currency")).to_have_count(0)

    keys(editor, "Insert")  # the second row has the ID of a product that exists
    types(editor, "ROGF\tRoche\t\tCH01\t\t10\t0,05\nALVF\tOther\t\tDE01\t\t1\t1\n")
    expect(cell(editor, "ROGF", "currency")).to_have_text("CHF")
    expect(page.locator("#grid tfoot .cause")).to_contain_text("already")
    assert saved(editor, draft, "tick") == ["0.03125", "0.01", "0.5", "0.05", "0.25"]
    keys(editor, "Control+z", "ArrowUp", "Escape")
    expect(cell(editor, "ROGF", "currency")).to_have_count(0)
    expect(page.locator("#grid tfoot tr")).to_have_count(1)

    page.context.set_offline(True)
    cell(editor, "SIEF", "cash_market").click()
    keys(editor, "Delete")
    editor.sees("The portal did not answer")
    exchange.submit(draft)
    page.context.set_offline(False)
    page.evaluate("document.querySelector('#grid-trouble button').click()")  # it also tries again by itself
    page.get_by_role("button", name="Edit, and take it back to draft").click()
    assert saved(editor, draft, "cash_market")[3] == ""
    console_errors.clear()
    assert editor.loads == 1

    keys(editor, "Shift+Space")  # the page's own saves have not made its form stale
    editor.press("Undo their changes")
    editor.sees("1 record changed in the draft.")


def test_a_product_like_another_takes_one_load_and_three_fields(exchange, at_desk, picture):
    draft, editor = exchange.draft(), at_desk(exchange.editor)
    page = editor.page
    exchange.change(draft, PRODUCT, ALVF, tick="0.05")
    page.goto(f"/records/products/{ALVF}/")
    editor.loads = 0
    page.get_by_text("List one like it").click()
    page.locator("details[open]").get_by_role("link", name=draft.title).click()
    editor.sees("A new product like ALVF Allianz SE")
    editor.passes_axe()
    types(editor, "MUVF\tMunich Re\tMUV\n")
    expect(cell(editor, "MUVF", "product_id")).to_be_focused()
    after = standing(draft).after
    typed = {"product_id": "MUVF", "name": "Munich Re", "underlying": "MUV"}
    assert after.get(PRODUCT, "share-futures:MUVF") == after.get(PRODUCT, ALVF) | typed

    page.get_by_title("Copy BASF BASF SE").click()
    editor.sees("A new product like BASF")
    dialog = page.locator("#copy-dialog")
    for label, text in {
        "Product ID": "NESF",
        "Name": "Nestlé",
        "Currency": "USD",
        "Group ID": "ch01",
    }.items():
        dialog.get_by_label(label, exact=True).fill(text)
    picture(editor, "grid-copy")
    keys(editor, "Enter")
    expect(cell(editor, "NESF", "cash_market")).to_have_text("XSWX")
    expect(cell(editor, "NESF", "currency")).to_have_text("USD")
    keys(editor, "Control+z")
    expect(cell(editor, "NESF", "currency")).to_have_count(0)
    assert editor.loads == 1
