import pytest
from django.core.cache import caches
from django.test import Client
from django.urls import reverse

from amendments.models import Event
from tests.portal.accounts.signing_in import STRONG, choose_password, link_in, logged, sign_in, signed_in
from tests.services import Redis

pytestmark = pytest.mark.usefixtures("staff")


@pytest.mark.parametrize("name", ["editor", "Editor", "EDITOR@exchange.example"])
def test_the_username_or_the_address_signs_in(client, name):
    assert sign_in(client, name).url == "/"
    assert signed_in(client) == "editor"


def test_sign_ins_failures_and_sign_outs_are_logged_but_no_unknown_name(client):
    sign_in(client, "my password by mistake")
    sign_in(client, "editor@exchange.example", "wrong")
    sign_in(client, "editor")
    client.post(reverse("account_logout"))
    assert not signed_in(client)
    assert logged() == [
        ("sign_in_failed", ""),
        ("sign_in_failed", "editor"),
        ("signed_in", "editor"),
        ("signed_out", "editor"),
    ]


def test_signing_in_leads_to_the_page_asked_for_but_never_to_another_site():
    for asked, reached in (("/amendments/", "/amendments/"), ("https://elsewhere.example/", "/")):
        assert sign_in(Client(), "editor", QUERY_STRING=f"next={asked}").url == reached


def test_nobody_can_sign_up_or_change_their_own_address(client, browse, staff, django_user_model):
    typed = {"username": "stranger", "email": "s@exchange.example", "password1": STRONG, "password2": STRONG}
    assert "Access is by invitation" in client.post(reverse("account_signup"), typed).text
    assert not django_user_model.objects.filter(username="stranger").exists()
    assert browse(staff.editor).get("/accounts/email/").status_code == 404


def test_five_wrong_passwords_lock_the_person_under_any_name_host_or_address(client):
    for n, name in enumerate(["editor", "Editor", "editor@exchange.example", "editor", "editor"]):
        sign_in(client, name, "wrong", HTTP_HOST=f"localhost:{n + 1}", REMOTE_ADDR=f"192.0.2.{n}")
    assert "Too many failed login attempts" in sign_in(client, "editor").text
    sign_in(client, "approver")
    assert signed_in(client) == "approver"


def test_behind_a_proxy_the_limit_falls_on_the_address_that_the_proxy_saw(client, settings):
    settings.ALLAUTH_TRUSTED_PROXY_COUNT = 1
    for n in range(10):
        sign_in(client, f"guess{n}", HTTP_X_FORWARDED_FOR=f"198.51.100.{n}, 192.0.2.1")
    assert "Too many" in sign_in(client, "editor", HTTP_X_FORWARDED_FOR="192.0.2.1").text
    assert sign_in(client, "editor", HTTP_X_FORWARDED_FOR="192.0.2.2").status_code == 302
    assert Event.objects.get(action="access.signed_in").detail == {"address": "192.0.2.2"}


def test_without_a_proxy_a_forwarded_address_is_not_believed(client):
    sign_in(client, "editor", HTTP_X_FORWARDED_FOR="192.0.2.2")
    assert Event.objects.get(action="access.signed_in").detail == {"address": "127.0.0.1"}


def test_limits_are_kept_in_redis_and_signing_in_outlives_it(settings, tmp_path):
    def guess_at(name):
        for _ in range(5):
            sign_in(Client(), name, "wrong")
            del caches["default"]  # the next attempt meets another worker
        return sign_in(Client(), name).text

    settings.PORTAL_DATA = tmp_path
    with Redis() as redis:
        settings.CACHES = {
            "default": {"BACKEND": "portal.accounts.cache.RedisOrFiles", "LOCATION": redis.url}
        }
        assert "Too many" in guess_at("editor")
        assert not list(tmp_path.iterdir())
    assert sign_in(Client(), "approver").status_code == 302
    assert "Too many" in guess_at("auditor")
    settings.CACHES = {"default": {"BACKEND": "django.core.cache.backends.locmem.LocMemCache"}}


def test_a_reset_link_is_on_the_portals_address_and_works_once(client, mailoutbox, settings):
    client.post(
        reverse("account_reset_password"), {"email": "Editor@exchange.example"}, HTTP_HOST="localhost:1"
    )
    link = link_in(mailoutbox[0].body)
    assert link.startswith(f"{settings.PORTAL_URL}/")
    choose_password(client, link)
    assert "used or has expired" in choose_password(Client(), link, "another long password").text
    sign_in(client, "editor", STRONG)
    assert logged() == [("password_set", "editor"), ("signed_in", "editor")]


def test_a_reset_does_not_tell_who_is_known_even_while_mail_is_down(
    client, settings, mailoutbox, monkeypatch
):
    def refuse(*args):
        raise ConnectionRefusedError

    unknown = client.post(reverse("account_reset_password"), {"email": "nobody@exchange.example"})
    assert not mailoutbox
    monkeypatch.setattr(f"{settings.EMAIL_BACKEND}.send_messages", refuse)
    known = client.post(reverse("account_reset_password"), {"email": "editor@exchange.example"})
    assert known.url == unknown.url


@pytest.mark.parametrize(
    ("password", "reason"),
    [
        ("short one", "at least 12"),
        ("904718263551", "entirely numeric"),
        ("qwerty123456", "too common"),
        ("editor@exchange.example", "too similar"),
    ],
)
def test_a_weak_password_is_refused_with_the_reason(browse, staff, password, reason):
    typed = {"oldpassword": "secret", "password1": password, "password2": password}
    page = browse(staff.editor).post(reverse("account_change_password"), typed)
    assert reason in str(page.context["form"].errors)


def test_changing_the_password_ends_other_sessions(client):
    sign_in(other := Client(), "editor")
    sign_in(client, "editor")
    typed = {"oldpassword": "secret", "password1": STRONG, "password2": STRONG}
    assert client.post(reverse("account_change_password"), typed).url == reverse("account")
    assert (signed_in(client), signed_in(other)) == ("editor", "")
