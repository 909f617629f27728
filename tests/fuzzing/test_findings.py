"""What fuzzing has found, cut down to its cause."""

from amendments.imports.tables.spelling import Dates
from amendments.imports.text.inventory import inventory
from amendments.imports.text.lines import Source
from amendments.imports.text.outline import read_outline
from products.rules.expiry_rules.reading import parse
from tests.fuzzing.readers import word_file


def test_a_year_of_very_many_digits_is_no_date():
    assert Dates([]).read(typed := "4. Mai " + "4" * 30) == typed


def test_the_other_languages_and_is_no_calendar():
    rule = parse("Start at the last business day of the contract month (open in A und B).")
    assert rule.start.open_in == ("A", "B")


def test_a_line_of_signs_alone_at_the_edge_of_a_page():
    pages = "\f".join(f"1.{number} Scope\nIt applies.\n|\n**\n" for number in range(1, 5))
    assert len(read_outline(pages.encode())[0]) == 4


def test_a_word_element_without_a_proper_name_is_accounted_for():
    # The parser lets the name pass only beside another fault.
    file = word_file(b'<w:p><w:r><w:t>1.1 Fees</w:t></w:r></w:p><w:0<t xml:space=""')
    assert "1.1 Fees" in [line.text for line in inventory(file, Source([], kind="docx"))]
