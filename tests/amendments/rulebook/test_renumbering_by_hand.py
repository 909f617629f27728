"""The offer that follows renumbering, by whatever route, and what it leaves to a person."""

import pytest

from amendments.checks.running import check_draft
from amendments.drafting.changes import drop_changes
from amendments.drafting.start import discard_amendment
from amendments.errors import Overtaken, Refusal
from amendments.imports.models import RULE_TEXT
from amendments.imports.uploads import receive
from amendments.models import Event
from amendments.rulebook import structure
from amendments.rulebook.cross_references.offer import offer_for, update_references
from amendments.rulebook.cross_references.saves import save_together
from amendments.rulebook.declarations import PROVISION
from amendments.timeline.standing import standing
from amendments.workflow.copying import copy_amendment
from tests.amendments.rulebook.books import Book
from tests.exchange import JUNE, MAY, TODAY
from tests.portal.submissions.pages import form_on, open_form, words_of

A, B, C, D, NEW = (
    "Trading ends at noon on that day.",
    "The last day is the third Friday.",
    "Settlement of each contract is in cash.",
    "The Board may set other hours.",
    "Holidays move everything forward by one.",
)


def numbered(*texts):
    return "\n".join(f"({number}) {text}" for number, text in enumerate(texts, 1))


class Desk:
    """Rule 1 and Rule 2, which cites it, are in force. A draft is open."""

    def __init__(self, staff, citing="See Rule 1(2).", cited=(A, B, C, D)):
        self.staff = staff
        book = Book(staff, f"1: {numbered(*cited)}", f"2: {citing}", draft=staff.draft(TODAY))
        staff.enact(book.draft)
        self.cited, self.citing = book.keys
        self.draft = staff.draft(JUNE)
        self.who = staff.editor, self.draft

    def types(self, *saves, key=None, language="en"):
        for text in saves:
            self.staff.change(self.draft, PROVISION, key or self.cited, **{f"body_{language}": text})
        return self

    def cites(self, *saves):
        return self.types(*saves, key=self.citing)

    def text(self, key, language="en"):
        return standing(self.draft).after.get(PROVISION, key)[f"body_{language}"]

    @property
    def offer(self):
        return offer_for(standing(self.draft))

    def updated(self):
        """What Rule 2 says after the click, and why each reference that is left is left."""
        update_references(*self.who)
        assert not self.offer
        left = [each.verdict.why for each in self.offer.left]
        found = [
            each for each in check_draft(standing(self.draft)) if each.check.startswith(("moved", "refer"))
        ]
        assert len(found) == len(left)
        return self.text(self.citing), *left


INSERTED = numbered(A, NEW, B, C, D)
HALF_DONE = f"(1) {A}\n(2) {NEW}\n(2) {B}\n(3) {C}\n(4) {D}"


