from amendments.jobs.running import run_due
from products.declarations import HOURS
from tests.exchange import TODAY
from tests.papers import pdf_marks, pdf_pages


def test_one_load_and_one_field_move_a_groups_close(exchange, at_desk, browse, picture):
    times = {"continuous": "08:55-17:20", "post_trading": "17:20-19:35", "trading_until": "17:20"}
    exchange.enact(
        exchange.change(exchange.draft(TODAY), HOURS, exchange.hours, groups="CH01 CH02 DE01", **times)
    )
    draft, editor = exchange.draft(), at_desk(exchange.editor)
    page = editor.page
    page.add_init_script(
        "window.typedIn = new Set(); addEventListener('input', (e) => typedIn.add(e.target))"
    )
    page.goto(draft.get_absolute_url())
    editor.loads = 0

    editor.press("Trading hours")
    editor.press("Move the close of CH02")
    editor.sees("It trades 08:55-17:20 (Europe/Berlin).")
    page.keyboard.type("5:30\n")
    editor.sees("05:30 cannot end the session 08:55-17:20.")
    editor.passes_axe()
    picture(editor, "moving-a-close")
    page.keyboard.type("17:30\n")
    editor.sees(
        "CH02 closes at 17:30 instead of 17:20. Moved with it – Post-trading 17:20-19:35 → 17:30-19:35."
    )
    assert "08:55-17:30" in editor.marks("ins")
    assert (editor.loads, page.evaluate("typedIn.size")) == (1, 1)
    editor.passes_axe()

    client, url = browse(exchange.editor), f"{draft.get_absolute_url()}circular/pdf/"
    waiting = client.get(url).url
    run_due()
    pdf = client.get(f"{waiting}download/").getvalue()
    assert "The trading hours for CH02 change: close of trading from 17:20 to 17:30" in pdf_pages(pdf)[0]
    assert {("08:55-17:20", "through"), ("08:55-17:30", "under")} <= set(pdf_marks(pdf))

    page.goto("/records/groups/CH02/")
    page.get_by_text("Move the close").click()
    page.locator(".dropdown[open] a").click()
    editor.sees("It trades 08:55-17:30")
    page.keyboard.type("1720\n")
    editor.sees("CH02 now shares a row with CH01 DE01")
    assert not draft.changes.exists()
