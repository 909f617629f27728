"""What fuzzing has found, cut down to its cause."""

from amendments.imports.tables.spelling import Dates
from products.rules.expiry_rules.reading import parse


def test_a_year_of_very_many_digits_is_no_date():
    assert Dates([]).read(typed := "4. Mai " + "4" * 30) == typed


def test_the_other_languages_and_is_no_calendar():
    rule = parse("Start at the last business day of the contract month (open in A und B).")
    assert rule.start.open_in == ("A", "B")
