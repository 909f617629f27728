"""What a draft's text shows besides the words: references to pick, findings, and deleted provisions."""

from django.urls import reverse

from amendments.checks.running import check_draft
from amendments.editor.picking import choices
from amendments.redlining import build_redline
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.reading import Reader
from amendments.rulebook.structure import delete_provision, move_provision, renumber_provision
from amendments.timeline.standing import standing
from tests.amendments.rulebook.books import Book


def offered(draft, key, asked, language="en"):
    return [each.words for each in choices(standing(draft).after, key, language, asked)]


def test_provisions_and_paragraphs_are_worded_in_the_language_of_the_text(exchange):
    draft, key = exchange.draft(), exchange.provision("1.6.1")
    assert offered(draft, key, "") == ["paragraph 1", "paragraph 2", "number 1.6.2", "number 1.6.3"]
    assert offered(draft, key, "last trad")[:2] == ["number 1.6.3", "number 1.6.3 paragraph 1"]
    assert offered(draft, key, "1.6.3 (2)", "de") == ["Ziffer 1.6.3 Absatz 2"]
    assert offered(draft, key, "annex a") == ["Annex A"]
    assert offered(draft, key, "1.6")[0] == "Subpart 1.6"
    assert offered(draft, key, "nothing like it") == []


def test_counts_that_restart_and_other_documents_get_what_tells_them_apart(exchange):
    outline = ("part I", " 1: Text", "part II", " 1: (1) One:\n(a) first\n(i) deep", " 2: More")
    book = Book(exchange, *outline, provision_name_en="Section")
    assert offered(book.draft, book.keys[1], "section 1 (1)(a)(i)") == [
        "Part II, Section 1 paragraph 1 (a) (i)"
    ]
    assert offered(book.draft, book.keys[4], "section 1")[0] == "Part I, Section 1"
    assert offered(book.draft, book.keys[4], "1.6.3(2)") == [
        "number 1.6.3 paragraph 2 of the Contract Specifications"
    ]
    assert offered(book.draft, exchange.provision("1.6.1"), "section 2") == ["Section 2 of the Market Rules"]


def test_the_word_is_the_one_that_the_document_uses(exchange):
    book = Book(exchange, "1.1: See Rule 1.2.", "1.2: As Rule 1.1 says.", "1.3: Text")
    assert offered(book.draft, book.keys[2], "1.2") == ["Rule 1.2"]


def test_a_finding_names_its_words_in_each_language(exchange, browse):
    key = exchange.provision("1.6.2")
    draft = exchange.change(
        exchange.draft(), PROVISION, key, body_en="See number 1.6.9.", body_de="Siehe Ziffer 1.6.9."
    )
    answer = browse(exchange.editor).get(reverse("text-findings", args=[draft.reference])).json()
    (finding,) = answer["findings"][key]
    assert (finding["severity"], finding["words"]) == ("error", ["number 1.6.9", "Ziffer 1.6.9"])


def test_bare_labels_and_empty_rows_are_findings(exchange):
    text = "(1)\na) An item.\n(2)\n(3) A table:\n| A | B |\n| | |"
    draft = exchange.change(exchange.draft(), PROVISION, exchange.provision("1.6.2"), body_en=text)
    assert [each.message for each in check_draft(standing(draft)) if each.check == "blank"] == [
        "The table “A, B” has an empty row.",
        "(2) has no text, and would print as a bare label.",
    ]


def test_a_deleted_provision_stays_in_its_place_when_its_subpart_is_renumbered(exchange):
    book = Book(exchange, "subpart 1.1", " 1.1.1: One.", " 1.1.2: Two.", " 1.1.3: Three.")
    exchange.enact(book.draft)
    draft = exchange.draft()
    renumber_provision(exchange.editor, draft, book.keys[0], "1.2")
    delete_provision(exchange.editor, draft, book.keys[2])
    assert [key for key, _depth in Reader(standing(draft), "rules").order] == book.keys
    assert [item.key for item in build_redline(standing(draft)).documents[0].items] == book.keys


def test_deleted_provisions_stay_behind_the_one_that_they_followed(exchange):
    book = Book(exchange, "subpart 1.1", *(f" 1.1.{number}: Text." for number in range(1, 6)))
    exchange.enact(book.draft)
    draft, keys = exchange.draft(), book.keys
    for key in (keys[4], keys[3]):
        delete_provision(exchange.editor, draft, key, shift=True)
    assert [key for key, _depth in Reader(standing(draft), "rules").order] == keys
    move_provision(exchange.editor, draft, keys[5], parent=keys[0], after=keys[1])
    expected = [keys[index] for index in (0, 1, 5, 2, 3, 4)]
    assert [key for key, _depth in Reader(standing(draft), "rules").order] == expected
    redline = build_redline(standing(draft)).documents[0]
    assert [item.key for item in redline.items if item.kind == "section"] == [keys[0], *expected[2:]]


def test_a_copied_sentence_that_was_never_translated_is_a_finding(exchange):
    text = "A member holds no more than 500 contracts.\n- iShares DAX (DE), Frankfurt;"
    draft = exchange.change(
        exchange.draft(), PROVISION, exchange.provision("1.6.2"), body_en=text, body_de=text
    )
    assert [each.message for each in check_draft(standing(draft)) if each.check == "untranslated"] == [
        "“A member holds no more than…” reads the same in English and German."
    ]
