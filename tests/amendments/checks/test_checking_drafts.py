from datetime import date

import pytest

from amendments.checks.figures import figures_in
from amendments.checks.gate import acknowledge
from amendments.checks.running import check_draft
from amendments.errors import Refusal
from amendments.rulebook import structure
from amendments.rulebook.declarations import PROVISION
from amendments.timeline.standing import standing
from amendments.workflow.review import approve
from amendments.workflow.submit import submit
from products.declarations import GROUP, HOURS, PRODUCT, TERMS
from tests.exchange import ALVF, TODAY


def found(draft):
    return [(finding.check, finding.severity) for finding in check_draft(standing(draft))]


def reworded(exchange, english, german=None, draft=None, number="1.6.1"):
    texts = {"body_en": english, "body_de": german or english}
    return exchange.change(draft or exchange.draft(), PROVISION, exchange.provision(number), **texts)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("The fee is TBD.", ("drafting-remark", "warning")),
        ("The fee is EUR [●].", ("drafting-remark", "warning")),
        ("See number 1.6.9.", ("reference", "error")),
        ("See number 1.6.3 paragraph 4.", ("reference", "error")),
        ("(1) A.\n(2) B.\n(2) C.", ("duplicate-number", "error")),
        ("(1) A.\n(1a) B.\n(3) C.", ("skipped-number", "warning")),
    ],
)
def test_mistakes_in_the_text(exchange, text, expected):
    assert found(reworded(exchange, text)) == [expected]


def test_a_reference_into_a_statute_is_none_of_ours(exchange):
    assert (
        found(
            reworded(
                exchange,
                "See section 9 paragraph 4 of the Exchange Act.",
                "Siehe § 9 Absatz 4 des Börsengesetzes.",
            )
        )
        == []
    )


@pytest.mark.parametrize(
    ("english", "german"),
    [
        ("67% of EUR 5,000", "67 Prozent von EUR 5.000"),
        ("a tick of 0.01 or 1,250.50", "ein Tick von 0,01 oder 1.250,5"),
        ("on May 14, 2010 or 4 May 2009", "am 14.05.2010 oder 4. Mai 2009"),
        ("from 9:00 until 5:30 p.m.", "von 9 Uhr bis 17.30 Uhr"),
        ("seven years", "7 Jahre"),
    ],
)
def test_figures_agree_across_spellings(english, german):
    assert figures_in(english, "en").stated == figures_in(german, "de").stated != set()


@pytest.mark.parametrize(
    ("english", "german"),
    [
        ("EUR 5,000", "EUR 5,000.5"),
        ("seven years", "zehn Jahre"),
        ("4 May 2009", "5. April 2009"),
        ("number 1.6.2", "Ziffer 1.6.3"),
    ],
)
def test_languages_that_differ(exchange, english, german):
    assert set(found(reworded(exchange, english, german))) == {("languages", "warning")}


def test_an_outstanding_translation(exchange):
    assert found(
        exchange.change(exchange.draft(), PROVISION, exchange.provision("1.6.1"), heading_en="Object")
    ) == [("translation", "warning")]


@pytest.mark.parametrize(
    ("period", "expected"),
    [("08:55-18:00", ("phases-overlap", "error")), ("08:55-17:00", ("phases-gap", "warning"))],
)
def test_trading_phases_must_meet(exchange, period, expected):
    assert found(exchange.change(exchange.draft(), HOURS, exchange.hours, continuous=period)) == [expected]


def test_an_effective_date_on_a_holiday(exchange):
    assert found(exchange.draft(date(2009, 4, 10))) == [("effective-date", "warning")]


def test_an_abolished_group_still_named(exchange):
    exchange.enact(reworded(exchange, "Group CH01 is Swiss.", draft=exchange.draft(TODAY)))
    assert found(exchange.end(exchange.draft(), GROUP, "CH01")) == [("abolished-group", "warning")]


def test_a_parameter_and_its_provision_change_together(exchange):
    def stated(word, german, draft=None):
        return reworded(
            exchange, f"13 months and {word} Decembers.", f"13 Monate und {german} Dezember.", draft, "1.6.2"
        )

    tied = exchange.change(
        exchange.draft(TODAY), TERMS, "share-futures", years=7, stated_in=exchange.provision("1.6.2")
    )
    exchange.enact(stated("seven", "sieben", tied))
    text_only = stated("ten", "zehn")
    assert [finding.message for finding in check_draft(standing(text_only))] == [
        "Decembers is 7, which 1.6.2 Term does not say."
    ]
    assert set(found(exchange.change(exchange.draft(), TERMS, "share-futures", years=10))) == {
        ("parameter", "warning")
    }
    assert found(exchange.change(text_only, TERMS, "share-futures", years=10)) == []


def test_a_draft_answers_only_for_what_it_introduces_even_if_it_renumbers(exchange):
    exchange.enact(
        exchange.change(reworded(exchange, "TBD", draft=exchange.draft(TODAY)), PRODUCT, ALVF, currency="USD")
    )
    draft = exchange.change(exchange.draft(), PRODUCT, ALVF, name="Allianz")
    structure.renumber_provision(exchange.editor, draft, exchange.provision("1.6"), "1.7")
    assert found(draft) == []


def test_a_warning_needs_its_own_recorded_acknowledgement(exchange, browse):
    draft = exchange.change(exchange.draft(), PRODUCT, ALVF, currency="USD")
    acknowledge(exchange.editor, draft)
    submit(exchange.editor, exchange.change(draft, PRODUCT, ALVF, currency="GBP"))
    with pytest.raises(Refusal, match="Its currency is GBP"):
        approve(exchange.approver, draft)
    client, url = browse(exchange.approver), f"{draft.get_absolute_url()}review/"
    (finding,) = client.get(url).context["findings"]
    client.post(
        url,
        {
            "verdict": "approve",
            "revision": draft.revision,
            "finding": finding.identity,
            "reason": "Intended.",
        },
    )
    draft.refresh_from_db()
    assert (draft.state, draft.acknowledgements.last().by, draft.acknowledgements.last().remark) == (
        "approved",
        exchange.approver,
        "Intended.",
    )


def test_an_error_cannot_be_acknowledged_away(exchange):
    with pytest.raises(Refusal, match="points at no provision"):
        exchange.enact(reworded(exchange, "See number 1.6.9."))
