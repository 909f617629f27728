"""A form is sent after what its page showed has changed."""

from datetime import date
from decimal import Decimal

import pytest
from django.db.models import Q
from django.urls import resolve

from amendments.log import log
from amendments.market_data.recording import record_prices
from amendments.models import Event
from amendments.web import Logged, stale
from tests.portal.submissions.pages import form_on, open_form, words_of
from tests.portal.submissions.stale_cases import CASES, CLOSE, enter_price, price


@pytest.mark.parametrize(("route", "prepare"), CASES, ids=[each.__name__ for _route, each in CASES])
def test_a_stale_form_is_told_what_changed_and_then_stands(exchange, route, prepare):
    sent = prepare(exchange)
    entries = Event.objects.count()
    button = sent.button if sent.form.button(sent.button) is not None else None
    refused = sent.form.send(button, **sent.typed)
    assert resolve(sent.form.action.partition("?")[0].replace("%3A", ":")).url_name == route
    assert sent.told in words_of(refused)
    assert Event.objects.count() == entries
    if sent.can_stand:
        again = form_on(refused, sent.button)
        assert {name: again[name] for name in sent.typed} == sent.typed
        again.send(sent.button)
        assert Event.objects.count() > entries
    else:
        assert all(value in words_of(refused) for name, value in sent.typed.items() if name != "all")


def test_a_mistake_in_the_form_does_not_hide_the_change(exchange):
    sent = price(exchange)
    mistaken = form_on(sent.form.send(price="abc"), "Save")
    assert sent.told in words_of(mistaken.send(price="122"))


def test_a_change_elsewhere_or_one_that_was_undone_refuses_nothing(exchange):
    form = open_form(exchange.editor, f"/prices/{enter_price(exchange, 120).pk}/", "Save")
    enter_price(exchange, 121)
    enter_price(exchange, 120)
    record_prices(exchange.editor, [CLOSE | {"day": date(2009, 3, 30), "price": Decimal(119)}])
    assert "Saved." in words_of(form.send(price="122"))


def test_an_entry_that_commits_after_a_later_one_is_noticed(staff, rf):
    _before, late, _after = (log(staff.editor, "draft.started", name) for name in ("Before", "Late", "After"))
    place = late.pk
    late.delete()
    request = rf.post("/", {stale.FIELD: stale.current_mark()})
    Event.objects.create(pk=place, action="draft.started", subject="Late")
    (told,) = stale.changes_since(request, Logged("any", Q()))
    assert told.startswith("Late")
