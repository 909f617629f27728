from datetime import timedelta

import pytest

from amendments.drafting.changes import drop_changes
from amendments.drafting.records import change_record
from amendments.drafting.resolve import resolve_conflict
from amendments.drafting.reverse import draft_reversal
from amendments.drafting.start import discard_amendment
from amendments.errors import NotAllowed, Overtaken, Refusal
from amendments.roles import Role
from amendments.rulebook import structure
from amendments.rulebook.cross_references.offer import update_references
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.draft_history import BEGUN, IN_FORCE, History
from amendments.rulebook.restoring import restore_version
from amendments.rulebook.views.history import restored_message
from amendments.workflow.copying import copy_amendment
from products import clock
from tests.exchange import TODAY, person
from tests.portal.submissions.pages import browser_of, open_form, words_of

TEXT = "(1) A share future is a contract on one share.\n(2) Annex A lists the products."
LONG = " ".join(f"word{count}" for count in range(20))


class Desk:
    def __init__(self, exchange, number="1.6.1"):
        self.exchange, self.draft, self.key = exchange, exchange.draft(), exchange.provision(number)

    def save(self, *texts, **typed):
        for fields in [{"body_en": text} for text in texts] or [typed]:
            self.exchange.change(self.draft, PROVISION, self.key, **fields)
        return self.history.versions()[0].name

    def approve_elsewhere(self, text):
        self.exchange.enact(
            self.exchange.change(self.exchange.draft(TODAY), PROVISION, self.key, body_en=text)
        )

    def restore(self, name, *codes, **options):
        return restore_version(self.exchange.editor, self.draft, self.key, name, codes, **options).languages

    @property
    def history(self):
        return History(self.draft, self.key)

    def texts(self):
        return [each.after and each.after["body_en"] for each in self.history.versions()]


@pytest.fixture
def desk(exchange):
    return Desk(exchange)


def test_saves_in_a_row_are_one_version_until_a_pause_or_another_person(desk):
    desk.save(f"{TEXT} A", f"{TEXT} An", f"{TEXT} An end.")
    change_record(person("colleague", Role.EDITOR), desk.draft, PROVISION, desk.key, {"body_en": f"{TEXT} B"})
    desk.save(f"{TEXT} C")
    with clock.stopped_at(clock.now() + timedelta(minutes=6)):
        desk.save(f"{TEXT} D")
    assert [text.removeprefix(TEXT) for text in desk.texts()] == [" D", " C", " B", " An end.", ""]


@pytest.mark.parametrize("kept", [[0], [17, 14, 14, 11, 8, 5]], ids=["at once", "bit by bit"])
def test_the_wording_before_a_big_deletion_is_a_version(desk, kept):
    desk.save(f"{TEXT} word0", f"{TEXT} {LONG}")
    for place, count in enumerate(kept):
        desk.save(" ".join([TEXT, *LONG.split()[:count]]) + "." * place)
    assert desk.texts()[1:] == [f"{TEXT} {LONG}", TEXT]


def test_restoring_keeps_the_number_and_the_other_language_and_is_itself_a_version(desk):
    first = desk.save(body_en=f"{TEXT} More.", body_de="Mehr.")
    desk.save(number="1.6.9")
    desk.save(body_en="Gone.", heading_en="Other", body_de="Weg.")
    assert desk.restore(first, "en") == ["en"]
    now = desk.history.current
    assert (now["number"], now["heading_en"], now["body_de"], now["outstanding"]) == (
        "1.6.9",
        "Subject",
        "Weg.",
        ["de"],
    )
    assert desk.texts()[:2] == [f"{TEXT} More.", "Gone."]
    assert desk.restore(first) == ["de"] and desk.history.current["outstanding"] == []
    with pytest.raises(Refusal, match="like this already"):
        desk.restore(first)


def test_restoring_the_text_in_force_leaves_no_change_and_can_be_turned_round(desk):
    first = desk.save("Other words.")
    desk.restore(IN_FORCE)
    assert not desk.draft.changes.exists()
    desk.restore(first)
    assert desk.texts() == ["Other words.", TEXT, "Other words.", TEXT]


@pytest.mark.parametrize("saved_since", [{}, {"body_de": "Neu."}, {"heading_en": "New"}])
def test_what_another_amendment_merged_in_stays(desk, saved_since):
    first = desk.save(TEXT.replace("one share", "a single share"))
    desk.save(number="1.6.9")
    desk.save(TEXT.replace("one share", "two shares"))
    desk.approve_elsewhere(TEXT.replace("the products", "all products"))
    if saved_since:
        desk.save(**saved_since)
        desk.save(desk.history.current["body_en"].replace("two", "three"))
    desk.restore(first)
    assert desk.history.current["body_en"] == TEXT.replace("one", "a single").replace("the prod", "all prod")
    assert BEGUN not in [each.name for each in desk.history.versions()]


