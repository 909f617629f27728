"""Saves from the editor: repeated, late, and from two people at once."""

import pytest
from django.urls import reverse

from amendments.editor.translating import begin_translation
from amendments.models import Event
from amendments.roles import Role
from amendments.rulebook.cross_references.offer import offer_for, update_references
from amendments.rulebook.declarations import PROVISION
from amendments.timeline.standing import standing
from tests.amendments.editor.tabs import Tab, paragraph
from tests.exchange import person


@pytest.fixture
def draft(exchange):
    return exchange.draft()


@pytest.fixture
def tab(exchange, draft):
    return lambda user=None, language="en": Tab(
        user or exchange.editor, draft, exchange.provision("1.6.3"), language
    )


@pytest.fixture
def colleague(exchange):
    return person("colleague", Role.EDITOR)


def test_a_save_without_an_edit_changes_nothing_and_one_undone_leaves_no_change(tab, draft):
    one = tab()
    assert one.save()["marks"] == {"inserted": [], "struck": [], "labels": []}
    assert not Event.objects.filter(amendment=draft, action="draft.changed").exists()
    answer = one.type("third", "second").save()
    assert answer["marks"]["struck"][0][1:] == ["words", "<del>third</del>"]
    assert one.stored["outstanding"] == ["de"]
    one.type("second", "third").save()
    assert not draft.changes.exists()


def test_two_languages_and_two_passages_merge(tab, colleague):
    english, german, other = tab(), tab(colleague, "de"), tab(colleague)
    english.type("third", "second").save()
    assert "document" not in german.type("dritte", "zweite").save()
    assert english.stored["outstanding"] == []
    merged = other.type("in cash", "by delivery").save()
    assert "second Friday" in merged["wording"]["body"] and "by delivery" in str(merged["document"])
    # Neither has taken up the other's edit, and both type on.
    english.type("Trading ends", "Trading closes").save()
    other.type("by delivery", "by transfer").save()
    assert english.body == (
        "(1) Trading closes on the day named in paragraph 2.\n(2) That day is the second Friday.\n"
        "(3) Settlement is by transfer."
    )
    assert "zweite Freitag" in german.body


def test_both_may_insert_a_paragraph(tab, colleague):
    one, other = tab(), tab(colleague)
    one.nodes.insert(1, paragraph("At the start.", "(1)"))
    for number, node in enumerate(one.nodes[1:], 1):
        node["attrs"]["label"] = f"({number})"
    one.save()
    other.nodes.append(paragraph("At the end.", "(4)"))
    other.save()
    assert [line[:7] for line in one.body.split("\n")] == [
        "(1) At ",
        "(2) Tra",
        "(3) Tha",
        "(4) Set",
        "(5) At ",
    ]


@pytest.mark.parametrize(("prefer", "day"), [("ours", "first"), ("theirs", "second")])
def test_the_same_passage_is_left_to_its_author(tab, colleague, prefer, day):
    one, other = tab(), tab(colleague)
    one.type("third", "second").type("Trading ends", "Trading closes").save()
    clash = other.type("third", "first").type("in cash", "in kind").save()["clash"]
    assert "editor changed the same passage" in clash and "<del>second</del><ins>first</ins>" in clash
    assert "in cash" in one.body
    other.save(prefer=prefer)
    assert all(words in one.body for words in ("Trading closes", f"{day} Friday", "in kind"))


def test_a_save_that_is_repeated_lost_or_overtaken_does_no_harm(tab):
    one = tab()
    first = one.type("third", "third or fourth").prepared()
    one.send(first)  # its answer is lost
    slow = one.type("fourth", "fifth").type("in cash", "in kind").prepared()
    one.send(one.type("third or fifth", "last").type("in kind", "in cash").prepared())
    for late in (slow, first):
        assert "clash" not in one.send(late)
    assert "the last Friday" in one.body and "in cash" in one.body


