import pytest
from django.urls import reverse

from amendments.checks.running import check_draft
from amendments.circulars.summary import summarise
from amendments.rulebook import structure
from amendments.rulebook.declarations import DOCUMENT, PROVISION
from amendments.rulebook.numbering import is_number, lettered, sort_key, step
from amendments.timeline.standing import standing
from tests.amendments.rulebook.books import Book


@pytest.mark.parametrize(
    "numbers",
    [
        "9 10 12 12a 12b 559 15202",
        "15202 15202.A 15202.Aa 15202.B 15202.H 15202.I 15202.J 15202.Z 15202.AA 15203",
        "14.01 14.02 14.10 14.11",
        "1.1 1.2 1.2A 1.2B 1.3 1.10",
        "I II III IIIA IV V VIII IX X XIX XX XL",
        "5-1 5-2 5-10 6-1",
        "A1 A2 A10 B1",
    ],
)
@pytest.mark.parametrize("level", ["part", "provision", "annex"])
def test_numbers_are_accepted_and_sort_in_their_own_style(level, numbers):
    assert all(is_number(level, number) for number in numbers.split())
    backwards = numbers.split()[::-1]
    assert sorted(backwards, key=lambda number: sort_key(level, number)) == numbers.split()


@pytest.mark.parametrize("text", ["", "Rule 1", "1.", "1,2", "a", "1.2abc", "(1)", "١", "ABC"])
def test_what_is_no_number(text):
    assert not is_number("provision", text)


@pytest.mark.parametrize(
    ("number", "by", "among", "expected"),
    [
        ("559", 1, "", "560"),
        ("15202.A", 1, "", "15202.B"),
        ("15202.I", 1, "15202.H 15202.I", "15202.J"),
        ("15202.Z", 1, "", "15202.AA"),
        ("14.09", 1, "", "14.10"),
        ("14.10", -1, "14.01 14.10", "14.09"),
        ("14.10", -1, "14.1 14.10", "14.9"),
        ("1.2A", 1, "", "1.3"),
        ("12a", 1, "", "13"),
        ("III", 1, "", "IV"),
        ("I", 1, "I", "II"),
        ("I", 1, "H I", "J"),
        ("V", -1, "III V", "IV"),
    ],
)
def test_a_number_steps_in_its_own_style(number, by, among, expected):
    for level in ("provision", "annex"):
        assert step(level, number, by, among.split()) == expected


def test_a_letter_is_added_in_the_documents_case():
    assert [lettered("1.2", [], ["4.1A"]), lettered("1.2A", []), lettered("101.A", [], ["4.1A"])] == [
        *("1.2A", "1.2B", "101.Aa")
    ]


CME = ("chapter 1", " 100", " 101", "  101.A", "  101.B", " 102", "chapter 2", " 200", "  200.A", "chapter 3")
RESTARTING = ("part I", " 1", "  1.1", " 2", "part II", " 1", "  1.1", " 2", "part III")
RUNNING = ("part 1", " 1", " 2", "part 2", " 3", "  3.1", " 4", "part 3", "part 4", " 5")
PADDED = ("part 14", *(f" 14.{n:02}" for n in (8, 9, 10)), "part 15")


@pytest.mark.parametrize(
    ("lines", "under", "after", "expected"),
    [
        (CME, 0, 1, "1 100 101 102 102.A 102.B 103 2 200 200.A 3"),
        (CME, 2, 3, "1 100 101 101.A 101.B 101.C 102 2 200 200.A 3"),
        (CME, 5, None, "1 100 101 101.A 101.B 102 102.A 2 200 200.A 3"),
        (CME, 9, None, "1 100 101 101.A 101.B 102 2 200 200.A 3 300"),
        (RESTARTING, 4, None, "I 1 1.1 2 II 1 2 2.1 3 III"),
        (RESTARTING, 0, 3, "I 1 1.1 2 3 II 1 1.1 2 III"),
        (RESTARTING, 8, None, "I 1 1.1 2 II 1 1.1 2 III 1"),
        (RUNNING, 0, 2, "1 1 2 3 2 4 4.1 5 3 4 6"),
        (RUNNING, 7, None, "1 1 2 2 3 3.1 4 3 5 4 6"),
        (PADDED, 0, 1, "14 14.08 14.09 14.10 14.11 15"),
        (PADDED, 4, None, "14 14.08 14.09 14.10 15 15.01"),
    ],
)
def test_an_inserted_provision_is_numbered_as_the_document_counts(exchange, lines, under, after, expected):
    book = Book(exchange, *lines)
    typed = {"document": "rules", "parent": book.keys[under]}
    structure.insert_provision(*book.who, typed, after=after and book.keys[after])
    assert book.numbers == expected
    assert not {"duplicate-number", "skipped-number"} & {
        each.check for each in check_draft(standing(book.draft))
    }