@pytest.mark.parametrize("settled", ["resolved", "dropped"])
def test_undoing_another_amendments_words_is_said_and_takes_a_second_word(desk, settled):
    first = desk.save(TEXT.replace("one share", "two shares"))
    desk.approve_elsewhere(theirs := TEXT.replace("one share", "ten bonds").replace("the prod", "all prod"))
    if settled == "resolved":
        resolve_conflict(
            desk.exchange.editor, desk.draft, PROVISION, desk.key, {"body_en": f"{theirs} More."}
        )
    else:
        drop_changes(desk.exchange.editor, desk.draft, [(PROVISION, desk.key)])
    with pytest.raises(Refusal, match="Another amendment has changed the same words"):
        desk.restore(first)
    address = f"{desk.draft.get_absolute_url()}provisions/{desk.key}/history/"
    page = open_form(desk.exchange.editor, address, "Restore English anyway").send("Restore English anyway")
    assert "Wording restored: English." in words_of(page)
    assert desk.history.current["body_en"] == theirs.replace("ten bonds", "two shares")


@pytest.mark.parametrize("cut", [False, True])
def test_a_restored_reference_to_what_was_renumbered_since_follows_it(exchange, cut):
    desk = Desk(exchange, "1.6.2")
    first = desk.save("Contracts always run until the day named in number 1.6.3 paragraph 2.")
    if cut:
        desk.save("Gone.")
    new = {"document": "specifications", "parent": exchange.provision("1.6"), "heading_en": "New"}
    structure.insert_provision(exchange.editor, desk.draft, new, after=desk.key)
    if not cut:
        with pytest.raises(Refusal, match="differs only in references"):
            desk.restore(first, "en")
        desk.save("Contracts never run until the day named in number 1.6.4 paragraph 2.")
    said = restored_message(restore_version(exchange.editor, desk.draft, desk.key, first, ["en"]))
    assert (
        "“number 1.6.3 paragraph 2” has been renumbered since, and reads “number 1.6.4 paragraph 2”" in said
    )
    assert "always run until the day named in number 1.6.4 paragraph 2" in desk.history.current["body_en"]
    assert not update_references(exchange.editor, desk.draft)


def test_a_restored_reference_to_what_is_gone_is_named(exchange):
    desk = Desk(exchange, "1.6.2")
    desk.save(body_en="Gone.", body_de="Weg.")
    structure.delete_provision(exchange.editor, desk.draft, exchange.provision("1.6.3"))
    said = restored_message(restore_version(exchange.editor, desk.draft, desk.key, IN_FORCE))
    assert "Check “number 1.6.3 paragraph 2”" in said


def test_references_to_its_own_paragraphs_go_back_with_them(exchange):
    desk = Desk(exchange, "1.6.3")
    structure.insert_paragraph(exchange.editor, desk.draft, desk.key, "1", {"en": "New.", "de": "Neu."})
    desk.restore(IN_FORCE)
    assert desk.history.current == desk.history.in_force
    assert update_references(exchange.editor, desk.draft) and not desk.draft.changes.exists()


def test_the_history_goes_on_through_a_deletion_a_copy_and_a_reversal(desk):
    exchange, first = desk.exchange, desk.save("Other words.")
    exchange.end(desk.draft, PROVISION, desk.key)
    with pytest.raises(Refusal, match="Bring it back first"):
        desk.restore(first)
    drop_changes(exchange.editor, desk.draft, [(PROVISION, desk.key)])
    discard_amendment(exchange.editor, desk.draft)
    desk.draft = copy_amendment(exchange.editor, desk.draft)
    assert desk.texts() == [TEXT, None, "Other words.", TEXT]
    desk.restore(first)
    desk.draft = draft_reversal(exchange.editor, exchange.enact(desk.draft))
    desk.save("Third words.")
    desk.restore(BEGUN)
    assert desk.texts() == [TEXT, "Third words.", TEXT, "Other words."]


def test_only_an_editor_restores_and_only_what_they_saw(desk):
    desk.save("Other words.")
    with pytest.raises(Overtaken):
        desk.restore(IN_FORCE, seen="earlier")
    with pytest.raises(Refusal, match="no such version"):
        desk.restore("1")
    with pytest.raises(NotAllowed):
        restore_version(desk.exchange.approver, desk.draft, desk.key, IN_FORCE)
    said = words_of(
        browser_of(desk.exchange.approver).get(
            f"{desk.draft.get_absolute_url()}provisions/{desk.key}/history/"
        )
    )
    assert "The text in force" in said and "Restore" not in said
