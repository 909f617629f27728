"""Which records the data in provisions may rest on, on any day. In doubt, it does.

A decision looks through later amendments for what it would do to that data. Each one means reading the
rulebook of another day, and most have nothing to do with it.
"""

from collections.abc import Iterable

from django.db.models import QuerySet

from amendments.models import Amendment, Change
from amendments.redline.data_signs import TableOf, ValueOf, parsed
from amendments.rulebook.as_read import sources_of
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.shown_data import ever_called
from amendments.timeline.kind_rules import Timelines
from products.attributes import Values
from products.declarations import FAMILY, GROUP, HOURS, PRODUCT
from products.editions import per_edition
from products.kinds import Kind
from products.own.names import is_own
from products.versions import all_versions


def shown_if_touched(timelines: Timelines) -> "ShownRecords | None":
    """None if writing these timelines can alter nothing that any provision shows."""
    stored = shown_as_stored()
    for (kind, key), spans in timelines.items():
        begins_to_show = kind == PROVISION and any(sources_of(span.values) for span in spans)
        if begins_to_show or stored.include(kind.name, key):
            return ShownRecords(timelines)
    return None


@per_edition(2)
def shown_as_stored() -> "ShownRecords":
    return ShownRecords({})


class ShownRecords:
    """For the stored versions, and for the `timelines` that a decision would write."""

    def __init__(self, timelines: Timelines) -> None:
        self.timelines = timelines
        self.provisions: set[str] = set()  # that show data
        self.products: set[str] = set()
        self.families: set[str] = set()  # any of whose products may be shown
        self.any_product = False
        sources: set[str] = set()
        for key, values in self._versions(PROVISION):
            if own := sources_of(values):
                self.provisions.add(key)
                sources.update(own)
        for source in sources:
            if (asked := parsed(source)) and (kind := ever_called(asked.kind)):
                self._note_products(kind, asked)
        if sources:
            self.products |= self._named_in_own_fields()

    def include(self, kind_name: str, key: str) -> bool:
        if kind_name == PROVISION.name:
            return key in self.provisions
        if kind_name == PRODUCT.name:
            return self.any_product or key in self.products or key.partition(":")[0] in self.families
        return bool(self.provisions)

    def touched_by(self, amendments: QuerySet[Amendment]) -> list[Amendment]:
        """Those of the amendments that change such a record."""
        changes = Change.objects.filter(amendment__in=amendments).values_list("amendment", "kind_name", "key")
        touching = {pk for pk, kind_name, key in changes if self.include(kind_name, key)}
        return [each for each in amendments if each.pk in touching]

    def _versions(self, kind: Kind) -> Iterable[tuple[str, Values]]:
        for held in all_versions(kind).values():
            yield held.key, held.values
        for (planned, key), spans in self.timelines.items():
            if planned == kind:
                for span in spans:
                    yield key, span.values

    def _named_in_own_fields(self) -> set[str]:
        named: set[str] = set()
        for kind in (PRODUCT, GROUP, FAMILY):
            for key, values in self._versions(kind):
                if self.include(kind.name, key):
                    named.update(str(value) for name, value in values.items() if is_own(name))
        return named

    def _note_products(self, kind: Kind, asked: ValueOf | TableOf) -> None:
        if kind.table:  # its rows may name products
            for _key, values in self._versions(kind):
                self.products.update(value for value in values.values() if isinstance(value, str))
        elif isinstance(asked, ValueOf):
            if kind == PRODUCT:
                self.products.add(asked.key)
            # The hours of a family or group tell the time zones of its products.
            self.any_product |= kind not in (PRODUCT, FAMILY, GROUP) or asked.field.startswith(HOURS.name)
        elif kind == PRODUCT and len(asked.where) == 1 and asked.where[0][0] == "family":
            self.families.update(asked.where[0][1])
            self.any_product |= any(name.startswith(HOURS.name) for name in asked.columns)
        else:
            self.any_product = True
