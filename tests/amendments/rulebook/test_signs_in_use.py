"""Styles and odd spellings on their way through forms, replacing, checks, search and the audit."""

import pytest
from django.core.exceptions import ValidationError
from django.urls import reverse

from amendments.checks.running import check_draft
from amendments.circulars.composing import default_summary
from amendments.circulars.edits import differences_of
from amendments.circulars.models import Circular, CoverEdit
from amendments.models import Change
from amendments.redline import read_blocks
from amendments.redlining.html import blocks_html
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.replacing import Search, find_hits, replace_hits
from amendments.timeline.standing import standing
from portal.audit.answer import texts
from portal.audit.provenance import provenance_answer
from portal.search.finding import only_named, search
from products.declarations import PRODUCT
from tests.amendments.redline.texts import printed
from tests.amendments.rulebook.books import Book
from tests.exchange import ALVF, JUNE, MAY


def drafted(exchange, text, day=MAY):
    """Stored as it is: a form would compose its umlauts."""
    draft = exchange.change(exchange.draft(day), PROVISION, exchange.provision("1.6"), body_en="x")
    change = draft.changes.get()
    Change.objects.filter(pk=change.pk).update(new=change.new | {"body_en": text})
    return draft


def body(draft):
    return draft.changes.get().new["body_en"]


@pytest.mark.parametrize(
    ("text", "find", "replacement", "result"),
    [
        ("A \ufb01nal\xa0pri\xadce is", "final price", "fee", "A fee is"),
        ("Die Bo\u0308rse, die B\u200börse", "Börse", "Bank", "Die Bank, die Bank"),
        ("A final price", "\ufb01nal\xa0price", "fee", "A fee"),
        ("A **final** {_price_} is", "final price", "final value", "A **final** {_value_} is"),
        ("Up to 500{^1^} and 5001", "500", "600", "Up to 600{^1^} and 5001"),
        (
            "Let R be {$R = 1$}, {[R](https://e.example/R)}",
            "R",
            "Q",
            "Let Q be {$R = 1$}, {[Q](https://e.example/R)}",
        ),
        ("Let R be {$R = 1$}", "{$R = 1$}", "{$R = 2$}", "Let R be {$R = 2$}"),
        ("The **Fees** and Fees", "**Fees**", "{_Fees_}", "The {_Fees_} and Fees"),
        ("| buy or sell | 1 |", "buy or sell", "buy|sell", "| buy{=|=}sell | 1 |"),
    ],
)
def test_nothing_unseen_hides_a_word_from_replacing(exchange, text, find, replacement, result):
    draft = drafted(exchange, text)
    hits = find_hits(standing(draft).after, Search(find))
    replace_hits(exchange.editor, draft, Search(find), replacement, [hit.id for hit in hits])
    assert body(draft) == result


@pytest.mark.parametrize(
    ("text", "checks"),
    [
        ("The fee is T\xadB{_D_}.", ["drafting-remark"]),
        ("It is [pru\u0308fen] due.", ["drafting-remark"]),
        ("See {[the list](https://e.example/?)} and {$x?$}.", []),
        ("It is {_due.", ["signs"]),
        ("(a)(i) It is due.\n**(b)** It is not.", ["signs", "signs"]),
        ("| a | b |\n| c | d | e |", ["signs"]),
        ("It is due.[^1]\n[^2]: Net.", ["footnote", "footnote"]),
    ],
)
def test_the_checks_read_what_a_reader_sees(exchange, text, checks):
    found = [each.check for each in check_draft(standing(drafted(exchange, text)))]
    assert [check for check in found if check != "translation"] == checks


@pytest.mark.parametrize(
    ("text", "cause"),
    [("{[x](javascript:a)}", "begins with https://"), ("| {^} |", "rectangle"), ("x{^a{^b^}^}", "formula")],
)
def test_a_form_names_what_it_cannot_keep(exchange, text, cause):
    with pytest.raises(ValidationError, match=cause):
        exchange.change(exchange.draft(), PROVISION, exchange.provision("1.6"), body_en=text)


def test_typed_stars_and_a_names_signs_print_as_they_are(exchange):
    typed = "Group ID** and Cash Market ID**"
    draft = exchange.change(exchange.draft(), PROVISION, exchange.provision("1.6"), body_en=typed)
    assert printed(read_blocks(body(draft))) == [typed]
    exchange.change(draft, PRODUCT, ALVF, name="A **B** {_C_}")
    assert "is renamed “A **B** {_C_}”" in printed(read_blocks(default_summary(Circular(), [draft])))[1]


def test_search_finds_styled_words_and_a_rule_by_its_documents_word(exchange):
    text = "Pay {_pro\xa0rata_} on the 1{^st^}: P{~cum~} times 10{^6^}, or {$\\sigma$}."
    book = Book(exchange, f"101.A: {text}", provision_name_en="Rule")
    exchange.enact(book.draft)
    for query in ('"pay pro rata"', "1st", "pcum", "sigma", "10⁶"):
        (found,) = search(exchange.reader, query, MAY)
        (hit,) = found.hits(found.entries)
        assert hit.listed.title.startswith("Rule 101.A")
        assert "{" not in "".join(piece.text for piece in hit.excerpt)
    assert book.keys[0] in only_named(search(exchange.reader, "rule 101.a", MAY))


def test_the_audit_follows_sentences_through_styles(exchange, client):
    first = "(a) {_One is due. Two is_} 106. So {$a. B$} holds.\n| Fee | {<} |"
    exchange.enact(drafted(exchange, first))
    exchange.enact(drafted(exchange, first.replace("106", "10{^6^}").replace("holds", "**holds**"), JUNE))
    key = exchange.provision("1.6")
    now, changes = (
        [texts(row)[1] for row in part.rows()] for part in provenance_answer(PROVISION, key, JUNE).parts
    )
    assert now[6:10] == ["(a) One is due.", "Two is 10⁶.", "So a. B holds.", "| Fee |  |"]
    assert changes[:2] == ["Two is 106. → Two is 10⁶.", "So {$a. B$} holds. → So {$a. B$} **holds**."]
    client.force_login(exchange.auditor)
    page = client.get(reverse("audit-record", args=[PROVISION, key]), {"on": JUNE}).text
    assert "<i>One is due.</i>" in page and ">6</sup>" in page and "{_" not in page


def test_a_covers_title_has_no_signs_and_footnote_marks_do_not_run_together():
    (contrast,) = differences_of(CoverEdit(fields={"title_en": ["", "1. On {_t_} **u**"]}))
    assert printed(contrast.blocks) == ["[+1. On {_t_} **u**+]"]
    assert '<sup>1</sup><sup class="raised">,</sup><sup>2</sup>' in blocks_html(read_blocks("a[^1][^2]"))
