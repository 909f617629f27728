"""What the automatic summary says, in both languages, and that all of it is true."""

import random
import re
from datetime import date

import pytest
from django.utils import translation

from amendments.circulars import composing, summary
from amendments.circulars.basis import needs_confirming
from amendments.circulars.covers import circular_of, save_cover
from amendments.circulars.summarising.phrases import count_of
from amendments.circulars.summarising.rewording import replacements
from amendments.circulars.summary import headline, summarise
from amendments.contracts.telling import day_moves
from amendments.late_delivery.declarations import WAIVER
from amendments.rulebook.declarations import PROVISION
from amendments.timeline.standing import Comparison, Difference, standing
from products.declarations import FAMILY, GROUP, HOLIDAY, HOURS, PRODUCT, STRIKE_BAND, TERMS
from products.naming import first_few
from products.snapshot import Snapshot
from tests.exchange import ABBF, ALVF, JUNE, MAY

FUTURES = FAMILY.with_defaults({"code": "shares", "name_en": "Share futures", "name_de": "Aktien-Futures"})


def told(comparison, language="en"):
    with translation.override(language):
        return summarise(comparison)


def product(number, **values):
    usual = {"family": "shares", "product_id": f"P{number}", "name": f"Company {number}", "group": "G1"}
    return PRODUCT.with_defaults(usual | {"tick": "0.01", "contract_size": "100"} | values)


def compared(pairs):
    """Products before and after, without a database."""
    differences = [
        Difference(PRODUCT, f"shares:{(old or new)['product_id']}", old, new) for old, new in pairs
    ]
    blank = Snapshot.blank(MAY).overlaid({(FAMILY, "shares"): FUTURES})
    before = blank.overlaid({(PRODUCT, each.key): each.old for each in differences})
    after = blank.overlaid({(PRODUCT, each.key): each.new for each in differences})
    return Comparison(before, after, differences)


@pytest.fixture(autouse=True)
def _database(db):
    """Shaping a kind reads the edition."""


@pytest.mark.parametrize(
    ("language", "family", "expected"),
    [
        ("en", "Share futures", "3 share futures"),
        ("en", "ETF options", "3 ETF options"),
        ("en", "Swiss bond futures", "3 Swiss bond futures"),
        ("en", "Options on futures", "3 options on futures"),
        ("en", "Energy", "3 products of the family “Energy”"),
        ("en", "10-year futures", "3 products of the family “10-year futures”"),
        ("de", "Aktienoptionen", "3 Aktienoptionen"),
        ("de", "Optionen auf Gold", "3 Optionen auf Gold"),
        ("de", "Die neuen Futures", "3 Produkte der Familie „Die neuen Futures“"),
        ("de", "Strom", "3 Produkte der Familie „Strom“"),
    ],
)
def test_any_family_can_be_counted(language, family, expected):
    with translation.override(language):
        assert count_of(3, family) == expected
        assert count_of(1, family) == {"en": "1 product", "de": "1 Produkt"}[language]


def test_alike_changes_are_grouped_and_the_most_pressing_comes_first():
    pairs = [(product(n), product(n, group="G2")) for n in range(33)]
    pairs += [(product(n), product(n, tick="0.005")) for n in range(40, 52)]
    pairs += [(product(60), None), (None, product(61)), (None, product(62))]
    pairs += [(product(70, name="OLD AG"), product(70, name="New S.A."))]
    pairs += [(product(71, name="Old AG"), product(71, name="New S.A."))]
    assert told(compared(pairs)) == [
        "P60 (Company 60) is delisted.",
        "2 share futures are newly listed: P61 (Company 61) and P62 (Company 62).",
        "33 share futures move from G1 to G2.",
        "The minimum price change goes from 0.01 to 0.005 for 12 share futures.",
        "“Old AG” is renamed “New S.A.” (P70 and P71).",
    ]
    assert told(compared(pairs), "de")[2:4] == [
        "33 Aktien-Futures wechseln von G1 zu G2.",
        "Die minimale Preisveränderung ändert sich für 12 Aktien-Futures von 0,01 auf 0,005.",
    ]
    assert headline(compared(pairs)) == "Delistings, new products, changed product groups and other changes"


def test_thousands_of_different_changes_stay_short():
    pairs = [(product(n), product(n, name=f"N{n}", contract_size=str(n + 101))) for n in range(2000)]
    sentences = told(compared(pairs))
    assert len(" ".join(sentences)) < 1000
    assert sentences[0].endswith("The attachment shows 1996 more such changes.")
    assert sentences[-1] == "The attachments show 1991 more points of this sort."


def meant(words):
    """How many products these words stand for, and those that they name."""
    if count := re.match(r"(\d+) (share futures|product)", words):
        return int(count[1]), set()
    named = set(re.findall(r"P\d+", words))
    return len(named), named


