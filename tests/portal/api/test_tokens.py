import re

from django.core import serializers
from django.test import Client

from amendments.models import Event
from amendments.roles import Role, assign
from portal.accounts.people import set_active
from portal.api.models import Token
from portal.api.tokens import make_token


def status(secret, path="kinds"):
    return Client().get(f"/api/v1/{path}", headers={"Authorization": f"Bearer {secret}"}).status_code


def test_a_token_is_shown_once_stored_hashed_and_logged(staff, browse):
    client = browse(staff.reader)
    page = client.post("/tokens/", {"name": "Clearing"})
    secret = re.search(r"ap_[\w-]{43}", page.text)[0]
    assert (status(secret), status(secret[:-1])) == (200, 401)
    assert "no-store" in page["Cache-Control"] and secret not in client.get("/tokens/").text
    assert secret not in serializers.serialize("json", [*Token.objects.all(), *Event.objects.all()])
    assert Event.objects.get(action="token.made").actor == staff.reader


def test_only_its_owner_and_administrators_see_and_revoke_a_token(staff, browse):
    for revoker in (staff.editor, staff.administrator):
        secret = make_token(staff.editor, "Risk engine")
        url = f"/tokens/{Token.objects.first().pk}/revoke/"
        assert "Risk engine" not in browse(staff.auditor).get("/tokens/").text
        assert (browse(staff.auditor).post(url).status_code, status(secret)) == (404, 200)
        assert (browse(revoker).post(url).status_code, status(secret)) == (302, 401)
        assert Event.objects.filter(action="token.revoked").first().actor == revoker


def test_a_token_has_the_roles_its_owner_has_now(staff):
    secret, path = make_token(staff.editor, "Risk engine"), f"amendments/{staff.draft().reference}"
    assert status(secret, path) == 200
    assign(staff.editor, Role.READER)
    assert status(secret, path) == 404
    assign(staff.editor)
    assert status(secret, path) == status(secret, "openapi.json") == 403


def test_a_token_dies_with_its_owners_deactivation(staff):
    secret = make_token(staff.editor, "Risk engine")
    set_active(staff.administrator, staff.editor, False)
    assert status(secret) == 401
    set_active(staff.administrator, staff.editor, True)
    assert status(secret) == 401


def test_the_reference_needs_a_login_and_shows_every_call_without_another_host(staff, browse, client):
    assert [client.get(f"/api/v1/{each}").status_code for each in ("docs", "openapi.json")] == [302, 401]
    page = browse(staff.reader).get("/api/v1/docs").text
    paths = client.get("/api/v1/openapi.json").json()["paths"]
    assert len(paths) > 15 and all(f"<code>{path}</code>" in page for path in paths)
    assert not re.search(r'(src|href)="(https?:)?//', page)
    assert all(f'id="{anchor}"' in page for anchor in re.findall(r'href="#([^"]+)"', page))
