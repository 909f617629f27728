"""From an empty portal to the first circular, by the dashboard's steps."""

import re
from datetime import datetime
from zoneinfo import ZoneInfo

import pytest

from tests.papers import pdf_pages
from tests.processes import Portal

PASSWORD = "a long pass phrase 42"
RULES = "1 Part: Futures\n\n1.1 Scope\n\nThese rules cover the products in Annex A.\n\nAnnex A Products\n"


@pytest.fixture(scope="module")
def portal(chromium, tmp_path_factory):
    with Portal(tmp_path_factory.mktemp("empty")) as portal:
        yield portal.skip_migrating().serve()


def set_password(person):
    for field in person.page.locator("main [type=password]").all():
        field.fill(PASSWORD)
    person.page.locator("main form button").first.click()


def step(person, label):
    person.menu("Overview")
    person.press(label)


def paste(person, label, text, **choices):
    step(person, label)
    person.fill({"Or paste it": text})
    person.press("Preview")
    if choices:
        person.fill(choices)
        with person.page.expect_navigation():  # it waits for the save of the last field
            person.press("Update the preview")
    person.page.get_by_role("button", name="Import into").click()
    person.sees("Submit for review")


def test_a_new_exchange_gets_to_its_first_circular(portal, visitor):
    admin = visitor()
    admin.page.goto(re.search(r"http://\S+/accounts/\S+", portal.output)[0])
    admin.fill({"Username": "founder", "E-mail": "founder@exchange.example"})
    set_password(admin)
    admin.sees("Setting up")

    people = {}
    for name, roles in (("drafter", ["Editor"]), ("second", ["Approver", "Publisher"])):
        admin.menu("People")
        admin.page.locator("main .heading .button").first.click()
        admin.fill({"Username": name, "E-mail": f"{name}@exchange.example"})
        for role in roles:
            admin.page.get_by_label(role).check()
        admin.page.locator("main form button.primary").click()
        people[name] = person = visitor()
        person.page.goto(re.search(r"http://[^\s\"<]+/accounts/password/[^\s\"<]+", admin.page.content())[0])
        set_password(person)
        person.page.wait_for_load_state()
        person.page.context.clear_cookies()
        person.sign_in(name, PASSWORD)
    step(admin, "Set the letterhead")
    admin.fill({"Name of the exchange": "New Exchange", "Place": "Newtown"})
    admin.press("Save")

    editor, second = people.values()
    url = editor.start("First rulebook", datetime.now(ZoneInfo("Europe/Berlin")).date())
    step(editor, "Enter the calendar")
    editor.press("Add")
    editor.fill({"Name (English)": "Good Friday", "It falls": "Counted from Easter"})
    editor.fill({"Days from Easter Sunday": "-2"})
    editor.press("Save in the draft")
    paste(editor, "Import the rule text", RULES, Title="Trading Rules")
    step(editor, "Add the families")
    editor.fill({"Name (English)": "Share futures", "Instrument": "Futures", "Settlement": "Cash"})
    editor.fill({"Last trading day": "Start at the 3rd Friday of the contract month"})
    editor.press("Save in the draft")
    paste(editor, "Import the groups", "Group ID\tRelevant Cash Market\nDE01\tFrankfurt\n")
    paste(
        editor,
        "Import the products",
        "Product ID\tName\tGroup\tSize\tTick\tCurrency\nAAAF\tAlpha AG\tDE01\t100\t0,01\tEUR\n",
    )
    editor.press("Rule text")
    editor.press("Edit A")
    editor.fill({"Shows the table": "Products and their groups", "Of the family": "Share futures"})
    editor.press("Done")
    editor.page.wait_for_url("**/text/**")
    editor.press("Done")
    editor.submit()

    second.approve(url)
    step(second, "Add the members")
    second.press("Add")
    second.fill({"Member": "A bank", "E-mail address": "desk@members.example"})
    second.press("Save")
    step(second, "Publish the first circular")
    second.press("Publish")
    second.sees("Delivery log")
    cover, *attachments = pdf_pages(second.download("PDF"))
    assert "New Exchange" in cover and "Circular 001/" in cover
    assert re.search(r"Trading Rules.*1\.1 Scope.*Annex A.*AAAF Alpha AG", attachments[0], re.DOTALL)
    second.press("Delivery log")
    second.sees("Only written to a file", ".data")
    second.menu("Overview")
    assert second.page.get_by_text("Setting up").count() == 0
