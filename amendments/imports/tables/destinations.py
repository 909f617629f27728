"""Where a table can go: any amendable kind, or a plain register such as prices."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from django import forms
from django.contrib.auth.models import User
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from amendments.market_data.forms import DividendForm, PriceForm
from amendments.market_data.models import Dividend, Price
from amendments.market_data.recording import record_dividends, record_prices
from amendments.market_data.warnings import Rows, warnings_for
from amendments.members.contacts import KEEPERS, ContactForm, save_contacts
from amendments.members.models import Contact
from amendments.roles import STAFF, Role
from products.attributes import Values, plain
from products.folding import alphabetical
from products.kinds import Kind, kinds
from products.matching import in_code_order
from products.own.shaping import defined_tables
from products.snapshot import Snapshot

KEY = "key"  # the column that an export adds for records without a natural key


@dataclass(frozen=True)
class Register:
    name: str
    label: StrOrPromise
    model: Any
    form_class: type[forms.BaseForm]
    key: tuple[str, ...]
    save: Callable[[User, Iterable[Mapping[str, Any]]], int]
    writers: tuple[Role, ...] = (Role.EDITOR,)
    readers: tuple[Role, ...] = STAFF
    sort_key: Callable[[Values], Any] | None = None  # where the model's order goes by a name
    warnings: Callable[[Rows], list[str]] | None = None  # about cleaned rows that are taken all the same


REGISTERS = (
    Register(
        "prices",
        _("Prices"),
        Price,
        PriceForm,
        PriceForm.key,
        record_prices,
        warnings=partial(warnings_for, PriceForm),
    ),
    Register(
        "dividends",
        _("Dividends"),
        Dividend,
        DividendForm,
        DividendForm.key,
        record_dividends,
        warnings=partial(warnings_for, DividendForm),
    ),
    Register(
        "members",
        _("Members"),
        Contact,
        ContactForm,
        ("email",),
        save_contacts,
        KEEPERS,
        KEEPERS,
        sort_key=lambda contact: alphabetical(contact["name"], contact["email"]),
    ),
)


class Destination:
    """One interface to a kind or a register. `key` names the fields by which a row finds its record."""

    def __init__(self, source: Kind | Register) -> None:
        self.kind = source if isinstance(source, Kind) else None
        self.register = source if isinstance(source, Register) else None
        self.name = source.name
        self.label = source.plural if isinstance(source, Kind) else source.label
        self.key = source.key or (source.unique if isinstance(source, Kind) else ())
        self.writers = self.register.writers if self.register else (Role.EDITOR,)
        self._source = source

    def on(self, snapshot: Snapshot) -> "Destination":
        """With the own fields of that day."""
        return Destination(snapshot.shaped(self.kind)) if self.kind else self

    def form(self, snapshot: Snapshot) -> Any:
        if isinstance(self._source, Kind):
            return self._source.form({}, kind=self._source, snapshot=snapshot)
        return self._source.form_class({})

    def needed(self, snapshot: Snapshot) -> list[str]:
        """The labels of the columns without which no row can be added."""
        form = self.form(snapshot)
        required = (field for field in form if field.field.required and field.initial in (None, ""))
        return [capfirst(str(field.label)) for field in required if field.name != "family"]

    def records(self, snapshot: Snapshot) -> Mapping[str, Values]:
        if isinstance(self._source, Kind):
            return snapshot.records(self._source)
        names = list(self.form(snapshot).fields)
        rows = in_code_order(self._source.model.objects.values("pk", *names))
        records = {}
        for row in rows:
            records[str(row["pk"])] = {name: plain(row[name]) for name in names}
        return records


def destinations() -> dict[str, Destination]:
    """Every destination, by name. Kinds with their own editor, such as provisions, do not fit a table."""
    sources: list[Kind | Register] = [kind for kind in kinds() if not kind.editor]
    sources += [*defined_tables(), *REGISTERS]
    return {source.name: Destination(source) for source in sources}
