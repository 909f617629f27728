"""What is wrong with the signs in a text, in words. A form refuses the errors; the checks name them all."""

from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from amendments.redline.faults import sign_faults
from amendments.redline.writing import keep_stray_stars


class Problem(NamedTuple):
    words: str
    message: str
    is_error: bool = True


def problems_in(text: str) -> list[Problem]:
    if "{" not in text:
        return []
    messages = {
        "unclosed": _("“%(words)s” opens with a sign that is never closed, so the sign prints as typed."),
        "address": _(
            "“%(words)s”: a link's address begins with https://, http:// or mailto: and has no spaces."
        ),
        "nested": _("“%(words)s” is raised or lowered within raised or lowered text. Write it as a formula."),
        "join": _("“%(words)s”: merged cells must form a rectangle with a cell to their left or above them."),
    }
    return [
        Problem(words, messages[kind] % {"words": words}, is_error=kind != "unclosed")
        for kind, words in sign_faults(text)
    ]


def cleaned_text(typed: str, stored: str = "") -> str:
    """The text to store. An error that `stored` has already does not stand in the way of another edit."""
    text = keep_stray_stars(typed, stored)
    known = problems_in(stored)
    if errors := [each.message for each in problems_in(text) if each.is_error and each not in known]:
        raise ValidationError([ValidationError(message) for message in dict.fromkeys(errors)])
    return text
