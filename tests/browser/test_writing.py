"""Writing in a draft's rule text."""

from playwright.sync_api import expect

from amendments.rulebook.declarations import PROVISION
from tests.browser.writing import Writer


def test_a_paragraph_is_inserted_by_enter_typing_and_one_click(at_desk, exchange, picture):
    key, citing = exchange.provision("1.6.3"), exchange.provision("1.6.2")
    writer = Writer(at_desk(exchange.editor), exchange.draft())
    writer.click_after("named in paragraph 2.")
    writer.type("<Enter>It ends at noon.")
    offer = writer.page.get_by_role("button", name="Update 2 references and the German numbering")
    offer.wait_for()
    assert writer.marks("del") == ["(2)", "(3)"]
    assert writer.marks("ins") == ["(2)", "It ends at noon.", "(3)", "(4)"]
    picture(writer, "offer")
    writer.person.passes_axe()
    offer.click()
    writer.person.sees("Updated in the draft")
    writer.type(" Sharp.")
    assert writer.stored(key).split("\n")[:3] == [
        "(1) Trading ends on the day named in paragraph 3.",
        "(2) It ends at noon. Sharp.",
        "(3) That day is the third Friday.",
    ]
    assert "(3) Dieser Tag" in writer.stored(key, "body_de")
    expect(writer.page.locator(f"#p-{citing} ins")).to_have_text("3")
    assert writer.person.loads == 1

    # The marks are those of the redline, and one switch hides them.
    in_editor = {tag: writer.editor.locator(tag).all_inner_texts() for tag in ("ins", "del")}
    writer.type("<Escape>")
    writer.page.locator(".ProseMirror").wait_for(state="detached")
    assert in_editor == {
        tag: writer.page.locator(f"#p-{key} > .text {tag}").all_inner_texts() for tag in in_editor
    }
    writer.page.get_by_role("button", name="Show changes").click()
    assert writer.marks("del") == []
    picture(writer, "clean")

    writer.open(f"?language=de&at={key}")
    expect(writer.editor).to_have_attribute("lang", "de")
    expect(writer.editor).to_have_attribute("spellcheck", "true")
    german, english = (writer.place_of(words) for words in ("Dieser Tag", "That day"))
    assert (
        abs(writer.place_of("Dieser Tag")[1] - writer.place_of("That day")[1]) < 3 and german[0] < english[0]
    )
    assert "It ends at noon. Sharp." in writer.editor.locator(".beside ins").all_inner_texts()
    picture(writer, "beside")
    writer.person.passes_axe()


def test_styles_lists_footnotes_formulas_and_tables_by_keyboard_alone(at_desk, exchange, picture):
    key = exchange.provision("1.6.2")
    writer = Writer(at_desk(exchange.editor), exchange.draft())
    page = writer.page
    page.locator(".sheet > section").first.focus()
    writer.type("<ArrowDown><ArrowDown><ArrowDown><Enter><Control+a>")
    writer.type(
        "(1) The <Control+b>fee<Control+b> is 10<Control+.>-4<Control+.> <Control+i>pro rata<Control+i>"
    )
    writer.type(
        "<Control+Alt+f>Rounded up.<Enter>:<Enter><Tab>in cash;<Enter>by **transfer**<Enter><Tab>today"
    )
    writer.type(r"<Enter><Enter><Enter>It is <Alt+=>\frac{a}{b")
    writer.person.sees("lacks its partner", within="dialog[open]")
    writer.type("}")
    page.locator("dialog[open] .preview svg").wait_for()
    picture(writer, "formula")
    writer.person.passes_axe()
    writer.type("<Enter>")
    writer.editor.locator("svg").wait_for()
    writer.type(" under <Control+Alt+r>last trading")
    page.get_by_role("option", name="That day is").wait_for()
    picture(writer, "picker")
    writer.person.passes_axe()
    writer.type("<ArrowDown><ArrowDown><Enter>")
    writer.editor.wait_for()
    writer.type(", see <Control+k>exchange.example/fees<Enter>")
    writer.type("<Alt+F10>" + "<ArrowRight>" * 16 + "<ArrowDown><Enter>")
    writer.type("Currency<Tab>Cut-off<Tab><Tab>EUR<Tab>16:00<Enter>CET<Tab>17:00<Tab>CHF<Tab><Tab><Tab>USD")
    writer.click_after("Cut-off")
    writer.choose("Table", "Merge with the cell to the right")
    writer.click_after("CHF")
    writer.choose("Table", "Delete the row")
    expected = [
        "(1) The **fee** is 10{^-4^} {_pro rata_}[^1]:",
        "a) in cash;",
        "b) by {=**=}transfer{=**=}",
        "aa) today",
        r"(2) It is {$\frac{a}{b}$} under number 1.6.3 paragraph 2, see "
        "{[exchange.example/fees](https://exchange.example/fees)}",
        "| Currency | Cut-off | {<} |",
        "| EUR | 16:00{/}CET | 17:00 |",
        "| USD |  |  |",
        "[^1]: Rounded up.",
    ]
    assert writer.stored(key).split("\n") == expected
    assert not any(sign in writer.editor.inner_text() for sign in ("{", "|", "[^"))
    picture(writer, "constructs")

    writer.click_after("by **transfer**")
    writer.type("<Alt+Shift+ArrowUp>")
    assert writer.stored(key).split("\n")[1:4] == ["a) by {=**=}transfer{=**=}", "aa) today", "b) in cash;"]
    writer.type("<Control+z>")
    assert writer.stored(key).split("\n") == expected
    writer.type("<Control+z>" * 60)
    writer.person.sees("No more typing to undo")
    writer.type("<Control+y><Control+z>")
    writer.wait_until_saved()
    assert not writer.draft.changes.exists()
    writer.type("<Control+y>" * 60)
    assert "aa) today\nb) in cash;" in writer.stored(key)


