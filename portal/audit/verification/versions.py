"""Replaying the decisions, and comparing the outcome with the stored versions and their history."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from typing import Any

from django.utils.translation import gettext as _

from amendments.models import Change, FormerChange, Seal, State
from amendments.timeline.replay import Entry, Span, approved_entries, replay, spans_of
from portal.audit.verification.chain import written_with
from products.kinds import Kind, kinds
from products.latest_names import latest_title
from products.models import TableRow
from products.own.names import table_code
from products.own.shaping import table_kind

Timeline = dict[date, Span]
_BOOKKEEPING = ("key", "valid_from", "valid_to", "made_by")


def tables_on_record() -> list[Kind]:
    """Each own table that any change, version or history names."""
    codes: set[str] = set()
    for changes in (Change, FormerChange):
        codes.update(map(table_code, changes.objects.values_list("kind_name", flat=True).distinct()))
    for rows in (TableRow.objects, TableRow.history):
        codes.update(
            key.partition(":")[0] for key in rows.order_by().values_list("key", flat=True).distinct()
        )
    return [table_kind(code) for code in sorted(codes - {""})]


def check_kinds() -> Iterator[str]:
    unknown = Change.objects.exclude(kind_name__in=[kind.name for kind in (*kinds(), *tables_on_record())])
    for reference, name in unknown.values_list("amendment__reference", "kind_name").distinct():
        yield _("%(reference)s changes an unknown kind of record, “%(kind)s”.") % {
            "reference": reference,
            "kind": name,
        }


def check_versions(kind: Kind) -> Iterator[str]:
    keys = Change.objects.filter(kind_name=kind.name).values_list("key", flat=True).distinct()
    replayed: dict[tuple[str, date], Span] = {}
    for (_kind, key), entries in approved_entries((kind, key) for key in keys).items():
        for day, approved in _timeline(kind, entries).items():
            replayed[key, day] = approved
    for row in kind.versions().values(*_BOOKKEEPING, *kind.field_names).order_by("key", "valid_from"):
        stored = _span(kind, row)
        name = _named(kind, row["key"], stored)
        if (span := replayed.pop((row["key"], stored.valid_from), None)) is None:
            yield _("%(version)s is stored, but no approved amendment made it.") % {"version": name}
        elif span != stored:
            was, now = _flat(span), _flat(stored)
            for field in was | now:
                if was.get(field) == now.get(field):
                    continue
                yield _("%(version)s: %(field)s is stored as “%(stored)s”, approved as “%(approved)s”.") % {
                    "version": name,
                    "field": field,
                    "stored": now.get(field, ""),
                    "approved": was.get(field, ""),
                }
    for (key, _day), span in replayed.items():
        yield _("%(version)s, made by %(reference)s, is missing.") % {
            "version": _named(kind, key, span),
            "reference": span.made_by,
        }


def check_history(kind: Kind, seals: list[Seal]) -> Iterator[str]:
    """These rows answer "as known at", so each must be one that a sealed decision wrote, at its time."""
    stored: dict[tuple[str, str], list[tuple[Span, dict[str, Any]]]] = defaultdict(list)
    columns = ("id", "history_type", "history_date", "history_user__username", *_BOOKKEEPING)
    for row in kind.history().values(*columns, *kind.field_names).order_by("history_id"):
        stored[row["key"], row["history_type"]].append((_span(kind, row), row))
    identities: dict[tuple[str, date], int] = {}
    for seal, key, sign, span in _decided(kind, seals):
        for index, (found, row) in enumerate(stored[key, sign]):
            if (
                found == span
                and written_with(seal, row["history_date"])
                and row["history_user__username"] in seal.act["people"]
                and (sign == "+" or identities.get((key, span.valid_from), row["id"]) == row["id"])
            ):
                identities[key, span.valid_from] = row["id"]
                del stored[key, sign][index]
                break
        else:
            yield _("%(version)s: its history under seal %(number)s is missing or altered.") % {
                "version": _named(kind, key, span),
                "number": seal.number,
            }
    for (key, _sign), rows in stored.items():
        for span, row in rows:
            yield _("%(version)s: no seal accounts for its history of %(at)s.") % {
                "version": _named(kind, key, span),
                "at": row["history_date"].isoformat(timespec="seconds"),
            }


def _decided(kind: Kind, seals: list[Seal]) -> Iterator[tuple[Seal, str, str, Span]]:
    """Decision by decision, the versions that it added (+), ended anew (~) and took back (-)."""
    changes: dict[int, list[Any]] = defaultdict(list)
    sealed = Change.objects.filter(kind_name=kind.name, amendment__sequence__isnull=False)
    for amendment, *change in sealed.values_list("amendment_id", "key", "base", "new"):
        changes[amendment].append(change)
    former_changes: dict[int, list[Any]] = defaultdict(list)
    kept = FormerChange.objects.filter(kind_name=kind.name)
    for approval, *change in kept.values_list("approval_id", "key", "base", "new"):
        former_changes[approval].append(change)
    entries: dict[str, dict[int, Entry]] = defaultdict(dict)
    timelines: dict[str, Timeline] = defaultdict(dict)
    for seal in seals:
        decided = former_changes[seal.former_id] if seal.former_id else changes[seal.amendment_id]
        for key, base, new in decided:
            entries[key].pop(seal.amendment_id, None)
            if seal.act["state"] == State.APPROVED:
                place = date.fromisoformat(seal.act["effective"]), seal.act["sequence"]
                entries[key][seal.amendment_id] = Entry(seal.amendment, *place, base, new)
            before, after = timelines[key], _timeline(kind, list(entries[key].values()))
            timelines[key] = after
            for day in sorted(before.keys() | after.keys()):
                was, now = before.get(day), after.get(day)
                if was and now and (was.values, was.made_by) == (now.values, now.made_by):
                    if was != now:
                        yield seal, key, "~", now
                    continue
                if was:
                    yield seal, key, "-", was
                if now:
                    yield seal, key, "+", now


def _timeline(kind: Kind, entries: list[Entry]) -> Timeline:
    """Without the values of languages that the portal no longer keeps."""
    timeline = {}
    for span in spans_of(replay(kind, entries)):
        timeline[span.valid_from] = replace(span, values=kind.as_stored(span.values))
    return timeline


def _span(kind: Kind, row: dict[str, Any]) -> Span:
    return Span(row["valid_from"], row["valid_to"], kind.values_of(row), row["made_by"])


def _flat(span: Span) -> dict[str, Any]:
    return span.values | {"valid_to": span.valid_to or "", "made_by": span.made_by}


def _named(kind: Kind, key: str, span: Span) -> str:
    return _("%(kind)s %(name)s from %(day)s") % {
        "kind": kind.label,
        "name": key if kind.key else f"{latest_title(kind, span.values)} ({key})",
        "day": span.valid_from,
    }
