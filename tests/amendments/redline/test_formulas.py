from xml.etree.ElementTree import fromstring

import pytest
from django.core.exceptions import ValidationError

from amendments.redline.formulas import drawing, fault_of, mathml, omml
from amendments.rulebook.signs import cleaned_text


def words(xml):
    return "".join(fromstring(xml).itertext()).replace("\xa0", " ")


@pytest.mark.parametrize(
    ("latex", "text"),
    [
        (r"R = \frac{S_{\text{cum}} - D}{S}", "R=Scum−DS"),
        (r"\text{10 days margin}", "10 days margin"),
        (r"\text{% of <b> &#x41;} 5\%", "% of <b> &#x41;5%"),
        (r"\mathrm{d}x -2pt", "dx−2pt"),
        (r"\begin{aligned} a &= b \\ c &< d \end{aligned}", "a=bc<d"),
        (r"\bigl\{ 0,5 \bigr\}", "{0,5}"),
    ],
)
def test_a_formula_keeps_every_character(latex, text):
    assert fault_of(latex) is None
    assert words(mathml(latex)) == text


def test_an_equation_with_a_bar_or_brace_is_well_formed():
    assert words(omml(r"\bar{AB} + \underbrace{c}_{n}")) == "AB+cn"


def test_a_drawing_knows_its_baseline_and_takes_the_colour_of_its_text():
    letter, small, large = drawing("x"), drawing(r"\frac{a}{b}"), drawing(r"\frac{a}{b}", display=True)
    assert letter.depth < 0.1 < small.depth < large.depth
    shapes = fromstring(f"<svg>{large.shapes}</svg>")
    assert [shape.get("fill") for shape in shapes] == ["currentColor"] * 3


@pytest.mark.parametrize(
    ("latex", "cause", "detail"),
    [
        (r"\fraction{a}{b}", "command", r"\fraction"),
        (r"\href{https://exchange.example}{x}", "command", r"\href"),
        (r"\style{color:red}{x}", "command", r"\style"),
        (r"\newcommand{\a}{\a\a}\a", "command", r"\newcommand"),
        (r"\phantom{1}0", "command", r"\phantom"),
        (r"\text{\alpha}", "command", r"\alpha"),
        (r"\begin{align} a \end{align}", "command", r"\begin{align}"),
        ("50% + x", "sign", "%"),
        ("a & b", "sign", "&"),
        (r"a \\ b", "lines", r"\\"),
        (r"\frac{a}{b", "braces", ""),
        ("a}", "braces", ""),
        (r"\begin{cases} a", "braces", ""),
        (r"\frac{a}", "argument", ""),
        (r"\frac{a}{}", "argument", ""),
        (r"{\frac{a}} b", "argument", ""),
        ("{x^}", "argument", ""),
        (r"\left( a", "argument", ""),
        (r"\,", "argument", ""),
        (r"\text{中}", "character", "中"),
        (r"\mathbb{NZ}", "undrawable", ""),
        ("x\x01", "undrawable", ""),
        ("x" * 1001, "long", ""),
        ("{" * 13 + "x" + "}" * 13, "deep", ""),
        ("W" * 90, "large", ""),
    ],
    ids=lambda value: ascii(value[:30]),
)
def test_what_cannot_be_drawn_faithfully_is_refused(latex, cause, detail):
    error = fault_of(latex)
    assert (error.cause, error.detail) == (cause, detail)


def test_a_form_names_the_formula_and_the_cause():
    with pytest.raises(ValidationError) as refused:
        cleaned_text("| Fee |\n| {$50% x$} and {$x^2$} |")
    assert refused.value.messages == [
        "The formula “50% x” cannot be drawn. % has a meaning of its own in LaTeX. "
        "Write \\% for the sign itself."
    ]
