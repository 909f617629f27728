"""A draft's saves, as the log has them, and saving in a way that tells the log which line went where."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any

from django.contrib.auth.models import User
from django.db.models import Q
from django.utils.translation import gettext_lazy

from amendments.drafting.changes import put_changes
from amendments.drafting.editing import drafting
from amendments.log import describe, log
from amendments.models import Amendment, Event
from amendments.redline import formats, merge
from amendments.rulebook.cross_references.course import Course, Known, Step
from amendments.rulebook.cross_references.meaning import RuleText
from amendments.rulebook.cross_references.pairing import Pairs
from amendments.rulebook.declarations import DOCUMENT, PROVISION
from amendments.timeline.standing import Comparison
from products.attributes import Values
from products.snapshot import Target

_REARRANGED, _IMPORTED = "draft.rearranged", "import.done"
SAVES = ("draft.added", "draft.changed", "draft.ended", "draft.dropped")
_A_LOAD = 50  # more additions in a row than this fill a document, and count as one step

describe({_REARRANGED: gettext_lazy("Renumbered or updated references")})


def save_together(
    user: User,
    amendment: Amendment,
    provisions: Mapping[str, Values | None],
    known: Known | None = None,
    *,
    seen: Mapping[Target, str] | None = None,
) -> int:
    """As `put_changes`, and the log says that the references in these texts were written for one another.

    `known` gives, for a text, the new line of each line of the draft's present text that is still there.
    Lines count from 0. Nothing is then guessed from that text's wording.
    """
    with drafting(user, amendment):
        records = {(PROVISION, key): values for key, values in provisions.items()}
        changed = put_changes(user, amendment, records, seen=seen)
        lines = {f"{key} {name}": _spelled(pairs) for (key, name), pairs in (known or {}).items()}
        if changed > 1 or (changed and lines):
            log(user, _REARRANGED, amendment=amendment, changed=changed, lines=lines)
        return changed


def course_of(comparison: Comparison) -> Course | None:
    """From the rule text in force to the draft's, save by save. None if the draft changes none."""
    changes = [each.change for each in comparison.of(PROVISION).values() if each.change]
    if not changes:
        return None
    first, now = RuleText.of(comparison.before), RuleText.of(comparison.after)
    standing: dict[str, Values | None] = {change.key: now.provisions.get(change.key) for change in changes}
    steps = []
    # Backwards, since what another amendment has changed meanwhile is merged into the last state only.
    for batch in reversed(_batches(changes[0].amendment)):
        provisions, known = {}, {}
        for key, fields in batch.fields.items():
            saved = provisions[key] = standing.get(key, now.provisions.get(key))
            standing[key] = _undone(saved, fields)
            for name, (_old, new) in fields.items():
                if (key, name) in batch.known and saved and saved[name] == new:
                    known[key, name] = batch.known[key, name]
        steps.append(Step(provisions, known))
    # A reversal has changes without saves, and a merge may not be undone to the letter.
    unlogged = {key: values for key, values in standing.items() if values != first.provisions.get(key)}
    steps = [Step(unlogged)] * bool(unlogged) + steps[::-1]
    return Course(first, steps, now)


@dataclass
class _Batch:
    fields: dict[str, dict[str, Any]]  # by key, each field's old and new value
    known: Known = field(default_factory=dict)

    @property
    def only_adds(self) -> bool:
        return all(old is None for fields in self.fields.values() for old, _new in fields.values())


def _batches(amendment: Amendment) -> list[_Batch]:
    """An operation's or import's own line in the log says how many saves before it belong together."""
    entries = Event.objects.filter(amendment__in=list(with_its_originals(amendment)))
    entries = entries.filter(
        Q(action__in=SAVES, kind_name__in=(PROVISION.name, DOCUMENT.name))
        | Q(action=_REARRANGED)
        | Q(action=_IMPORTED, detail__table="text")
    )
    found: list[_Batch] = []
    for action, kind_name, key, detail in entries.order_by("pk").values_list(
        "action", "kind_name", "key", "detail"
    ):
        if action in SAVES:
            found.append(_Batch({key: in_todays_signs(detail)} if kind_name == PROVISION.name else {}))
        elif count := detail.get("changed"):
            known = {
                (name.split()[0], name.split()[1]): _read(pairs)
                for name, pairs in detail.get("lines", {}).items()
            }
            found[-count:] = [_joined(found[-count:], known)]
    batches = []
    for only_adds, run in groupby((each for each in found if each.fields), lambda batch: batch.only_adds):
        alike = list(run)
        batches += [_joined(alike, {})] if only_adds and len(alike) > _A_LOAD else alike
    return batches


def _joined(batches: list[_Batch], known: Known) -> _Batch:
    return _Batch({key: fields for batch in batches for key, fields in batch.fields.items()}, known)


def with_its_originals(amendment: Amendment | None) -> Iterator[Amendment]:
    while amendment:
        yield amendment
        amendment = amendment.copied_from


def in_todays_signs(detail: dict[str, Any]) -> dict[str, Any]:
    fields = dict(detail.get("fields", {}))
    fields.pop("markup", None)
    if detail.get("markup") != formats.CURRENT:
        for name in fields:
            if name.startswith("body_"):
                fields[name] = [text and formats.upgraded(text) for text in fields[name]]
    return fields


def _undone(saved: Values | None, fields: dict[str, Any]) -> Values | None:
    if fields and all(old is None for old, _new in fields.values()):
        return None
    values = dict(saved or PROVISION.complete({}) | {"markup": formats.CURRENT})
    for name, (old, new) in fields.items():
        if name in values and old is not None:
            was_merged = saved and name.startswith("body_") and new is not None and saved[name] != new
            values[name] = (merge(new, old, values[name]) if was_merged else None) or old
    return values


def _spelled(pairs: Pairs) -> str:
    """As people count lines, and in runs: "1-2→1 3-9→4"."""
    runs: list[list[int]] = []
    for old, new in sorted(pairs.items()):
        if runs and old == runs[-1][1] + 1 and new - old == runs[-1][2] - runs[-1][0]:
            runs[-1][1] = old
        else:
            runs.append([old, old, new])
    return " ".join(f"{first + 1}-{last + 1}→{new + 1}" for first, last, new in runs)


def _read(spelled: str) -> Pairs:
    pairs: dict[int, int] = {}
    for run in spelled.split():
        first, last, new = map(int, run.replace("→", "-").split("-"))
        pairs |= {old - 1: new + old - first - 1 for old in range(first, last + 1)}
    return pairs
