"""Refusing a form whose page is out of date, and saying what changed.

Every operation writes the log, and every form carries a mark of how far the log had come when its page
was made. So a view only has to say which entries concern it.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise
from typing import Any

from django.db import transaction
from django.db.models import Q
from django.http import HttpRequest
from django.utils.translation import gettext as _

from amendments.errors import Overtaken
from amendments.models import Event
from amendments.web.concerns import Concern
from amendments.web.edits import sentences

FIELD = "log_mark"
_MARK = re.compile(r"[0-9]{1,18}(,[0-9]{1,18}-[0-9]{1,18}){0,100}")


class Stale(Overtaken):
    """Its reasons list what changed after the page was made."""


def current_mark() -> str:
    """The newest entry's id, then the gaps below it, as in "105,101-104".

    On PostgreSQL an entry may commit after one with a higher id. It is then found in a gap.
    """
    newest = list(Event.objects.order_by("-pk").values_list("pk", flat=True)[:100]) or [0]
    parts = [str(newest[0])]
    for higher, lower in pairwise(newest):
        if higher - lower > 1:
            parts.append(f"{lower + 1}-{higher - 1}")
    return ",".join(parts)


def mark_for(request: Any) -> str:
    """A form that comes back with an error keeps its mark, until its user has been told what changed."""
    if not hasattr(request, "log_mark"):
        request.log_mark = request.POST.get(FIELD) or current_mark()
    return str(request.log_mark)


def renew_mark(request: Any) -> None:
    request.log_mark = current_mark()


def changes_since(request: HttpRequest, concern: Concern) -> list[str]:
    """What changed after the page was made, as sentences. A script sends no mark, and gets none."""
    return changes_after(request.POST.get(FIELD, ""), concern)


def changes_after(mark: str, concern: Concern) -> list[str]:
    if not _MARK.fullmatch(mark):
        return []
    newest, *gaps = mark.split(",")
    unseen = Q(pk__gt=newest)
    for gap in gaps:
        unseen |= Q(pk__range=gap.split("-"))
    return sentences(concern.edits(Event.objects.filter(unseen)))


def refuse_if_changed(request: Any, concern: Concern) -> None:
    """The page that shows the refusal gets a new mark, so the next sending stands."""
    if FIELD not in request.POST:
        return
    mark = current_mark()
    if changes := changes_since(request, concern):
        request.log_mark = mark
        raise Stale(_("Nothing was done, because this changed after you opened the page:"), *changes)


@contextmanager
def if_unchanged(request: HttpRequest, concern: Concern) -> Iterator[None]:
    """Put an operation inside. Nobody else's can come between the check and it."""
    with transaction.atomic():
        concern.hold()
        refuse_if_changed(request, concern)
        yield


@contextmanager
def explained(request: HttpRequest, concern: Concern) -> Iterator[None]:
    """For an operation that notices a change by itself, through `seen`: adds what the change was."""
    try:
        yield
    except Overtaken as overtaken:
        changes = changes_since(request, concern)
        renew_mark(request)
        raise Overtaken(*overtaken.reasons, *changes) from None