@pytest.mark.parametrize(
    ("saves", "expected"),
    [
        ([INSERTED, numbered("More to come here soon.", A, NEW, B, C, D)], ("4",)),
        ([numbered(A, NEW, B.replace("third Friday", "second Monday"), C, D)], ("3",)),
        ([numbered(A, "Something else altogether.", C, D)], ("2",)),
        ([numbered(A, "", C, D), numbered(A, "Som", C, D), numbered(A, "Something else.", C, D)], ("2",)),
        ([HALF_DONE.replace(NEW, ""), HALF_DONE, HALF_DONE.replace("(2) The", " The"), INSERTED], ("3",)),
        ([numbered(A, C, D), numbered(A, C, D, B)], ("4",)),
        ([numbered(A, "", C, D), numbered(A, "", C, B), numbered(A, D, C, B)], ("4",)),
        ([numbered(A, B, C, D, B), numbered(A, C, D, B)], ("4",)),
        ([INSERTED, numbered(A, B, C, D + " More.")], ("2",)),
        ([numbered(A, C, D)], ("2", "gone")),
        ([numbered(A, NEW, "Something else altogether.", C, D)], ("2", "gone")),
        ([numbered(A, "The last", "day is the third Friday.", C, D)], ("2", "gone")),
    ],
    ids=[
        "twice",
        "reworded",
        "typed-over",
        "typed-over-slowly",
        "half-done",
        "cut-and-pasted",
        "words-swapped",
        "copied-first",
        "undone",
        "deleted",
        "unrecognisable",
        "divided",
    ],
)
def test_a_paragraph_is_followed_through_the_saves(staff, saves, expected):
    assert Desk(staff).types(*saves).updated() == (f"See Rule 1({expected[0]}).", *expected[1:])


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ((A, "Repealed.", "Repealed.", D), (NEW, A, "Repealed.", "Repealed.", D), ("3",)),
        ((A, "Repealed.", "Repealed.", D), (A, NEW, "Repealed.", "Repealed.", D), ("3",)),
        ((A, "Repealed.", "Repealed.", D), (A, "Repealed.", D), ("2", "gone")),
        ((A, "Repealed.", C), (A, "Repealed.", "Repealed."), ("2",)),
        (
            ("The fee is EUR 5 a lot.", "The fee is EUR 6 a lot."),
            (A, "The fee is EUR 5 a lot.", "The fee is EUR 6 a lot."),
            ("3",),
        ),
        (
            ("The fee is EUR 5 a lot.", "The fee is EUR 6 a lot."),
            ("The fee is EUR 6 a lot.", "The fee is EUR 7 a lot."),
            ("2", "gone"),
        ),
    ],
)
def test_paragraphs_that_read_alike(staff, old, new, expected):
    assert Desk(staff, cited=old).types(numbered(*new)).updated() == (
        f"See Rule 1({expected[0]}).",
        *expected[1:],
    )


def test_known_pairs_are_not_guessed_at(staff):
    desk = Desk(staff)
    provision = standing(desk.draft).after.get(PROVISION, desk.cited)
    text = numbered(A, B, "Something else altogether.", C, D)
    known = {(desk.cited, "body_en"): {0: 0, 1: 2, 2: 3, 3: 4}}
    save_together(*desk.who, {desk.cited: provision | {"body_en": text}}, known)
    assert desk.updated() == ("See Rule 1(3).",)


@pytest.mark.parametrize(
    ("before", "later", "expected"),
    [
        ([], ["See Rule 1(3) or Rule 1(4)."], ("See Rule 1(3) or Rule 1(4).",)),
        ([], ["See Rule 1() or Rule 1(3).", "See Rule 1(3) or Rule 1(3)."], ("See Rule 1(3) or Rule 1(4).",)),
        ([], ["Now see Rule 1(2) or Rule 1(3), please."], ("Now see Rule 1(3) or Rule 1(4), please.",)),
        (
            [],
            ["See Rule 1(2) or Rule 1(3).\nMind Rule 1(2)."],
            ("See Rule 1(3) or Rule 1(4).\nMind Rule 1(2).",),
        ),
        ([], ["Cut.", "Cut.\nSee Rule 1(2) or Rule 1(3)."], ("Cut.\nSee Rule 1(3) or Rule 1(4).",)),
        (["Only Rule 1(4)."], [], ("Only Rule 1(5).",)),
        (["Only Rule 1(5)."], [], ("Only Rule 1(5).",)),
        (["See Rule 1(3) or Rule 1(3)."], [], ("See Rule 1(3) or Rule 1(4).", "unsure")),
        (["Rule 1(2) and (4)."], ["Rule 1(3) and (4)."], ("Rule 1(3) and (4).", "unsure")),
        (["Rule 1(2) and (4)."], ["Rule 1(3) and (4).", "Rule 1(3) and (5)."], ("Rule 1(3) and (5).",)),
    ],
    ids=[
        "mended",
        "one-mended",
        "reworded",
        "written-after",
        "cut-and-pasted",
        "written-before",
        "ahead",
        "mended-ahead",
        "in-part",
        "in-turn",
    ],
)
def test_a_reference_means_what_it_meant_when_it_was_written(staff, before, later, expected):
    desk = Desk(staff, "See Rule 1(2) or Rule 1(3).")
    assert desk.cites(*before).types(INSERTED).cites(*later).updated() == expected


