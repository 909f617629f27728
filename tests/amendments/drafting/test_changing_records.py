import pytest
from django.core.exceptions import ValidationError

from amendments.drafting.changes import drop_changes, fingerprint
from amendments.drafting.records import change_many, change_record
from amendments.drafting.start import describe_amendment, discard_amendment, start_amendment
from amendments.errors import NotAllowed, Overtaken, Refusal
from amendments.roles import Role
from amendments.timeline.standing import standing
from products.declarations import PRODUCT
from tests.exchange import ABBF, ALVF, MAY, OPENING, TODAY, in_force, person


def test_a_draft_changes_nothing_in_force(exchange):
    draft = exchange.change(exchange.draft(), PRODUCT, ALVF, contract_size="10")
    assert standing(draft).after.get(PRODUCT, ALVF)["contract_size"] == "10"
    assert in_force(PRODUCT, ALVF, MAY)["contract_size"] == "100"


def test_a_change_typed_back_leaves_the_draft(exchange):
    draft = exchange.change(exchange.draft(), PRODUCT, ALVF, contract_size="10")
    exchange.change(draft, PRODUCT, ALVF, contract_size="100.0")
    assert not draft.changes.exists()


def test_a_delisting_can_be_dropped(exchange):
    draft = exchange.end(exchange.draft(), PRODUCT, ALVF)
    assert drop_changes(exchange.editor, draft, [(PRODUCT, ALVF)]) == 1
    assert not draft.changes.exists()


def test_a_product_cannot_be_added_twice(exchange):
    with pytest.raises(ValidationError, match="exists already"):
        exchange.add(exchange.draft(), PRODUCT, **in_force(PRODUCT, ALVF, MAY))


def test_a_key_cannot_be_edited(exchange):
    draft = exchange.draft()
    with pytest.raises(ValidationError, match="identifies the record"):
        exchange.change(draft, PRODUCT, ALVF, product_id="XXXX")


def test_one_field_is_set_on_many_products_or_on_none(exchange):
    draft = exchange.draft()
    with pytest.raises(ValidationError, match="ZZ99"):
        change_many(exchange.editor, draft, PRODUCT, [ALVF, ABBF], "group", "ZZ99")
    assert not draft.changes.exists()
    assert change_many(exchange.editor, draft, PRODUCT, [ALVF, ABBF], "group", "ch01") == 2
    assert [change.new["group"] for change in draft.changes.all()] == ["CH01", "CH01"]


def test_the_second_of_two_people_saving_one_item_is_told(exchange):
    draft, colleague = exchange.draft(), person("colleague", Role.EDITOR)
    seen = fingerprint(in_force(PRODUCT, ALVF, MAY))
    change_record(colleague, draft, PRODUCT, ALVF, {"name": "Theirs"}, seen=seen)
    with pytest.raises(Overtaken, match="colleague saved"):
        change_record(exchange.editor, draft, PRODUCT, ALVF, {"name": "Mine"}, seen=seen)
    assert draft.changes.get().new["name"] == "Theirs"


def test_every_edit_is_logged_with_its_values(exchange):
    draft = exchange.change(exchange.draft(), PRODUCT, ALVF, tick="0.05")
    event = draft.events.first()
    assert (event.actor, event.action, event.key) == (exchange.editor, "draft.changed", ALVF)
    assert event.detail == {"fields": {"tick": ["0.01", "0.05"]}}


def test_only_editors_draft(exchange):
    with pytest.raises(NotAllowed):
        start_amendment(exchange.administrator, "Title", "Reason", MAY)
    with pytest.raises(NotAllowed):
        change_record(exchange.approver, exchange.draft(), PRODUCT, ALVF, {"name": "X"})


def test_today_is_allowed_and_a_past_date_needs_a_reason(exchange):
    draft = exchange.draft(TODAY)
    with pytest.raises(ValidationError, match="retroactively"):
        describe_amendment(exchange.editor, draft, effective=OPENING)
    describe_amendment(exchange.editor, draft, effective=OPENING, retroactive_reason="A typing error.")
    draft.refresh_from_db()
    assert draft.effective == OPENING


def test_approved_and_discarded_amendments_cannot_be_edited(exchange):
    discarded = exchange.draft()
    discard_amendment(exchange.editor, discarded)
    for closed in (discarded, exchange.first):
        with pytest.raises(Refusal, match="no longer be edited"):
            exchange.change(closed, PRODUCT, ALVF, name="X")
