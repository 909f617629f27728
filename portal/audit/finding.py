"""Finding a record by its name or number, whether or not it is still in force."""

from collections import defaultdict
from operator import attrgetter

from django.utils.translation import get_language

from products.editions import per_edition
from products.kinds import Kind, kinds
from products.versions import all_versions


def records_named(text: str) -> list[tuple[Kind, str, str]]:
    """Kind, key and latest title of each record that ever bore the text. Whole words come first."""
    wanted = text.casefold()
    hits = [hit for names, hit in _names(get_language()) if wanted in names]
    return sorted(hits, key=lambda hit: (wanted not in hit[2].casefold().split(), hit[2]))


@per_edition(2)
def _names(worded_in: str | None) -> list[tuple[str, tuple[Kind, str, str]]]:
    found = []
    for kind in kinds():
        oldest_first = sorted(all_versions(kind).values(), key=attrgetter("valid_from"))
        versions = {(each.key, each.valid_from): each.values for each in oldest_first}
        borne = defaultdict(list)
        for (key, _since), title in kind.titles(versions).items():
            borne[key].append(title)
        for key, titles in borne.items():
            names = "\n".join([*titles, key if kind.key else ""])
            found.append((names.casefold(), (kind, key, titles[-1])))
    return found
