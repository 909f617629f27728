"""Which family a row of a table belongs to."""

from collections import defaultdict
from collections.abc import Mapping
from functools import cached_property
from typing import Any

from django.forms import Field

from amendments.imports.tables.destinations import Destination
from products.attributes import Values
from products.declarations import FAMILY, GROUP, PRODUCT
from products.snapshot import Snapshot


class RowFamilies:
    """`field` is the form's field for the family, if the destination has one."""

    def __init__(
        self, destination: Destination, snapshot: Snapshot, field: Field | None, choices: Mapping[str, Any]
    ) -> None:
        self.is_of_products, self.snapshot, self.field = destination.kind == PRODUCT, snapshot, field
        self.families, self.groups = snapshot.records(FAMILY), snapshot.records(GROUP)
        self.of_all, self.by_line = choices.get("family", ""), choices.get("families", {})

    def filled_in(self, line: int, row: dict[str, str]) -> dict[str, str]:
        """Fills in a missing or unknown family, from the row's group or from the user's choice."""
        if self.field is None or row.get("family") in self.families:
            return row
        group = self.groups.get(row.get("group") or row.get("groups", "").partition(" ")[0])
        by_group = group["family"] if group else ""
        chosen = self.by_line.get(str(line)) or self.of_all
        if not chosen and len(self.families) == 1 and self.field.required:
            (chosen,) = self.families
        if self.is_of_products:
            by_group = by_group or self._of_the_product_meant(row)
        family = (by_group or row["family"]) if row.get("family") else (chosen or by_group)
        return row | {"family": family} if family else row

    def _of_the_product_meant(self, row: dict[str, str]) -> str:
        """A row with a name and a tick may be a second listing of a known ID, unless that has no tick."""
        product_id = row.get("product_id", "")
        families = self.by_product_id.get(product_id, [])
        if len(families) != 1:
            return ""
        known = self.snapshot.get(PRODUCT, PRODUCT.key_for({"family": families[0], "product_id": product_id}))
        may_be_new = "name" in row and "tick" in row and known and known["tick"]
        return "" if may_be_new else families[0]

    def own_choice(self, line: int, old: Values | None, new: Values | None) -> str | None:
        """For a file without families: the one chosen for this row alone, or None if it has no choice."""
        if not self.is_of_products or len(self.families) < 2:
            return None
        is_open = new and not old and not new.get("group")
        chosen: str | None = self.by_line.get(str(line), "" if is_open else None)
        return chosen

    @cached_property
    def by_product_id(self) -> dict[str, list[str]]:
        found = defaultdict(list)
        for product in self.snapshot.records(PRODUCT).values():
            found[product["product_id"]].append(product["family"])
        return found
