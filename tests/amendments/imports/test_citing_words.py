from amendments.imports.text.matching import import_text, preview_text
from amendments.imports.uploads import receive
from amendments.rulebook.citations import citations
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.outline import Outline
from amendments.rulebook.references import find_references
from amendments.timeline.standing import standing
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
    text = "1 Scope\nSee Article 2, Article 17 and Article 40.\n2 Fees\nArticle 1 and Article 2 and Article 88 hold."
    document = preview_text(receive(staff.editor, "Rules.txt", text.encode(), "text", None, TODAY)).document
    assert "Article" not in str(document)


def test_a_letter_with_a_closing_bracket_is_an_item_unless_it_closes_an_aside():
    def read(text):
        return [[name.text for name in reference.names()] for reference in find_references(text)]

    assert read("Under Rules 54.3d)ii) and 54.4a) he pays.") == [["54.3", "d", "ii"], ["54.4", "a"]]
    assert read("He pays (see Rule 5a) and waits (Rule 6.2b)).") == [["5a"], ["6.2", "b"]]
