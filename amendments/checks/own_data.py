"""Slips in the exchange's own fields and tables."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from django.utils.translation import gettext as _

from amendments.checks.finding import Finding, Place, check
from amendments.timeline.standing import Difference
from products.declarations import FAMILY, GROUP, OWN_FIELD, OWN_TABLE, PRODUCT
from products.own.names import is_own
from products.snapshot import Snapshot


def shared_identifiers(snapshot: Snapshot, places: Iterable[Place]) -> Iterator[Finding]:
    """Within a family only: the futures and the options on one share may have its ISIN in common."""
    places = list(places)
    if not places:
        return
    kind = snapshot.shaped(places[0].kind)
    for attribute in kind.own:
        if not attribute.is_identifier:
            continue
        holders = defaultdict(list)
        for key, values in snapshot.records(kind).items():
            if value := values.get(attribute.name):
                holders[values.get("family"), value].append((key, values))
        for place in places:
            value = place.values.get(attribute.name)
            for key, other in holders.get((place.values.get("family"), value), ()):
                if key != place.key:
                    words = {"field": attribute.label, "value": value, "other": kind.title(other)}
                    message = _("%(field)s %(value)s is also that of %(other)s.") % words
                    yield place.warning("shared-identifier", message, f"{attribute.name} {value}")
                    break


def _changes_own(change: Difference) -> bool:
    return any(map(is_own, change.fields))


for _kind in (PRODUCT, GROUP, FAMILY):
    check(_kind, reaches_others=_changes_own)(shared_identifiers)


@check(OWN_TABLE, OWN_FIELD)
def tables_without_columns(snapshot: Snapshot, places: Iterable[Place]) -> Iterator[Finding]:
    for place in places:
        if not snapshot.where(OWN_FIELD, "table", [place.key]):
            yield place.error("no-columns", _("The table has no columns. Add one, or remove the table."))
