"""Walks the URL resolver, so a new route is covered without being listed here."""

import re
from copy import deepcopy
from types import SimpleNamespace

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.db import transaction
from django.http import HttpResponse
from django.test import Client
from django.urls import Resolver404, resolve, reverse

from amendments.drafting.comments import add_comment
from amendments.errors import NotAllowed, Refusal
from amendments.roles import Role, assign
from amendments.rulebook.declarations import PROVISION
from amendments.workflow.attaching import attach_file
from amendments.workflow.review import approve
from portal.accounts.access import AccessMiddleware
from portal.accounts.people import set_roles
from products.declarations import PRODUCT
from tests.exchange import ALVF, JULY, TODAY, Exchange, on
from tests.portal.accounts.routes import routes

OPEN = ("/accounts/", "/health/", "/public/", "/api/")
SECRET = "Zugzwang"
INLINE = re.compile(r"<style|<[^<>]*\s(?:style|on[a-z]+)=[\"']|<script(?![^>]*(?:src=|application/json))")


@pytest.fixture(scope="module")
def shared_world(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock(), transaction.atomic(), on(TODAY):
        yield with_drafts(Exchange().open())
        transaction.set_rollback(True)


@pytest.fixture
def world(shared_world, db):
    return deepcopy(shared_world)


def with_drafts(exchange):
    """A draft and an amendment in review, which say SECRET wherever they can."""
    provision, drafts = exchange.provision("1.6.1"), []
    for name in ("draft", "review"):
        drafts.append(draft := exchange.draft(title=f"{SECRET} {name}"))
        exchange.change(draft, PRODUCT, ALVF, name=f"{SECRET} SE")
        exchange.change(draft, PROVISION, provision, heading_en=SECRET, heading_de=f"Der {SECRET}")
    attach_file(exchange.editor, drafts[0], f"{SECRET}.txt", SECRET.encode())
    comment = add_comment(exchange.approver, drafts[0], PRODUCT, ALVF, SECRET)
    exchange.submit(drafts[1])
    values = {
        "reference": [drafts[0].reference, drafts[1].reference, exchange.first.reference],
        "kind": [PRODUCT.slug, PROVISION.slug],
        "key": [ALVF, provision],
        "code": ["specifications"],
        "language": ["en"],
        "contract": ["2009-06"],
        "int": [comment.pk, exchange.editor.pk],
        "uuid": ["00000000-0000-4000-8000-000000000000"],
    }
    return SimpleNamespace(staff=exchange, values=values, drafts=drafts)


def addresses(route, world):
    def reaches(address):
        try:
            return resolve(address.replace("%3A", ":")).func is route.view
        except Resolver404:
            return False

    found = list(filter(reaches, route.addresses(world.values)))
    assert found, f"No address reaches {route.pattern}: give its arguments a value in `with_drafts`."
    return found


def closed():
    return [route for route in routes() if route.roles is not None or not route.under(*OPEN)]


def text_of(response):
    return response.getvalue().decode(errors="replace")


def test_every_route_declares_a_rule():
    assert len(closed()) > 40
    assert not [route.pattern for route in closed() if not route.roles], "Decorate these views with @allow."


def test_a_view_without_a_rule_is_refused_even_to_an_administrator(rf, world):
    request = rf.get("/healthy-looking/")
    request.user = world.staff.administrator
    with pytest.raises(ImproperlyConfigured, match="declares no rule"):
        AccessMiddleware(HttpResponse).process_view(request, lambda request: HttpResponse(), (), {})


def test_without_a_login_every_closed_route_asks_for_one(world, client):
    for route in closed():
        for ask in (client.get, client.post):
            response = ask(addresses(route, world)[0])
            assert response.get("Location", "").startswith(reverse("account_login")), route.pattern


def test_without_a_token_the_api_gives_401_whoever_is_signed_in(world, browse):
    for client in (Client(), browse(world.staff.administrator)):
        for route in routes():
            if route.under("/api/") and not route.roles and not route.describes_the_api:
                address = addresses(route, world)[0]
                methods = ("GET", "POST", "PUT", "PATCH", "DELETE")
                answers = {client.generic(method, address).status_code for method in methods}
                assert answers - {405} == {401}, route.pattern


def test_the_open_routes_work_without_a_login_and_show_no_draft(world, client, settings):
    settings.PORTAL_PUBLIC = True
    for route in routes():
        if route.under("/accounts/", "/public/"):
            for address in addresses(route, world):
                response = client.get(address)
                assert response.status_code < 500 and SECRET not in text_of(response), address


@pytest.mark.parametrize("role", Role.values)
def test_each_role_opens_what_is_declared_for_it_and_nothing_else(world, browse, role):
    client = browse(getattr(world.staff, role))
    for route in closed():
        address = addresses(route, world)[0]
        response = client.get(address)
        if role not in route.roles:
            assert (response.status_code, client.post(address).status_code) == (403, 403), address
        else:
            assert response.status_code < 500, address
            assert not response.get("Location", "").startswith(reverse("account_login")), address
        if response.get("Content-Type", "").startswith("text/html"):
            assert "default-src 'self'" in response["Content-Security-Policy"], address
            assert not INLINE.search(text_of(response)), f"{address} holds inline style or script"


def test_no_closed_route_takes_a_post_without_the_csrf_token(world):
    client = Client(enforce_csrf_checks=True)
    assign(world.staff.administrator, *Role)
    client.force_login(world.staff.administrator)
    for route in closed():
        assert client.post(addresses(route, world)[0]).status_code == 403, route.pattern


def test_a_reader_sees_no_draft_on_any_page_whatever_is_declared(world, browse):
    reference = world.drafts[0].reference
    query = {"on": JULY, "q": SECRET[:-1], "amendment": reference, "draft": reference}

    def showing_a_draft(client):
        for route in closed():
            for address in addresses(route, world):
                if any(SECRET in text_of(client.get(address, asked)) for asked in ({}, query)):
                    yield address

    assert next(showing_a_draft(browse(world.staff.editor)))
    assert list(showing_a_draft(browse(world.staff.reader))) == []


def test_an_administrator_cannot_lift_the_second_person_rule(world):
    exchange, admin, amendment = world.staff, world.staff.administrator, world.drafts[1]
    with pytest.raises(NotAllowed):
        approve(admin, amendment)
    author = exchange.editor
    author.is_superuser = author.is_staff = True
    author.save()
    set_roles(admin, author, Role.values)
    with pytest.raises(Refusal, match="someone else must review"):
        approve(author, amendment)
    approve(exchange.approver, amendment)
    assert amendment.state == "approved"
