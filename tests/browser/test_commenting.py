"""Comments in the margin, with a real mouse and real keys."""

from playwright.sync_api import expect

from amendments.drafting.comments import Words, add_comment, start_thread
from amendments.redline.wording import read_wording
from amendments.rulebook.declarations import PROVISION
from amendments.timeline.standing import standing
from products.declarations import PRODUCT
from tests.exchange import ALVF

TEXT = """(1) Trading ends on the day named in paragraph 2.
(2) That day is the **last Friday**[^1][^2] of the month, at {$t_0$}. \
It is the last Friday of the month in Zurich.
| Product | Fee |
| ALVF | 5 |
| BASF | 5 |
[^1]: Or earlier.
[^2]: Or later."""

PLACE = """(element, words) => {
    const nodes = [], walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
    while (walker.nextNode()) nodes.push(walker.currentNode);
    const start = nodes.map((node) => node.data).join("").indexOf(words);
    const box = (at) => {
        const node = nodes.find((each) => (at -= each.length) < 0), range = new Range();
        range.setStart(node, at + node.length);
        range.setEnd(node, at + node.length + 1);
        return range.getBoundingClientRect();
    };
    element.scrollIntoView({block: "center"});
    const [first, last] = [box(start), box(start + words.length - 1)];
    return [first.left + 1, first.top + 8, last.right - 1, last.top + 8];
}"""


def drag_over(page, within, words):
    left, top, right, bottom = page.locator(within).evaluate(PLACE, words)
    page.mouse.click(2, 2)
    page.mouse.move(left, top)
    page.mouse.down()
    page.mouse.move(right, bottom, steps=3)
    page.mouse.up()


def say(page, text):
    page.keyboard.type(text)
    page.keyboard.press("Control+Enter")
    expect(page.locator(".composer")).to_have_count(0)
    return page.locator(".thread", has_text=text)


def words_of(card):
    """Its highlights, wherever they are."""
    return card.page.locator(f'[data-thread~="{card.get_attribute("id").removeprefix("comment-")}"]')


def drafted(exchange):
    key = exchange.provision("1.6.3")
    draft = exchange.change(exchange.draft(), PROVISION, key, body_en=TEXT)
    return exchange.change(draft, PRODUCT, ALVF, name="Allianz"), key