@pytest.mark.parametrize("seed", range(25))
def test_every_statement_is_true_and_every_change_is_told(seed):
    chance = random.Random(seed)

    def drawn(number):
        if chance.random() < 0.15:
            return None
        tick, group = chance.choice(["0.01", "0.05"]), chance.choice(["G1", "G2", "G3"])
        return product(number, tick=tick, group=group, name=chance.choice(["Alpha", "Alpha", "Beta"]))

    pairs = [(drawn(n), drawn(n)) for n in range(chance.choice([3, 20, 90]))]
    pairs = [(old, new) for old, new in pairs if old or new]
    facts = {}
    for old, new in pairs:
        if not (old and new):
            facts.setdefault(("newly listed" if new else "delisted",), set()).add((old or new)["product_id"])
            continue
        for field in ("tick", "group", "name"):
            if old[field] != new[field]:
                facts.setdefault((old[field], new[field]), set()).add(old["product_id"])

    claims = {}
    for sentence in told(compared(pairs)):
        if found := re.fullmatch(r"(.*) (?:is|are) (newly listed|delisted)[.:](.*)", sentence):
            claims[found[2],] = found[1], found[3]
        elif found := re.fullmatch(r"(.*) moves? from (G\d) to (G\d)\.(.*)", sentence):
            claims[found[2], found[3]] = found[1], found[4]
        elif found := re.fullmatch(r"“(\w+)” is renamed “(\w+)” \((.*)\)\.", sentence):
            claims[found[1], found[2]] = found[3], ""
        else:
            assert sentence.startswith("The minimum price change")
            for old, new, whom in re.findall(r"from (\S+) to (\S+) for (.*?)(?= and from|\.$)", sentence):
                claims[old, new] = whom, ""
    assert claims.keys() == facts.keys()
    for fact, (whom, examples) in claims.items():
        count, named = meant(whom)
        assert count == len(facts[fact])
        assert named | meant(examples.strip())[1] <= facts[fact]


@pytest.mark.parametrize("seed", range(10))
def test_making_the_quoted_replacements_gives_the_new_text(seed):
    chance = random.Random(seed)
    for _ in range(30):
        old = [f"w{n}x" for n in range(30)]
        new = list(old)
        for edit in range(chance.randint(1, 3)):
            at = chance.randrange(len(new))
            new[at : at + chance.randint(0, 2)] = [f"n{edit}y{n}x" for n in range(chance.randint(0, 2))]
        text = " ".join(old)
        for each in replacements(text, " ".join(new)):
            assert each.old_in_context in " ".join(old) and each.new_in_context in " ".join(new)
            text = text.replace(each.old, each.new)
        assert text == " ".join(new)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("It is 10{^6^} euros.", "It is 10{^7^} euros."),
        ("So {$a+b$} holds.", "So {$a-b$} holds."),
        ("It is due.", "It is **due**."),
        ("See {[here](https://a.example)}.", "See {[here](https://b.example)}."),
        ("One.\nTwo.", "Two.\nOne."),
        ("One.", "One.\nTwo."),
        ("| Fee | 1 |", "| Fee | 2 |"),
    ],
)
def test_what_plain_words_would_misstate_is_not_quoted(old, new):
    assert replacements(old, new) is None


def test_text_is_told_by_number_heading_and_words(exchange):
    draft = exchange.draft()
    for number, old, new in (
        ("1.6.2", "the day named", "the date given"),
        ("1.6.3", "the day named", "the date given"),
        ("1.6.3", "third Friday", "second Friday"),
    ):
        key = exchange.provision(number)
        body = standing(draft).after.get(PROVISION, key)["body_en"]
        exchange.change(draft, PROVISION, key, body_en=body.replace(old, new))
    exchange.end(draft, PROVISION, exchange.provision("1.6.1"))
    assert told(standing(draft)) == [
        "Contract Specifications: 1.6.1 “Subject” is deleted.",
        "Contract Specifications: “day named” is replaced by “date given” in 2 provisions (1.6.2 and 1.6.3).",
        "Contract Specifications: 1.6.3 “Last Trading Day” is reworded: “third Friday” → “second Friday”.",
    ]
    assert told(standing(draft), "de")[1] == (
        "Kontraktspezifikationen: 1.6.2 „Laufzeit“ und 1.6.3 „Letzter Handelstag“ "
        "werden nur auf Englisch geändert."
    )


def test_holidays_and_parameters(exchange):
    draft = exchange.draft()
    exchange.add(draft, HOLIDAY, name_en="Jubilee", date=date(2009, 6, 19), groups="CH02")
    exchange.add(draft, HOLIDAY, name_en="Eve", date=date(2009, 6, 3), closes_at="14:00")
    exchange.change(draft, TERMS, "share-futures", years=3)
    exchange.change(draft, GROUP, "DE01", market="Market 100%")
    assert told(standing(draft)) == [
        "The relevant cash market changes from “Market XETR” to “Market 100%” for group DE01.",
        "A special arrangement applies to Eve (3 June 2009, closes early at 14:00).",
        "Jubilee (19 June 2009) becomes a holiday. This concerns only CH02.",
        "The last trading day of ABBF (Jun 2009) moves from 19 June 2009 to 18 June 2009.",
        "The number of Decembers listed changes from 2 to 3 for Share futures.",
    ]


