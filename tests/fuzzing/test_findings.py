"""What fuzzing has found, cut down to its cause."""

from amendments.imports.tables.spelling import Dates


def test_a_year_of_very_many_digits_is_no_date():
    assert Dates([]).read(typed := "4. Mai " + "4" * 30) == typed