@pytest.mark.parametrize(
    ("lines", "deleted", "expected"),
    [
        (CME, 0, "1 100 100.A 2"),
        (CME, 3, "1 100 101 101.A 102 2 200 200.A 3"),
        (RESTARTING, 0, "I 1 1.1 2 II"),
        (RESTARTING, 1, "I 1 II 1 1.1 2 III"),
        (RUNNING, 1, "1 1 2 2 2.1 3 3 4 4"),
        (RUNNING, 0, "1 1 1.1 2 2 3 3"),
        (PADDED, 2, "14 14.08 14.09 15"),
        (("1", "2", "2a", "2b", "3"), 1, "1 2 2a 3"),
        (("annex I", "annex II", "annex III"), 0, "I II"),
    ],
)
def test_a_gap_closes_as_the_document_counts(exchange, lines, deleted, expected):
    book = Book(exchange, *lines)
    structure.delete_provision(*book.who, book.keys[deleted], shift=True)
    assert book.numbers == expected


def test_a_provision_moves_to_another_part_of_a_running_count(exchange):
    book = Book(exchange, *RUNNING)
    structure.move_provision(*book.who, book.keys[4], parent=book.keys[0], after=book.keys[1])
    assert book.numbers == "1 1 2 2.1 3 2 4 3 4 5"
    structure.move_provision(*book.who, book.keys[0], parent="", after=book.keys[3])
    assert book.numbers == "1 1 2 2 3 3.1 4 3 4 5"


@pytest.mark.parametrize(
    ("lines", "twice"),
    [
        (("part 1", " 1", " 2", "part 2", " 2", " 3"), True),
        (("part 1", " 1", " 2", " 3", "part 2", " 2", " 4", " 5"), True),
        (("part 1", " 1", " 2", " 3", "part 2", " 2", " 3"), False),
        (("chapter I", " 2.1", " 2.2", "chapter V", " 2.2"), False),
    ],
)
def test_a_number_is_given_twice_only_within_one_count(exchange, lines, twice):
    found = {each.check for each in check_draft(standing(Book(exchange, *lines).draft))}
    assert ("duplicate-number" in found) == twice


def test_a_document_prints_its_own_words_and_a_rule_without_heading_as_a_paragraph(exchange, client):
    names = {"part_name_en": "Title", "provision_name_en": "Article, Art.", "provision_name_de": "§"}
    book = Book(exchange, "part III", " 12a.: Members pay **their** fees when they fall due.", **names)
    assert summarise(standing(book.draft))[-1].startswith("Market Rules: Title III ")
    titles = [each.title for each in standing(book.draft).differences[1:]]
    assert titles == ["Title III", "Article 12a Members pay their fees when they fall …"]
    assert {each.subject for each in check_draft(standing(book.draft))} == set(titles)
    client.force_login(exchange.editor)
    url = reverse("draft-document", args=[book.draft.reference, "rules"])
    page = client.get(url).text
    assert page.count('insert numbered"') == 1 and "<ins>Article 12a</ins>" in page
    assert "<ins>§ 12a</ins>" in client.get(url, {"language": "de"}).text


def test_a_count_may_begin_in_a_part_that_was_empty(exchange):
    book = Book(exchange, "part I", "part II", " 1", " 2", "part III", " 3")
    structure.move_provision(*book.who, book.keys[2], parent=book.keys[0], after=None)
    assert book.numbers == "I 1 II 2 III 3"


def test_the_summary_tells_of_a_new_word_for_a_level_and_not_of_unseen_characters(exchange):
    draft = exchange.change(exchange.draft(), DOCUMENT, "specifications", provision_name_en="Rule")
    exchange.change(
        draft, PROVISION, exchange.provision("1.6.2"), heading_en="Te\xadrm", heading_de="Lauf\xadzeit"
    )
    assert summarise(standing(draft)) == [
        "Contract Specifications: numbers such as “1” are now written “Rule 1”."
    ]
