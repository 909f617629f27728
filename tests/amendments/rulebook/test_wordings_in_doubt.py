"""Wordings at the edge of the grammar. Each follows, or stays and is flagged; none is silently wrong."""

import re

import pytest

from amendments.checks.running import check_draft
from amendments.circulars.summary import summarise
from amendments.rulebook import structure
from amendments.rulebook.declarations import DOCUMENT, PROVISION
from amendments.rulebook.references import find_references
from amendments.timeline.standing import standing
from tests.amendments.rulebook.books import Book
from tests.exchange import JUNE

NAMES = {"provision_name_en": "Article", "provision_name_de": "§", "mark": "MR1"}
FOUR = "(1) Ants.\n(2) Bees.\n(3) Cats.\n(4) Dogs."
OF_OTHERS = [
    "Article 3(1), second subparagraph, of Regulation (EU) No 648/2012",
    "Article 3 et seq. of Regulation (EU) No 648/2012",
    "Article 3, as amended, of Directive 2014/65/EU",
    "In Regulation (EU) No 648/2012, Article 3",
    "Regulation (EU) No 648/2012 (Article 3)",
    *(
        "§ 3 Abs. 1 Var. 2 StGB",
        "§ 3 iVm § 4 KWG",
        "Article 3 UCP 600",
        "Article 3 Rome I",
        "Article 3 of the lease",
    ),
    "Regulation (EU) No 596/2014 on market abuse, as amended from time to time, Article 3, applies",
    *("The Insolvency Act applies. Its Article 3 prevails", "Es gilt das Gesetz. Dessen § 3 geht vor"),
    "Das BGB gilt. Sein § 3 geht vor",
    "MiFIR Article 3",
    "MiFID II, Article 3",
    "Article 3 of the 2002 ISDA Master Agreement",
    "Article 3 of its articles of association",
    "Section 3 of the user manual",
    *(
        "§§ 3 ff. BGB",
        "§ 3 Abs. 1 Alt. 2 BGB",
        "§ 3 a.F. WpHG",
        "§ 3 i.V.m. § 4 BörsG",
        "§ 3 (WpHG)",
        "BGB § 3",
    ),
    "§ 3 in Verbindung mit § 4 des Börsengesetzes",
    "§ 3 des deutschen Börsengesetzes",
    "§ 3 des Rahmenvertrags",
    "das Börsengesetz, insbesondere dessen § 3",
    *(
        "§§ 2 Abs. 1, 3 Abs. 1 BörsG",
        "in der Regel 3 Börsentage",
        "Sugar No. 3",
        "Die letzte Ziffer 3 entfällt",
    ),
]


def outcome(staff, lines, operation):
    """For each line, what it reads afterwards and whether it is flagged."""
    citing = [f"{number}: {line}." for number, line in enumerate(lines, 10)]
    book = Book(staff, f"2: {FOUR}", f"3: {FOUR}", " 3.1", "  3.1.4", "4", *citing, **NAMES)
    operation(book)
    flagged = {each.key for each in check_draft(standing(book.draft)) if each.check.startswith("moved")}
    return [(book.body(n)[:-1], book.keys[n] in flagged) for n in range(5, len(book.keys))]


def renumber(book):
    structure.renumber_provision(*book.who, book.keys[1], "3a")


def move(book):
    structure.move_paragraph(*book.who, book.keys[0], "3", "4")


def test_what_may_cite_another_instrument_is_never_rewritten(staff):
    assert [words for words, _flagged in outcome(staff, OF_OTHERS, renumber)] == OF_OTHERS