def test_a_new_page_carries_on_from_what_an_earlier_one_saved(tab):
    one = tab()
    one.type("third", "second").save()
    earlier, one.token = one.token, "f" * 20
    one.type("second", "first").save(continues=[earlier])
    assert "first Friday" in one.body


def test_a_translation_marks_nothing_until_the_original_changes_again(tab, exchange):
    english = tab()
    english.type("third", "second").save()
    german = tab(language="de")
    german.type("dritte", "zwei").save()
    german.type("zwei ", "zweite ").save()
    assert german.stored["outstanding"] == []
    english.type("in cash", "in kind").save()
    german.type("Dieser Tag", "Der Tag").save()
    assert german.stored["outstanding"] == ["de"]
    url = reverse("confirm-translation", args=[german.draft.reference, german.key])
    german.client.post(url, {"language": "de"}, content_type="application/json")
    assert german.stored["outstanding"] == []


def test_a_first_translation_may_begin_with_a_copy(exchange, draft):
    place = {"document": "specifications", "level": "provision", "number": "2"}
    key = exchange.add(
        draft, PROVISION, body_en="| a | b |", heading_en="Fees", heading_de="Entgelte", **place
    )
    begin_translation(exchange.editor, draft, key, "de")
    german = Tab(exchange.editor, draft, key, "de")
    assert (german.stored["heading_de"], german.body) == ("Entgelte", "| a | b |")
    assert german.stored["outstanding"] == ["de"]
    german.type('"a"', '"x"').save()
    assert german.stored["outstanding"] == []


def test_references_follow_a_paragraph_that_is_moved_and_wholly_rewritten_at_once(tab, exchange, draft):
    one = tab()
    one.nodes.append(one.nodes.pop(2))
    one.nodes[2]["attrs"]["label"], one.nodes[3]["attrs"]["label"] = "(2)", "(3)"
    one.type("That day is the third Friday.", "Nothing of it stays.").save()
    assert offer_for(standing(draft)).count == 2
    update_references(exchange.editor, draft)
    assert "paragraph 3" in standing(draft).after.get(PROVISION, exchange.provision("1.6.2"))["body_en"]


@pytest.mark.parametrize("saved_between", [True, False])
def test_references_follow_the_words_when_a_paragraph_is_typed_in_front_and_split_off(
    tab, draft, saved_between
):
    one, notice, own = (
        tab(),
        "The Exchange gives notice of it on its web site.",
        "That day is the third Friday.",
    )
    one.type(own, notice + own)
    if saved_between:
        one.save()
    one.type(own, "")
    one.nodes.insert(3, paragraph(own, "(3)"))
    one.nodes[4]["attrs"]["label"] = "(4)"
    one.save()
    offer = offer_for(standing(draft))
    assert (offer.count, offer.left) == (2, [])
    assert "(3) Dieser Tag" in offer.alignments[0].text


def test_undoing_a_paragraph_typed_in_front_brings_everything_back(tab, exchange, draft):
    one, notice, own = tab(), "Spin-offs are distributions.", "That day is the third Friday."
    one.type(own, notice)
    one.nodes.insert(3, paragraph(own, "(3)"))
    one.nodes[4]["attrs"]["label"] = "(4)"
    one.save()
    update_references(exchange.editor, draft)
    one = tab()
    del one.nodes[3]
    one.nodes[3]["attrs"]["label"] = "(3)"
    one.type(notice, notice + own).save()
    one.type(notice, "").save()
    update_references(exchange.editor, draft)
    assert not draft.changes.exists()


