import pytest

from amendments.errors import Refusal
from amendments.rulebook import structure, undoing
from amendments.rulebook.copying import copy_provision
from amendments.rulebook.cross_references.offer import review
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.reinstating import reinstate_provision
from amendments.timeline.standing import standing
from tests.amendments.rulebook.books import Book

RUNNING = ("part I", " 1", " 2: See Article 1 and Article 4.", " 2a", "part II", " 3", " 4: See Article 3.")


def texts(draft, field="body_en"):
    return {each["number"]: each[field] for each in standing(draft).after.records(PROVISION).values()}


def in_force(exchange, *lines, **document):
    """A book that is approved, with a new draft on it."""
    book = Book(exchange, *lines, **document)
    exchange.enact(book.draft)
    book.draft = exchange.draft()
    return book


def undoable(book, operation, *args, **kwargs):
    since = undoing.last_entry(book.draft)
    outcome = operation(*book.who, *args, **kwargs)
    return undoing.receipt_for(book.draft, book.code, outcome.key, since)


def test_a_copy_cites_itself_in_every_language(exchange):
    draft, subpart = exchange.draft(), exchange.provision("1.6")
    copy_provision(exchange.editor, draft, subpart, parent=exchange.provision("1"), after=subpart)
    english, german = texts(draft), texts(draft, "body_de")
    assert english["1.7.2"] == "Contracts run until the day named in number 1.7.3 paragraph 2."
    assert german["1.7.2"] == "Kontrakte laufen bis zu dem Tag nach Ziffer 1.7.3 Absatz 2."
    assert (english["1.7.1"], english["1.7.3"]) == (english["1.6.1"], english["1.6.3"])
    assert [each.old for each in standing(draft).differences] == [None] * 4
    assert review(standing(draft))[1] == []


def test_outer_references_of_a_copy_follow_what_it_displaces(exchange):
    inner = "  1.1.2: See numbers 1.1.1 and 1.2.1, numbers 1.1.1 to 1.1.2, and § 1.1.1."
    book = Book(
        exchange, "part 1", " subpart 1.1", "  1.1.1", inner, " subpart 1.2", "  1.2.1: See number 1.1.1."
    )
    outcome = copy_provision(*book.who, book.keys[1], parent=book.keys[0], after=book.keys[1])
    assert book.numbers == "1 1.1 1.1.1 1.1.2 1.2 1.2.1 1.2.2 1.3 1.3.1"
    copied = texts(book.draft)["1.2.2"]
    assert copied.startswith("See numbers 1.2.1 and 1.3.1, numbers 1.2.1 to 1.2.2, and")
    assert book.body(3).startswith("See numbers 1.1.1 and 1.3.1, numbers 1.1.1 to 1.1.2, and")
    assert book.body(5) == "See number 1.1.1."
    assert copied.endswith("§ 1.1.1.") and "§ 1.1.1" in outcome.unadapted[0]


def test_a_copy_takes_a_letter_or_goes_ahead_of_its_original(exchange):
    book = Book(exchange, "part 1", " 1.1", " 1.2: See number 1.1.", "part 2")
    copy_provision(*book.who, book.keys[0], parent="", after=book.keys[0], shift=False)
    assert book.numbers == "1 1.1 1.2 1a 1a.1 1a.2 2"
    assert texts(book.draft)["1a.2"] == "See number 1a.1."
    copy_provision(*book.who, book.keys[0], parent="", after=None)
    assert (texts(book.draft)["1.2"], book.body(2)) == ("See number 1.1.", "See number 2.1.")


def test_a_copy_joins_a_count_that_runs_through(exchange):
    book = Book(exchange, *RUNNING, provision_name_en="Article")
    copy_provision(*book.who, book.keys[0], parent="", after=book.keys[0])
    assert book.numbers == "I 1 2 2a II 3 4 4a III 5 6"
    assert texts(book.draft)["4"] == "See Article 3 and Article 6."
    assert (book.body(2), book.body(6)) == ("See Article 1 and Article 6.", "See Article 5.")


def test_what_is_brought_back_returns_between_its_neighbours_and_cites_todays_numbers(exchange):
    book = in_force(
        exchange, "part 1", " 1.1", " 1.2", " 1.3: See number 1.4.", " 1.4", " 1.5: See number 1.4."
    )
    for index in (3, 2):
        structure.delete_provision(*book.who, book.keys[index], shift=True)
    reinstate_provision(*book.who, book.keys[3])
    assert book.numbers == "1 1.1 1.2 1.3 1.4"
    assert (texts(book.draft)["1.2"], book.body(5)) == ("See number 1.3.", "See number 1.3.")
    assert review(standing(book.draft))[1] == []
    reinstate_provision(*book.who, book.keys[2])
    assert standing(book.draft).differences == []
    with pytest.raises(Refusal, match="does not delete"):
        reinstate_provision(*book.who, book.keys[2])


@pytest.mark.parametrize("shift", [True, False])
def test_a_part_is_brought_back_whole(exchange, shift):
    book = in_force(exchange, *RUNNING, provision_name_en="Article")
    structure.delete_provision(*book.who, book.keys[0], shift=shift)
    with pytest.raises(Refusal, match="Bring back Part I first"):
        reinstate_provision(*book.who, book.keys[1])
    reinstate_provision(*book.who, book.keys[0])
    assert book.numbers == "I 1 2 2a II 3 4"
    assert standing(book.draft).differences == []


def test_undoing_step_by_step_leaves_nothing_in_the_draft(exchange):
    book = in_force(
        exchange, "part 1", " 1.1", " 1.2", " 1.3", " 1.4: See numbers 1.1 to 1.3.", " 1.7", "part 2"
    )
    part, first, *_others = keys = book.keys
    receipts = [
        undoable(book, structure.move_provision, first, parent=part, after=keys[4]),
        undoable(book, copy_provision, part, parent="", after=None),
        undoable(book, structure.renumber_provision, keys[5], "2.9"),
        undoable(book, structure.delete_provision, part, shift=True),
    ]
    with pytest.raises(Refusal, match="outline has changed since"):
        undoing.undo(*book.who, receipts[0])
    with pytest.raises(Refusal, match="nothing to undo"):
        undoing.undo(exchange.editor, exchange.draft(), receipts[-1])
    for receipt in reversed(receipts):
        undoing.undo(*book.who, receipt)
    assert standing(book.draft).differences == []


def test_undoing_keeps_what_was_written_before_and_since(exchange):
    book = Book(exchange, "part 1", " 1.1: Only in the draft.", " 1.2", " 1.3")
    receipt = undoable(book, structure.delete_provision, book.keys[1], shift=True)
    exchange.change(book.draft, PROVISION, book.keys[3], body_en="See number 1.1.")
    undoing.undo(*book.who, receipt)
    assert (book.numbers, book.body(1), book.body(3)) == (
        "1 1.1 1.2 1.3",
        "Only in the draft.",
        "See number 1.2.",
    )
    assert review(standing(book.draft))[1] == []

    receipt = undoable(
        book, structure.insert_provision, {"document": "rules", "level": "annex", "number": "B"}
    )
    exchange.change(book.draft, PROVISION, exchange.provision("B", book.draft), heading_en="Fees")
    with pytest.raises(Refusal, match="Annex B Fees has been written in since"):
        undoing.undo(*book.who, receipt)
