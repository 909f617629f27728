"""The commands that the draft's text sends, and the way from reading a provision to writing in it."""

import pytest
from django.urls import reverse

from amendments.drafting.start import discard_amendment
from amendments.models import Amendment, Event
from amendments.rulebook import structure
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.reading import PAGE
from amendments.web.stale import current_mark
from tests.amendments.rulebook.books import Book
from tests.exchange import JULY, JUNE
from tests.portal.submissions.pages import open_form, words_of

LINES = (
    "part 1",
    " subpart 1.1",
    "  1.1.1",
    "  1.1.2",
    " subpart 1.2",
    "  1.2.1: See number 1.1.2.",
    "annex A",
)


@pytest.fixture
def send(exchange, browse):
    client = browse(exchange.editor)

    def command(book, **sent):
        url = reverse("restructure", args=[book.draft.reference, book.code])
        return client.post(url, {"shift": True} | sent, content_type="application/json").json()

    return command


def test_a_new_one_goes_where_and_on_the_level_that_its_place_suggests(exchange, send):
    book = Book(exchange, *LINES)
    for index, command, title in (
        (3, {"where": "next"}, "1.1.3"),
        (2, {"where": "after", "shift": False}, "1.1.1a"),
        (2, {"where": "before"}, "1.1.1"),
        (4, {"where": "next"}, "1.2.1"),
        (3, {"where": "under"}, "1.1.3.1"),
        (3, {"level": "subpart"}, "Subpart 1.2"),
        (3, {"level": "part"}, "Part 2"),
        (3, {"level": "annex"}, "Annex B"),
        (0, {"level": "subpart"}, "Subpart 1.4"),
        (0, {"where": "under"}, "Subpart 1.1"),
    ):
        answer = send(book, do="add", key=book.keys[index], **command)
        assert answer["said"][0] == f"Added {title}."
    assert book.body(5) == "See number 1.2.3."


def test_an_empty_document_is_filled_from_the_top(exchange, send):
    book = Book(exchange)
    for level in ("part", "subpart", "provision", "annex", "provision"):
        send(book, do="add", level=level)
    assert book.numbers == "1 1.1 1.1.1 1.1.2 A"


def test_steps_pass_neighbours_and_go_on_into_the_next_subpart(exchange, send):
    book = Book(exchange, *LINES)
    steps = [("down", "1.1.2"), ("down", "1.2.1"), ("down", "1.2.2"), ("in", "1.2.1.1"), ("out", "1.2.2")]
    for where, number in [*steps, ("up", "1.2.1"), ("up", "1.1.2"), ("up", "1.1.1")]:
        assert (
            send(book, do="move", key=book.keys[2], where=where)["said"][0] == f"Moved. It is now {number}."
        )
    assert book.body(5) == "See number 1.1.2."
    moved = send(book, do="move", key=book.keys[4], where="before", target=book.keys[1])
    assert moved["said"][1] == "Renumbered: 1.1 → 1.2." and moved["said"][2].startswith(
        "References now follow in: 1.1.1"
    )
    again = send(book, do="move", key=book.keys[4], where="before", target=book.keys[1])
    assert (again["said"], again["receipt"]) == (["Nothing has changed."], "")


def test_a_refusal_names_its_cause_and_changes_nothing(exchange, send):
    book = Book(exchange, *LINES)
    keys, entries = book.keys, Event.objects.count()
    for command, cause in (
        ({"do": "move", "key": keys[2], "where": "up"}, "first already"),
        ({"do": "move", "key": keys[4], "where": "in"}, "nothing before it under which"),
        ({"do": "move", "key": keys[1], "where": "under", "target": keys[2]}, "within itself"),
        ({"do": "move", "key": keys[2], "where": "after", "target": keys[6]}, "counted on their own"),
        ({"do": "move", "key": keys[2], "to": "no:where"}, "places offered"),
        (
            {"do": "move", "key": keys[2], "where": "after", "target": exchange.provision("1.6.1")},
            "another document",
        ),
        ({"do": "add", "key": keys[2], "where": "before", "shift": False}, "letter can only follow"),
        ({"do": "add", "key": keys[2], "where": "up"}, "places offered"),
        ({"do": "renumber", "key": keys[2], "number": "1.1.2", "shift": False}, "1.1.2 is taken"),
        ({"do": "delete", "key": "gone"}, "no longer in the draft"),
        ({"do": "undo", "receipt": "made up"}, "nothing to undo"),
        ({"do": "juggle"}, "juggle"),
    ):
        assert cause in str(send(book, **command)), command
    (citing,) = send(book, do="delete", key=keys[1])["citing"]
    assert citing["key"] == keys[5] and "“number 1.1.2”" in citing["text"]
    assert Event.objects.count() == entries


