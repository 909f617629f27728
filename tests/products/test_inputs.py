import pytest
from django.core.exceptions import ValidationError
from django.utils import translation

from products.declarations import HOLIDAY, HOURS, PRODUCT, TERMS
from products.forms import validated
from products.languages import reading_language
from products.snapshot import Snapshot
from tests.exchange import ALVF, TODAY


def changed(kind, key, **typed):
    snapshot = Snapshot(TODAY)
    return validated(kind, typed, snapshot, snapshot.get(kind, key))


@pytest.mark.parametrize(
    ("field", "typed", "stored"),
    [
        ("tick", "0,01", "0.01"),
        ("tick", "0,001", "0.001"),
        ("tick", ".0500", "0.05"),
        ("contract_size", " 1000.00 ", "1000"),
        ("group", " ch01 ", "CH01"),
        ("name", "Socie\u0301te\u0301\x07\nSA", "Société SA"),
        ("last_day_close", "9:05", "09:05"),
    ],
)
def test_values_are_stored_in_one_spelling(exchange, field, typed, stored):
    assert changed(PRODUCT, ALVF, **{field: typed})[field] == stored


@pytest.mark.parametrize(
    ("field", "typed", "message"),
    [
        ("contract_size", "2,500", "Type 2500 or 2,5"),
        ("contract_size", "", "Give a contract size"),
        ("tick", "0", "above zero"),
        ("tick", "NaN", "Enter a number"),
        ("tick", "0.0000000000001", "decimal places"),
        ("currency", "E1", "three-letter"),
        ("group", "DEO1", "Did you mean DE01?"),
        ("cash_market", "X ETR", "is not a code"),
        ("name", "x" * 201, "at most 200"),
        ("max_term", "99999999999", "less than or equal"),
        ("colour", "red", "no such field"),
    ],
)
def test_a_bad_value_gets_one_message_at_its_field(exchange, field, typed, message):
    with pytest.raises(ValidationError) as refusal:
        changed(PRODUCT, ALVF, **{field: typed})
    (said,) = refusal.value.message_dict[field]
    assert message in said


def test_a_period_is_tidied_and_must_last(exchange):
    assert changed(HOURS, exchange.hours, continuous="8.30 – 22:00")["continuous"] == "08:30-22:00"
    with pytest.raises(ValidationError, match="end after it starts"):
        changed(HOURS, exchange.hours, continuous="17:00-17:00")


def test_terms_must_list_something(exchange):
    with pytest.raises(ValidationError, match="would list no contract"):
        changed(TERMS, "share-futures", months=0, years=0)


@pytest.mark.parametrize("typed", [{}, {"month": 2, "day": 30}, {"date": "2018-10-03", "easter_offset": 1}])
def test_a_holiday_names_its_day_in_exactly_one_way(exchange, typed):
    with pytest.raises(ValidationError, match="Give"):
        validated(HOLIDAY, {"name_en": "Closed", **typed}, Snapshot(TODAY))


def test_a_german_thousand_is_not_taken_for_one(exchange):
    with translation.override("de"):
        with pytest.raises(ValidationError, match="1000 oder 1 ein"):
            changed(PRODUCT, ALVF, contract_size="1.000")
        assert changed(PRODUCT, ALVF, contract_size="104.082")["contract_size"] == "104.082"


def test_a_language_with_a_region_is_read_whatever_its_case(settings):
    settings.PORTAL_LANGUAGES = ["en", "pt-BR"]
    with translation.override("pt-BR"):
        assert reading_language() == "pt-BR"
