"""A contract's dates as sentences: one start and then steps, on named calendars."""

from products.rules.expiry_rules.counting import Dated
from products.rules.expiry_rules.reading import parse
from products.rules.expiry_rules.released import RELEASED_KEYS, as_rule
from products.rules.expiry_rules.rule import DateRule

__all__ = ["RELEASED_KEYS", "DateRule", "Dated", "as_rule", "parse"]
