"""From reading a rule to submitting a changed word, in five clicks and three page loads."""

from amendments.models import Amendment
from amendments.rulebook.declarations import PROVISION
from amendments.timeline.standing import standing
from tests.browser.writing import Writer

# A double click counts as one, and so does a key that presses a button.
COUNT = "addEventListener('click', ({ detail }) => detail < 2 && console.log('a click'), true)"


def test_one_word_is_changed_and_submitted(at_desk, exchange, picture):
    key, person, clicks = exchange.provision("1.6.3"), at_desk(exchange.editor), []
    page = person.page
    page.add_init_script(COUNT)
    page.on("console", lambda message: message.text == "a click" and clicks.append(message))
    page.goto("/rulebook/")
    person.loads = 0
    page.locator(f"#p-{key}").hover()
    page.locator(f"#p-{key}").get_by_text("Amend").click()
    page.get_by_role("dialog").get_by_label("Reason").wait_for()
    page.keyboard.type("Members asked for it.")
    picture(person, "amend")
    page.get_by_role("button", name="Start drafting").click()
    writer = Writer(person, None, None)
    writer.editor.wait_for()
    writer.double_click("third")
    writer.type("second")
    page.get_by_role("link", name="Submit for review").click()
    person.sees("German needs translation")
    picture(person, "before-submitting")
    page.get_by_role("button", name="Submit for review").click()
    person.sees("Submitted.")
    page.wait_for_load_state()
    assert (len(clicks), person.loads) == (5, 3)
    amendment = Amendment.objects.get(state="review")
    assert "the second Friday" in standing(amendment).after.get(PROVISION, key)["body_en"]