def test_lists_keep_their_gaps_and_findings_show_at_their_words(at_desk, exchange, picture):
    key, draft = exchange.provision("1.6.1"), exchange.draft()
    text = (
        "(1) One.\n\n(2)  Two:\na) first\nb) second\nOr else:\na) third\n(2a) Between.\n(5) Five.\n(6) Six."
    )
    exchange.enact(exchange.change(draft, PROVISION, key, body_en=text))
    writer = Writer(at_desk(exchange.editor), exchange.draft())
    writer.click_after("first")
    writer.type("<ArrowDown><ArrowUp><Escape><Enter>x<Backspace>")
    writer.wait_until_saved()
    assert not writer.draft.changes.exists()

    writer.click_after("One.")
    writer.type("<Enter>See number 1.6.9 or number 1.6.2.")
    writer.click_after("Two")
    writer.type("<Control+Shift+8>")
    assert "\n- Two:" in writer.stored(key).replace("{>2} ", "") and "(2a) Between" in writer.stored(key)
    writer.type("<Control+z>")
    writer.click_after("third")
    writer.type("<Enter>fourth")
    writer.click_after("Five.")
    writer.type("<Enter>Late.")
    writer.choose("Numbering", "Number it in between, as (2a)")
    assert writer.stored(key) == (
        "(1) One.\n(2) See number 1.6.9 or number 1.6.2.\n\n(3) Two:\na) first\nb) second\nOr else:\n"
        "a) third\nb) fourth\n(3a) Between.\n(5) Five.\n(5a) Late.\n(6) Six."
    )
    writer.person.sees("“number 1.6.9” points at no provision", within=f"#p-{key} .margin")
    underlined = "[...CSS.highlights.get('finding-error')].map(String).join() === 'number 1.6.9'"
    writer.page.wait_for_function(f"() => {underlined}")
    picture(writer, "findings")


