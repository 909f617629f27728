from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.contrib.auth.models import User
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from amendments.errors import NotAllowed, Refusal
from amendments.models import Event
from amendments.roles import Role, holders, roles_of
from portal.accounts import founding
from portal.accounts.invitations import invite, invite_again
from portal.accounts.people import reset_second_factor, set_active, set_roles
from tests.exchange import person
from tests.portal.accounts.signing_in import STRONG, choose_password, link_in, logged, sign_in, signed_in

NEW = {"username": "counsel", "email": "Counsel@exchange.example", "roles": ["editor", "auditor"]}


def test_an_invited_colleague_chooses_a_password_through_a_link_that_works_once(browse, staff, mailoutbox):
    link = link_in(browse(staff.administrator).post(reverse("invite"), NEW).text)
    assert (mailoutbox[0].to, link_in(mailoutbox[0].body)) == (["counsel@exchange.example"], link)
    choose_password(colleague := Client(), link)
    sign_in(colleague, "counsel", STRONG)
    assert roles_of(User.objects.get(username=signed_in(colleague))) == {"editor", "auditor"}
    assert "used or has expired" in choose_password(Client(), link).text
    assert [action for action, _ in logged()] == ["invited", "password_set", "signed_in"]


def test_inviting_again_corrects_the_address_and_ends_the_first_link(staff, client):
    first = invite(staff.administrator, **NEW)
    second = invite_again(staff.administrator, first.person, "legal@exchange.example")
    assert "used or has expired" in choose_password(client, first.link).text
    choose_password(client, second.link)
    assert sign_in(client, "legal@exchange.example", STRONG).url == "/"


def test_an_administrator_gets_no_link_into_an_account_in_use(staff):
    with pytest.raises(Refusal, match="no open invitation"):
        invite_again(staff.administrator, staff.approver, "mine@exchange.example")


def test_the_link_is_shown_when_the_mail_cannot_be_sent(browse, staff, settings, monkeypatch):
    def refuse(*args):
        raise ConnectionRefusedError("no mail server")

    monkeypatch.setattr(f"{settings.EMAIL_BACKEND}.send_messages", refuse)
    page = browse(staff.administrator).post(reverse("invite"), NEW).text
    assert "could not be sent (no mail server)" in page
    assert "Choose a password" in Client().get(link_in(page), follow=True).text


@pytest.mark.parametrize(
    ("field", "typed"),
    [
        ("username", "EDITOR"),
        ("username", "editor@exchange.example"),
        ("username", "<b>"),
        ("email", "Editor@Exchange.example"),
        ("email", "a@exchange.example\nBcc: b@exchange.example"),
        ("roles", []),
        ("roles", ["superuser"]),
    ],
)
def test_a_bad_invitation_is_refused_at_its_field(browse, staff, field, typed):
    page = browse(staff.administrator).post(reverse("invite"), NEW | {field: typed})
    assert list(page.context["form"].errors) == [field]
    assert User.objects.count() == len(Role)


def test_a_change_of_roles_applies_to_open_sessions_and_is_logged(browse, staff):
    sign_in(colleague := Client(), "editor")
    browse(staff.administrator).post(reverse("person", args=[staff.editor.pk]), {"roles": ["administrator"]})
    assert colleague.get(reverse("people")).status_code == 200
    event = Event.objects.get(action="access.roles_changed")
    assert (event.actor, event.subject) == (staff.administrator, "editor")
    assert event.detail == {"granted": ["administrator"], "revoked": ["editor"]}


def test_deactivating_signs_out_for_good_and_reactivating_restores_the_roles(browse, staff):
    sign_in(old := Client(), "editor")
    browse(staff.administrator).post(reverse("deactivate", args=[staff.editor.pk]))
    assert sign_in(Client(), "editor").url == reverse("account_inactive")
    browse(staff.administrator).post(reverse("reactivate", args=[staff.editor.pk]))
    assert not signed_in(old)
    assert list(holders(Role.EDITOR)) == [staff.editor]
    assert [action for action, _ in logged()] == ["signed_in", "deactivated", "sign_in_failed", "reactivated"]


def test_the_last_administrator_who_can_sign_in_stays(staff):
    last = staff.administrator
    invite(last, **NEW | {"roles": ["administrator"]})
    set_active(last, person("former", Role.ADMINISTRATOR), False)
    for removal in (lambda: set_active(last, last, False), lambda: set_roles(last, last, ["reader"])):
        with pytest.raises(Refusal, match="last administrator"):
            removal()


@pytest.mark.parametrize("role", [role for role in Role if role != Role.ADMINISTRATOR])
def test_the_operations_themselves_need_an_administrator(staff, role):
    user, other = getattr(staff, role), staff.editor
    for operation, *arguments in (
        (invite, *NEW.values()),
        (invite_again, other, "new@exchange.example"),
        (set_roles, user, ["administrator"]),
        (set_active, other, False),
        (reset_second_factor, other),
    ):
        with pytest.raises(NotAllowed):
            operation(user, *arguments)


def test_the_list_filters_escapes_names_and_needs_no_query_per_person(browse, staff):
    client = browse(staff.administrator)
    with CaptureQueriesContext(connection) as few:
        client.get(reverse("people"))
    before = len(few)
    invite(staff.administrator, **NEW, last_name="<script>")
    with CaptureQueriesContext(connection) as more:
        assert "&lt;script&gt;" in client.get(reverse("people")).text
    assert len(more) == before
    page = client.get(reverse("people"), {"role": "auditor", "name": "COUN"}).context["page"]
    assert [found.username for found in page] == ["counsel"]


def successes(*acts):
    start = Barrier(len(acts))

    def attempt(act):
        start.wait()
        try:
            act()
        except Refusal:
            return False
        finally:
            connection.close()
        return True

    with ThreadPoolExecutor(len(acts)) as pool:
        return sum(pool.map(attempt, acts))


def test_two_administrators_cannot_both_step_down_at_once(transactional_db):
    both = [person(name, Role.ADMINISTRATOR) for name in ("one", "two")]
    assert successes(*(lambda user=user: set_active(user, user, False) for user in both)) == 1
    assert holders(Role.ADMINISTRATOR).count() == 1


def test_the_first_link_makes_one_administrator_however_many_use_it_at_once(transactional_db):
    token = founding.founding_link().split("/")[-2]

    def use(n):
        return lambda: founding.create_first_administrator(
            token, f"first{n}", f"{n}@exchange.example", STRONG
        )

    assert successes(*map(use, range(4))) == User.objects.count() == 1


def test_a_forged_or_old_first_link_is_dead(client, db, monkeypatch):
    link = founding.founding_link()
    assert client.get(link).status_code == 200
    assert client.get(f"{link[:-1]}x/").status_code == 410
    monkeypatch.setattr(founding, "LIFETIME", -1)
    assert client.get(link).status_code == 410
