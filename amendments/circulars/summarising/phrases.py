"""Lists, counts and quotations that stay short and grammatical, whatever the exchange has named things."""

import re
from collections.abc import Iterable, Sequence

from django.utils.translation import get_language, ngettext
from django.utils.translation import gettext as _

from amendments.timeline.standing import Comparison
from products.attributes import Values
from products.declarations import FAMILY
from products.naming import first_few

MOST_NAMED = 8
NAMED_OF_MANY = 5

# A family's name can follow a number only if it is a plural: "33 share futures", but not "33 Energy".
_PLURALS = {
    "en": re.compile(
        r"([^\W\d][\w&/-]* )*(futures|options|contracts|swaps|forwards)( on .+)?", re.IGNORECASE
    ),
    # No adjective, which would have to be declined.
    "de": re.compile(
        r"([^\W\d][\w&/-]*)?(futures|optionen|kontrakte|swaps|forwards)( auf .+)?", re.IGNORECASE
    ),
}
# English words that lose their capital within a sentence. Any other may be a proper name, and keeps it.
_COMMON_WORD = re.compile(
    "agricultural|bond|commodity|credit|currency|daily|dividend|energy|equity|fixed|futures|gold|index|"
    "interest|metal|money|monthly|options|power|sector|share|silver|single|stock|volatility|weekly"
)


def joined(phrases: Sequence[str]) -> str:
    if len(phrases) < 2:
        return "".join(phrases)
    return _("%(first)s and %(last)s") % {"first": ", ".join(phrases[:-1]), "last": phrases[-1]}


def listed(names: Iterable[str]) -> str:
    """All of a few names, or the first of many."""
    distinct = list(dict.fromkeys(names))
    if len(distinct) <= MOST_NAMED:
        return joined(distinct)
    return first_few(distinct, NAMED_OF_MANY)


def quoted(text: str) -> str:
    return _("“%(text)s”") % {"text": text}


def family_name(comparison: Comparison, code: str) -> str:
    family = comparison.after.records(FAMILY).get(code) or comparison.before.records(FAMILY).get(code)
    return FAMILY.title(family) if family else ""


def counted(comparison: Comparison, products: Sequence[Values]) -> str:
    """As in "33 share futures". In German it serves as nominative and accusative only."""
    families = {product["family"] for product in products}
    name = family_name(comparison, families.pop()) if len(families) == 1 else ""
    return count_of(len(products), name)


def count_of(count: int, family: str) -> str:
    words = {"count": count, "family": family}
    if not family or count == 1:
        return ngettext("%(count)d product", "%(count)d products", count) % words
    language = (get_language() or "").partition("-")[0]
    if language not in _PLURALS or not _PLURALS[language].fullmatch(family):
        return _("%(count)d products of the family “%(family)s”") % words
    first, _space, rest = family.partition(" ")
    if language == "en" and _COMMON_WORD.fullmatch(first.lower()) and not rest[:1].isupper():
        family = family[0].lower() + family[1:]
    return f"{count} {family}"


def whom(comparison: Comparison, products: Sequence[Values]) -> str:
    """A few products by their IDs, and many by their number."""
    if len(products) > MOST_NAMED:
        return counted(comparison, products)
    return listed(product["product_id"] for product in products)
