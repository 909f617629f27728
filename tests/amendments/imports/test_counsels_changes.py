"""Marks made by hand, moves and new numbers in a file that comes back from counsel."""

import pytest

from amendments.imports.text.tracking import W
from amendments.rulebook.cross_references.offer import offer_for
from amendments.rulebook.declarations import DOCUMENT, PROVISION
from amendments.rulebook.outline import Outline
from amendments.rulebook.structure import move_provision
from amendments.timeline.standing import standing
from tests.counsel import CounselsCopy
from tests.word_files import find

FEES = "The fee is EUR 300[^1].\n| Service | Fee |\n| Entry | 40 |\n| Exit | 70 |\n[^1]: Paid monthly."
CITING = "See number 1.6.2 of the Contract Specifications and number 1.7.1 of the Contract Specifications."


@pytest.fixture
def draft(exchange):
    """With a second subpart, and a second document of untitled rules that are counted through."""
    draft = exchange.draft()

    def add(document, parent, level, number, heading="", body="", **more):
        typed = {"number": number, "heading_en": heading, "body_en": body, **more}
        return exchange.add(draft, PROVISION, document=document, parent=parent, level=level, **typed)

    options = add("specifications", exchange.provision("1"), "subpart", "1.7", "Options")
    add("specifications", options, "provision", "1.7.1", "Charges", FEES)
    add("specifications", options, "provision", "1.7.2", "Exercise", "Notice is given by noon.")
    exchange.add(
        draft, DOCUMENT, code="z", title_en="Members", provision_name_en="Rule", part_name_en="Title"
    )
    admission, conduct = add("z", "", "part", "I", "Admission"), add("z", "", "part", "II", "Conduct")
    add(
        "z",
        admission,
        "provision",
        "1",
        body=CITING,
        body_de="Siehe Ziffer 1.6.2 der Kontraktspezifikationen.",
    )
    add("z", admission, "provision", "2", body="Applicants name an officer.")
    add("z", conduct, "provision", "3", body="Records are kept as under Rule 2.")
    add("z", conduct, "provision", "4", body="Orders are timed.")
    return draft


def provision(draft, words):
    records = standing(draft).after.records(PROVISION)
    (key,) = [
        key for key, each in records.items() if (each["heading_en"] or each["body_en"]).startswith(words)
    ]
    return records[key] | {"key": key}


def outline(draft, document="specifications"):
    """Each provision as its depth in dashes, its number and its first word."""
    after = standing(draft).after
    lines = []
    for key, depth in Outline.of(after).order(document):
        each = after.get(PROVISION, key)
        if each["level"] != "annex":
            lines.append(
                f"{'-' * depth}{each['number']} {(each['heading_en'] or each['body_en']).split()[0]}"
            )
    return ", ".join(lines)


def test_what_is_struck_or_underlined_by_hand_is_a_change(exchange, draft):
    copy = CounselsCopy(exchange, draft)
    for old, new in (
        ("300", "500"),
        ("Charges", "Fees"),
        ("40", "45"),
        ("monthly", "weekly"),
        ("1.7.2", "1.7.3"),
    ):
        copy.replace_by_hand(old, new)
    row = next(copy.run("Exit").iterancestors(f"{W}tr"))
    for run in [*find(row, ".//w:r"), *find(copy.provision("Orders")[0], ".//w:r")]:
        copy.by_hand(run, "strike")
    for run in copy.write(copy.provision("Exercise")[-1], "Heading3", "1.7.4\tLapse")[1:]:
        copy.by_hand(run, "underline")
    assert not copy.preview().counsel.underlined
    copy.send_back()
    expected = FEES.replace("300", "500").replace("40", "45").replace("monthly", "weekly")
    assert provision(draft, "Fees")["body_en"] == expected.replace("| Exit | 70 |\n", "")
    assert outline(draft).endswith("--1.7.1 Fees, --1.7.3 Exercise, --1.7.4 Lapse")
    assert outline(draft, "z").endswith("-3 Records")


def test_underlining_words_that_were_there_is_named_and_loses_nothing(exchange, draft, browse):
    copy = CounselsCopy(exchange, draft)
    copy.by_hand(copy.run("in cash"), "underline")
    copy.by_hand(copy.run("1.7.2"), "underline")
    preview = copy.preview()
    assert preview.records == {}
    assert preview.counsel.underlined == [("1.6.3 Last Trading Day", "in cash"), ("1.7.2 Exercise", "1.7.2")]
    assert "were there already" in browse(exchange.editor).get(copy.upload().get_absolute_url()).text
    (match,) = [each for each in copy.preview(reject=True).matches if each.entry.number == "1.6.3"]
    assert match.action == "skip" and "“in cash”" in match.caution


