"""Removing what can be made again, and what nothing refers to.

No lock could span the storage and the transaction that will refer to a file. So an unused file is first set
aside, where `store.read` still finds it but `store.keep` does not. A later run deletes it, or puts it back if
its hash was on the way into the database.
"""

import re
from collections import Counter
from datetime import timedelta

from django.core.files.storage import default_storage
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from amendments import locks
from amendments.circulars import storage, store
from amendments.circulars.models import Rendering
from amendments.circulars.store import FILES, SET_ASIDE
from amendments.errors import Refusal
from amendments.imports import derived
from amendments.jobs.queue import schedule
from amendments.jobs.registry import Line, Run, planner, task
from amendments.members import consolidated
from amendments.models import Event, Job, Lock
from portal.storage.folder import PARTIAL
from portal.storage.kept import kept_hashes
from products import clock

TASK = "prune"
INTERVAL = timedelta(days=1)
KEPT_FOR = timedelta(days=7)
GRACE = timedelta(hours=20)  # longer than any job or request, and short enough for the next day's run
LAST_LINE = "pruned-at"  # a file that names the log's last line at the last pruning
_RESTORED = "restored over files"  # a row that stays until someone takes the storage over
_RENDERING = ("render", consolidated.TASK)
_OVER = (Job.State.DONE, Job.State.FAILED, Job.State.CANCELLED)


@planner
def plan_pruning() -> None:
    """By the real time, as files are dated. The first run is a day after the first sweep."""
    now = timezone.now()
    last, _created = Lock.objects.get_or_create(name=TASK, defaults={"last_held": now})
    if last.last_held is None or last.last_held < now - INTERVAL:
        with transaction.atomic():
            locks.hold(TASK)
            schedule(TASK, str(last.last_held), user=None, subject=str(clock.today()))
            Lock.objects.filter(name=TASK).update(last_held=now)


@task(TASK, gettext_lazy("Prune previews"), line=Line("pruning", failure_blocks=False))
def run_pruning(run: Run) -> None:
    counts = prune()
    with run.finishing() as result:
        result.update(counts)


def prune(kept_for: timedelta = KEPT_FOR, *, take_over: bool = False) -> Counter[str]:
    """Returns how many of each sort went."""
    _claim_storage(take_over)
    counts = Counter({"jobs": _forget_render_jobs(kept_for), "derived": derived.prune(kept_for)})
    in_use = kept_hashes() | _previews()
    counts.update(_settle_those_set_aside(in_use))
    counts.update(_set_aside_unused(in_use, kept_for))
    _forget_renderings()
    return counts


def note_restore(*, over_files: bool) -> None:
    """A copy has its original's log, so the last line cannot tell it from a portal that still runs."""
    Lock.objects.filter(name=_RESTORED).delete()
    if over_files:
        Lock.objects.create(name=_RESTORED)


def awaits_take_over() -> bool:
    return Lock.objects.filter(name=_RESTORED).exists()


def _claim_storage(take_over: bool) -> None:
    """To an empty, older or other database, the published files of the right one would look unused."""
    noted = storage.read(LAST_LINE)
    if awaits_take_over():
        is_ours = take_over
    elif noted is None:
        is_ours = take_over or not storage.names_in(FILES) or _knows_any_file()
    else:
        number = noted.partition(b" ")[0]
        line = Event.objects.filter(pk=int(number)).first() if number.isdigit() else None
        is_ours = take_over or (line is not None and _noted(line) == noted)
    if not is_ours:
        message = _(
            "Nothing is pruned: %(place)s was used with another database, or with a later state of this one. "
            "If no other portal uses it, run “amendment-portal prune_files --take-over”."
        )
        raise Refusal(message % {"place": default_storage})
    Lock.objects.filter(name=_RESTORED).delete()
    if last := Event.objects.order_by("pk").last():
        storage.write(LAST_LINE, _noted(last))


def _knows_any_file() -> bool:
    known = kept_hashes() | _previews() | set(Rendering.objects.values_list("sha256", flat=True))
    return not known.isdisjoint(storage.names_in(FILES))


def _noted(line: Event) -> bytes:
    return f"{line.pk} {line.at.timestamp()} {line.action}".encode()


@transaction.atomic
def _forget_render_jobs(kept_for: timedelta) -> int:
    """Locked, so that one which is being asked for again stays."""
    since = clock.now() - kept_for
    old = Job.objects.filter(task__in=_RENDERING, state__in=_OVER, due__lt=since).exclude(
        finished_at__gte=since
    )
    locked = list(old.select_for_update().values_list("pk", flat=True))
    return Job.objects.filter(pk__in=locked).delete()[0]


def _previews() -> set[str]:
    hashes = set()
    for result in Job.objects.filter(task__in=_RENDERING).values_list("result", flat=True):
        if "sha256" in result:
            hashes.add(result["sha256"])
    return hashes


def _settle_those_set_aside(in_use: set[str]) -> Counter[str]:
    counts: Counter[str] = Counter()
    for name in storage.names_in(SET_ASIDE):
        path = f"{SET_ASIDE}/{name}"
        if name in in_use:
            content = storage.read(path)
            if content is not None and not store.is_intact(name):
                storage.write(f"{FILES}/{name}", content)
                counts["put_back"] += 1
            storage.delete(path)
        elif storage.written_before(path, timezone.now() - GRACE):
            storage.delete(path)
            counts["deleted"] += 1
    return counts


def _set_aside_unused(in_use: set[str], kept_for: timedelta) -> Counter[str]:
    counts: Counter[str] = Counter()
    for name in storage.names_in(FILES):
        path = f"{FILES}/{name}"
        if name.endswith(PARTIAL) and storage.written_before(path, timezone.now() - GRACE):
            storage.delete(path)  # its writer died
            counts["deleted"] += 1
        if name in in_use or not re.fullmatch("[0-9a-f]{64}", name):
            continue
        if not storage.written_before(path, timezone.now() - kept_for):
            continue
        if (content := storage.read(path)) is not None:
            storage.write(f"{SET_ASIDE}/{name}", content)
            storage.delete(path)
            counts["set_aside"] += 1
    return counts


def _forget_renderings() -> None:
    known = list(Rendering.objects.values_list("content", "sha256"))
    stored = set(storage.names_in(FILES))
    for content, sha256 in known:
        if sha256 not in stored:
            Rendering.objects.filter(content=content, sha256=sha256).delete()
