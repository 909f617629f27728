import time
from base64 import b32decode

import pytest
from cryptography.hazmat.primitives.hashes import SHA1
from cryptography.hazmat.primitives.twofactor.totp import TOTP
from django.test import Client
from django.urls import reverse

from amendments.errors import Refusal
from portal.accounts.people import reset_second_factor
from tests.portal.accounts.signing_in import logged, sign_in, signed_in

pytestmark = pytest.mark.usefixtures("staff")


def code(secret, later=0):
    return TOTP(b32decode(secret), 6, SHA1(), 30).generate(time.time() + later).decode()


def set_up(client, name="editor"):
    sign_in(client, name)
    client.post(reverse("account_reauthenticate"), {"password": "secret"})
    secret = client.get(reverse("mfa_activate_totp")).context["form"].secret
    page = client.post(reverse("mfa_activate_totp"), {"code": code(secret)}, follow=True)
    return secret, page.context["unused_codes"]


def enters_with(typed):
    sign_in(client := Client(), "editor")
    assert client.get("/").url.startswith(reverse("account_login"))
    client.post(reverse("mfa_authenticate"), {"code": typed})
    return bool(signed_in(client))


def test_a_code_from_the_app_or_a_recovery_code_works_once(client, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        secret, recovery = set_up(client)
    for typed in (code(secret, 30), recovery[0]):
        assert [enters_with(typed), enters_with(typed)] == [True, False]
    assert logged().count(("factor_added", "editor")) == 1
    assert logged()[-1] == ("sign_in_failed", "editor")


def test_guessing_codes_is_limited(client):
    _, recovery = set_up(client)
    assert not any(enters_with(typed) for typed in [*"12345", recovery[0]])


def test_when_mandatory_nothing_opens_without_it_and_it_cannot_be_switched_off(client, settings):
    settings.PORTAL_REQUIRE_TOTP = True
    sign_in(client, "editor")
    assert client.get("/").url == client.post("/amendments/").url == reverse("mfa_activate_totp")
    assert client.get("/", follow=True).text.count("requires a second factor") == 1
    set_up(client)
    client.post(reverse("mfa_deactivate_totp"))
    assert client.get("/").status_code == 200


def test_when_optional_it_can_be_switched_off(client):
    set_up(client)
    client.post(reverse("mfa_deactivate_totp"))
    assert sign_in(Client(), "editor").url == "/"
    assert ("factor_removed", "editor") in logged()


def test_someone_without_a_password_can_set_it_up(browse, staff):
    staff.editor.set_unusable_password()
    staff.editor.save()
    assert browse(staff.editor).get(reverse("mfa_activate_totp")).status_code == 200


def test_an_administrator_resets_a_lost_one_which_signs_the_lost_device_out(browse, staff):
    set_up(phone := Client())
    browse(staff.administrator).post(reverse("reset-second-factor", args=[staff.editor.pk]))
    assert logged()[-1] == ("factor_reset", "editor")
    assert not signed_in(phone)
    assert sign_in(Client(), "editor").url == "/"


def test_administrators_cannot_reset_their_own(client, staff):
    set_up(client, "administrator")
    with pytest.raises(Refusal, match="Another administrator"):
        reset_second_factor(staff.administrator, staff.administrator)
