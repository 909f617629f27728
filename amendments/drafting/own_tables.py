"""Starting an own table together with its columns."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from amendments.drafting.changes import put_changes
from amendments.drafting.editing import drafting
from amendments.models import Amendment
from amendments.timeline.standing import standing
from products.attributes import Values
from products.declarations import OWN_FIELD, OWN_TABLE
from products.forms import validated
from products.kinds import Kind
from products.own.names import OF_TABLE
from products.own.shaping import table_kind
from products.snapshot import Target


class UnfitColumns(ValidationError):
    """`by_place` has each faulty column's errors, under its index."""

    def __init__(self, by_place: dict[int, ValidationError]) -> None:
        super().__init__([message for error in by_place.values() for message in error.messages])
        self.by_place = by_place


def add_table(
    user: User, amendment: Amendment, typed: Mapping[str, Any], columns: Sequence[Mapping[str, Any]]
) -> Kind:
    """All of it or nothing. Returns the kind of the table's rows."""
    with drafting(user, amendment):
        rulebook = standing(amendment).after
        table = validated(OWN_TABLE, typed, rulebook)
        added: dict[Target, Values | None] = {(OWN_TABLE, table["code"]): table}
        unfit = {}
        for place, column in enumerate(columns):
            try:
                typed = {**column, "of": OF_TABLE, "table": table["code"]}
                field = validated(OWN_FIELD, typed, rulebook.overlaid(added))
            except ValidationError as error:
                unfit[place] = error
            else:
                added[OWN_FIELD, OWN_FIELD.key_for(field)] = field
        if unfit:
            raise UnfitColumns(unfit)
        if not any(column.get("is_key") for column in columns):
            raise ValidationError(_("Give at least one key column: what a row is about, such as a product."))
        put_changes(user, amendment, added)
        return table_kind(table["code"])