def test_comment_on_three_words_and_the_editor_accepts_the_wording(at_desk, exchange):
    draft, key = drafted(exchange)
    url, text = exchange.submit(draft).get_absolute_url(), f"#p-{key} .text"

    approver = at_desk(exchange.approver)
    page = approver.page
    page.goto(f"{url}review/")
    expect(page.locator("#comments")).to_be_visible()
    drag_over(page, text, "the last Friday")
    page.keyboard.press("Control+Alt+m")
    page.keyboard.type("Too late.")
    page.keyboard.press("Tab")
    page.keyboard.press("Space")
    expect(page.get_by_label("New wording")).to_have_value("the last Friday")
    approver.passes_axe()
    page.keyboard.type("the second Friday")
    page.keyboard.press("Control+Enter")
    card = page.locator(".thread:not(.composer)")
    expect(card.locator("ins")).to_have_text("second")
    expect(words_of(card)).to_have_text(["the ", "last Friday"])

    drag_over(page, text, "in cash")
    page.locator(".comment-here").click()
    expect(say(page, "Why struck?").locator("blockquote del")).to_have_text("in cash")
    page.locator(f"{text} tr", has_text="BASF").hover()
    page.locator(".comment-here").click()
    expect(words_of(say(page, "Too cheap."))).to_contain_text("BASF")
    page.locator("table.records tr", has_text="ALVF").first.hover()
    page.locator(".comment-here").click()
    expect(words_of(say(page, "Which name?"))).to_contain_text("ALVF")

    # Without a mouse: the second of two equal passages, then a reply, resolving and reopening.
    page.locator(f"#p-{key}").get_by_role("link", name="Comment", exact=True).press("Enter")
    page.keyboard.type("of the month")
    for pressed in ("Tab", "ArrowDown", "Tab"):
        page.keyboard.press(pressed)
    card = say(page, "Which month?")
    assert words_of(card).evaluate("mark => mark.nextSibling.data").startswith(" in Zurich")
    expect(card).to_be_focused()
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    page.keyboard.type("The contract's.")
    page.keyboard.press("Control+Enter")
    expect(card.locator(".reply")).to_contain_text("The contract's.")
    for pressed in ("Tab", "Tab", "Enter"):
        page.keyboard.press(pressed)
    expect(card).to_contain_text("Resolved by approver")
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(card).not_to_contain_text("Resolved by")
    expect(page.locator("#counts-activity")).to_have_text("5 open comments")
    verdict = page.locator("#verdict")
    expect(verdict).to_contain_text("5 open comments")
    expect(verdict.get_by_role("link", name="See all comments")).to_be_visible()
    verdict.locator("p", has_text="Too cheap.").get_by_role("link").click()
    expect(page.locator(".thread", has_text="Too cheap.")).to_be_focused()
    approver.passes_axe()
    draft.refresh_from_db()
    assert (approver.loads, draft.state) == (1, "review")

    exchange.change(draft, PRODUCT, ALVF, name="Allianz AG")
    editor = at_desk(exchange.editor)
    page = editor.page
    page.goto(f"{url}text/")
    page.get_by_role("button", name="Accept").click()
    expect(page.locator(text).locator("visible=true")).to_contain_text("second Friday")
    expect(page.locator(".thread", has_text="Too late.")).to_contain_text("Accepted by editor")
    assert editor.loads == 1
    written = standing(draft).after.get(PROVISION, key)["body_en"]
    assert written == TEXT.replace("**last Friday**", "**second Friday**")

    # In the editor, marks follow the typing, and words that go say so.
    card = page.locator(".thread", has_text="Which month?")
    words_of(card).click()
    expect(page.locator(".ProseMirror mark.current")).to_have_text("of the month")
    expect(page.locator(".ProseMirror tr.commented")).to_contain_text("BASF")
    expect(page.locator(".ProseMirror del mark")).to_have_text("in cash")
    drag_over(page, ".ProseMirror", "It is")
    page.keyboard.type("That is")
    expect(words_of(card)).to_have_text("of the month")
    for _letter in "That is":
        page.keyboard.press("Shift+ArrowLeft")
    page.keyboard.press("Control+Alt+m")
    expect(words_of(say(page, "Better?"))).to_have_text("That is")
    expect(page.locator(".ProseMirror")).to_be_focused()
    editor.passes_axe()
    drag_over(page, ".ProseMirror", "of the month in Zurich")
    page.keyboard.press("Backspace")
    expect(card).to_contain_text("These words are no longer in the text.")
    expect(card.locator("blockquote")).to_have_text("of the month")
    expect(words_of(card)).to_have_count(0)
    page.keyboard.press("Control+z")
    expect(words_of(card)).to_have_text("of the month")
    assert editor.loads == 1


def test_threads_show_wherever_the_text_does(at_desk, exchange):
    draft, key = exchange.draft(), exchange.provision("1.6.3")
    text = "(1) Fees are due.\n(2) Fees are due.\n(3) Fees are due.\n(4) Last."
    exchange.enact(exchange.change(exchange.draft(), PROVISION, key, body_en=text))
    # The excerpt leaves out two paragraphs that read as the commented one now does.
    exchange.change(draft, PROVISION, key, body_en=text.replace("Last", "Fees are due"))
    shown = Words("body_en", "are due", 4)
    suggestion = start_thread(exchange.approver, draft, PROVISION, key, "Fourth", shown, "lapse")
    start_thread(exchange.approver, draft, PROVISION, key, "First", Words("body_en", "Fees", 1))
    start_thread(
        exchange.approver,
        draft,
        PROVISION,
        exchange.provision("1.6.1"),
        "Other",
        Words("heading_de", "Gegenstand"),
    )
    add_comment(exchange.publisher, draft, PROVISION, key, "Whole")

    editor, url = at_desk(exchange.editor), draft.get_absolute_url()
    page = editor.page
    for path, marks in (
        ("redline/", 1),
        ("", 1),
        (f"changes/provisions/{key}/", 2),
        (f"provisions/{key}/", 2),
    ):
        page.goto(url + path)
        expect(page.locator(".thread:visible")).to_have_count(3)
        expect(page.locator("mark.commented")).to_have_count(marks)
        assert page.locator(".threads:has(.thread):visible").count() == 1
        expect(page.locator("p", has=page.locator(f'[data-thread="{suggestion.pk}"]'))).to_contain_text("(4)")
    page.get_by_label("Text (English)").press("Control+Home")
    page.keyboard.insert_text("Now first.\n")
    expect(page.locator("#preview-en", has_text="Now first.").locator("mark")).to_have_text(
        ["Fees", "are due"]
    )
    editor.passes_axe()
    exchange.submit(draft)
    page.goto(f"{url}redline/")
    page.get_by_text("Comments on what this page does not show").click()
    expect(page.locator(".thread", has_text="Other")).to_contain_text("1.6.1")
    questions = []
    page.on("dialog", lambda dialog: questions.append(dialog.message))
    page.get_by_role("button", name="Accept").click()
    expect(page.locator(".text ins", has_text="lapse")).to_be_visible()
    assert len(questions) == 1 and "in review" in questions[0]
    page.get_by_text("Comments on what this page does not show").click()
    page.locator(".thread", has_text="Other").get_by_role("link").click()
    expect(page.locator("mark.commented")).to_have_text("Gegenstand")
    expect(page.locator(".thread")).to_be_focused()


