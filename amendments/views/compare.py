from django.http import HttpResponse
from django.shortcuts import render

from amendments.forms import CompareForm
from amendments.models import Amendment
from amendments.redlining import build_redline
from amendments.roles import STAFF, allow
from amendments.timeline.history import compare_dates
from amendments.web import Request, viewed_date


@allow(*STAFF)
def compare(request: Request) -> HttpResponse:
    asked = "first" in request.GET
    form = CompareForm(request.GET if asked else None, initial={"second": viewed_date(request)})
    context: dict[str, object] = {"form": form}
    if form.is_valid():
        first, second = form.cleaned_data["first"], form.cleaned_data["second"]
        between = Amendment.objects.approved().filter(
            effective__gt=min(first, second), effective__lte=max(first, second)
        )
        redline = build_redline(compare_dates(first, second), request.GET.get("language"))
        context |= {"redline": redline, "amendments": between, **form.cleaned_data}
    return render(request, "amendments/compare.html", context)
