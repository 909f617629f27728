import pytest

from amendments.drafting.changes import drop_changes
from amendments.drafting.reasons import give_reason
from amendments.drafting.undoing import undo_drops, undoable
from amendments.errors import Refusal
from amendments.models import DroppedChange
from amendments.rulebook.declarations import PROVISION
from amendments.timeline.standing import standing
from products.declarations import HOLIDAY, PRODUCT
from tests.exchange import ABBF, ALVF, TODAY
from tests.portal.submissions.pages import form_on, open_form, words_of


def stored(draft):
    return list(draft.changes.order_by("key").values(*DroppedChange.OF_THE_CHANGE))


def dropped(exchange, draft, *targets):
    drop_changes(exchange.editor, draft, targets or [each.target for each in draft.changes.all()])
    return [each.pk for each in undoable(draft).filter(revision=draft.revision - 1)]


def test_a_change_an_addition_and_a_removal_come_back_as_they_were(exchange):
    draft = exchange.change(exchange.draft(), PROVISION, exchange.provision("1.6.1"), body_en="Other words.")
    exchange.add(exchange.end(draft, PRODUCT, ABBF), HOLIDAY, name_en="Easter Monday", easter_offset=1)
    give_reason(exchange.editor, draft, [(PRODUCT, ABBF)], "Delisted.")
    before, ids = stored(draft), dropped(exchange, draft)
    assert (stored(draft), len(ids)) == ([], 3)
    undo_drops(exchange.editor, draft, ids)
    assert stored(draft) == before and not undoable(draft)
    with pytest.raises(Refusal, match="undone already"):
        undo_drops(exchange.editor, draft, ids)


def test_typing_back_what_is_in_force_is_no_drop(exchange):
    draft = exchange.change(exchange.draft(), PRODUCT, ALVF, name="Renamed")
    assert not undoable(exchange.change(draft, PRODUCT, ALVF, name="Allianz SE"))


def test_it_merges_with_a_later_edit_or_names_the_field_and_brings_back_nothing(exchange):
    draft = exchange.end(exchange.change(exchange.draft(), PRODUCT, ALVF, name="First"), PRODUCT, ABBF)
    ids = dropped(exchange, draft)
    exchange.change(draft, PRODUCT, ALVF, name="Second", tick="0.05")
    exchange.change(draft, PRODUCT, ABBF, name="Kept")
    with pytest.raises(Refusal, match=r"(?=.*same place, in Name)(?=.*ABBF.*changed in this draft since)"):
        undo_drops(exchange.editor, draft, ids)
    exchange.change(draft, PRODUCT, ALVF, name="Allianz SE")
    (merged,) = undo_drops(exchange.editor, draft, [undoable(draft).get(key=ALVF).pk])
    assert (merged.new["name"], merged.new["tick"], merged.conflicts) == ("First", "0.05", ())


def test_what_the_rulebook_has_gained_since_merges_or_shows_as_a_conflict(exchange):
    draft = exchange.change(exchange.draft(), PRODUCT, ALVF, name="Ours")
    dropped(exchange, exchange.change(draft, PRODUCT, ABBF, name="Ours"))
    other = exchange.change(exchange.draft(TODAY), PRODUCT, ALVF, tick="0.05")
    exchange.enact(exchange.change(other, PRODUCT, ABBF, name="Theirs"))
    page = open_form(exchange.editor, draft.get_absolute_url(), "Bring back").send()
    assert "2 changes are back" in words_of(page) and "now says something else in ABBF" in words_of(page)
    now = standing(draft).of(PRODUCT)
    assert (now[ALVF].new["name"], now[ALVF].new["tick"], now[ALVF].conflicts) == ("Ours", "0.05", ())
    assert now[ABBF].conflicts == ("name",)


def test_a_provision_waits_for_the_subpart_that_it_stood_under(exchange):
    draft, place = exchange.draft(), {"document": "specifications", "heading_en": "Fees"}
    subpart = exchange.add(
        draft, PROVISION, **place, level="subpart", number="1.7", parent=exchange.provision("1")
    )
    provision = exchange.add(draft, PROVISION, **place, number="1.7.1", parent=subpart)
    exchange.end(draft, PROVISION, provision, subpart)
    form = open_form(exchange.editor, f"{draft.get_absolute_url()}dropped/", "Bring back those ticked")
    ids = {each.key: each.pk for each in undoable(draft)}
    assert "Tick at least one" in words_of(form.send(dropped=["x"]))
    assert "“Stands under” is gone" in words_of(form.send(dropped=[ids[provision]]))
    assert "2 changes are back" in words_of(form.send(dropped=list(ids.values())))


def test_the_message_after_a_bulk_undo_has_a_button_also_when_it_is_repeated(exchange):
    draft = exchange.end(exchange.draft(), PRODUCT, ALVF, ABBF)
    form = open_form(exchange.editor, f"{draft.get_absolute_url()}edit/products/", "Undo their changes")
    form.send("Undo their changes", all="on")
    undo = form_on(form.send("Undo their changes", all="on"), "Undo")
    assert not draft.changes.exists()
    undo.send()
    assert [each.new for each in draft.changes.all()] == [None, None]
