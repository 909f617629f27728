"""Each target takes any bytes. It may refuse them, but not crash, hang or lose a character."""

from contextlib import suppress

from django.core.exceptions import ValidationError
from django.forms import Textarea

from amendments.errors import Refusal
from amendments.imports.tables.grid import read_grid
from amendments.imports.tables.money import figure_and_sign
from amendments.imports.tables.spelling import Dates, Numbers, decimal_signs
from amendments.imports.tables.ticks import figure_and_unit
from amendments.imports.tables.totals import is_total
from amendments.redline import compare_blocks, elide, merge, read_blocks, write_blocks
from amendments.redline.faults import blank_faults, footnote_faults, layout_faults, sign_faults
from amendments.redline.visible import plain_text, visible
from amendments.rulebook.cross_references.grammar.phrases import phrases
from amendments.rulebook.references import find_references, references_in
from products.inputs import TextInput
from products.rules.expiry_rules.reading import parse
from products.rules.figures import RuleError
from products.rules.sessions import read_period

TARGETS = {}


def target(*seeds):
    def register(function):
        TARGETS[function.__name__] = function, seeds
        return function

    return register


def as_stored(data):
    """As a form would let it in."""
    try:
        return TextInput(required=False, widget=Textarea).clean(data.decode(errors="ignore"))
    except ValidationError:
        return ""


@target(
    "(1) A **bold {_word_}** and 10{^6^}.[^1]\na) {=x**=} {[site](https://exchange.example)}\n[^1]: Note.@"
    "(2) A **word**.\n{>2} (i) P{~cum~}{/}next {$\\frac{a}{b}$}",
    "| a | {<} | c |\n|---|\n| {^} | 1{/}2 | {<tick of product f:K>} |@| a | b |\n| 1 | 2 |\n{>0}\n"
    "{<table of products: name, tick; group = DE01>}",
)
def rule_text(data):
    old, _at, new = as_stored(data).partition("@")
    written = write_blocks(read_blocks(old))
    assert write_blocks(read_blocks(written)) == written
    for faults in (sign_faults, layout_faults, blank_faults, footnote_faults):
        faults(old)
    shown = visible(old)
    assert len(shown.text) == len(shown.starts) == len(shown.ends)
    plain_text(old)
    elide(compare_blocks(old, new))
    merge(old, new, written)


@target(
    "Under Chapter II, number 2.2 paragraph 1(a) to (c) and Rules 101.A and B of the Clearing Conditions",
    "Gemäß §§ 2 Abs. 3 und 4 Satz 2 lit. a) bis c) WpUG i. V. m. Ziffer 1.15.8 dieses Kapitels, Tabelle 2",
    "see 1.6.3(2) above, **item (b)** of paragraph 2 of Article 4, except the third paragraph of Annex D",
)
def references(data):
    text = as_stored(data)
    for reference in find_references(text, {"Clearing Conditions": "clearing"}):
        assert 0 <= reference.start < reference.end <= len(text)
    for cached in (
        visible,
        phrases,
        references_in,
    ):  # full of such inputs, they would outgrow the memory limit
        cached.cache_clear()


@target(
    "Start at the 3rd Friday of the contract month; if closed, take the business day before.",
    "Start at the 25th calendar day of the month before (open in A and B); for December contracts, go back "
    "3 business days; if that is the last business day before 25 December, go back to a Friday.",
    "Start at the Friday of the contract week; go forward 2 calendar days.",
    "07:30-17:30, 6 p.m. to 5.15 am",
)
def expiry_sentences(data):
    text = data.decode(errors="ignore")
    if rule := _unless_refused(parse, text):
        assert parse(rule.sentence()) == parse(rule.sentence("de")) == rule, text
    if period := _unless_refused(read_period, text):
        assert read_period(period) == period, text


def _unless_refused(read, text):
    with suppress(RuleError):
        return read(text)
    return None


@target(
    'sep=;\nID;Tick;Date\nALVF;"2,500";4. Mai 2009\nTotal;$0.01;04/05/09\n',
    "Name\tTick\nSociété\t0,5 pence per share\n".encode("cp1252"),
    "a,b\n1,2\n".encode("utf-16"),
)
def tables(data):
    with suppress(Refusal):
        for line in read_grid(data).lines:
            is_total(line, ())
            numbers, dates = Numbers(line.cells, decimal_signs(line.cells), whole=False), Dates(line.cells)
            for cell in line.cells:
                for read in (numbers.read, dates.read, figure_and_sign, figure_and_unit):
                    read(cell)
