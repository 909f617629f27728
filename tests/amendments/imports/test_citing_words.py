from amendments.checks.gate import open_findings
from amendments.imports.text.matching import import_text, preview_text
from amendments.imports.uploads import receive
from amendments.rulebook.citations import citations
from amendments.rulebook.cross_references.offer import review
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.outline import Outline
from amendments.rulebook.references import find_references
from amendments.timeline.standing import standing
from products.snapshot import Snapshot
from tests.exchange import TODAY

RULES = """1 Trading
1.1 Orders are subject to Article 2.1b) and to Chapter 2 of these Rules.
1.2 Article 2.2 applies (see Article 2), but not Article 1.1 of the Banking Act.
2 Fees
2.1 A member pays:
a) for each order;
b) for each trade.
2.2 Fees are due monthly.
"""


def test_a_document_that_prints_no_word_learns_those_by_which_it_cites_itself(staff):
    upload = receive(staff.editor, "Rules.txt", RULES.encode(), "text", None, TODAY)
    import_text(staff.editor, upload)
    rulebook = standing(upload.amendment).after
    outline, provisions = Outline.of(rulebook), rulebook.records(PROVISION)
    cited = {}
    for key, values in provisions.items():
        if found := [
            target and provisions[target]["number"] for _, _, target in citations(outline, key, values)
        ]:
            cited[values["number"]] = found
    assert cited == {"1.1": ["2.1", "2"], "1.2": ["2.2", "2", None]}


def test_a_word_that_mostly_cites_something_else_is_not_learned(staff):
    text = "1 Scope\nSee Article 2, Article 17 and Article 40.\n"
    text += "2 Fees\nArticle 1 and Article 2 and Article 88 hold."
    document = preview_text(receive(staff.editor, "Rules.txt", text.encode(), "text", None, TODAY)).document
    assert "Article" not in str(document)


def test_a_letter_with_a_closing_bracket_is_an_item_unless_it_closes_an_aside():
    def read(text):
        return [[name.text for name in reference.names()] for reference in find_references(text)]

    assert read("Under Rules 54.3d)ii) and 54.4a) he pays.") == [["54.3", "d", "ii"], ["54.4", "a"]]
    assert read("He pays (see Rule 5a) and waits (Rule 6.2b)).") == [["5a"], ["6.2", "b"]]


PARTS = """I. Scope
1. Members. Only Section II.2 and Protocol Section 2 bind guests.
2. Guests. They visit.
II. Fees
1. Amount. It is fixed.
2. Payment. It is monthly.
"""


def test_a_part_and_its_section_in_one_number_are_found_and_followed(exchange):
    upload = receive(exchange.editor, "Rules.txt", PARTS.encode(), "text", None, TODAY)
    import_text(exchange.editor, upload)
    exchange.enact(upload.amendment)
    rulebook = Snapshot(TODAY)
    keys = {values["heading_en"]: key for key, values in rulebook.records(PROVISION).items()}
    cited = citations(Outline.of(rulebook), keys["Members"], rulebook.get(PROVISION, keys["Members"]))
    assert [target for _, _, target in cited] == [keys["Payment"], None]
    draft = exchange.draft()
    for heading, number in (("Amount", "2"), ("Payment", "1")):
        exchange.change(draft, PROVISION, keys[heading], number=number)
    _course, (stale,) = review(standing(draft))
    assert stale.citation.words == "Section II.2"


def test_a_published_documents_slips_are_warnings_but_a_new_one_is_an_error(exchange):
    text = b"1.1 Scope\n(1) Rule 7.7 applies.\n(1) So does this.\n1.2 Fees\nThey are due."
    upload = receive(exchange.editor, "Rules.txt", text, "text", None, TODAY)
    import_text(exchange.editor, upload)
    draft = exchange.change(
        upload.amendment, PROVISION, exchange.provision("1.6.2"), body_en="See number 8.8."
    )
    found = {(each.check, each.severity, each.subject[:3]) for each in open_findings(draft, standing(draft))}
    assert {each for each in found if each[0] in ("reference", "duplicate-number")} == {
        ("reference", "warning", "1.1"),
        ("duplicate-number", "warning", "1.1"),
        ("reference", "error", "1.6"),
    }


def test_a_word_in_capitals_is_no_statute():
    (reference,) = find_references("Under a “STANDING START” as detailed in Article 51.1, he waits.")
    assert not reference.doubtful
