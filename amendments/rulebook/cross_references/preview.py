"""An offer in words: the label of its button, and a row for each edit."""

from dataclasses import dataclass
from typing import NamedTuple

from django.utils.text import get_text_list
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from amendments.rulebook.cross_references.explaining import explained, once_for_all_languages
from amendments.rulebook.cross_references.offer import Offer
from amendments.rulebook.declarations import PROVISION
from products.languages import language_name
from products.snapshot import Snapshot


class Entry(NamedTuple):
    key: str
    title: str
    language: str  # empty for a provision's number
    old: str  # empty for a paragraph that is added
    new: str  # empty for one that is deleted
    name: str = ""  # of an update, by which it can be left out


class Remaining(NamedTuple):
    key: str
    title: str
    message: str


@dataclass(frozen=True)
class Preview:
    label: str  # empty if there is nothing to update
    fingerprint: str
    references: list[Entry]
    numbering: list[Entry]
    left: list[Remaining]


def preview_of(offer: Offer, snapshot: Snapshot) -> Preview:
    if (rules := offer.rules) is None:
        return Preview("", offer.fingerprint, [], [], [])

    def title(key: str) -> str:
        return snapshot.title(PROVISION, snapshot.records(PROVISION)[key])

    references = [
        Entry(
            each.key, title(each.key), each.citation.seat.language, each.citation.words, each.new_words, name
        )
        for name, each in offer.updates.items()
    ]
    numbering = []
    for key in sorted(offer.numbers, key=lambda key: PROVISION.sort_key(rules.provisions[key])):
        numbering.append(Entry(key, title(key), "", *offer.numbers[key]))
    for each in offer.alignments:
        numbering += [Entry(each.key, title(each.key), each.language, *change) for change in each.changes]
    left = [
        Remaining(each.key, title(each.key), explained(each, rules, snapshot))
        for each, _about in once_for_all_languages(offer.left)
    ]
    label = _("Update %(what)s") % {"what": summary(offer)} if offer else ""
    return Preview(label, offer.fingerprint, references, numbering, left)


def summary(offer: Offer) -> str:
    """Such as "7 references and the German numbering"."""
    parts = []
    if count := offer.count:
        parts.append(ngettext("%(count)d reference", "%(count)d references", count) % {"count": count})
    if count := len(offer.numbers):
        parts.append(ngettext("%(count)d number", "%(count)d numbers", count) % {"count": count})
    for code in dict.fromkeys(each.language for each in offer.alignments):
        parts.append(_("the %(language)s numbering") % {"language": language_name(code)})
    return str(get_text_list(list(parts), _("and")))
