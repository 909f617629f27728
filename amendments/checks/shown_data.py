"""Checks of the data that provisions show."""

from collections import Counter
from collections.abc import Iterator
from itertools import permutations

from django.utils.translation import gettext as _

from amendments.checks.finding import Finding, Place
from amendments.checks.typed_figures import values_spoken_for_others
from amendments.redline.data_signs import TableOf, parsed
from amendments.redline.filling import sources_in
from amendments.rulebook.as_read import showing_data, sources_of
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.shown_data import described, kind_called, lacks
from amendments.timeline.standing import Comparison
from products.languages import language_name, languages
from products.snapshot import Snapshot


def data_findings(snapshot: Snapshot) -> Iterator[Finding]:
    """Any change may bear on these, and few provisions show data. So all are checked every time."""
    for key, provision in showing_data(snapshot).items():
        place = Place(PROVISION, key, provision)
        for source in sources_of(provision):
            for lack in lacks(snapshot, source):
                found = place.error if lack.is_error else place.warning
                yield found("shown-data", lack.message, lack.about)
        yield from _differing_languages(snapshot, place)
        yield from values_spoken_for_others(snapshot, place)


def new_data_findings(comparison: Comparison) -> list[Finding]:
    found = list(data_findings(comparison.after))
    inherited = {each.identity for each in data_findings(comparison.before)} if found else set()
    return [each for each in found if each.identity not in inherited]


def _differing_languages(snapshot: Snapshot, place: Place) -> Iterator[Finding]:
    sources: dict[str, str] = {}
    shown = {}
    for code in languages():
        if text := place.values[f"body_{code}"]:
            meanings = [(_meaning(snapshot, source), source) for source in sources_in(text)]
            sources.update(meanings)
            shown[code] = Counter(meaning for meaning, _source in meanings)
    message = _("%(one)s shows from the data what %(other)s does not: %(data)s.")
    for one, other in permutations(shown, 2):
        for meaning in shown[one] - shown[other]:
            data = described(snapshot, sources[meaning])
            words = {"one": language_name(one), "other": language_name(other), "data": data}
            yield place.warning("data-languages", message % words, (one, other, meaning))


def _meaning(snapshot: Snapshot, source: str) -> str:
    """The same however the sign is spelled."""
    asked = parsed(source)
    if not (asked and (kind := kind_called(snapshot, asked.kind))):
        return source
    if isinstance(asked, TableOf):
        return repr(
            (kind.name, asked.columns, sorted((name, sorted(values)) for name, values in asked.where))
        )
    return repr((kind.name, asked.key, asked.field))