@pytest.mark.parametrize(
    ("bookmarks", "tracked", "renumbered"),
    [("go along", False, True), ("are lost", False, False), ("stay", False, True), ("stay", True, False)],
)
def test_a_moved_provision_keeps_its_key_and_references_follow(
    exchange, draft, bookmarks, tracked, renumbered
):
    copy, key = CounselsCopy(exchange, draft), exchange.provision("1.6.2")
    if renumbered:
        copy.renumber("Term", "1.6.2", "1.7.3")
        copy.renumber("Last Trading Day", "1.6.3", "1.6.2")
    copy.retype("run until", "last until")
    copy.move("Term", behind="Exercise", bookmarks=bookmarks, tracked=tracked)
    shown = copy.send_back().counsel
    assert shown.moves == [("1.6.2 Term", "Subpart 1.6 Share Futures", "Subpart 1.7 Options")]
    assert ("number 1.6.2", "number 1.7.3") in [
        (each.old[:12], each.new[:12]) for each in shown.following.references
    ]
    assert outline(draft) == (
        "1 Futures, -1.6 Share, --1.6.1 Subject, --1.6.2 Last, "
        "-1.7 Options, --1.7.1 Charges, --1.7.2 Exercise, --1.7.3 Term"
    )
    moved, citing = provision(draft, "Term"), provision(draft, "See")
    assert moved["key"] == key and moved["body_en"].endswith(
        "last until the day named in number 1.6.2 paragraph 2."
    )
    assert "Ziffer 1.6.2 Absatz 2" in moved["body_de"]
    assert citing["body_en"] == CITING.replace("1.6.2", "1.7.3") and "Ziffer 1.7.3" in citing["body_de"]
    assert not offer_for(standing(draft))
    assert copy.preview().records == {} and not copy.preview().counsel.has_news


def test_a_new_order_without_new_numbers_is_kept_unless_declined(exchange, draft, browse):
    copy = CounselsCopy(exchange, draft)
    copy.move("Options", "Charges", "Exercise", behind="Futures", bookmarks="are lost")
    copy.move("Applicants", behind="Orders")
    page = browse(exchange.editor).get(copy.upload().get_absolute_url()).text
    assert "<ins>1.6.1</ins>" in page and "<ins>Rule 4</ins>" in page
    assert not copy.preview(follow="").counsel.following.is_chosen
    copy.send_back()
    assert outline(draft) == (
        "1 Futures, -1.6 Options, --1.6.1 Charges, --1.6.2 Exercise, "
        "-1.7 Share, --1.7.1 Subject, --1.7.2 Term, --1.7.3 Last"
    )
    assert outline(draft, "z") == "I Admission, -1 See, II Conduct, -2 Records, -3 Orders, -4 Applicants"
    assert provision(draft, "Records")["body_en"].endswith("Rule 4.")


def test_a_changed_heading_level_gives_a_new_parent(exchange, draft):
    copy = CounselsCopy(exchange, draft)
    copy.restyle("Exercise", "Heading2")
    copy.restyle("Last Trading Day", "Heading4")
    copy.send_back()
    assert outline(draft).endswith(
        "--1.6.2 Term, ---1.6.2.1 Last, -1.7 Options, --1.7.1 Charges, -1.8 Exercise"
    )
    assert provision(draft, "Exercise")["level"] == "subpart"


def test_a_new_heading_takes_what_stands_under_it_and_a_provision_may_change_documents(exchange, draft):
    copy = CounselsCopy(exchange, draft)
    copy.write(copy.provision("Records")[-1], "Heading1", "Title III\tTrading")
    copy.move("Exercise", behind="Orders")
    copy.send_back()
    assert outline(draft, "z").endswith("II Conduct, -3 Records, III Trading, -4 Orders, -5 Exercise")


def test_a_new_heading_with_provisions_of_its_own_takes_no_others_and_says_so(exchange, draft):
    copy = CounselsCopy(exchange, draft)
    heading = copy.write(copy.provision("Records")[-1], "Heading1", "Title III\tTrading")
    copy.write(heading, "NumberedParagraph", "Rule 5\tQuotes are firm.")
    (unmoved,) = copy.send_back().counsel.unmoved
    assert unmoved[1:] == ("Title II Conduct", "Title III Trading")
    assert outline(draft, "z").endswith("-3 Records, -4 Orders, III Trading, -5 Quotes")


def test_children_follow_a_heading_that_is_moved_or_renumbered_alone(exchange, draft):
    copy = CounselsCopy(exchange, draft)
    copy.renumber("Options", "1.7", "1.5")
    copy.move("Options", behind="Futures")
    copy.send_back()
    assert outline(draft).startswith("1 Futures, -1.5 Options, --1.5.1 Charges, --1.5.2 Exercise, -1.6 Share")
    assert provision(draft, "See")["body_en"] == CITING.replace("1.7.1", "1.5.1")


