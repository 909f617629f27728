"""A member reads the rulebook on a phone."""

from axe_playwright_python.sync_playwright import Axe

from tests.amendments.members.announced import with_announcements

PHONE = {"width": 390, "height": 844}


def test_a_member_finds_a_coming_change_on_a_phone(at_desk, exchange, chromium, live_server, settings):
    settings.PORTAL_PUBLIC = True
    with_announcements(exchange)
    checked = at_desk(exchange.reader).page
    checked.set_viewport_size(PHONE)
    page = chromium.new_context(java_script_enabled=False, viewport=PHONE).new_page()
    seen = []

    page.goto(f"{live_server.url}/public/rulebook/")
    seen.append(page.url)
    page.get_by_role("link", name="Changes on 4 May 2009").first.click()
    assert page.locator("section:target ins").inner_text() == "Scope"
    seen.append(page.url)
    page.get_by_role("link", name="The rulebook on 4 May 2009").click()
    page.get_by_role("searchbox").fill("delivered")
    page.get_by_role("button", name="Search").click()
    page.get_by_role("link", name="1.6.4 Delivery").click()
    assert "Changes on 2 June 2009" in page.inner_text("main")
    seen.append(page.url)
    page.context.close()

    for address in seen:
        checked.goto(address)
        assert [each["id"] for each in Axe().run(checked).response["violations"]] == [], address
        assert checked.evaluate("document.documentElement.scrollWidth <= innerWidth"), address