def test_a_first_click_lands_on_its_words_and_words_habits_hold(at_desk, exchange):
    key, other = exchange.provision("1.6.1"), exchange.provision("1.6.2")
    text = (
        "(1) The “factor”[^1][^2] is:\n{$R = \\frac{a}{\\frac{b}{c}}$}\n(2) Splits count, always.\n"
        "(3) Orders lapse.\n(4) Gone soon.\n"
        "| Index | Provider |\n| ATX | Wiener Börse{/}Vienna |\n[^1]: One.\n[^2]: Two."
    )
    draft = exchange.change(exchange.draft(), PROVISION, key, body_en=text)
    exchange.enact(exchange.change(draft, PROVISION, other, heading_en="", heading_de=""))
    draft = exchange.change(exchange.draft(), PROVISION, key, body_en=text.replace("count,", "matter,"))
    writer = Writer(at_desk(exchange.editor), draft)
    for words, typed in (
        ("Wiener", " Neue"),
        ("Vienna", "!"),
        ("always.", ' "So"'),
        ("Contracts run", " on"),
    ):
        writer.open()
        writer.click_after(words)
        writer.type(typed)
        writer.wait_until_saved()
    assert writer.stored(other).startswith("Contracts run on until")
    writer.click_after("always")
    writer.page.mouse.click(*writer.place_of("count", "start"))  # which is struck
    writer.type("x<Backspace>")
    writer.double_click("count")
    writer.type("do ")
    writer.double_click("Orders")
    writer.type("Quotes")
    writer.page.mouse.click(*writer.place_of("Gone"), click_count=3)
    writer.type("<Delete>")
    writer.click_after("Provider")
    writer.choose("Table", "Column to the right")
    writer.type("Currency")
    assert writer.stored(key).split("\n")[2:6] == [
        "(2) Splits do matter, always. “So”",
        "(3) Quotes lapse.",
        "| Index | Provider | Currency |",
        "| ATX | Wiener Neue Börse{/}Vienna! |  |",
    ]
    # Tab keeps the cursor in the text, and undoing goes on from one provision into the other.
    writer.click_after("Contracts")
    writer.type("<Shift+Tab> all")
    assert writer.stored(other).startswith("Contracts all run")
    writer.type("<Control+z>" * 12)
    assert "(3) Orders lapse.\n(4) Gone soon." in writer.stored(key)

    # Undo does not cut into wording that has come back from elsewhere.
    writer.click_after("Orders")
    writer.type(" listed")
    exchange.change(draft, PROVISION, key, body_en=writer.stored(key).replace(" listed", ""))
    writer.page.evaluate("dispatchEvent(new Event('online'))")
    expect(writer.editor).not_to_contain_text("listed")
    writer.type("<Control+z>!")
    assert "(3) Orders lapse." in writer.stored(key).replace("!", "")


def test_a_conflict_is_resolved_without_seeing_markup(at_desk, exchange, picture):
    key = exchange.provision("1.6.2")
    ours = exchange.change(exchange.draft(), PROVISION, key, body_en="Contracts run **ten** days.")
    exchange.enact(exchange.change(exchange.draft(), PROVISION, key, body_en="Contracts last {_one_} year."))
    writer = Writer(at_desk(exchange.editor), ours, None)
    writer.page.goto(ours.get_absolute_url())
    writer.person.press("Resolve")
    text = writer.page.get_by_role("textbox", name="Text (English)")
    expect(text.locator("strong")).to_have_text("ten")
    writer.person.press("Start from theirs")
    text.click()
    writer.type("<Control+End> Or less.")
    picture(writer, "resolving")
    writer.person.passes_axe()
    writer.person.press("Save the resolution")
    writer.page.wait_for_url("**/conflicts/")
    assert ours.changes.get().new["body_en"] == "Contracts last {_one_} year. Or less."
    writer.page.goto(ours.get_absolute_url())
    writer.person.press("Edit")
    expect(writer.editor).to_contain_text("Or less.")


def test_a_cover_has_the_same_editor(at_desk, exchange, letterhead, picture):
    draft = exchange.change(exchange.draft(), PROVISION, exchange.provision("1.6.2"), body_en="Changed.")
    writer = Writer(at_desk(exchange.editor), draft, None)
    writer.page.goto(f"/amendments/{draft.reference}/circular/cover/")
    writer.page.get_by_role("textbox", name="Text (English)").click()
    writer.type("Please <Control+b>note<Control+b>:<Enter>- the term<Enter>**2**")
    writer.page.reload()
    writer.person.sees("Text that you had not saved is back")
    picture(writer, "cover")
    writer.person.passes_axe()
    # Someone who leaves other text unsaved does not get it back in place of this.
    other = Writer(at_desk(exchange.publisher), draft, None)
    other.page.goto(writer.page.url)
    other.page.get_by_role("textbox", name="Text (English)").click()
    other.type("Abandoned")
    writer.person.press("Save")
    writer.page.wait_for_url("**/circular/")
    other.page.reload()
    expect(other.page.get_by_role("textbox", name="Text (English)")).to_contain_text("Please note")
    other.person.sees("Abandoned", within=".notice")
    (circular,) = draft.circulars.all()
    assert (circular.summary, circular.body) == ({}, {"en": "Please **note**:\n- the term\n- {=**=}2{=**=}"})
