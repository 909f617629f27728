"""The log stores names and codes in English, and shows them in the reader's language."""

import ast
from datetime import date
from decimal import Decimal
from pathlib import Path

from django.utils import translation

from amendments.circulars.covers import new_circular, save_cover
from amendments.circulars.edits import differences_of
from amendments.imports.tables.importing import import_table
from amendments.imports.uploads import receive
from amendments.log import ACTIONS, log
from amendments.market_data.recording import record_dividends, record_prices
from amendments.members.contacts import save_contacts
from amendments.models import Event
from amendments.roles import Role
from amendments.web.edits import edits_in, sentences
from amendments.web.log_words import LABELS, field_of
from portal.accounts.people import set_roles
from portal.audit import events
from portal.audit.forms import InForceQuestion, LogQuestion, MonthQuestion, RecordQuestion
from tests.exchange import MAY

ROOT = Path(__file__).parents[3]
WRITERS = ("log", "log_on", "log_cover", "log_sealed")
NO_DETAILS = {None, "amendment", "kind_name", "fields", "files", "task", "details", "asked"}


def test_every_detail_that_is_logged_has_a_label():
    names = set()
    for path in (*ROOT.glob("amendments/**/*.py"), *ROOT.glob("portal/**/*.py")):
        if "amendments.log import" in (source := path.read_text(encoding="utf-8")) or "log_" in source:
            for node in ast.walk(ast.parse(source)):
                if isinstance(node, ast.Call) and getattr(node.func, "id", "") in WRITERS:
                    names.update(each.arg for each in node.keywords)
    for question in (LogQuestion, MonthQuestion, InForceQuestion, RecordQuestion):
        names.update(question.base_fields)
    names -= {*NO_DETAILS, *events.FOR_THE_PORTAL, *LABELS}
    assert "reason" in names
    assert [name for name in names if not field_of(name)] == []


def test_every_kind_of_event_has_a_label():
    assert {action.partition(".")[0] for action in ACTIONS} == set(events._TOPICS)


def test_codes_read_as_german_words(exchange, browse):
    contact = {"name": "Bank", "email": "desk@bank.example", "category": "vendor", "language": "en"}
    save_contacts(exchange.publisher, [contact])
    set_roles(exchange.administrator, exchange.reader, [Role.EDITOR])
    price = {"code": "ALV", "day": date(2009, 3, 31), "basis": "close", "month": "", "price": Decimal(60)}
    record_prices(exchange.editor, [price])
    dividend = {"underlying": "ALV", "ex_date": MAY, "special": True, "currency": "EUR", "amount": Decimal(3)}
    record_dividends(exchange.editor, [dividend])
    table = b"product_id,tick\nALVF,0.02\n"
    import_table(exchange.editor, receive(exchange.editor, "a.csv", table, "product", exchange.draft(), None))
    log(None, "access.sign_in_failed", "reader", step="second factor", address="192.0.2.1")
    log(exchange.publisher, "member.resent", "001/09 to desk@bank.example", kind_name="circular")

    client = browse(exchange.auditor)
    shown = client.get("/audit/?export=csv", headers={"accept-language": "de"}).getvalue().decode()
    for words in (
        "Teilnehmer: – → Bank",
        "Sprache: – → Englisch",
        "Erteilte Rollen: Bearbeiter",
        "ALV 2009-03-31 (Schlusspreis)",
        "ALV 2009-05-04 (Sonderdividende)",
        "Sonderdividende: – → ja",
        "Tabelle: Produkte",
        "Geändert: 1",
        "Gescheitert an: Zweiter Faktor",
        "Netzwerkadresse: 192.0.2.1",
        "001/09 an desk@bank.example",
    ):
        assert words in shown
    assert "vendor" not in shown


def test_a_stale_page_and_a_covers_edits_tell_them_in_german_too(exchange):
    circular = save_cover(exchange.editor, new_circular([]), [], title={"en": "Hours"}, body={"en": "New."})
    save_cover(exchange.editor, circular, [], recipients=["vendor"])
    with translation.override("de"):
        (told,) = sentences(edits_in(Event.objects.filter(action="circular.edited").latest("pk")))
        (edit,) = differences_of(circular.edits.latest("pk"))
    assert edit.label == "Empfänger"
    assert "Empfänger: " in told and "vendor" not in told


def test_a_stale_cover_is_told_of_words_and_not_of_signs(exchange):
    circular = save_cover(exchange.editor, new_circular([]), [], title={"en": "Hours"}, body={"en": "New."})
    for body, expected in (
        ("{>#} Why", ": New. → Why ("),
        ("{>##} Why", ": the formatting or a link changed"),
    ):
        circular = save_cover(exchange.editor, circular, [], body={"en": body})
        (told,) = sentences(edits_in(Event.objects.filter(action="circular.edited").latest("pk")))
        assert expected in told
