"""The demo as `make run` starts it, in Chromium."""

import json
import re
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from tests.browser.writing import Writer
from tests.papers import pdf_marks
from tests.processes import Portal

TODAY = datetime.now(ZoneInfo("Europe/Berlin")).date()
SAVED = re.compile(r"^\s*Saved \d")  # as plain text it would match "Not saved" too


@pytest.fixture(scope="module")
def portal(chromium, tmp_path_factory):
    with Portal(tmp_path_factory.mktemp("demo")) as portal:
        yield portal.skip_migrating().serve("demo")


@pytest.fixture
def sign_in(visitor, portal):
    return lambda name: visitor().sign_in(name, portal.passwords[name])


def reword(person, number, old, new, language="English"):
    person.press("Rule text")
    person.press(f"Edit {number}")
    retype(person, old, new, language)


def retype(person, old, new, language="English"):
    text = person.page.get_by_label(f"Text ({language})")
    assert old in text.input_value()
    text.fill(text.input_value().replace(old, new, 1))


def test_from_sign_in_to_recomputed_contracts(sign_in):
    editor = sign_in("editor")
    page = editor.page
    assert "overdue" not in page.inner_text("main")

    editor.menu("Products")
    page.get_by_label("In force on").fill("2009-05-03")
    editor.press("Show")
    editor.sees("A past date: 3 May 2009", "header")
    editor.fill({"Group ID": "CH02"})
    editor.press("Filter")
    editor.sees("33 records")
    editor.press("ABBF")
    assert (editor.marks("del"), editor.marks("ins")) == (["CH02"], ["CH01"])

    url = editor.start("Twelve years of dividends", TODAY)
    reword(editor, "1.9.3", "ten", "twelve")
    editor.sees("twelve", "#preview-en ins")
    editor.sees("Needs translation", "#state-de")
    retype(editor, "zehn", "zwölf", "German")
    editor.sees("zwölf", "#preview-de ins")
    assert page.get_by_text("Needs translation").count() == 0
    editor.press("Done")
    page.wait_for_url("**/text/**")
    editor.press("Done")

    editor.press("Terms")
    editor.press("Index dividend futures")
    page.get_by_label("Decembers", exact=True).fill("12")
    editor.press("Save in the draft")
    editor.press("Done")

    editor.press("Products")
    editor.fill({"Group ID": "NO01"})
    editor.press("Filter")
    page.get_by_label("All 2 that match").check()
    editor.press("Change a field")
    editor.fill({"Field": "Contract size", "Contract size": "2,500"})
    editor.press("Change them all")
    editor.sees("could mean two things")
    editor.fill({"Contract size": "250"})
    editor.press("Change them all")
    editor.sees("2 records changed")
    editor.press("Add")
    editor.fill(
        {
            "Family": "Share futures",
            "Product ID": "newf",
            "Name": "New <ASA>",
            "Contract size": "100",
            "Minimum price change": "0,01",
            "Currency": "EUR",
        }
    )
    editor.press("Save in the draft")
    editor.press("NEWF")
    editor.press("Cancel")
    page.goto(f"{url}edit/products/?q=Kudelski&family=stock-options")
    page.get_by_label("KUD Kudelski").check()
    editor.press("Delist")
    page.goto(f"{url}edit/groups/NO01/")
    editor.fill({"Relevant cash market": "Oslo Børs"})
    editor.press("Save in the draft")
    page.goto(f"{url}edit/hours/?q=FEXD")
    editor.press("Index dividend futures")
    editor.fill({"OTC trading": "08:30-21:00"})
    editor.press("Save in the draft")
    editor.press("Done")

    editor.press("Find and replace")
    editor.fill({"Find": "SIX Swiss Exchange AG", "Replace with": "SIX"})
    editor.press("Find")
    editor.sees("Replace those ticked")
    editor.fill({"Replace with": "SIX AG"})
    assert page.get_by_text("Replace those ticked").count() == 0, "the hits showed another replacement"
    editor.press("Find")
    page.locator("[name=hit]").last.uncheck()
    editor.press("Replace those ticked")
    editor.sees("Hits replaced: 15.")

    editor.press("Redline")
    assert {"ten", "Kudelski S.A.", "08:30-22:00"} <= set(editor.marks("del"))
    assert {"twelve", "250", "New <ASA>"} <= set(editor.marks("ins"))
    lines = [
        page.locator(f".sheet {tag}").first.evaluate("e => getComputedStyle(e).textDecorationLine")
        for tag in ("ins", "del")
    ]
    assert lines == ["underline", "line-through"]
    editor.sees("[...]", ".sheet")
    editor.submit()

    approver = sign_in("approver")
    approver.press("Twelve years of dividends")
    approver.press("Review")
    approver.press("Return")
    approver.sees("Say why you return it")
    approver.fill({"Remark": "Name the right reason."})
    approver.press("Return")
    page.goto(url)
    editor.sees("Name the right reason.")
    editor.submit()
    approver.approve(url)

    approver.press("Circular")
    assert {("ten", "through"), ("twelve", "under")} <= set(pdf_marks(approver.download("Download PDF")))

    page.goto(f"{url}impact/")
    editor.sees("A job recomputed the affected contracts")
    editor.press("FEXD")
    editor.sees("12 contracts listed")
    page.get_by_label("In force on").fill(str(TODAY - timedelta(1)))
    page.get_by_role("banner").get_by_role("button", name="Show").click()
    editor.sees("10 contracts listed")


