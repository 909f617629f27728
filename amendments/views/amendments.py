"""The list of amendments, and the tabs of one."""

from collections import Counter
from collections.abc import Iterable
from datetime import timedelta

from django.core.paginator import Page
from django.db.models import Count, OuterRef, Subquery
from django.http import HttpResponse
from django.shortcuts import render

from amendments.forms import AmendmentFilter
from amendments.models import Amendment, Change
from amendments.redlining.records import record_redline
from amendments.roles import INSIDERS, STAFF, allow, has_role
from amendments.timeline.standing import Comparison, Difference, reading_place, standing, standing_of
from amendments.views.activity import runs_of, with_events
from amendments.views.margins import Margins
from amendments.views.redlines import ON_ONE_PAGE, to_read
from amendments.views.redlines import blocking as blocking
from amendments.web import Request, amendment_for, page_of

SORTED_UP_TO = 500  # changes; sorting more would mean reading them all for each page


@allow(*STAFF)
def amendment_list(request: Request) -> HttpResponse:
    form = AmendmentFilter(request.GET)
    counted = (
        Change.objects.filter(amendment=OuterRef("pk")).values("amendment").annotate(n=Count("*")).values("n")
    )
    found = form.narrowed(Amendment.objects.visible_to(request.user))
    found = found.select_related("created_by").annotate(size=Subquery(counted)).order_by("-effective", "-pk")
    return render(request, "amendments/list.html", {"form": form, "page": page_of(request, found)})


def in_reading_order(changes: Iterable[Difference]) -> list[Difference]:
    """Rule text first."""
    changes = list(changes)
    return sorted(changes, key=reading_place(changes))


def _page_of_changes(request: Request, amendment: Amendment) -> "tuple[Comparison, Page[Difference]]":
    """One page of changes, rule text first. A very large closed amendment stays in the order of drafting."""
    if not amendment.is_open and amendment.changes.count() > SORTED_UP_TO:
        page = page_of(request, amendment.changes.order_by("pk"))
        comparison = standing_of(amendment, page)
        found = {(each.kind, each.key): each for each in comparison.differences}
        page.object_list = [found[change.target] for change in page]
        return comparison, page
    comparison = standing(amendment)
    return comparison, page_of(request, in_reading_order(comparison.differences))


@allow(*STAFF)
def overview(request: Request, reference: str) -> HttpResponse:
    amendment = amendment_for(request, reference)
    comparison, page = _page_of_changes(request, amendment)
    comments = amendment.comments.filter(resolved_at=None).values_list("kind_name", "key")
    remarks = Counter(comments if has_role(request.user, *INSIDERS) else ())
    changes = []
    for change in page:
        marks = record_redline(comparison, change) if change.old and change.new else None
        changes.append((change, marks, remarks[change.kind.name, change.key]))
    shown, on_other_pages = {(each.kind, each.key) for each in page}, set()
    if len(comparison.differences) > ON_ONE_PAGE:
        on_other_pages = {(each.kind, each.key) for each in comparison.differences} - shown
    visible, offered = Amendment.objects.visible_to(request.user), comparison.after.kinds()
    context = {
        "amendment": amendment,
        "tab": "changes",
        "corrected": visible.filter(corrected_by=amendment).order_by("pk"),
        "original": visible.filter(copies=amendment).first(),
        "copies": visible.filter(copied_from=amendment).order_by("pk"),
        "page": page,
        "day_before": amendment.effective - timedelta(days=1),
        "changes": changes,
        "margins": Margins(request.user, amendment, comparison, shown, on_other_pages),
        "own_tables": [kind for kind in offered if kind.table],
        "other_kinds": [
            kind
            for kind in offered
            if not kind.table and kind.name not in ("provision", "product", "group", "hours", "terms")
        ],
        **blocking(amendment, comparison),
    }
    return render(request, "amendments/overview.html", context)


@allow(*STAFF)
def redline(request: Request, reference: str) -> HttpResponse:
    amendment = amendment_for(request, reference)
    context = {
        "amendment": amendment,
        "tab": "redline",
        "whole": "whole" in request.GET,
        **to_read(request, amendment),
    }
    return render(request, "amendments/redline.html", context)


@allow(*INSIDERS)
def activity(request: Request, reference: str) -> HttpResponse:
    amendment = amendment_for(request, reference)
    page = page_of(request, runs_of(amendment))
    context = {
        "amendment": amendment,
        "tab": "activity",
        "comments": amendment.comments.with_people(),
        "page": page,
        "rows": with_events(list(page)),
    }
    return render(request, "amendments/activity.html", context)