def test_a_reference_that_counsel_corrected_is_not_moved_twice(exchange, draft):
    copy = CounselsCopy(exchange, draft)
    copy.renumber("Last Trading Day", "1.6.3", "1.6.4")
    copy.renumber("Term", "1.6.2", "1.6.3")
    copy.retype("number 1.6.2", "number 1.6.3")
    copy.write(copy.provision("Subject")[-1], "Heading3", "1.6.2\tDelivery")
    heading, *paragraphs = copy.provision("Last Trading Day")
    for paragraph, label in zip(paragraphs, ("(2)", "(3)", "(4)"), strict=True):
        find(paragraph, ".//w:t")[0].text = label
    copy.write(heading, "RuleItem1", "(1)\tThis applies to all months.")
    copy.retype("paragraph 2", "paragraph 3", 2)
    copy.send_back()
    citing, term, last = (provision(draft, words) for words in ("See", "Term", "Last"))
    assert citing["body_en"] == CITING.replace("1.6.2", "1.6.3") and "Ziffer 1.6.3" in citing["body_de"]
    assert "number 1.6.4 paragraph 3." in term["body_en"] and "Ziffer 1.6.4 Absatz 3." in term["body_de"]
    assert "(2) Trading ends on the day named in paragraph 3." in last["body_en"]
    assert "(2) Der Handel endet am Tag nach Absatz 3." in last["body_de"]
    assert not offer_for(standing(draft)) and not offer_for(standing(draft)).left


def test_a_reference_that_was_stale_before_is_left_alone(exchange, draft):
    exchange.change(draft, PROVISION, provision(draft, "Charges")["key"], number="1.7.5")
    copy = CounselsCopy(exchange, draft)
    copy.renumber("Term", "1.6.2", "1.6.7")
    copy.move("Term", behind="Last Trading Day")
    copy.send_back()
    assert provision(draft, "See")["body_en"] == CITING.replace("1.6.2", "1.6.7")
    assert offer_for(standing(draft)).count == 1


def test_a_move_made_in_the_portal_since_is_not_turned_back(exchange, draft):
    copy = CounselsCopy(exchange, draft)
    key, parent = (provision(draft, words)["key"] for words in ("Applicants", "Conduct"))
    move_provision(exchange.editor, draft, key, parent=parent, after=None)
    assert provision(draft, "Applicants")["number"] == "2"
    assert copy.preview().records == {} and not copy.preview().counsel.has_news


def test_a_heading_typed_into_the_start_of_another_does_not_take_its_key(exchange, draft):
    copy, key = CounselsCopy(exchange, draft), provision(draft, "Exercise")["key"]
    heading = copy.provision("Exercise")[0]
    added = copy.write(heading.getprevious(), "Heading3", "1.7.1a\tMargin")
    added.insert(1, find(heading, "w:bookmarkStart[starts-with(@w:name, 'p_')]")[0])
    copy.send_back()
    assert provision(draft, "Exercise")["key"] == key and "--1.7.1a Margin" in outline(draft)


def test_a_struck_provision_stays_if_it_holds_others_or_has_changed_since(exchange, draft):
    copy = CounselsCopy(exchange, draft)
    for words in ("Conduct", "Applicants"):
        for run in find(copy.provision(words)[0], ".//w:r"):
            copy.by_hand(run, "strike")
    exchange.change(draft, PROVISION, provision(draft, "Applicants")["key"], body_en="Applicants pay.")
    missing = {each.entry.number: each.action for each in copy.preview().matches if not each.new}
    assert missing == {"II": "skip", "2": "skip"}


def test_a_second_upload_finds_what_the_first_added_and_renumbered(exchange, draft):
    copy = CounselsCopy(exchange, draft)
    copy.replace_by_hand("noon", "ten")
    copy.write(copy.provision("Exercise")[-1], "Heading3", "1.7.3\tLapse")
    copy.send_back()
    exchange.change(draft, PROVISION, provision(draft, "Lapse")["key"], number="1.7.9")
    preview = copy.preview()
    assert preview.records == {} and not preview.counsel.underlined
    assert not [each.caution for each in preview.matches if each.caution]


def test_a_note_at_the_top_and_a_heading_without_its_style_are_pointed_out(exchange, draft, browse):
    copy = CounselsCopy(exchange, draft)
    assert not copy.preview().counsel.outside
    copy.write(copy.provision("Futures")[0].getprevious(), "Normal", "Do NOT approve")
    copy.write(copy.provision("Exercise")[-1], "Normal", "1.7.3\tLapse")
    assert copy.preview().counsel.outside == ["Do NOT approve"]
    page = browse(exchange.editor).get(copy.upload().get_absolute_url()).text
    assert "no approver sees it" in page and "“1.7.3 Lapse” has no heading style" in page