def test_renumbering_and_resolving_a_conflict(sign_in):
    editor, approver = sign_in("editor"), sign_in("approver")
    ours = editor.start("Ours", TODAY + timedelta(200))
    editor.press("Rule text")
    editor.press("Add, move or delete 1.5.2")
    editor.page.get_by_role("menuitem", name="Insert in a form").click()
    editor.fill({"Heading (English)": "Position Limits", "Heading (German)": "Positionslimite"})
    editor.press("Insert and write its text")
    editor.sees("References now follow in: 1.5.7 Settlement")
    editor.page.goto(f"{ours}redline/")
    assert editor.page.locator(".number", has_text="1.5.6").last.inner_text().replace(" ", "") == "1.5.61.5.7"
    editor.page.goto(ours)
    reword(editor, "1.1.3", "without a break", "without any pause")
    editor.sees(SAVED)

    theirs = editor.start("Theirs", TODAY + timedelta(100))
    reword(editor, "1.1.3", "without a break", "at once")
    editor.sees(SAVED)
    editor.page.goto(theirs)
    editor.sees("Another open amendment changes the same place")
    editor.submit()
    approver.approve(theirs)

    editor.page.goto(ours)
    editor.press("See the conflict")
    for side, words in (("Base", "without a break"), ("Theirs", "at once"), ("Ours", "any pause")):
        assert (
            words
            in editor.page.locator(
                ".sides .card", has=editor.page.get_by_role("heading", name=side)
            ).inner_text()
        )
    editor.press("Resolve")
    editor.press("Start from theirs")
    writer = Writer(editor, None, None)
    writer.click_after("at once")
    writer.type(", without any pause")
    editor.press("Save the resolution")
    editor.sees("No conflict.")
    editor.submit()
    approver.approve(ours)


def test_typing_outlasts_the_end_of_the_session(sign_in, portal):
    editor = sign_in("editor")
    editor.start("Interrupted", TODAY + timedelta(400))
    editor.press("Rule text")
    editor.press("Edit 2.1.1")
    typing = editor.page
    typing.context.clear_cookies(name="sessionid")
    editor.fill({"Heading (English)": "Typed while signed out"})
    editor.sees("Check in another tab")
    editor.page = typing.context.new_page()
    editor.sign_in("editor", portal.passwords["editor"])
    editor.page = typing
    editor.press("Done")
    typing.wait_for_url("**/text/**")
    editor.sees("Typed while signed out")


def test_the_second_of_two_people_typing_in_one_provision_is_told_and_keeps_their_text(sign_in):
    first, second = sign_in("editor"), sign_in("editor")
    first.start("Together", TODAY + timedelta(300))
    first.press("Rule text")
    first.press("Edit 2.1.2")
    second.page.goto(first.page.url)
    first.fill({"Text (English)": "The first one's text."})
    first.sees(SAVED)
    second.fill({"Text (English)": "The second one's text."})
    second.sees("saved this item after you opened it")
    assert second.page.get_by_label("Text (English)").input_value() == "The second one's text."
    second.press("Save mine over theirs")
    second.sees(SAVED)
    first.page.reload()
    assert first.page.get_by_label("Text (English)").input_value() == "The second one's text."


PAGES = {
    "editor": """/ /rulebook/ /records/products/?on=2009-05-03 /records/hours/ /amendments/ /amendments/new/
        /records/products/stock-options:ALV/?on=2010-11-09 {draft} {draft}redline/ {draft}edit/products/
        {draft}add/products/ {draft}text/ {draft}checks/ {draft}impact/ {draft}circular/
        {draft}circular/cover/ /corporate-actions/new/ /imports/ /expiries/ /late-delivery/ /jobs/
        /search/?q=swiss /public/""",
    "auditor": "/audit/ /audit/records/products/share-futures:ABBF/",
    "admin": "/people/ /letterhead/ /members/",
}


