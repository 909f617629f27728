"""Finds the forms in the templates, the resolver and the pages, so that a new one cannot be forgotten."""

import inspect
import re
from copy import deepcopy
from urllib.parse import unquote, urlsplit

import pytest
from django.conf import settings
from django.db import transaction
from django.urls import URLResolver, get_resolver, resolve

from amendments.models import Event
from amendments.roles import Role
from portal.submissions.models import HeldForm
from tests.exchange import person
from tests.portal.accounts.test_every_route import addresses, closed, shared_world, world  # noqa: F401
from tests.portal.submissions.pages import browser_of, forms_on
from tests.portal.submissions.stale_cases import CASES

# A route that takes a POST has a case in `stale_cases`, or stands here with the reason for none.
WITHOUT_A_CASE = {
    "It only adds something": """start-amendment add-record enter-prices enter-dividends add-contact invite
        api-tokens imports new-circular correct-circular withdraw-circular announce-action
        verify attach-file import-calendar add-family new-table""",
    "It only reads, with code that also serves the review's form": "amendment-redline",
    "It starts an empty draft": "amend",
    "It sends its page's mark as JSON, as `test_changing_the_outline_in_place` shows": "restructure",
    "It only starts a draft from what is decided": "reverse copy-amendment correct-action rescind-action",
    "What it names never changes, and is acted on once": "decide resolve-comment revoke-token release",
    "It sends what the text page showed, and its operation compares it": """provision-versions
        provision-reason""",
    "A warning is named by its content, so a changed one is not acknowledged": """amendment-checks
        acknowledge""",
    "A tick names one state of a change, so an edited one is not ticked": "tick",
    "It names a file or a drop that never changes, and says if that is gone": """remove-file undo-drop
        dropped-changes""",
    "It sends the words that it showed, and its operation compares them": "start-thread act-on-thread",
    "It sends the fingerprint of the hours that it showed, and its operation compares it": "move-close",
    "It repeats work, and overwrites nothing": "retry-job resend resend-undelivered",
    "It compares the cover's own stamp, as the tests of circulars show": """circular-cover circular-publish
        amendment-circular-cover amendment-circular-publish notice-cover notice-publish
        circular-confirm amendment-circular-confirm notice-confirm
        circular-approve amendment-circular-approve notice-approve record-circulars""",
    "It sends the prices that it showed, and its operation compares them": "confirm-prices restate-price",
    "It sends the fingerprint of the edits that it showed, and its operation compares it": """
        draft-references update-references""",
    "It merges with what was saved since, as the editor's tests show": "save-wording confirm-translation",
    "It sends the digest of the preview that it showed, and its operation compares it": "calendar-preview",
    "It sends the values that it showed, as `test_cells_and_blocks` shows": """enter-cells paste-block
        undo-cells""",
    "It changes nothing": "draw-formula read-clipboard",
    "It sends the text that it showed, and its operation compares it": "make-provisions",
}
FORM = re.compile(r"<form\b[^>]*\b(?:method=\"post\"|hx-post)[^>]*>.*?</form>", re.DOTALL | re.IGNORECASE)
TARGET = re.compile(r"(?:action|hx-post)=\"[^\"]*\"")
TYPED = {"title": "T", "reason": "R", "text": "A comment", "name": "N", "effective": "2009-05-04"}


def templates():
    for path in sorted((settings.BASE_DIR / "templates").rglob("*.html")):
        yield path, path.read_text(encoding="utf-8")


def named_views(resolver=None):
    for entry in (resolver or get_resolver()).url_patterns:
        if isinstance(entry, URLResolver):
            yield from named_views(entry)
        elif hasattr(entry.callback, "allowed_roles"):
            yield entry.name, entry.callback


def takes_a_post(view, callers=()):
    """Whether the view, or a function of a views module that it calls, mentions one."""
    function = inspect.unwrap(view)
    if function in callers:
        return False
    if "POST" in inspect.getsource(function):
        return True
    for name in function.__code__.co_names:
        called = function.__globals__.get(name)
        is_helper = inspect.isfunction(called) and ".views" in called.__module__
        if is_helper and takes_a_post(called, (*callers, function)):
            return True
    return False


def test_every_form_carries_the_tag_that_brings_its_token():
    found = 0
    for path, text in templates():
        for form in FORM.findall(text):
            found += 1
            assert "{% csrf_token %}" in form, path
        assert "hx-post" not in FORM.sub("", text), f"{path} posts from outside a form"
    assert found > 40


def test_every_route_that_takes_a_post_is_tried_from_a_stale_page_or_excused():
    views = dict(named_views())
    posted = {name for name, view in views.items() if takes_a_post(view)}
    for _path, text in templates():
        for target in TARGET.findall("".join(FORM.findall(text))):
            posted.update(name for name in re.findall(r"{% url '([\w-]+)'", target) if name in views)
    tried = {route for route, _prepare in CASES}
    excused = set(" ".join(WITHOUT_A_CASE.values()).split())
    assert sorted(posted - tried - excused) == [], "Guard these with `if_unchanged`, and add a case."
    assert sorted((tried | excused) - posted) == [], "These take no POST any more."


@pytest.fixture
def forms(world):  # noqa: F811
    """One of each form that someone with every role is shown."""
    client, found = browser_of(person("everyone", *Role)), {}
    for route in closed():
        for address in addresses(route, world)[:5]:
            page = client.get(address)
            if page.status_code != 200 or "text/html" not in page["Content-Type"]:
                continue
            for form in forms_on(page):
                match = resolve(unquote(urlsplit(form.action).path))
                button = form.element.find(".//button")
                if hasattr(match.func, "allowed_roles") and button is not None:
                    found.setdefault((match.url_name, button.text_content().strip()), form)
    assert len(found) > 25
    return found


def test_every_form_that_is_shown_acts_once_and_survives_the_end_of_a_sign_in(forms):
    acted = set()
    for (route, button), form in forms.items():
        assert not form.element.xpath(".//input[@type='password']"), f"{route} would keep a password"
        typed = {name: value for name, value in TYPED.items() if name in form.element.inputs}
        cookies = deepcopy(form.client.cookies)
        with transaction.atomic():
            before = Event.objects.count()
            del form.client.cookies["sessionid"]
            form.send(button, follow=False, **typed)
            form.client.cookies = deepcopy(cookies)
            page = form.client.get(HeldForm.objects.get().get_absolute_url())
            assert form["form_token"] in page.text and Event.objects.count() == before, route

            first = form.send(button, follow=False, **typed)
            after = Event.objects.count()
            second = form.send(button, follow=False, **typed)
            assert first.status_code < 500, route
            assert (second.status_code, second.get("Location")) == (first.status_code, first.get("Location"))
            assert Event.objects.count() == after, route
            if after > before:
                acted.add(route)
            transaction.set_rollback(True)
    assert {"start-amendment", "change", "reverse", "rearrange", "api-tokens", "insert-provision"} <= acted