def test_a_reference_written_amid_renumbering_is_flagged_and_not_rewritten(staff):
    desk = Desk(staff, "None.").types(HALF_DONE).cites("See Rule 1(4).").types(INSERTED)
    assert desk.updated() == ("See Rule 1(4).", "unsure")


def test_an_operation_after_a_renumbering_that_was_not_followed_yet(staff):
    desk = Desk(staff, "See Rule 1(1). Also Rule 1(2).").types(INSERTED)
    structure.move_paragraph(*desk.who, desk.cited, "1", "5")
    structure.move_paragraph(*desk.who, desk.cited, "2", "3")
    assert desk.updated() == ("See Rule 1(5). Also Rule 1(3).",)


def test_dropped_edits_and_copies_are_offered_too(staff):
    desk = Desk(staff).types(INSERTED)
    desk.updated()
    drop_changes(*desk.who, [(PROVISION, desk.citing)])
    assert desk.updated() == ("See Rule 1(3).",)
    drop_changes(*desk.who, [(PROVISION, desk.cited)])
    assert desk.updated() == ("See Rule 1(2).",)
    discard_amendment(*desk.cites("Only Rule 1(4).").types(INSERTED).who)
    desk.draft = copy_amendment(*desk.who)
    desk.who = staff.editor, desk.draft
    assert desk.updated() == ("Only Rule 1(5).",)


def test_a_reference_that_another_amendment_merges_in_is_offered(staff):
    desk = Desk(staff, "First line here.\nSecond line there.").types(INSERTED)
    desk.cites("First line here, by Rule 1(2).\nSecond line there.")
    theirs = "First line here.\nSecond line there.\nAlso under Rule 1(3)."
    staff.enact(staff.change(staff.draft(MAY), PROVISION, desk.citing, body_en=theirs))
    assert desk.updated() == ("First line here, by Rule 1(2).\nSecond line there.\nAlso under Rule 1(4).",)


def test_tables_are_followed_by_caption_and_by_paragraph(staff):
    fees, hours = "Fees:\nTable 1 Fees\n| a | b |\n| 1 | 2 |", "Table 1 Hours\n| c | d |"
    desk = Desk(staff, "See Table 1, or the table in paragraph 2 of Rule 1.", (A, fees, C))
    desk.types(numbered(f"{A}\n{hours}", "Fees:", C + fees[5:].replace("Table 1", "Table 2")))
    assert desk.updated() == ("See Table 2, or the table in paragraph 3 of Rule 1.",)


def test_the_other_language_is_brought_in_line(staff):
    desk = Desk(staff, cited=(f"{A}\n(a) ants of all kinds\n(b) bees of all kinds", B, C))
    desk.types(
        "(1) Eins\na) Ameisen\nb) Bienen[^1]\nSchluss.\n(2) Zwei nach Absatz 3\n(3) Drei\n[^1]: Summen",
        language="de",
    )
    desk.types(numbered(f"{A}\n(a) ants of all kinds", C, f"{NEW} See paragraph 2.[^n]", B) + "\n[^n]: Note")
    with pytest.raises(Refusal, match="differently"):
        structure.renumber_paragraphs(*desk.who, desk.cited)
    assert desk.updated() == ("See Rule 1(4).",)
    assert desk.text(desk.cited, "de") == (
        f"(1) Eins\na) Ameisen\nSchluss.\n(2) Drei\n(3) {NEW} See paragraph 2.[^n]\n"
        "(4) Zwei nach Absatz 2\n[^n]: Note"
    )
    assert "de" in standing(desk.draft).after.get(PROVISION, desk.cited)["outstanding"]