def test_axe_finds_nothing_serious_and_nothing_overflows_at_1024_px(sign_in, portal):
    from axe_playwright_python.sync_playwright import Axe

    listed = json.loads(portal.run("list_amendments", "--json").stdout)
    draft = next(
        f"/amendments/{each['reference']}/" for each in listed if each["title"] == "Corrections to Annex A"
    )
    found = []
    for name, paths in PAGES.items():
        page = sign_in(name).page
        page.set_viewport_size({"width": 1024, "height": 768})
        for path in paths.format(draft=draft).split():
            assert page.goto(path).ok, path
            violations = Axe().run(page).response["violations"]
            found += [
                (path, each["id"], each["nodes"][0]["html"][:150])
                for each in violations
                if each["impact"] in ("serious", "critical")
            ]
            if page.evaluate("document.documentElement.scrollWidth > innerWidth"):
                found.append((path, "overflows"))
    assert found == []


def test_commands_write_utf_8_in_an_ascii_locale(portal, monkeypatch):
    for name, value in {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}.items():
        monkeypatch.setitem(portal.env, name, value)
    assert "Société Générale" in portal.run("export_products", "--family", "share-futures").stdout


def test_the_demo_refuses_a_database_that_holds_other_data(tmp_path):
    with Portal(tmp_path) as other:
        other.skip_migrating().python("""
            from django.contrib.auth.models import User
            from django.core.management import call_command
            call_command("migrate", verbosity=0)
            User.objects.create_user("someone")
        """)
        refused = other.run("demo", "--no-serve", check=False)
    assert (refused.returncode, refused.stderr.count("\n"), "holds other data" in refused.stderr) == (
        1,
        1,
        True,
    )


def double_click(person, button, leads_to):
    """The first answer is kept from the browser, so that the second click meets the same page."""
    page, sent = person.page, []

    def keep_back_the_first(route):
        if route.request.method == "POST":
            sent.append(route.request.post_data)
            if len(sent) == 1:
                route.fetch(max_redirects=0)
                return
        route.continue_()

    target = page.get_by_role("button", name=button, exact=True)
    target.scroll_into_view_if_needed()
    box = target.bounding_box()
    page.route("**/*", keep_back_the_first)
    page.mouse.dblclick(box["x"] + 5, box["y"] + 5, delay=100)
    person.sees(leads_to)
    page.unroute("**/*")
    assert len(sent) == 2 and sent[0] == sent[1]


def test_a_double_click_acts_once_and_a_form_outlives_its_sign_in(sign_in, portal):
    editor = sign_in("editor")
    editor.press("Start an amendment")
    editor.fill({"Title": "Hurried", "Reason": "Two\nlines.", "Effective date": str(TODAY + timedelta(500))})
    editor.page.context.clear_cookies(name="sessionid")
    editor.press("Start drafting")
    editor.fill({"Username": "editor", "Password": portal.passwords["editor"]})
    editor.press("Sign in")
    editor.sees("Nothing was done yet")
    assert editor.page.get_by_label("Reason").input_value() == "Two\nlines."
    double_click(editor, "Start drafting", "No changes yet")
    editor.page.goto("/amendments/?q=Hurried")
    assert editor.page.locator("main tbody tr").count() == 1


def test_a_form_that_is_sent_again_after_the_back_button_acts_once(sign_in):
    editor = sign_in("editor")
    editor.press("Start an amendment")
    for _time in range(2):
        editor.fill({"Title": "Resent", "Reason": "Twice.", "Effective date": str(TODAY + timedelta(500))})
        editor.press("Start drafting")
        editor.sees("No changes yet")
        editor.page.go_back()
    editor.page.goto("/amendments/?q=Resent")
    assert editor.page.locator("main tbody tr").count() == 1


def test_renumbering_in_the_editor_offers_its_consequences(sign_in):
    editor = sign_in("editor")
    editor.start("Spin-offs", TODAY + timedelta(days=200))
    editor.press("Rule text")
    editor.page.get_by_role("navigation", name="Documents").get_by_text("Contract Specifications").click()
    editor.press("Edit 1.6.7")
    english, german = (editor.page.get_by_label(f"Text ({name})") for name in ("English", "German"))
    typed = re.sub(r"(?m)^\(([2-9]|1\d)\)", lambda label: f"({int(label[1]) + 1})", english.input_value())
    english.fill(typed.replace("\n(3) ", "\n(2) A spin-off is a distribution.\n(3) "))
    editor.sees("What would change")
    editor.page.get_by_text("What would change").click()
    editor.sees("Ziffer 1.6.7 Absatz 5")
    editor.press("Update 7 references and the German numbering")
    editor.sees("Updated in the draft: 7 references and the German numbering.", "body")
    assert "under paragraph 3, paragraph 4 or paragraph 5 empties" in english.input_value()
    assert "\n(2) A spin-off is a distribution.\n(3) **Sonderausschüttungen.**" in german.input_value()
    assert not editor.page.get_by_text("What would change").count()
