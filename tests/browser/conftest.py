import os
import shutil
from contextvars import ContextVar

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.test import Client

from products import clock

# The headless shell is the same engine without a browser's own windows, which take much of the time.
BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")


class Person:
    """One browser, signed in. Any error in its console, a breach of the CSP included, fails the test."""

    def __init__(self, browser, url, errors):
        self.url = url
        context = browser.new_context(viewport={"width": 1280, "height": 900}, base_url=url)
        context.grant_permissions(["clipboard-read", "clipboard-write"])
        self.page = context.new_page()
        self.loads = 0
        self.page.on("domcontentloaded", self._count_load)
        self.page.set_default_timeout(45_000)
        self.page.on("console", lambda message: message.type == "error" and errors.append(message.text))
        self.page.on("pageerror", lambda error: errors.append(str(error)))
        self.page.on("dialog", lambda dialog: dialog.accept())

    def _count_load(self, _page):
        self.loads += 1

    def passes_axe(self):
        violations = Axe().run(self.page).response["violations"]
        assert [(each["id"], [node["html"] for node in each["nodes"]]) for each in violations] == []

    def sign_in(self, name, password):
        self.page.goto("/")
        self.fill({"Username": name, "Password": password})
        self.press("Sign in")
        self.sees("Waiting for me")
        return self

    def fill(self, values):
        for label, value in values.items():
            field = self.page.locator("main").get_by_label(label).locator("visible=true").first
            if field.evaluate("element => element.tagName") == "SELECT":
                field.select_option(label=value)
            else:
                field.fill(value)

    def press(self, name):
        """A button or link of the page itself, else of the menu."""
        self.page.wait_for_load_state()
        for scope in (self.page.locator("main"), self.page):
            found = scope.get_by_role("button", name=name, exact=True).or_(
                scope.get_by_role("link", name=name, exact=True)
            )
            if found.count():
                break
        found.first.click()
        self.page.wait_for_load_state()

    def menu(self, name):
        self.page.get_by_role("navigation", name="Main").get_by_role("link", name=name, exact=True).click()

    def sees(self, text, within="main"):
        self.page.locator(within).get_by_text(text).locator("visible=true").first.wait_for()

    def marks(self, tag):
        return [text.strip() for text in self.page.locator(f"main {tag}").all_inner_texts()]

    def start(self, title, effective):
        self.menu("Overview")
        self.press("Start an amendment")
        self.fill({"Title": title, "Reason": "Members asked for it.", "Effective date": str(effective)})
        self.press("Start drafting")
        self.sees("No changes yet")
        return self.page.url

    def submit(self):
        """Past the preview, which comes only if it has something to say."""
        self.press("Submit for review")
        if self.page.url.endswith("/before-submitting/"):
            self.press("Submit for review")
        self.sees("Submitted.")

    def approve(self, url):
        self.page.goto(f"{url}review/")
        for box in self.page.get_by_label("Acknowledge").all():
            box.check()
        self.press("Approve")
        self.sees("Approved.")

    def download(self, name):
        with self.page.expect_download() as waiting:
            self.press(name)
        return waiting.value.path().read_bytes()


@pytest.fixture(scope="module")
def chromium():
    from playwright.sync_api import sync_playwright

    path = next(filter(None, map(shutil.which, BROWSERS)), None)
    if path is None:
        pytest.skip("Chromium is not installed")
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")  # Playwright keeps an event loop in this thread
        browser = playwright.chromium.launch(executable_path=path, args=["--disable-background-networking"])
        yield browser
        browser.close()


@pytest.fixture
def visitor(chromium, portal):
    errors, people = [], []

    def new():
        people.append(Person(chromium, portal.url, errors))
        return people[-1]

    yield new
    for person in people:
        print(f"--- {person.page.url}\n{person.page.inner_text('body')[:3000]}")  # shown if the test failed
        person.page.context.close()
    assert errors == []


@pytest.fixture
def picture():
    """With PICTURES set to a folder, tests leave a screenshot of each state there."""

    def take(person, name):
        if folder := os.environ.get("PICTURES"):
            person.page.screenshot(path=f"{folder}/{name}.png")

    return take


@pytest.fixture
def console_errors():
    """A test that provokes some, as by going offline, clears them."""
    errors = []
    yield errors
    assert errors == []


@pytest.fixture
def at_desk(chromium, live_server, exchange, console_errors):
    """`at_desk(user)` is a browser, signed in to a server that shares the test's database and clock."""
    people = []

    def signed_in(user):
        client = Client()
        client.force_login(user)
        person = Person(chromium, live_server.url, console_errors)
        person.page.set_default_timeout(20_000)
        cookie = {"name": "sessionid", "value": client.cookies["sessionid"].value, "url": live_server.url}
        person.page.context.add_cookies([cookie])
        people.append(person)
        return person

    with pytest.MonkeyPatch.context() as patch:
        noon = clock.now()
        patch.setattr(clock, "_stopped", ContextVar("stopped", default=noon))  # also in the server's threads
        yield signed_in
        for person in people:
            person.page.context.close()
