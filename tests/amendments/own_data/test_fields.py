import pytest
from django.core.exceptions import ValidationError
from django.utils import translation

from amendments.checks.running import check_draft
from amendments.circulars.summary import summarise
from amendments.drafting.changes import drop_changes
from amendments.drafting.records import change_many
from amendments.drafting.resolve import resolve_conflict
from amendments.drafting.reverse import draft_reversal
from amendments.errors import Refusal
from amendments.listing import Listing, Selection
from amendments.redlining import build_redline
from amendments.timeline.history import unchanged
from amendments.timeline.planning import plan_approval, plan_withdrawal
from amendments.timeline.standing import standing
from portal.audit.verification.verifying import verify
from products.declarations import GROUP, OWN_FIELD, PRODUCT
from products.own.isin import validate_isin
from products.snapshot import Snapshot
from tests.amendments.own_data.defining import ABB, ALLIANZ, field
from tests.exchange import ABBF, ALVF, JULY, JUNE, MAY, TODAY, in_force


def obstacles(draft):
    return [each.message for each in plan_approval(draft, standing(draft)).obstacles]


def tables_of(draft, language="en"):
    redline, annexed = build_redline(standing(draft), language), []
    for document in redline.documents:
        annexed += [table for item in document.items for table in getattr(item, "tables", ())]
    return annexed + redline.tables


def with_isin(exchange):
    draft = exchange.draft()
    field(exchange, draft, "ISIN", "isin")
    exchange.change(draft, PRODUCT, ALVF, own_isin=ALLIANZ)
    return exchange.enact(draft)


@pytest.mark.parametrize("real", [ALLIANZ, ABB, "US0378331005", "AU0000XVGZA3", "GB0002634946"])
def test_any_mistyped_digit_of_an_isin_is_found(real):
    validate_isin(real)
    for place, character in enumerate(real):
        if character.isdigit():
            with pytest.raises(ValidationError, match="check digit"):
                validate_isin(real[:place] + str((int(character) + 1) % 10) + real[place + 1 :])


def test_each_type_is_checked_stored_shown_filtered_and_verified(exchange):
    draft = exchange.draft()
    cases = {
        "text": ("a <b> | c", "a <b> | c", "a <b> | c", "x" * 501),
        "figure": ("-0,0000005", "-0.0000005", "-0,0000005", "many"),
        "date": ("2009-06-19", "2009-06-19", "19. Juni 2009", "31.02.2009"),
        "time": ("9:05", "09:05", "09:05", "25:00"),
        "isin": ("de 000840400 5", ALLIANZ, ALLIANZ, "DE0008404004"),
        "choice": ("sehr gut", "A+", "Sehr gut", "A-"),
        "group": ("ch01", "CH01", "CH01", "CH99"),
        "yes_no": (True, True, "ja", None),
    }
    for type, (typed, _stored, _shown, unfit) in cases.items():
        field(exchange, draft, f"My {type}", type, options_en="A+; A", options_de="Sehr gut; Gut")
        exchange.change(draft, PRODUCT, ALVF, **{f"own_my_{type}": typed})
        if unfit:
            with pytest.raises(ValidationError):
                exchange.change(draft, PRODUCT, ABBF, **{f"own_my_{type}": unfit})
    exchange.enact(draft)
    then = Snapshot(MAY)
    kind, product = then.shaped(PRODUCT), then.get(PRODUCT, ALVF)
    for type, (_typed, stored, shown, _unfit) in cases.items():
        name = f"own_my_{type}"
        assert product[name] == stored
        with translation.override("de"):
            assert then.show(PRODUCT, product, name) == shown
        selection = Selection.read(kind, {name: str(stored), "sort": name})
        assert Listing(kind, unchanged(then), selection).keys() == [ALVF]
    assert then.get(PRODUCT, ABBF) == in_force(PRODUCT, ABBF, TODAY)  # a new field changes no record
    assert Snapshot(TODAY).shaped(PRODUCT).own == ()
    assert verify().differences == []

    PRODUCT.model.objects.filter(key=ALVF, valid_from=MAY).update(own={"own_my_isin": ABB})
    assert any(f"own_my_isin is stored as “{ABB}”" in each for each in verify().differences)


def test_parallel_drafts_merge_field_by_field_and_conflict_in_one(exchange):
    with_isin(exchange)
    setup = exchange.draft()
    field(exchange, setup, "Limit", "figure")
    exchange.enact(exchange.change(setup, PRODUCT, ALVF, own_limit="100"))
    emptying = exchange.change(exchange.draft(JUNE), PRODUCT, ALVF, own_isin="")
    clashing = exchange.change(exchange.draft(JUNE), PRODUCT, ALVF, own_limit="")
    exchange.enact(exchange.change(exchange.draft(JUNE), PRODUCT, ALVF, own_limit="0"))
    exchange.enact(emptying)
    assert "own_isin" not in in_force(PRODUCT, ALVF, JUNE)
    assert in_force(PRODUCT, ALVF, JUNE)["own_limit"] == "0"
    assert "in the same place, in Limit" in obstacles(clashing)[0]
    exchange.change(clashing, PRODUCT, ALVF, tick="0.05")
    assert obstacles(clashing)
    resolve_conflict(exchange.editor, clashing, PRODUCT, ALVF, {"own_limit": "7"})
    exchange.enact(clashing)
    assert in_force(PRODUCT, ALVF, JUNE)["own_limit"] == "7"
    assert verify().differences == []


