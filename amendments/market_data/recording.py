"""Entering, correcting and removing prices and dividends. Rows are the `cleaned_data` of their forms."""

from collections.abc import Iterable, Mapping
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext_lazy as _
from simple_history.utils import bulk_create_with_history

from amendments import locks
from amendments.jobs.queue import wake_waiting
from amendments.log import describe, log
from amendments.market_data.forms import DividendForm, EntryForm, PriceForm
from amendments.market_data.models import Dividend, Price
from amendments.models import Event
from amendments.roles import Role, require
from products import clock
from products.attributes import plain

Rows = Iterable[Mapping[str, Any]]
describe(
    {
        "market.entered": _("Entered a price or dividend"),
        "market.corrected": _("Corrected a price or dividend"),
        "market.removed": _("Removed a price or dividend"),
    }
)


def record_prices(user: User, rows: Rows) -> int:
    return record(user, PriceForm, rows)


def record_dividends(user: User, rows: Rows) -> int:
    return record(user, DividendForm, rows)


@transaction.atomic
def record(user: User, form: type[EntryForm], rows: Rows) -> int:
    """Returns how many entries were new or differed."""
    require(user, Role.EDITOR)
    locks.hold("market data")
    model: Any = form._meta.model
    wanted = {tuple(row[name] for name in form.key): row for row in rows}
    near = {f"{name}__in": {key[index] for key in wanted} for index, name in enumerate(form.key[:2])}
    stored = {
        tuple(getattr(entry, name) for name in form.key): entry for entry in model.objects.filter(**near)
    }
    added, events = [], []
    for key, row in wanted.items():
        entry = stored.get(key) or model()
        changed = {
            name: [plain(getattr(entry, name)) if entry.pk else None, plain(value)]
            for name, value in row.items()
            if getattr(entry, name) != value
        }
        if not changed:
            continue
        vars(entry).update(row)
        action = "market.corrected" if entry.pk else "market.entered"
        events.append(
            Event(
                actor=user,
                action=action,
                kind_name=model._meta.model_name,
                key=key[0],
                subject=str(entry),
                detail={"fields": changed},
            )
        )
        if entry.pk:
            entry._history_user = user
            entry.save()
        else:
            added.append(entry)
    bulk_create_with_history(added, model, 500, default_user=user, default_date=clock.now())
    Event.objects.bulk_create(events, 500)
    wake_waiting()
    return len(events)


@transaction.atomic
def remove(user: User, entry: Price | Dividend) -> None:
    require(user, Role.EDITOR)
    code = entry.code if isinstance(entry, Price) else entry.underlying
    log(user, "market.removed", str(entry), kind_name=str(entry._meta.model_name), key=code)
    vars(entry)["_history_user"] = user
    entry.delete()
