"""What is wrong with the signs in a text, in words. A form refuses the errors; the checks name them all."""

from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from amendments.redline.faults import formulas_in, layout_faults, sign_faults
from amendments.redline.formulas import FormulaError, fault_of
from amendments.redline.latex import DEEPEST, LONGEST
from amendments.redline.writing import keep_stray_stars

_WARNINGS = ("unclosed", "label", "ragged")  # all the words still print


class Problem(NamedTuple):
    words: str
    message: str
    is_error: bool = True


def problems_in(text: str) -> list[Problem]:
    faults = [*sign_faults(text), *layout_faults(text)]
    if not (faults or "{$" in text):
        return []
    messages = {
        "label": _("“%(words)s” is not read as a label. Give each label a line of its own, without a style."),
        "ragged": _("“%(words)s” has more or fewer cells than the table's header."),
        "unclosed": _("“%(words)s” opens with a sign that is never closed, so the sign prints as typed."),
        "address": _(
            "“%(words)s”: a link's address begins with https://, http:// or mailto: and has no spaces."
        ),
        "nested": _("“%(words)s” is raised or lowered within raised or lowered text. Write it as a formula."),
        "join": _("“%(words)s”: merged cells must form a rectangle with a cell to their left or above them."),
        "data": _(
            "“%(words)s” names no data. Write a value as {<tick of product index-futures:FDAX>} and a table "
            "as {<table of products: name, tick; family = index-futures>}."
        ),
        "data table": _("“%(words)s” is a table, which needs a line of its own, without a label or style."),
    }
    problems = [
        Problem(words, messages[kind] % {"words": words}, is_error=kind not in _WARNINGS)
        for kind, words in faults
    ]
    for latex in dict.fromkeys(formulas_in(text)):
        if error := fault_of(latex):
            problems.append(Problem(latex, formula_message(latex, error)))
    return problems


def formula_message(latex: str, error: FormulaError) -> str:
    causes = {
        "long": _("It is longer than %(longest)s characters. Divide it."),
        "deep": _("It has more than %(deepest)s braces within one another. Divide it."),
        "large": _("It is too large for a page. Divide it, or give it several lines."),
        "braces": _("A brace, or a \\begin and its \\end, lacks its partner."),
        "command": _("%(detail)s is not among the commands that the portal knows there."),
        "sign": _("%(detail)s has a meaning of its own in LaTeX. Write \\%(detail)s for the sign itself."),
        "lines": _("Several lines need \\begin{aligned} and \\end{aligned} around them."),
        "argument": _(
            "Something is missing or doubled, such as a part of a fraction, an index or a \\right."
        ),
        "character": _("The font for formulas lacks “%(detail)s”."),
        "undrawable": _("A part of it would be lost in the PDF or in Word. Write it more simply."),
    }
    cause = causes[error.cause] % {"detail": error.detail, "longest": LONGEST, "deepest": DEEPEST}
    words = {"formula": Truncator(latex).chars(60), "cause": cause}
    return _("The formula “%(formula)s” cannot be drawn. %(cause)s") % words


def cleaned_text(typed: str, stored: str = "") -> str:
    """The text to store. An error that `stored` has already does not stand in the way of another edit."""
    text = keep_stray_stars(typed, stored)
    known = problems_in(stored)
    if errors := [each.message for each in problems_in(text) if each.is_error and each not in known]:
        raise ValidationError([ValidationError(message) for message in dict.fromkeys(errors)])
    return text
