from amendments.roles import Role
from amendments.timeline.standing import standing
from portal.navigation import MENU
from products.declarations import HOLIDAY
from tests.exchange import person


def the_whole_menu_fits(page):
    """In a window 768 px high, in both languages."""
    for language in ("Deutsch", "English"):
        with page.expect_navigation():
            page.locator(".menu").get_by_role("button", name=language).click()
        assert page.locator(".menu li").count() == sum(len(entries) for _heading, entries in MENU)
        for width in (1024, 1440):
            page.set_viewport_size({"width": width, "height": 768})
            assert page.locator(".menu").evaluate("menu => menu.scrollHeight") <= 768, (language, width)


def test_a_holidays_form_shows_the_fields_of_its_sort_and_the_next_dates(exchange, at_desk, picture):
    draft, editor = exchange.draft(), at_desk(person("everything", *Role))
    editor.page.goto(f"{draft.get_absolute_url()}add/holidays/")
    editor.fill({"Name (English)": "Thanksgiving", "It falls": "Each year on a day", "Each year: day": "4"})
    editor.fill({"Each year: month": "July", "If on a weekend": "observed on the nearest weekday"})
    editor.sees("Fri 3 July 2009")
    editor.fill({"It falls": "On a weekday of a month", "Which in the month": "fourth"})
    editor.page.get_by_label("Weekday", exact=True).select_option("thursday")
    editor.fill({"Each year: month": "November"})
    editor.sees("Thu 26 November 2009")
    assert not editor.page.get_by_label("Each year: day").is_visible()
    editor.passes_axe()
    picture(editor, "holiday")
    editor.press("Save in the draft")
    editor.sees("Fourth Thursday of November")
    the_whole_menu_fits(editor.page)
    (added,) = standing(draft).of(HOLIDAY).values()
    assert (added.new["day"], added.new["observed"]) == (None, "")
