"""Findings are kept with each version, and must still follow everything else that they depend on."""

import pytest
from django.utils import translation

from amendments.checks.running import check_rulebook
from amendments.rulebook.declarations import DOCUMENT, PROVISION
from products.declarations import GROUP
from products.snapshot import Snapshot
from tests.exchange import JUNE, MAY, TODAY


@pytest.fixture
def found(exchange, monkeypatch):
    monkeypatch.setattr("amendments.workflow.review.require_passed", lambda *_: None)
    return lambda snapshot: [(each.check, each.subject) for each in check_rulebook(snapshot)]


def with_text(exchange, words):
    key = exchange.provision("1.6.1")
    exchange.enact(exchange.change(exchange.draft(MAY), PROVISION, key, body_en=words, body_de=words))
    return Snapshot(MAY)


def altered(snapshot, kind, key, **values):
    return snapshot.overlaid({(kind, key): snapshot.get(kind, key) | values if values else None})


def test_a_product_is_checked_again_when_its_group_changes(exchange, found):
    assert found(Snapshot(TODAY)) == []
    exchange.enact(exchange.change(exchange.draft(JUNE), GROUP, "CH02", currency="EUR"))
    assert found(Snapshot(JUNE)) == [("currency", "ABBF ABB Ltd.")]
    assert found(Snapshot(TODAY)) == []


def test_a_provision_is_checked_again_when_what_it_cites_or_follows_changes(exchange, found):
    today, cited = Snapshot(TODAY), exchange.provision("1.6.3")
    for change, expected in (
        ({"body_en": "(1) One.", "body_de": "(1) Eins."}, [("reference", "1.6.2 Term")]),
        ({}, [("reference", "1.6.2 Term")]),
    ):
        assert found(today) == []
        assert found(altered(today, PROVISION, cited, **change)) == expected
    first = exchange.provision("1.6.1")
    assert found(altered(today, PROVISION, exchange.provision("1.6.2"))) == [
        ("skipped-number", "1.6.3 Last Trading Day")
    ]
    assert "duplicate-number" in dict(found(altered(today, PROVISION, first, number="1.6.2")))


def test_a_provision_is_checked_again_when_a_group_it_names_is_abolished(exchange, found):
    may = with_text(exchange, "CH01")
    assert found(may) == []
    assert found(altered(may, GROUP, "CH01")) == [("abolished-group", "1.6.1 Subject")]


def test_the_languages_are_compared_again_when_a_document_is_renamed(exchange, found):
    key, words = (
        exchange.provision("1.6.1"),
        {
            "body_en": "Number 1.6.2 of the Contract Specifications.",
            "body_de": "Ziffer 1.6.2 der Kontraktspezifikationen.",
        },
    )
    exchange.enact(exchange.change(exchange.draft(MAY), PROVISION, key, **words))
    assert found(Snapshot(MAY)) == []
    assert "languages" in dict(found(altered(Snapshot(MAY), DOCUMENT, "specifications", title_de="Regeln")))


def test_each_language_gets_its_own_wording(exchange, found):
    may = with_text(exchange, "TBD")
    assert found(may) == [("drafting-remark", "1.6.1 Subject")]
    with translation.override("de"):
        assert found(may) == [("drafting-remark", "1.6.1 Gegenstand")]