def test_a_translator_who_follows_by_hand_is_offered_no_numbering(staff):
    german = ["Der Handel endet am Mittag.", "Der letzte Tag ist ein Freitag."]
    desk = Desk(staff, cited=(A, B)).types(numbered(*german), language="de").types(numbered(B, A))
    assert [each.changes for each in desk.offer.alignments] == [(("(2)", "(1)"), ("(1)", "(2)"))]
    assert desk.types(numbered(*german[::-1]), language="de").offer.alignments == []


def test_it_acts_once_and_only_on_what_was_shown(staff):
    desk = Desk(staff, "See Rule 1(2). Also Rule 1(3).").types(INSERTED)
    shown = desk.offer
    with pytest.raises(Overtaken):
        update_references(*desk.types(numbered(A, NEW, C, B, D)).who, seen=shown.fingerprint)
    shown = desk.types(INSERTED + " Typing on.").offer
    update_references(*desk.who, seen=shown.fingerprint, leave=list(shown.updates)[:1])
    assert desk.text(desk.citing) == "See Rule 1(2). Also Rule 1(4)."
    desk.updated()
    entries = Event.objects.count()
    assert not update_references(*desk.who, seen=shown.fingerprint)
    assert Event.objects.count() == entries


def test_an_import_is_one_step(exchange):
    draft = exchange.draft()
    text = (
        "1.6.1 Subject\n\n(1) See number 1.6.3 paragraph 2.\n\n1.6.3 Last Trading Day\n\n"
        f"(1) Trading ends on the day named in paragraph 3.\n\n(2) {NEW}\n\n"
        "(3) That day is the third Friday.\n\n(4) Settlement is in cash.\n"
    )
    text = text.replace(
        "1.6.3 Last",
        "1.6.2 Term\n\nContracts run until the day named in number 1.6.3 paragraph 2.\n\n1.6.3 Last",
    )
    upload = receive(
        exchange.editor, "a.txt", text.encode(), RULE_TEXT, draft, None, document="specifications"
    )
    open_form(exchange.editor, upload.get_absolute_url(), button := f"Import into {draft.reference}").send(
        button
    )
    updates = offer_for(standing(draft)).updates.values()
    assert [(each.key, each.new_words) for each in updates if each.citation.seat.language == "en"] == [
        (exchange.provision("1.6.2"), "number 1.6.3 paragraph 3")
    ]


@pytest.mark.parametrize("page", ["", "checks/", "text/", "references/"])
def test_the_button_stands_wherever_the_editor_is(exchange, page):
    draft = exchange.change(exchange.draft(), PROVISION, exchange.provision("1.6"), number="1.10")
    button = "Make these edits" if page == "references/" else "Update 1 reference and 3 numbers"
    answer = open_form(exchange.editor, f"/amendments/{draft.reference}/{page}", button).send(button)
    assert "Updated in the draft: 1 reference and 3 numbers." in words_of(answer)
    assert (
        "Ziffer 1.10.3 Absatz 2"
        in standing(draft).after.get(PROVISION, exchange.provision("1.6.2"))["body_de"]
    )
    assert check_draft(standing(draft)) == []


def test_an_autosave_reads_the_log_only_if_a_label_or_reference_changed(exchange, browse):
    draft, key = exchange.draft(), exchange.provision("1.6.3")
    client, url = browse(exchange.editor), f"/amendments/{draft.reference}/provisions/{key}/"
    old = standing(draft).after.get(PROVISION, key)

    def saved(body):
        form = form_on(client.get(url), "Done")
        typed = {name: form[name] for name in ("heading_en", "heading_de", "body_de", "seen")}
        return client.post(url, typed | {"body_en": body}, headers={"HX-Request": "true"}).text

    assert "editor-offer" not in saved(old["body_en"] + " More.")
    renumbered = old["body_en"].replace("(3)", "(4)").replace("(2)", "(2) New.\n(3)")
    assert "Update 2 references and the German numbering" in saved(renumbered)
