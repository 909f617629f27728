from tests.amendments.own_data.defining import ALLIANZ
from tests.exchange import ALVF


def test_an_editor_adds_a_field_a_table_and_a_column_from_a_file(exchange, at_desk, picture):
    draft = exchange.draft()
    editor, address = at_desk(exchange.editor), draft.get_absolute_url()
    page = editor.page

    page.goto(f"{address}add/own-fields/")
    assert not page.get_by_label("Options (English)").is_visible()
    editor.fill({"Name (English)": "Market model", "Belongs to": "Products", "Type": "Choice"})
    editor.fill({"Options (English)": "Order book; Quotes"})
    picture(editor, "own-field")
    editor.passes_axe()
    editor.press("Save in the draft")
    page.goto(f"{address}edit/products/{ALVF}/")
    editor.fill({"Market model": "Quotes"})
    editor.press("Save in the draft")
    assert "Quotes" in editor.marks("ins")

    page.goto(f"{address}add/own-tables/")
    editor.fill({"Name (English)": "Position limits"})
    for place, (name, type) in enumerate([("Product", "Product"), ("Limit", "Figure")], 1):
        column = page.get_by_role("group", name=f"Column {place}")
        column.get_by_label("Name (English)").fill(name)
        column.get_by_label("Type").select_option(label=type)
    picture(editor, "own-table")
    editor.passes_axe()
    editor.press("Save in the draft")
    editor.sees("The table is in the draft")

    page.goto(f"/imports/?amendment={draft.reference}")
    editor.fill(
        {"What it holds": "Position limits", "Or paste it": f"Product ID\tLimit\tISIN\nALVF\t9000\t{ALLIANZ}"}
    )
    editor.press("Preview")
    picture(editor, "own-offer")
    editor.press("Make them fields")
    picture(editor, "own-offer-taken")
    editor.press(f"Import into {draft.reference}")
    picture(editor, "own-changes")
    page.goto(f"{address}redline/")
    picture(editor, "own-redline")
    assert {"Quotes", "9000", ALLIANZ} <= set(editor.marks("ins"))
