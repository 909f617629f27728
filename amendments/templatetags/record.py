"""What an amendment's pages show of its reviewers, files, own reasons and dropped changes."""

from collections import Counter, defaultdict
from typing import Any

from django import template
from django.contrib.auth.models import User
from django.db.models import Count, Min

from amendments.circulars.file_names import MOST_MEGABYTES
from amendments.drafting.undoing import undoable
from amendments.models import Amendment, Change
from amendments.redlining.model import RecordTable
from amendments.roles import INSIDERS, Role, has_role
from amendments.workflow.notify import asked_to_review
from amendments.workflow.reviewers import why_not_nameable

register = template.Library()
_LATEST_DROPS = 5
_MOST_REPEATS = 3


@register.filter
def is_insider(user: User) -> bool:
    """A reader sees approved amendments, but not what was said while they were drafted and reviewed."""
    return has_role(user, *INSIDERS)


def _reasons(context: template.Context) -> dict[tuple[str, str], str]:
    """By kind and key. They are read once for the page."""
    amendment, request = context.get("amendment"), context.get("request")
    if not (amendment and request and is_insider(request.user)):
        return {}
    read = vars(request).setdefault("own_reasons", {})
    if amendment.pk not in read:
        rows = amendment.changes.exclude(reason="").values_list("kind_name", "key", "reason")
        read[amendment.pk] = {row[:2]: row[2] for row in rows}
    reasons: dict[tuple[str, str], str] = read[amendment.pk]
    return reasons


def _widely_shared(context: template.Context) -> set[str]:
    """The reasons that so many records of data have that a redline prints them once, under its tables."""
    counts = Counter(
        reason for (kind_name, _key), reason in _reasons(context).items() if kind_name != "provision"
    )
    return {reason for reason, count in counts.items() if count > _MOST_REPEATS}


@register.simple_tag(takes_context=True)
def reason_of_provision(context: template.Context, key: str) -> str:
    return _reasons(context).get(("provision", key), "")


@register.simple_tag(takes_context=True)
def reasons_of_rows(context: template.Context, table: RecordTable) -> dict[int, str]:
    reasons, shared, found = _reasons(context), _widely_shared(context), {}
    for index, (kind, key) in table.targets.items():
        if (reason := reasons.get((kind.name, key))) and reason not in shared:
            found[index] = reason
    return found


@register.filter
def of_row(reasons: dict[int, str], index: int) -> str:
    return reasons[index]


@register.simple_tag(takes_context=True)
def shared_reasons(context: template.Context) -> list[tuple[str, list[Change]]]:
    sharing = defaultdict(list)
    if shared := _widely_shared(context):
        changes = context["amendment"].changes.filter(reason__in=shared).exclude(kind_name="provision")
        for change in changes.order_by("kind_name", "key"):
            sharing[change.reason].append(change)
    return list(sharing.items())


@register.simple_tag
def barred_reviewers(amendment: Amendment) -> dict[str, Any]:
    """Why some who are named can no longer approve, and whether the request has gone back to all."""
    named = list(amendment.reviewers.all())
    reasons = [why for person in named if (why := why_not_nameable(person, amendment))]
    return {
        "reasons": reasons,
        "all_asked": bool(reasons) and not set(asked_to_review(amendment)) <= set(named),
    }


@register.simple_tag
def latest_drops(amendment: Amendment) -> list[tuple[Any, int]]:
    """The first change of each drop, and how many more went with it."""
    drops = undoable(amendment).values("revision").annotate(first=Min("pk"), size=Count("pk"))
    sizes = dict(drops.order_by("-revision").values_list("first", "size")[:_LATEST_DROPS])
    if not sizes:
        return []
    firsts = undoable(amendment).filter(pk__in=sizes).select_related("dropped_by")
    return [(first, sizes[first.pk] - 1) for first in firsts]


@register.simple_tag(takes_context=True)
def attached_files(context: template.Context, amendment: Amendment) -> dict[str, Any]:
    if not is_insider(context["user"]):
        return {}
    return {
        "files": amendment.files.select_related("added_by"),
        "may_attach": amendment.is_open and has_role(context["user"], Role.EDITOR),
        "most_megabytes": MOST_MEGABYTES,
    }