@pytest.mark.parametrize("place", [1, 3])
def test_a_paragraph_that_comes_back_gets_its_translation_back(tab, exchange, draft, place):
    key, first = exchange.provision("1.6.3"), exchange.draft()
    texts = {
        name: tab().stored[name] + end
        for name, end in (("body_en", "[^1]\n[^1]: Net."), ("body_de", "[^1]\n[^1]: Netto."))
    }
    exchange.enact(exchange.change(first, PROVISION, key, **texts))
    one = tab()
    cut = [one.nodes.pop(3), one.nodes.pop()]
    one.save()
    update_references(exchange.editor, draft)
    assert "Erfüllt" not in one.stored["body_de"]
    one.nodes.insert(place, cut[0])
    one.nodes.append(cut[1])
    for number, node in enumerate(one.nodes[1:4], 1):
        node["attrs"]["label"] = f"({number})"
    one.save()
    update_references(exchange.editor, draft)
    german = one.stored["body_de"].split("\n")
    assert (german[place - 1], german[-1]) == (f"({place}) Erfüllt wird in bar.[^1]", "[^1]: Netto.")
    assert draft.changes.exists() == (place == 1)


def test_a_copy_that_was_only_borrowed_goes_when_its_paragraph_is_joined(tab, exchange, draft):
    one = tab()
    one.nodes.insert(3, paragraph("Spin.", "(3)"))
    one.nodes[4]["attrs"]["label"] = "(4)"
    one.save()
    update_references(exchange.editor, draft)
    del one.nodes[4]
    one.type("Spin.", "Spin.Settlement is in cash.").save()
    update_references(exchange.editor, draft)
    assert one.stored["body_de"].endswith("Freitag.\n(3) Erfüllt wird in bar.")


def test_joining_two_paragraphs_deletes_no_translation(tab, exchange, draft):
    one = tab()
    del one.nodes[3]
    one.type("third Friday.", "third Friday. Settlement is in cash.").save()
    update_references(exchange.editor, draft)
    assert "Erfüllt wird in bar." in one.stored["body_de"]


def test_references_to_a_divided_paragraph_are_left_to_a_person(tab, draft):
    one = tab().type(" the third Friday.", "")
    one.nodes.insert(3, paragraph("the third Friday.", "(3)"))
    one.nodes[4]["attrs"]["label"] = "(4)"
    one.save()
    offer = offer_for(standing(draft))
    assert (offer.count, bool(offer.left)) == (0, True)


def test_moving_a_paragraph_there_and_back_leaves_no_change(tab, exchange, draft):
    one = tab()
    original = one.prepared()["document"]
    cut = one.nodes.pop(2)
    one.nodes[2]["attrs"]["label"] = "(2)"
    one.save()
    one.nodes.append(paragraph(cut["content"][0]["text"], "(3)"))
    one.save()
    update_references(exchange.editor, draft)
    one.document = original
    one.save()
    update_references(exchange.editor, draft)
    assert [each.fields for each in standing(draft).differences] == []


def test_a_review_is_voided_only_by_someone_who_has_agreed(tab, exchange, draft):
    one = tab()
    one.type("third", "second").save()
    draft.refresh_from_db()
    exchange.submit(draft)
    assert one.save()["state"] == "review"
    assert one.type("second", "first").save() == {"under_review": True}
    for name, key in (("confirm-translation", [one.key]), ("update-references", [])):
        url = reverse(name, args=[draft.reference, *key])
        assert one.client.post(url, {"language": "de"}, content_type="application/json").json() == {
            "under_review": True
        }
    assert one.save(voids_review=True)["state"] == "draft"
    assert "first Friday" in one.body


def test_what_cannot_be_saved_is_refused_with_its_cause(tab, exchange, draft, colleague):
    one = tab()
    assert one.save(user=colleague.pk) == {"signed_out": True}
    assert (
        "document.content.0" in one.save(document={"type": "doc", "content": [{"type": "img"}]})["refused"][0]
    )
    assert "not kept in this language" in one.save(language="fr")["refused"][0]
    assert "at most 500 characters" in one.type("Last Trading Day", "x" * 501).save()["refused"][0]
    assert "could not read" in one.send([])["refused"][0]
    exchange.end(draft, PROVISION, one.key)
    assert one.save()["refused"] == ["This provision was deleted after you opened it."]
