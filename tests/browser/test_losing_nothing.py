"""What is typed in the document survives leaving, a lost connection, an ended sign-in and other people."""

from django.contrib.sessions.models import Session
from playwright.sync_api import expect

from amendments.roles import Role
from amendments.rulebook.declarations import PROVISION
from amendments.timeline.standing import standing
from tests.browser.writing import Writer
from tests.exchange import person


def test_leaving_at_once_a_lost_connection_and_an_ended_sign_in(at_desk, exchange, console_errors, picture):
    key, draft = exchange.provision("1.6.3"), exchange.draft()
    writer = Writer(at_desk(exchange.editor), draft)
    page = writer.page
    writer.double_click("third")
    writer.type("second")
    page.get_by_role("link", name="Done").click()
    page.wait_for_url(f"**/{draft.reference}/")
    assert "second Friday" in standing(draft).after.get(PROVISION, key)["body_en"]

    # The portal is away for longer than the tab lives.
    writer.open()
    page.route("**/wording/", lambda route: route.abort())
    writer.double_click("cash")
    writer.type("kind")
    writer.person.sees("Your text is kept in this browser")
    writer.click_after("on one share.")
    writer.type(" Offline.")
    picture(writer, "offline")
    writer.open()
    expect(page.locator(".ProseMirror")).to_contain_text(["on one share. Offline.", "Settlement is in kind."])
    page.goto("about:blank")
    page.unroute("**/wording/")
    page.goto("/")
    expect(page.get_by_text("What you typed last is saved now").locator("visible=true")).to_have_count(2)
    picture(writer, "outbox")
    assert "in kind" in standing(draft).after.get(PROVISION, key)["body_en"]
    assert page.evaluate("localStorage.length") == 0

    writer.open()
    Session.objects.all().delete()
    writer.double_click("Trading ends")
    writer.type("<End> Later.")
    with page.context.expect_page() as opened:
        page.get_by_role("link", name="Sign in, in another tab").click()
    opened.value.get_by_label("Username").fill("editor")
    opened.value.get_by_label("Password").fill("secret")
    opened.value.get_by_role("button", name="Sign in").click()
    assert "paragraph 2. Later." in writer.stored(key)
    assert all("net::ERR_FAILED" in each for each in console_errors)
    console_errors.clear()


def test_two_people_at_once_and_a_review_meanwhile(at_desk, exchange, picture):
    key, draft = exchange.provision("1.6.3"), exchange.draft()
    one, other = (
        Writer(at_desk(user), draft) for user in (exchange.editor, person("colleague", Role.EDITOR))
    )
    one.double_click("third")
    one.type("second")
    one.wait_until_saved()
    other.double_click("cash")
    other.type("kind")
    expect(other.editor).to_contain_text("second Friday")
    other.type(" only")
    assert other.stored(key).endswith("second Friday.\n(3) Settlement is in kind only.")

    one.double_click("cash")
    one.type("gold")
    one.person.sees("colleague changed the same passage")
    picture(one, "clash")
    one.person.passes_axe()
    one.page.get_by_role("button", name="Take their wording").click()
    expect(one.editor).to_contain_text("kind only")

    # One tab knows of the review when it opens, the other learns of it as it saves.
    draft.refresh_from_db()
    exchange.submit(draft)
    one.open(f"?at={key}")
    one.type("x")
    picture(one, "review")
    one.page.get_by_role("button", name="Leave it in review").click()
    expect(one.editor).not_to_contain_text("xTrading")
    other.type("!")
    question = other.page.get_by_role("button", name="Edit, and take it back to draft")
    question.wait_for()
    draft.refresh_from_db()
    assert draft.state == "review"
    question.click()
    assert "kind only!" in other.stored(key)
    expect(other.page.locator(".viewed .badge")).to_have_text("Draft")
