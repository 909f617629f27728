"""What an amendment's pages show of its reviewers, files, own reasons and dropped changes."""

from collections import defaultdict
from typing import Any

from django import template
from django.db.models import Count, Min

from amendments.drafting.undoing import undoable
from amendments.models import Amendment, Change
from amendments.roles import INSIDERS, Role, has_role
from amendments.workflow.attaching import MOST_MEGABYTES
from amendments.workflow.notify import asked_to_review
from amendments.workflow.reviewers import why_not_nameable

register = template.Library()
_LATEST_DROPS = 5


@register.simple_tag(takes_context=True)
def own_reason(context: template.Context, amendment: Amendment, kind_name: str, key: str) -> str:
    """The reasons are read once for the page."""
    read = vars(context["request"]).setdefault("own_reasons", {})
    if amendment.pk not in read:
        rows = amendment.changes.exclude(reason="").values_list("kind_name", "key", "reason")
        read[amendment.pk] = {row[:2]: row[2] for row in rows}
    return str(read[amendment.pk].get((kind_name, key), ""))


@register.simple_tag
def reasons_for_data(amendment: Amendment) -> list[tuple[str, list[Change]]]:
    """Each own reason with the changes that share it. Rule text shows its reasons in place."""
    sharing = defaultdict(list)
    for change in (
        amendment.changes.exclude(reason="").exclude(kind_name="provision").order_by("kind_name", "key")
    ):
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
    if not has_role(context["user"], *INSIDERS):
        return {}
    return {
        "files": amendment.files.select_related("added_by"),
        "may_attach": amendment.is_open and has_role(context["user"], Role.EDITOR),
        "most_megabytes": MOST_MEGABYTES,
    }
