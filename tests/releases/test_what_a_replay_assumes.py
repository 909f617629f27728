"""Stored changes lack the fields that were added after them. What stands in for those must never move."""

import pytest
from django.db.migrations import AddField, CreateModel
from django.db.migrations.loader import MigrationLoader

from amendments.models import Change
from amendments.timeline.merging import apply_change
from portal.audit.verification.versions import check_versions
from products.attributes import plain
from products.declarations import FAMILY, PRODUCT
from products.forms import validated
from products.kinds import kinds
from products.snapshot import Snapshot
from tests.exchange import ALVF, MAY, TODAY, in_force


def first_definitions(model):
    """Each field as the migration that introduced it had it. Released migrations are never edited."""
    loader, found = MigrationLoader(None), {}
    (leaf,) = loader.graph.leaf_nodes(model._meta.app_label)
    for app, name in loader.graph.forwards_plan(leaf):
        for operation in loader.graph.nodes[app, name].operations:
            if isinstance(operation, CreateModel) and operation.name == model.__name__:
                found.update(operation.fields)
            elif isinstance(operation, AddField) and operation.model_name_lower == model._meta.model_name:
                found[operation.name] = operation.field
    return found


@pytest.mark.parametrize("kind", kinds(), ids=lambda kind: kind.name)
def test_every_field_is_assumed_to_be_what_its_migration_gave_existing_rows(kind):
    fields = first_definitions(kind.model)
    names = [name for name, attribute in kind.attributes.items() if not attribute.language]
    assert kind.assumed == {name: plain(fields[name].to_python(fields[name].get_default())) for name in names}


def test_fields_that_0_1_0_merged_as_text_or_as_sets_still_merge_so():
    merged = {"text": set(), "set": set()}
    for kind in kinds():
        for name, attribute in kind.attributes.items():
            if attribute.is_prose or attribute.is_set:
                merged["text" if attribute.is_prose else "set"].add(f"{kind.name}.{name}")
    assert merged == {
        "text": {"provision.body_en", "provision.body_de"},
        "set": {
            *("group.cash_markets", "hours.groups", "hours.products", "hours.exception_months"),
            *("holiday.groups", "holiday.products", "provision.outstanding"),
            *("family.calendars", "group.calendars", "product.calendars"),
            *("buy_in.auctions", "penalty.shares", "waiver.shares"),
        },
    }, "Add a new field here. One that is listed must stay as it is."


@pytest.fixture
def field_added_and_its_default_changed(exchange, monkeypatch):
    for change in Change.objects.filter(kind_name=PRODUCT.name):
        del change.new["dividend_bars_exercise"]
        change.save()
    monkeypatch.setattr(PRODUCT.attributes["dividend_bars_exercise"].field, "get_default", lambda: True)


def test_a_changed_default_alters_neither_the_replay_nor_the_past(
    exchange, field_added_and_its_default_changed
):
    assert list(check_versions(PRODUCT)) == []
    exchange.enact(exchange.change(exchange.draft(MAY), PRODUCT, ALVF, tick="0.05"))
    assert [in_force(PRODUCT, ALVF, day)["dividend_bars_exercise"] for day in (TODAY, MAY)] == [False, False]


def test_a_new_record_takes_todays_default(db, monkeypatch):
    monkeypatch.setattr(FAMILY.attributes["settlement_days"].field, "get_default", lambda: 2)
    typed = {"code": "new", "name_en": "New", "instrument": "future"}
    assert validated(FAMILY, typed, Snapshot(TODAY))["settlement_days"] == 2
    assert FAMILY.complete(typed)["settlement_days"] == 1


def test_a_language_dropped_from_the_settings_still_merges(settings):
    (provision,) = [kind for kind in kinds() if kind.name == "provision"]
    texts = ["(1) Eins.\n(2) Zwei.", "(1) Eins!\n(2) Zwei.", "(1) Eins.\n(2) Drei."]
    base, new, current = (provision.complete({"body_de": text}) for text in texts)
    settings.PORTAL_LANGUAGES = ["en"]
    merged = apply_change(provision, base, new, current)
    assert (merged.values["body_de"], merged.conflicts) == ("(1) Eins!\n(2) Drei.", ())
    assert provision.instance(merged.values).body == {"de": "(1) Eins!\n(2) Drei."}