OLD = """Plain, {[a link](https://exchange.example)}[^1][^2], 10{^6^}{^,^} and number 1.6.1 ¶ 2.
(1)
(2) One{/}two 𝔽 {$a+b$}
- A bullet
| A | B |
| 3 | x{/}y |
|  |  |
| gone | {<} |
[^1]: First.
[^2]: Second."""
NEW = """(1) Plain, {[a link](https://other.example)}[^2][^1], 10{^6^}{^,^} and number 1.6.1 ¶ 2.
(2) One two 𝔽{/}{$a-b$}
{>2}
| A | C | B |
| 4 | new | x y |
| tall | 5 | 6 |
| {^} | 7 | 8 |
[^1]: First.
[^2]: Second, changed."""
LETTERS = """async ([selector, struck]) => {
    const { src } = document.querySelector('[src*="comments/start"]');
    const { textsOf } = await import(new URL("targets.js", src));
    const texts = textsOf(document.querySelector(selector)).filter((text) => text.field.startsWith("body"));
    return texts.map((text) => text.lines(struck).map((line) => [line.number, line.letters]));
}"""


def test_page_and_server_count_the_same_letters_and_a_lost_connection_loses_no_word(
    at_desk, exchange, console_errors
):
    key = exchange.provision("1.6.3")
    exchange.enact(exchange.change(exchange.draft(), PROVISION, key, body_en=OLD, body_de=OLD))
    draft = exchange.change(exchange.draft(), PROVISION, key, body_en=NEW, body_de=NEW)
    page = at_desk(exchange.editor).page
    page.goto(f"{draft.get_absolute_url()}text/?beside=de")
    for is_open in (False, True):
        if is_open:
            page.locator(f"#p-{key}").press("Enter")
            expect(page.locator(".ProseMirror")).to_be_focused()
        for struck, text in ((False, NEW), (True, OLD)):
            lines = [[number, line.letters] for number, line in enumerate(read_wording(text).lines)]
            assert page.evaluate(LETTERS, [f"#p-{key}", struck]) == [lines, lines], (is_open, struck)

    page.keyboard.press("Shift+End")
    page.keyboard.press("Control+Alt+m")
    page.keyboard.type("Still here.")
    page.context.set_offline(True)
    page.keyboard.press("Control+Enter")
    expect(page.locator(".composer")).to_contain_text("The portal did not answer")
    page.context.set_offline(False)
    console_errors.clear()
    page.get_by_role("button", name="Send").dblclick()
    expect(page.locator(".composer")).to_have_count(0)
    assert draft.comments.get().text == "Still here."


def test_a_refused_verdict_comes_into_view_and_a_badge_follows_its_threads(at_desk, exchange):
    draft, _key = drafted(exchange)
    add_comment(exchange.approver, draft, PRODUCT, ALVF, "Which name?")
    url, page = exchange.submit(draft).get_absolute_url(), at_desk(exchange.approver).page
    page.set_viewport_size({"width": 1024, "height": 600})
    page.goto(f"{url}review/")
    expect(page.locator(".thread")).to_be_visible()
    page.locator("#verdict").get_by_role("link", name="approver").click()
    with page.expect_navigation():
        page.get_by_role("button", name="Return", exact=True).click()
    expect(page.locator(".thread")).to_be_visible()
    refusal = page.locator("#verdict .notice.error[role=alert]")
    expect(refusal).to_be_focused()
    expect(refusal).to_be_in_viewport()

    page.goto(url)
    badge = page.locator(f'[data-open-comments="product:{ALVF}"]')
    page.get_by_role("button", name="Resolve", exact=True).click()
    expect(badge).to_have_text("")
    page.get_by_role("button", name="Reopen").click()
    expect(badge).to_have_text("1 open comment")
