"""The three rules that release 0.1.0 stored as keys."""

from products.rules.expiry_rules.reading import parse
from products.rules.expiry_rules.rule import DateRule

USUAL_DAYS_BEFORE = 30
_OR_BEFORE = "if closed, take the business day before"
RELEASED_KEYS = {
    "third_friday": f"Start at the 3rd Friday of the contract month; {_OR_BEFORE}.",
    "day_before_third_friday": (
        f"Start at the 3rd Friday of the contract month; go back 1 calendar day; {_OR_BEFORE}."
    ),
    "before_next_option_expiry": (
        f"Start at the 3rd Friday of the month after; {_OR_BEFORE}; "
        f"go back {{days}} calendar days; {_OR_BEFORE}."
    ),
}


def as_rule(stored: str, days_before: int | None = None) -> DateRule:
    """The rule that a field holds, as a sentence or as a key."""
    if stored in RELEASED_KEYS:
        return parse(RELEASED_KEYS[stored].format(days=days_before or USUAL_DAYS_BEFORE))
    return parse(stored)
