from playwright.sync_api import expect

from amendments.rulebook.declarations import PROVISION
from products.declarations import PRODUCT
from tests.browser.test_commenting import drag_over, say, words_of
from tests.browser.writing import Writer
from tests.exchange import ALVF, JUNE

TICK = "{<tick of product share-futures:ALVF>}"
TABLE = "{<table of products: product_id, name, group, tick; group = DE01>}"


def test_a_typed_figure_gives_way_to_the_data_and_a_table_is_picked(exchange, at_desk):
    key, typed = exchange.provision("1.6.2"), "Allianz SE moves by 0.01 at least."
    exchange.enact(exchange.change(exchange.draft(), PROVISION, key, body_en=typed))
    draft = exchange.change(exchange.draft(JUNE), PRODUCT, ALVF, tick="0.5")
    writer = Writer(at_desk(exchange.editor), draft)
    page, dialog = writer.page, writer.page.locator("#data-dialog")

    page.get_by_role("button", name="Show it from the data").click()
    expect(dialog.get_by_label("Preview")).to_have_text("0.5")
    writer.type("<Enter>")
    expect(writer.editor.locator("ins .datum")).to_have_text("0.5")
    assert writer.stored(key) == typed.replace("0.01", TICK)
    assert writer.marks("del") == ["0.01"]

    writer.choose("Table", "Table from the data")
    dialog.get_by_label("Remove: Cash market ID").click()
    expect(dialog.locator("th")).to_have_count(3)
    dialog.get_by_label("Columns").select_option(label="Minimum price change")
    dialog.get_by_role("button", name="Add the column").click()
    dialog.get_by_role("combobox", name="Only some rows").select_option(label="Group ID")
    dialog.get_by_role("checkbox", name="DE01").check()
    expect(dialog.get_by_text("3 rows")).to_be_visible()
    dialog.get_by_role("button", name="Insert").click()
    expect(writer.editor.locator(".from-data tbody tr")).to_have_count(3)
    assert writer.stored(key) == f"{typed.replace('0.01', TICK)}\n{TABLE}"

    writer.type("<Control+c>Its size is <Control+Alt+d>")
    expect(dialog.get_by_label("Name or ID")).to_be_focused()
    writer.type("abb<Enter>")
    expect(writer.editor.locator(".datum").last).to_have_text("100")
    writer.type("<Enter><Control+v>")
    expect(writer.editor.locator(".from-data")).to_have_count(2)
    size = "Its size is {<contract_size of product share-futures:ABBF>}"
    assert writer.stored(key).split("\n")[1:] == [TABLE, size, TABLE]

    writer.open()
    page.locator(".from-data td").last.click()
    writer.type("<Enter>")
    expect(dialog.get_by_label("Remove: Group ID: DE01")).to_be_visible()
    writer.type("<Escape>")
    expect(writer.editor).to_be_visible()
    writer.type("<Delete>")
    expect(writer.editor.locator(".from-data")).to_have_count(1)
    writer.type("<Control+z>")
    expect(writer.editor.locator(".from-data")).to_have_count(2)


def test_struck_words_beside_data_can_be_commented_on(exchange, at_desk):
    key, size = exchange.provision("1.6.2"), TICK.replace("tick", "contract_size")
    old = f"(1) It moves by 0.01 at least.\n(2) It has {size} shares in all.\n| a | b |\n| 0.01 | or less |"
    new = f"(1) It moves by {TICK} each time.\n(2) It has 100 shares apiece.\n| a | b |\n| {TICK} | exactly |"
    exchange.enact(exchange.change(exchange.draft(), PROVISION, key, body_en=old))
    draft = exchange.change(exchange.draft(JUNE), PROVISION, key, body_en=new)
    writer = Writer(at_desk(exchange.editor), draft, None)
    page = writer.page

    def comment_on(words):
        drag_over(page, f"#p-{key} .text", words)
        page.keyboard.press("Control+Alt+m")
        expect(words_of(say(page, f"Why not {words}?"))).to_have_text(words)

    page.goto(f"{draft.get_absolute_url()}redline/")
    expect(page.locator("#comments")).to_be_visible()
    for words in ("at least", "in all", "or less"):
        comment_on(words)
    writer.open()
    writer.click_after("It moves")
    expect(page.locator(".ProseMirror del mark")).to_have_text(["at least", "in all", "or less"])


def test_a_comment_on_data_says_which_value_or_row(exchange, at_desk):
    key = exchange.provision("1.6.2")
    exchange.enact(exchange.change(exchange.draft(), PROVISION, key, body_en=f"It is {TICK}.\n{TABLE}"))
    draft = exchange.change(exchange.draft(JUNE), PRODUCT, ALVF, tick="0.5")
    page = Writer(at_desk(exchange.approver), draft, None).page
    page.goto(f"{draft.get_absolute_url()}redline/")
    expect(page.locator("#comments")).to_be_visible()

    page.locator(f"#p-{key} tr", has_text="ALVF").hover()
    page.locator(".comment-here").click()
    expect(say(page, "Too coarse.")).to_contain_text("ALVF | Allianz SE | DE01 | 0.5: Too coarse.")
    drag_over(page, f"#p-{key} .text", "0.5")
    page.keyboard.press("Control+Alt+m")
    expect(say(page, "Why?")).to_contain_text("0.5: Why?")
