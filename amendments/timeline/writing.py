"""The only code that writes version rows."""

from collections.abc import Mapping
from itertools import count
from typing import Any

from django.contrib.auth.models import User
from django.db.models import Max
from simple_history.utils import bulk_create_with_history

from amendments.timeline.replay import Span, by_kind
from products import clock
from products.editions import new_edition
from products.kinds import Kind
from products.snapshot import Target


def write_versions(timelines: Mapping[Target, list[Span]], user: User, why: str) -> None:
    """Bring the stored versions in line with these spans. Rows that already agree are left alone."""
    learned = {"default_user": user, "default_change_reason": why, "default_date": clock.now()}
    for kind, keys in by_kind(timelines).items():
        stored = {(row.key, row.valid_from): row for row in kind.model.objects.filter(key__in=keys)}
        # The history knows a version by its ID. After a restore, the database would reuse a deleted one's.
        ids = count((kind.model.history.aggregate(last=Max("id"))["last"] or 0) + 1)
        added, updated = [], []
        for key in keys:
            for span in timelines[kind, key]:
                row = stored.get((key, span.valid_from))
                if row is None or _content(kind, row) != (kind.as_stored(span.values), span.made_by):
                    added.append(_row(kind, next(ids), key, span))
                    continue
                del stored[key, span.valid_from]
                if row.valid_to != span.valid_to:
                    row.valid_to = span.valid_to
                    updated.append(row)
        for row in stored.values():
            row._history_user, row._change_reason, row._history_date = learned.values()
            row.delete()
        # One statement per end date: bulk_update's CASE per row is far slower.
        for end in {row.valid_to for row in updated}:
            ending = [row.pk for row in updated if row.valid_to == end]
            kind.model.objects.filter(pk__in=ending).update(valid_to=end)
        kind.model.history.bulk_history_create(updated, batch_size=500, update=True, **learned)
        if added:
            bulk_create_with_history(added, kind.model, batch_size=500, **learned)
    new_edition()


def _content(kind: Kind, row: Any) -> tuple[dict[str, Any], str]:
    return kind.values_of(row), row.made_by


def _row(kind: Kind, pk: int, key: str, span: Span) -> Any:
    return kind.instance(
        span.values, id=pk, key=key, valid_from=span.valid_from, valid_to=span.valid_to, made_by=span.made_by
    )
