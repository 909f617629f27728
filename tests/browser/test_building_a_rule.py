"""A rule is built from drop-downs, or pasted, and shows its next dates."""

from playwright.sync_api import expect

from amendments.timeline.standing import standing
from products.declarations import CALENDAR, GROUP, HOLIDAY

START = "Start at the 10th calendar day of the contract month"


def test_a_rule_is_built_refused_while_half_filled_and_saved(exchange, at_desk, picture):
    draft = exchange.draft()
    exchange.add(draft, CALENDAR, code="US", name_en="New York")
    exchange.add(draft, HOLIDAY, calendar="US", name_en="Flag Day", month=6, day=10)
    editor = at_desk(exchange.editor)
    page = editor.page
    page.goto(f"{draft.get_absolute_url()}edit/groups/DE01/")
    field = page.locator('[data-field="expiry_rule"]')
    text = field.get_by_role("textbox")

    def choose(row, choices):
        for label, words in choices.items():
            field.get_by_role("group", name=row).get_by_label(label, exact=True).select_option(label=words)

    page.get_by_text("Expiry and settlement").click()
    expect(field).to_contain_text("As the family Share futures: Start at the 3rd Friday")
    field.get_by_role("button", name="Build a rule").click()
    expect(field.get_by_label("where to start")).to_be_focused()
    choose("Starting day", {"where to start": "a day of a month", "which one": "10th"})
    expect(text).to_have_value("Start at the 10th ? of ?.")
    editor.press("Save in the draft")
    expect(field.locator(".errorlist")).to_have_text("The start lacks: sort of day, month.")

    choose("Starting day", {"sort of day": "calendar day", "month": "the contract month"})
    field.get_by_role("button", name="Add a step").click()
    choose("Step 1", {"what to do": "if closed", "before or after": "after", "other calendar": "New York"})
    expect(field.get_by_role("listitem").nth(1)).to_have_text("Jun 2009 Thu 11 Jun 2009 moved by Flag Day")
    expect(field.locator(".errorlist")).to_be_hidden()
    editor.passes_axe()
    picture(editor, "rule")

    text.fill(f"{START.lower()}; go back two business days; go back to a monday")
    expect(field.get_by_label("number of days")).to_have_value("2")
    field.get_by_role("button", name="Move step 2 up").click()
    choose("Step 2", {"number of days": "1", "condition": "for one month's contracts", "month": "May"})
    built = f"{START}; go back to a Monday; for May contracts, go back 1 business day."
    expect(text).to_have_value(built)
    editor.press("Save in the draft")
    editor.sees("Saved in the draft")
    assert standing(draft).after.get(GROUP, "DE01")["expiry_rule"] == built
