"""Calendars as days: all of them, one year of one, and the next dates of a holiday being entered."""

from collections import Counter
from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import render

from amendments.checks.calendars import shortfalls
from amendments.models import Amendment
from amendments.roles import STAFF, Role, allow
from amendments.timeline.standing import standing
from amendments.web import Request, amendment_for, viewed_date
from products.contracts.calendars import Calendars, calendar_name
from products.contracts.closures import consulted, next_dates
from products.contracts.dating import Datings
from products.declarations import CALENDAR, HOLIDAY, PRODUCT
from products.forms.holiday import SORTS
from products.holiday_words import WORDED, when
from products.languages import languages
from products.rules.calendar import EXCHANGE
from products.snapshot import Snapshot


def _viewed(request: Request) -> tuple[Snapshot, dict[str, Any]]:
    """The rulebook on the viewed date, or with `?draft=` as that draft leaves it."""
    drafts = Amendment.objects.visible_to(request.user).open()
    touching = drafts.filter(changes__kind_name__in=(CALENDAR.name, HOLIDAY.name)).distinct().order_by("-pk")
    if not (reference := request.GET.get("draft")):
        return Snapshot(viewed_date(request)), {"drafts": touching[:10]}
    draft = amendment_for(request, reference)
    return standing(draft).after, {"draft": draft}


def _weekend(snapshot: Snapshot, code: str) -> str:
    return snapshot.show(CALENDAR, snapshot.get(CALENDAR, code) or CALENDAR.with_defaults({}), "weekend")


@allow(*STAFF)
def calendars(request: Request) -> HttpResponse:
    snapshot, context = _viewed(request)
    datings = Datings(snapshot)
    holidays = Counter(each["calendar"] or EXCHANGE for each in snapshot.records(HOLIDAY).values())
    users: Counter[str] = Counter()
    for product in snapshot.records(PRODUCT).values():
        users.update(consulted(datings, product))
    rows = []
    for code, calendar in datings.calendars.named.items():
        rows.append(
            {
                "code": code,
                "name": calendar_name(snapshot, code),
                "weekend": _weekend(snapshot, code),
                "calendar": calendar,
                "holidays": holidays[code],
                "products": users[code],
            }
        )
    context |= {"rows": rows, "shortfalls": shortfalls(snapshot)}
    return render(request, "calendars/list.html", context)


@allow(*STAFF)
def calendar_year(request: Request, code: str) -> HttpResponse:
    snapshot, context = _viewed(request)
    # On a date before a calendar began, its page says so. Only one that never existed is not found.
    calendar = Calendars(snapshot).named.get(code)
    has_record = CALENDAR.model.objects.filter(key=code).exists()
    if not (calendar or has_record):
        raise Http404
    context |= {
        "snapshot": snapshot,
        "code": code,
        "name": calendar_name(snapshot, code),
        "weekend": _weekend(snapshot, code),
        "calendar": calendar,
        "has_record": has_record,
    }
    return render(request, "calendars/calendar.html", context)


@allow(Role.EDITOR)
def dates_of_holiday(request: Request, reference: str, key: str = "") -> HttpResponse:
    """For what its form holds at the moment. The name and the products do not matter for that."""
    snapshot = standing(amendment_for(request, reference)).after
    typed = {name: request.GET.get(name, "") for name in (*WORDED, "calendar", "sort")}
    form = HOLIDAY.form(typed | {f"name_{languages()[0]}": "?"}, kind=HOLIDAY, snapshot=snapshot)
    context: dict[str, Any] = {}
    if form.is_valid():
        replaced = key if snapshot.get(HOLIDAY, key) else ""
        context = {"words": when(form.values), "days": next_dates(snapshot, form.values, replaced)}
    elif typed["sort"] in SORTS:
        for name, errors in form.errors.items():
            if typed.get(name):  # an empty field is no mistake yet
                context = {"problem": f"{form[name].label}: {errors[0]}"}
    return render(request, "calendars/next_dates.html", context)