def test_the_redline_and_summary_use_the_names_of_their_day(exchange):
    draft = exchange.draft()
    field(exchange, draft, "Position limit", "figure", of="group", name_de="Positionslimit")
    change_many(exchange.editor, draft, GROUP, ["CH01"], "own_position_limit", "5000")
    exchange.enact(draft)
    exchange.enact(exchange.change(exchange.draft(JUNE), OWN_FIELD, "group:position_limit", name_en="Cap"))
    assert "“Position limit” is set to 5000 for group CH01." in summarise(standing(draft))
    groups = tables_of(draft, "de")[0]
    assert groups.columns[-1].label == "Positionslimit"
    (row,) = [row for row in groups.rows if row.op != "gap"]
    assert [(run.op, run.text) for run in row.cells[-1] if run.text] == [("insert", "5000")]


def test_many_own_columns_go_on_in_further_tables(exchange):
    draft = exchange.draft()
    for number in range(20):
        field(exchange, draft, f"F{number}", "figure")
    exchange.change(draft, PRODUCT, ALVF, **{f"own_f{number}": str(number) for number in range(20)})
    tables = [table for table in tables_of(draft) if "Products" in table.caption]
    assert {table.columns[0].label for table in tables} == {"Product ID"}
    assert max(len(table.columns) for table in tables) <= 11
    labels = [column.label for table in tables for column in table.columns]
    assert [label for label in labels if label[1:].isdigit()] == [f"F{number}" for number in range(20)]


def test_removing_a_field_strikes_its_values_and_undoing_that_brings_them_back(exchange):
    adding = with_isin(exchange)
    draft = exchange.change(exchange.draft(JUNE), PRODUCT, ALVF, tick="0.05")
    exchange.end(draft, OWN_FIELD, "product:isin")
    assert f"“ISIN” is no longer stated for ALVF (previously {ALLIANZ})." in summarise(standing(draft))
    drop_changes(exchange.editor, draft, [(OWN_FIELD, "product:isin")])
    assert [each.fields for each in standing(draft).differences] == [["tick"]]

    exchange.change(draft, PRODUCT, ABBF, own_isin=ABB)
    with pytest.raises(Refusal, match="This draft gives values for ISIN, as for ABBF"):
        exchange.end(draft, OWN_FIELD, "product:isin")
    exchange.enact(draft)
    assert any(
        "a value for ISIN, but no such field" in each.message for each in plan_withdrawal(adding).obstacles
    )
    reversal = draft_reversal(exchange.editor, adding, JULY)
    (obstacle,) = obstacles(reversal)
    assert "ABBF" in obstacle
    exchange.enact(exchange.change(reversal, PRODUCT, ABBF))
    assert not any(name.startswith("own") for name in in_force(PRODUCT, ABBF, JULY))


def test_a_definition_cannot_move_from_under_its_values(exchange):
    first = exchange.draft()
    key = field(exchange, first, "Class", "choice", options_en="A; B; C")
    exchange.enact(exchange.change(first, PRODUCT, ALVF, own_class="A"))
    using = exchange.change(exchange.draft(JULY), PRODUCT, ABBF, own_class="C")
    draft = exchange.draft(JUNE)
    for typed, cause in (
        ({"type": "text"}, "keeps its type"),
        ({"options_en": "B; C"}, "Records hold “A”"),
        ({"options_de": "Eins; Zwei"}, "as many options"),
        ({"name_de": "Währung"}, "in use already"),
    ):
        with pytest.raises(ValidationError, match=cause):
            exchange.change(draft, OWN_FIELD, key, **typed)
    with pytest.raises(ValidationError, match="in use already"):
        field(exchange, draft, "class", "text")
    exchange.enact(exchange.change(draft, OWN_FIELD, key, options_en="A; B"))
    assert "“C” is no option of Class" in obstacles(using)[0]


def test_an_isin_given_twice_in_a_family_is_a_warning(exchange):
    with_isin(exchange)
    draft = exchange.change(exchange.draft(JUNE), PRODUCT, ABBF, own_isin=ALLIANZ)
    found = [each.message for each in check_draft(standing(draft)) if each.key == ABBF]
    assert found == [f"ISIN {ALLIANZ} is also that of {PRODUCT.title(in_force(PRODUCT, ALVF, MAY))}."]
