"""Products that are listed, delisted, renamed or moved to another group."""

from collections import defaultdict

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from amendments.circulars.summarising.phrases import MOST_NAMED, counted, listed, quoted, whom
from amendments.timeline.standing import Comparison, Difference
from products.attributes import Values


def listings(comparison: Comparison, products: list[Difference]) -> list[str]:
    sentences = []
    for family in _by_family([each.values for each in products if not each.old]):
        words = {"products": counted(comparison, family), "names": _with_names(family)}
        if len(family) == 1:
            sentences.append(_("%(names)s is newly listed.") % words)
        else:
            sentences.append(_("%(products)s are newly listed: %(names)s.") % words)
    return sentences


def delistings(comparison: Comparison, products: list[Difference]) -> list[str]:
    sentences = []
    for family in _by_family([each.values for each in products if not each.new]):
        words = {"products": counted(comparison, family), "names": _with_names(family)}
        if len(family) == 1:
            sentences.append(_("%(names)s is delisted.") % words)
        else:
            sentences.append(_("%(products)s are delisted: %(names)s.") % words)
    return sentences


def is_move(product: Difference) -> bool:
    """Whether it goes from one group to another, and does not just gain or lose one."""
    old, new = product.old, product.new
    return bool(old and new and old["group"] and new["group"] and old["group"] != new["group"])


def moves(comparison: Comparison, products: list[Difference]) -> list[str]:
    moving = defaultdict(list)
    for each in products:
        if each.old and is_move(each):
            moving[each.old["group"], each.values["group"]].append(each.values)
    sentences = []
    for (old, new), moved in sorted(moving.items(), key=lambda pair: -len(pair[1])):
        sentence = ngettext(
            "%(products)s moves from %(old)s to %(new)s.",
            "%(products)s move from %(old)s to %(new)s.",
            len(moved),
        ) % {"products": counted(comparison, moved), "old": old, "new": new}
        if len(moved) <= MOST_NAMED:
            sentence += " " + _("This concerns %(names)s.") % {"names": _with_names(moved)}
        sentences.append(sentence)
    return sentences


def renamings(comparison: Comparison, products: list[Difference]) -> list[str]:
    """A company's future and option get one sentence, even if one of them had its name in capitals."""
    renamed = defaultdict(list)
    for each in products:
        if each.old and each.new and each.old["name"] != each.new["name"]:
            renamed[each.old["name"].casefold(), each.new["name"]].append(each.old)
    sentences = []
    for (_folded, new), named in renamed.items():
        old = min((product["name"] for product in named), key=str.isupper)
        words = {"old": quoted(old), "new": quoted(new), "products": whom(comparison, named)}
        sentences.append(_("%(old)s is renamed %(new)s (%(products)s).") % words)
    return sentences


def _by_family(products: list[Values]) -> list[list[Values]]:
    """The family with the most comes first."""
    families = defaultdict(list)
    for product in products:
        families[product["family"]].append(product)
    return sorted(families.values(), key=len, reverse=True)


def _with_names(products: list[Values]) -> str:
    return listed(f"{product['product_id']} ({product['name']})" for product in products)
