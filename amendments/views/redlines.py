"""What the Redline and Review tabs show of the changes: all of them, or of a large amendment one page.

The pages of a large one are cut from its whole redline, which takes seconds to mark and check. So its tab
answers at once with the first few changes, and then fetches the first page.
"""

from dataclasses import dataclass
from typing import Any

from django.core.paginator import Page, Paginator
from django.utils.translation import get_language

from amendments.models import Amendment
from amendments.redlining import build_redline
from amendments.redlining.opening import opening_redline
from amendments.redlining.pages import RedlinePage, in_pages
from amendments.roles import Role, has_role
from amendments.timeline.overlaps import overlaps
from amendments.timeline.planning import plan_approval
from amendments.timeline.standing import Comparison, standing
from amendments.views.margins import page_margins, printed_in, redline_margins, since_margins
from amendments.web import Request, page_of
from amendments.workflow.outlook import obstacles_and_overlaps, state_of
from amendments.workflow.since_review import SinceReview, outdated_review, since_review
from products.editions import per_edition
from products.languages import reading_language
from products.snapshot import Target

ON_ONE_PAGE = 500  # changes; an amendment with more is large
PAGE = 250  # provisions and rows


def blocking(amendment: Amendment, comparison: Comparison) -> dict[str, Any]:
    """What stands in the way of an open amendment, for the top of its pages."""
    if not amendment.is_open:
        return {}
    plan = plan_approval(amendment, comparison)
    return {"obstacles": plan.obstacles, "overlaps": overlaps(amendment, comparison, plan)}


def to_read(request: Request, amendment: Amendment, *, reviewing: bool = False) -> dict[str, Any]:
    """The context for amendments/marks/redline.html or, when `reviewing` again, for review/since.html."""
    size = amendment.changes.count()
    is_large = size > ON_ONE_PAGE
    if is_large and request.method != "POST" and not ("page" in request.GET or "at" in request.GET):
        redline = opening_redline(amendment, request.GET.get("language"))
        return {"redline": redline, "is_opening": True, "size": size}
    is_paged = is_large and request.GET.get("page") != "all"
    since = None
    if reviewing and outdated_review(request.user, amendment):
        comparison = standing(amendment)
        since = since_review(request.user, amendment, comparison)
        if since and since.is_known and request.GET.get("view") != "whole":
            return _since(request, amendment, comparison, since) | blocking(amendment, comparison)
    read = _one_page(request, amendment) if is_paged else _all(request, amendment)
    return read | {"since": since}


def _has_ticks(request: Request, amendment: Amendment) -> bool:
    return amendment.is_open and has_role(request.user, Role.APPROVER)


def _all(request: Request, amendment: Amendment) -> dict[str, Any]:
    comparison = standing(amendment)
    redline = build_redline(
        comparison,
        request.GET.get("language"),
        whole_tables="whole" in request.GET,
        for_staff=True,
        every_record=_has_ticks(request, amendment),
    )
    margins = redline_margins(request.user, amendment, comparison, redline)
    return {"redline": redline, "margins": margins, **blocking(amendment, comparison)}


@dataclass(frozen=True)
class _Paged:
    pages: list[RedlinePage]
    printed: set[Target]  # on any of them


@per_edition(4)
def _paged(
    amendment: Amendment, language: str, whole_tables: bool, every_record: bool, *key: object
) -> _Paged:
    redline = build_redline(
        standing(amendment), language, whole_tables=whole_tables, for_staff=True, every_record=every_record
    )
    return _Paged(in_pages(redline, PAGE), set(printed_in(redline)))


def _one_page(request: Request, amendment: Amendment) -> dict[str, Any]:
    language, whole_tables = reading_language(request.GET.get("language")), "whole" in request.GET
    key = state_of(amendment), amendment.state, get_language()
    paged = _paged(amendment, language, whole_tables, _has_ticks(request, amendment), *key)
    page = _page_asked_for(request, paged.pages)
    redline = page[0].redline
    context = {
        "redline": redline,
        "page": page,
        "openings": [each.opens_with for each in paged.pages],
        "margins": page_margins(request.user, amendment, redline, paged.printed),
    }
    if amendment.is_open:
        context["obstacles"], context["overlaps"] = obstacles_and_overlaps(amendment)
    return context


def _page_asked_for(request: Request, pages: list[RedlinePage]) -> "Page[RedlinePage]":
    """By its number, or as the one that has the provision `at`."""
    if "page" not in request.GET:
        for number, page in enumerate(pages, 1):
            if request.GET.get("at") in page.provisions:
                return Paginator(pages, 1).page(number)
    return page_of(request, pages, 1)


def _since(
    request: Request, amendment: Amendment, comparison: Comparison, since: SinceReview
) -> dict[str, Any]:
    context: dict[str, Any] = {"redline": None, "since": since}
    records = since.records
    if len(records) > ON_ONE_PAGE and request.GET.get("page") != "all":
        page = context["page"] = page_of(request, records, PAGE)
        context["openings"] = [each.wording.title for each in records[::PAGE]]
        records = list(page)
    margins = since_margins(request.user, amendment, comparison, since, records)
    return context | {"revised": records, "margins": margins}
