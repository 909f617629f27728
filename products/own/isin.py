"""International Securities Identification Numbers (ISO 6166)."""

import re

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

SHAPE = re.compile(r"[A-Z]{2}[A-Z0-9]{9}[0-9]")


def check_digit(first_eleven: str) -> int:
    """Letters count from A = 10, and the digits that this gives are summed as Luhn does."""
    digits = "".join(str(int(character, 36)) for character in first_eleven)
    total = 0
    for place, digit in enumerate(reversed(digits)):
        total += sum(divmod(int(digit) * (2 if place % 2 == 0 else 1), 10))
    return -total % 10


def validate_isin(code: str) -> None:
    if not SHAPE.fullmatch(code):
        raise ValidationError(
            _("“%(code)s” is no ISIN, which has two letters, nine letters or digits, and a check digit."),
            params={"code": code},
        )
    if check_digit(code[:11]) != int(code[11]):
        raise ValidationError(
            _("The check digit of “%(code)s” does not fit. One of its characters is mistyped."),
            params={"code": code},
        )
