"""The steps that the tests of the public pages share."""

from types import SimpleNamespace

import icalendar
import pytest
from django.test import Client
from lxml import html

from amendments.circulars.covers import circular_of
from amendments.circulars.publishing import publish
from amendments.corporate_actions.announcing import announce_action
from amendments.jobs.running import run_due
from amendments.workflow.motions import confirm, propose
from products.declarations import CONTRACT_DATES, HOLIDAY
from tests.exchange import MAY


@pytest.fixture
def members(exchange, quick_pdfs, settings, monkeypatch):
    """The small exchange with its public pages on. Its circulars have no real PDF or Word file."""
    settings.PORTAL_PUBLIC = True
    monkeypatch.setattr("amendments.circulars.publishing._ENDINGS", ("pdf", "html"))
    return exchange


def tell(exchange, amendment, motion=None):
    """Approves it if need be, and publishes it."""
    if amendment.is_open:
        exchange.enact(amendment)
    publish(exchange.publisher, *circular_of(amendment, motion))
    run_due()
    amendment.refresh_from_db()
    assert circular_of(amendment, motion)[0].published_at
    return amendment


def decide(exchange, amendment, new_date=None):
    """A postponement or, without a date, a withdrawal. Members are not told yet."""
    motion = propose(exchange.editor, amendment, "Not ready.", new_date)
    confirm(exchange.approver, motion)
    motion.refresh_from_db()
    amendment.refresh_from_db()
    return motion


def closing(exchange, day, effective=MAY, **scope):
    draft = exchange.draft(effective, "A closed day")
    exchange.add(draft, HOLIDAY, name_en="Closure", name_de="Schließung", date=str(day), **scope)
    return draft


def by_hand(exchange, product_id, contract, day, effective=MAY):
    draft = exchange.draft(effective, "Another last day")
    about = {"family": "share-futures", "product_id": product_id, "contract": contract}
    exchange.add(draft, CONTRACT_DATES, **about, last_trading_day=str(day), note_en="Index review")
    return draft


def action(exchange, day, underlying="ALV", **terms):
    return announce_action(exchange.editor, day, "By the issuer.", {"underlying": underlying, **terms})[0]


def page(address):
    """The words of a public page."""
    response = Client().get(f"/public/{address}")
    assert response.status_code == 200
    return " ".join(html.fromstring(response.text).find(".//main").text_content().split())


def events(query=""):
    """By UID, without its host."""
    response = Client().get(f"/public/expiries.ics?{query}")
    assert (response.status_code, response["Content-Type"]) == (200, "text/calendar; charset=utf-8")
    *lines, rest = response.content.split(b"\r\n")
    assert not rest and all(len(line) <= 75 and b"\n" not in line for line in lines)
    calendar, found = icalendar.Calendar.from_ical(response.content), {}
    assert calendar.subcomponents
    for each in calendar.walk("VEVENT"):
        uid = each["uid"].partition("@")[0]
        assert uid not in found and not each.errors and each["dtstamp"].to_ical().endswith(b"Z")
        found[uid] = SimpleNamespace(
            state=(str(each["dtstart"].dt), int(each["sequence"]), str(each["status"])),
            summary=str(each["summary"]),
            description=str(each["description"]),
        )
    return found
