import json
import stat
import subprocess
import sys

import pytest
from django.test import Client
from django.urls import reverse

from tests.processes import ROOT

# Run in a process of its own, since the settings are read from the environment at start-up.
PRODUCTION = """
import json, sys, django
from django.conf import settings
from django.core.management import call_command
from django.test import Client
django.setup()
call_command("check", deploy=True, fail_level="WARNING", stdout=sys.stderr)
client = Client(HTTP_HOST="rules.exchange.example")
page = client.get("/accounts/login/", HTTP_X_FORWARDED_PROTO="https")
print(json.dumps({
    "debug": settings.DEBUG,
    "key": settings.SECRET_KEY,
    "plain": client.get("/accounts/login/").get("Location"),
    "headers": dict(page.headers),
    "secure": [page.cookies["csrftoken"]["secure"], settings.SESSION_COOKIE_SECURE],
    "proxies": settings.ALLAUTH_TRUSTED_PROXY_COUNT,
    "provider": "allauth.socialaccount" in settings.INSTALLED_APPS,
}))
"""


def test_an_https_address_is_all_that_production_needs(tmp_path, settings):
    variables = {
        "DJANGO_SETTINGS_MODULE": "portal.settings",
        "PORTAL_DATA": str(tmp_path),
        "PORTAL_URL": "https://rules.exchange.example",
    }
    done = subprocess.run([sys.executable, "-c", PRODUCTION], cwd=ROOT, env=variables, capture_output=True)
    assert b"no issues (0 silenced)" in done.stderr and done.returncode == 0, done.stderr.decode()
    seen = json.loads(done.stdout)
    assert (seen["debug"], seen["secure"], seen["proxies"], seen["provider"]) == (
        False,
        [True, True],
        1,
        False,
    )
    assert seen["plain"] == "https://rules.exchange.example/accounts/login/"
    assert "max-age=31536000" in seen["headers"]["Strict-Transport-Security"]
    stored = tmp_path / "secret_key"
    assert seen["key"] == stored.read_text() != settings.SECRET_KEY
    assert stat.S_IMODE(stored.stat().st_mode) == 0o600


def test_the_policy_allows_only_the_portals_own_files(client, db):
    assert set(client.get(reverse("account_login"))["Content-Security-Policy"].split("; ")) == {
        "default-src 'self'",
        "img-src 'self' data:",
        "object-src 'none'",
        "base-uri 'none'",
        "frame-ancestors 'none'",
    }


def test_a_form_needs_its_token_and_the_portals_origin(staff):
    client = Client(enforce_csrf_checks=True)
    client.get(url := reverse("account_login"))
    typed = {"login": "editor", "password": "secret"}
    assert client.post(url, typed).status_code == 403
    typed["csrfmiddlewaretoken"] = client.cookies["csrftoken"].value
    assert client.post(url, typed, HTTP_ORIGIN="https://elsewhere.example").status_code == 403
    cookie = client.post(url, typed).cookies["sessionid"]
    assert (cookie["httponly"], cookie["samesite"]) == (True, "Lax")


@pytest.mark.parametrize(
    "url",
    [
        "/amendments/a%00b/",
        "/people/?name=a%00",
        "/people/?%00=1",
        "/accounts/login/?next=%00",
        "/api/v1/%00",
    ],
)
def test_a_nul_in_the_address_is_a_bad_request(browse, staff, url):
    page = browse(staff.administrator).get(url)
    assert page.status_code == 400 and "NUL" in page.text
    assert (page["Content-Type"] == "application/json") == url.startswith("/api/")


def test_the_address_of_a_button_explains_itself_when_it_is_opened_as_a_page(exchange, browse):
    response = browse(exchange.editor).get(f"{exchange.draft().get_absolute_url()}submit/")
    assert (response.status_code, response["Allow"]) == (405, "POST")
    assert "press the button once more" in response.text
