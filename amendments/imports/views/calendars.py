from collections import Counter, defaultdict
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from amendments.imports.calendars.forms import ChoicesForm, SourceForm
from amendments.imports.calendars.importing import import_calendars, receive_holidays
from amendments.imports.calendars.preview import Preview, preview_calendars, read_source
from amendments.imports.models import FROM_PACKAGE, OF_CALENDARS, Upload
from amendments.imports.tables.preview import ADDED, CHANGED, UNCHANGED
from amendments.imports.uploads import first_load_of, receive, rulebook_for
from amendments.roles import Role, allow
from amendments.web import Request, announced, back_or, page_of, reported
from products.contracts.calendars import calendar_name
from products.contracts.closures import year_spans
from products.declarations import CALENDAR
from products.holiday_words import when
from products.languages import text_in
from products.rules.calendar import EXCHANGE
from products.snapshot import Snapshot


@allow(Role.EDITOR)
def start(request: Request) -> HttpResponse:
    initial = first_load_of(request.user) | request.GET.dict()
    form = SourceForm(request.POST or None, request.FILES or None, user=request.user, initial=initial)
    if form.is_valid():
        data, (filename, content) = form.cleaned_data, form.content
        into = data["amendment"], data["effective"]
        with reported(form):
            if data["place"]:
                return redirect(receive(request.user, filename, content, FROM_PACKAGE, *into))
            return redirect(receive_holidays(request.user, filename, content, *into))
    return render(request, "imports/calendar_start.html", {"form": form})


@allow(Role.EDITOR)
def calendar_preview(request: Request, pk: int) -> HttpResponse:
    upload = get_object_or_404(Upload, pk=pk, user=request.user, table__in=OF_CALENDARS)
    snapshot = rulebook_for(upload)
    source = read_source(upload, snapshot.on.year)
    preview = preview_calendars(source, snapshot, upload.choices)
    form = ChoicesForm(request.POST or None, source, snapshot, upload.choices)
    if form.is_valid():
        upload.choices = form.choices
        upload.save(update_fields=["choices"])
        if "import" in request.POST:
            with announced(request):
                done = import_calendars(request.user, upload, seen=request.POST.get("shown", ""))
                message = _("Holidays imported: %(added)d added, %(changed)d changed.")
                messages.success(request, message % done.counts)
                assert upload.amendment is not None
                return redirect(upload.amendment)
        return back_or(request, request.get_full_path())
    labels = {ADDED: _("Added"), CHANGED: _("Changed"), UNCHANGED: _("There already")}
    status = request.GET.get("status")
    wanted = [status] if status in labels else [ADDED, CHANGED]
    page = page_of(request, [each for each in preview.outcomes if each.status in wanted])
    counts = preview.counts
    context = {
        "upload": upload,
        "compared_on": snapshot.on,
        "form": form,
        "reading": source,
        "shown": preview.digest,
        "calendars": _by_calendar(preview, snapshot),
        "counts": [(name, label, counts[name]) for name, label in labels.items()],
        "status": status,
        "page": page,
        "rows": [
            (each, labels[each.status], text_in(each.values, "name"), when(each.values)) for each in page
        ],
    }
    return render(request, "imports/calendar.html", context)


def _by_calendar(preview: Preview, snapshot: Snapshot) -> list[dict[str, Any]]:
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    years = defaultdict(set)
    for each in preview.outcomes:
        code = each.values["calendar"] or EXCHANGE
        counts[code][each.status] += 1
        if each.values["date"]:
            years[code].add(int(each.values["date"][:4]))
    rows = []
    for code, counted in counts.items():
        new = preview.calendars.get(code)
        values = new or snapshot.get(CALENDAR, code) or CALENDAR.with_defaults({})
        rows.append(
            {
                "code": code,
                "name": CALENDAR.title(new) if new else calendar_name(snapshot, code),
                "is_new": bool(new),
                "weekend": snapshot.show(CALENDAR, values, "weekend"),
                "years": year_spans(years[code]),
                "counts": [counted[status] for status in (ADDED, CHANGED, UNCHANGED)],
            }
        )
    return rows