def test_a_command_sent_twice_or_from_a_stale_page_is_told_what_changed(exchange, send):
    book, mark = Book(exchange, *LINES), current_mark()
    exchange.change(book.draft, PROVISION, book.keys[2], heading_en="Typing is no reason to refuse")
    command = {"do": "add", "key": book.keys[3], "where": "after", "mark": mark}
    assert "said" in send(book, **command)
    assert "1.1.3: Drafted an addition (editor" in send(book, **command)["declined"][1]
    assert send(book, do="delete", key=book.keys[1], mark=mark)["stale"]
    assert "said" in send(book, **command | {"key": book.keys[5]})


def test_a_review_is_voided_only_by_someone_who_was_asked(exchange, send):
    book = Book(exchange, *LINES)
    exchange.submit(book.draft)
    assert "submitted for review" in send(book, do="add", level="annex")["declined"][1]
    assert send(book, do="add", level="annex", voids_review=True)["said"][0] == "Added Annex B."


def test_places_on_offer_are_beside_its_like(exchange, browse):
    book = Book(exchange, *LINES)
    url = reverse("destinations", args=[book.draft.reference])
    places = browse(exchange.editor).get(url, {"provision": book.keys[1]}).json()["places"]
    assert [words for _value, words in places] == [
        "At the very beginning",
        "First under Part 1",
        "After Subpart 1.2",
        "First under Annex A",
    ]


def test_the_form_copies_without_javascript(exchange):
    draft, subpart = exchange.draft(), exchange.provision("1.6")
    form = open_form(exchange.editor, reverse("rearrange", args=[draft.reference, subpart]), "Copy it")
    assert "the day named in number 1.7.3 paragraph 2" in words_of(form.send("Copy it"))


def test_amending_starts_a_draft_and_lands_at_the_provision_in_its_language(exchange):
    book = Book(exchange, *(str(number) for number in range(1, PAGE + 2)))
    exchange.enact(book.draft)
    address = f"/amend/?provision={book.keys[-1]}&language=de&on={JUNE}"
    form = open_form(exchange.editor, address, "Start drafting")
    assert (form["title"], form["effective"]) == (f"Amendment of {PAGE + 1}", str(JUNE))
    drafts = Amendment.objects.count()
    assert "is not in force on" in words_of(form.send(reason="Why", effective="2009-04-02"))
    assert Amendment.objects.count() == drafts
    page = form.send(reason="Why")
    assert (page.context["page"].number, page.context["language"]) == (2, "de")
    assert page.redirect_chain[-1][0].endswith(f"#p-{book.keys[-1]}")


def test_amending_in_an_open_draft_says_when_that_cannot_be(exchange, browse):
    client, key = browse(exchange.editor), exchange.provision("1.6.1")
    earlier, removal, discarded = exchange.draft(), exchange.draft(JUNE), exchange.draft()
    structure.delete_provision(exchange.editor, removal, key)
    exchange.enact(removal)
    discard_amendment(exchange.editor, discarded)

    def chosen(draft):
        return client.get("/amend/", {"provision": key, "draft": draft.reference})

    assert chosen(earlier).url.startswith(f"/amendments/{earlier.reference}/text/specifications/?at={key}")
    assert "1.6.1 Subject is not in force on" in words_of(chosen(exchange.draft(JULY)))
    assert "no longer open" in words_of(chosen(discarded))
    assert "/amend/" not in browse(exchange.approver).get("/rulebook/").text