def test_holidays_without_a_name_go_by_their_dates(exchange):
    draft = exchange.draft()
    for day, closes_at in ((2, ""), (3, ""), (4, "14:00")):
        exchange.add(draft, HOLIDAY, name_en="Holiday", date=date(2009, 6, day), closes_at=closes_at)
    assert told(standing(draft)) == [
        "2 June 2009 and 3 June 2009 become holidays.",
        "A special arrangement applies to 4 June 2009 (closes early at 14:00).",
    ]
    assert "Holiday (3 June 2009)" in [each.title for each in standing(draft).differences]


def test_values_are_given_as_a_member_knows_them(exchange):
    draft = exchange.draft()
    exchange.change(draft, PRODUCT, ALVF, settlement_days=3, price_per_en="share", price_per_de="Aktie")
    exchange.change(draft, GROUP, "CH01", price_unit="cents", cash_markets="XSWX XVTX")
    exchange.change(draft, FAMILY, "share-futures", name_de="Futures auf Aktien")
    (good_friday,) = Snapshot(MAY).records(HOLIDAY)
    exchange.change(draft, HOLIDAY, good_friday, groups="DE01")
    exchange.change(draft, HOURS, exchange.hours, exception_months="12 3", exception_until="12:00")
    exchange.add(draft, WAIVER, shares="ALV", first_day=MAY, last_day=JUNE, grounds_en="An outage")
    exchange.add(draft, STRIKE_BAND, family="share-futures", short="1", medium="2", long="4")
    assert told(standing(draft)) == [
        "“Price per” is set to “share” for ALVF.",
        "“Exchange days to settlement” changes from 1 to 3 for ALVF.",
        "“Name” changes for Share futures only in German.",
        "The cash market IDs change from XSWX to “XSWX, XVTX” for group CH01.",
        "The unit of prices changes from CHF to “CHF cents” for group CH01.",
        "Good Friday now concerns DE01 (previously all products).",
        "The trading hours for Share futures change: exception for the contract months March, December "
        "(new); close on the last day in the excepted months 12:00 (new).",
        "Exercise price bands: Share futures (highest band) is added.",
        "Waivers of penalties: ALV (4 May 2009 to 2 June 2009) is added.",
    ]
    assert "„Aktien-Futures“ heißt künftig „Futures auf Aktien“." in told(standing(draft), "de")


def test_a_dash_is_no_old_value():
    pairs = [(product(1, last_day_event="–"), product(1, last_day_event="the auction"))]
    assert told(compared(pairs)) == ["“Closing event on the last day” is set to “the auction” for P1."]


def test_a_summary_is_never_empty(exchange):
    draft = exchange.change(exchange.draft(), PRODUCT, ALVF, settlement_days=1)
    assert composing.printed_summary(*circular_of(draft)).endswith("- The attachments show what changes.")


def test_an_old_name_without_a_font_does_not_stop_the_cover(monkeypatch):
    monkeypatch.setattr(summary, "has_no_font", lambda character: character in "中文")
    pairs = [(product(1, name="中 AG"), product(1, name="文 AG")), (product(2, name="Bär 中"), None)]
    assert told(compared(pairs)) == [
        "P2 (Bär [U+4E2D]) is delisted.",
        "“[U+4E2D] AG” is renamed “文 AG” (P1).",
    ]


def test_an_upgrade_that_rewords_the_summary_holds_up_only_edited_covers(exchange, monkeypatch):
    untouched = exchange.change(exchange.draft(), PRODUCT, ABBF, tick="0.05")
    edited = exchange.change(exchange.draft(), PRODUCT, ALVF, tick="0.05")
    with monkeypatch.context() as earlier:
        earlier.setattr(composing, "summarise", lambda comparison: ["As it was once put."])
        circular, carried = circular_of(untouched)
        as_offered = composing.default_summary(circular, carried)
        save_cover(exchange.editor, circular, carried, contact="Desk", summary={"en": as_offered})
        save_cover(exchange.editor, *circular_of(edited), summary={"en": "My own words."})
    assert "from 0.01 to 0.05 for ABBF" in composing.printed_summary(*circular_of(untouched))
    assert not needs_confirming(*circular_of(untouched))
    assert composing.printed_summary(*circular_of(edited)) == "My own words."
    assert needs_confirming(*circular_of(edited))


def test_many_moved_contracts_are_named_in_the_right_german_case():
    with translation.override("de"):
        sentence = day_moves("last_trading_day", first_few("ABC", 1), "19. Juni 2009", "18. Juni 2009")
    assert sentence.startswith("Der letzte Handelstag für A und 2 weitere verschiebt sich vom 19. Juni")
