"""The rows of an amendment's Activity tab. The editor saves at every pause, so a run of saves is one row."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from amendments.drafting.undoing import UNDONE
from amendments.models import Amendment, Event
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.draft_history import RESTORED

_SAVES = ("draft.added", "draft.changed")
_BREAK = timedelta(minutes=30)  # without a save, which ends a run


@dataclass
class Run:
    """One line of the log, or one person's saves to one provision with nothing else of theirs between."""

    latest: int  # the ID of its last line
    since: datetime
    lines: int = 1


def runs_of(amendment: Amendment) -> list[Run]:
    """The latest first. It reads no line's detail, which holds whole texts."""
    saves = amendment.events.filter(kind_name=PROVISION.name, action__in=_SAVES)
    typed = set(saves.exclude(detail__has_any_keys=[RESTORED, UNDONE]).values_list("pk", flat=True))
    runs = []
    going: dict[tuple[int | None, str, str], Run] = {}
    last_done: dict[int | None, Run] = {}
    for pk, at, actor, action, key in amendment.events.values_list("pk", "at", "actor", "action", "key"):
        run = going.get((actor, action, key)) if pk in typed else None
        if run and run is last_done[actor] and run.since - at <= _BREAK:
            run.since, run.lines = at, run.lines + 1
            continue
        last_done[actor] = Run(pk, at)
        runs.append(last_done[actor])
        if pk in typed:
            going[actor, action, key] = last_done[actor]
        elif action.startswith("review."):  # it must show which saves came before a verdict
            going.clear()
    return runs


def with_events(runs: Sequence[Run]) -> list[tuple[Run, Event]]:
    events = Event.objects.select_related("actor").in_bulk([run.latest for run in runs])
    return [(run, events[run.latest]) for run in runs]
