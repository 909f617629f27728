"""Finding a record by its name or number, whether or not it is still in force."""

from collections import defaultdict
from operator import attrgetter

from django.utils.translation import get_language

from products import clock
from products.editions import per_edition
from products.folding import alphabetical, folded, has_terms, terms_in
from products.kinds import Kind
from products.own.shaping import approved_kinds
from products.snapshot import Snapshot
from products.versions import all_versions


def records_named(text: str) -> list[tuple[Kind, str, str]]:
    """Kind, key and latest title of each record that ever bore the text. Whole words come first."""
    terms = terms_in(text)

    def place(hit: tuple[Kind, str, str]) -> tuple[bool, tuple[str, ...]]:
        _kind, key, title = hit
        has_whole_words = set(terms) <= set(folded(title).split())
        return not has_whole_words, alphabetical(title, key)

    hits = [hit for names, hit in _names(get_language()) if has_terms(names, terms)]
    return sorted(hits, key=place)


@per_edition(2)
def _names(worded_in: str | None) -> list[tuple[str, tuple[Kind, str, str]]]:
    """For each record, all the names it has borne as one folded text, and what to show of it."""
    found, today = [], Snapshot(clock.today())
    for kind in approved_kinds():
        oldest_first = sorted(all_versions(kind).values(), key=attrgetter("valid_from"))
        versions = {(each.key, each.valid_from): each.values for each in oldest_first}
        borne = defaultdict(list)
        for (key, _since), title in today.titles(kind, versions).items():
            borne[key].append(title)
        for key, titles in borne.items():
            names = "\n".join([*titles, key if kind.key else ""])
            found.append((folded(names), (kind, key, titles[-1])))
    return found