@pytest.mark.parametrize(
    ("operation", "cases"),
    [
        (
            renumber,
            [
                "Article 2 (Admission) and 3 (Fees) → Article 2 (Admission) and 3a (Fees)",
                "Article 2 or, where relevant, 3 → Article 2 or, where relevant, 3a",
                "§§ 2 Abs. 1, 3 gelten → §§ 2 Abs. 1, 3a gelten",
                "Neither Article 2 nor 3 → Neither Article 2 nor 3a",
                "§ 2 und ggf. 3 → § 2 und ggf. 3a",
                "Subject to Article 3, the Agreement ends → Subject to Article 3a, the Agreement ends",
                "Section 3.1 limits the Act → Section 3a.1 limits the Act",
                "MR1 Article 3 → MR1 Article 3a",
                "Article 3 binds, as these Rules say → Article 3a binds, as these Rules say",
                "Article 3 yields to Article 9 of the Act → Article 3a yields to Article 9 of the Act",
                *("Under Article 2, 3 members form a quorum", "Under Article 3 CCPs report"),
                *("Subject to 3.1.4", "Fees are due (see 3.1)", "Item 3.1.4", "the Market Rules (Article 3)"),
            ],
        ),
        (
            move,
            [
                "§ 2 Abs. 1 i.V.m. Abs. 3 → § 2 Abs. 1 i.V.m. Abs. 4",
                "§ 2 Abs. 1 u. 3 → § 2 Abs. 1 u. 4",
                "Article 2 (Admission), paragraph 3 → Article 2 (Admission), paragraph 4",
                "Article 2(1), first sentence, and (3) → Article 2(1), first sentence, and (4)",
                "Article 2(1) or, as the case may be, (3) → Article 2(1) or, as the case may be, (4)",
                *("the third paragraph of Article 2", "im dritten Absatz des § 2", "§§ 2 Abs. 3 und 4"),
                *(
                    "Article 2, third paragraph",
                    "the 3rd paragraph of Article 2",
                    "Article 2, except paragraph 3",
                ),
                *("§ 2 mit Ausnahme von Absatz 3", "Article 2 applies, save for its paragraph 3"),
                *("Article 2 applies with the exception of paragraph 3", "§ 2 gilt, ausgenommen Absatz 3"),
                "Subject to Article 2, paragraph 3 applies",
                "For brokers, and subject to Article 2, paragraph 3 applies",
                "If a broker breaches Article 2, paragraph 3 applies",
                "In the cases of Article 2, paragraph 3 does not apply",
                "With the exception of paragraph 3, Article 2 binds brokers",
                "Mit Ausnahme von Absatz 3 gilt § 2 für Makler",
                "Article 2 shall apply to all brokers and their agents, with the exception of paragraph 3",
                "§ 2 ist mit Ausnahme seines Absatzes 3 anzuwenden",
                "Article 2, paragraph 3 applies → Article 2, paragraph 4 applies",
                "Under Article 2, paragraph 3, it is due → Under Article 2, paragraph 4, it is due",
                "Article 2(1) but not (3) → Article 2(1) but not (4)",
                "Article 2 (Admission) (3) → Article 2 (Admission) (4)",
                "paragraph 3 of the said Article 2 → paragraph 4 of the said Article 2",
            ],
        ),
    ],
)
def test_our_own_follow_or_are_flagged(staff, operation, cases):
    old, new = zip(*(case.partition(" → ")[::2] for case in cases), strict=True)
    assert outcome(staff, old, operation) == [
        (now or was, not now) for was, now in zip(old, new, strict=True)
    ]


def test_plain_words_with_a_number_block_no_approval(staff):
    text = "A Chapter 11 filing. Rule 144A stock. In der Regel 30 Tage. IFRS 9 paragraph 5.5. No. 4711."
    text += " As a rule 2.5 per cent. In der Regel 1.000 Kontrakte. Zum Teil 1.500 Stück."
    book = Book(staff, "chapter 1", f" 101: {text}", provision_name_en="Rule", provision_name_de="Regel")
    assert {each.severity for each in check_draft(standing(book.draft))} == {"warning"}


def test_a_letter_goes_on_from_the_number_before_it():
    assert [each.number for each in find_references("Rules 101.A and B apply")] == ["101.A", "101.B"]


def test_a_new_word_for_a_level_warns_of_the_old_one_in_the_text(staff):
    staff.enact(Book(staff, "1: See Articles 2 and 3.", "2", "3", **NAMES).draft)
    draft = staff.change(staff.draft(JUNE), DOCUMENT, "rules", provision_name_en="Rule")
    assert [each.message for each in check_draft(standing(draft))] == [
        "“Article” is now “Rule”, but the text of 1 still says “Article”. Use find and replace."
    ]


def test_the_summary_names_the_part_where_counts_restart(staff):
    book = Book(staff, "part A", " 1", " 2", "part B", " 1", " 2", " 3")
    staff.enact(book.draft)
    draft = staff.draft(JUNE)
    structure.move_provision(staff.editor, draft, book.keys[4], parent=book.keys[0], after=book.keys[1])
    assert re.search("Part B 1 [^;]*becomes Part A 2", " ".join(summarise(standing(draft))))


def test_a_range_of_tables_is_flagged_when_its_end_moves(staff):
    ants, bees, cats = (f"| {name} |\n| 1 |" for name in ("Ants", "Bees", "Cats"))
    book = Book(staff, f"1: Table 1 Ants\n{ants}\nTable 2 Cats\n{cats}", "2: See Tables 1 to 2.")
    text = f"Table 1 Ants\n{ants}\nTable 2 Bees\n{bees}\nTable 3 Cats\n{cats}"
    staff.change(book.draft, PROVISION, book.keys[0], body_en=text)
    assert [each.key for each in check_draft(standing(book.draft)) if "moved" in each.check] == book.keys[1:]


def test_a_paragraph_that_may_be_anothers_is_flagged_with_its_sentence_when_our_own_moves(staff):
    book = Book(staff, f"2: {FOUR}", f"3: Subject to Article 2, paragraph 3 applies.\n{FOUR}", **NAMES)
    structure.move_paragraph(*book.who, book.keys[1], "3", "4")
    assert book.body(1).startswith("Subject to Article 2, paragraph 3 applies.")
    (warning,) = [each for each in check_draft(standing(book.draft)) if "moved" in each.check]
    assert warning.message.startswith("“Subject to Article 2, paragraph 3 applies.” may cite")
