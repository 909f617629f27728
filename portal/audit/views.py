"""The auditor's pages. None of them changes the record."""

from typing import Any

from django.http import Http404, HttpResponse, StreamingHttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.http import content_disposition_header
from django.views.decorators.http import require_POST, require_safe

from amendments.circulars.views.files import to_file
from amendments.imports.tables.writing import MEDIA_TYPES
from amendments.models import Change, State
from amendments.roles import Role, allow
from amendments.web import Request, amendment_for, announced, page_of, viewed_date
from portal.audit.evidence import request_pack
from portal.audit.exporting import export_csv, export_pdf, filename
from portal.audit.finding import records_named
from portal.audit.forms import InForceQuestion, LogQuestion, MonthQuestion, Question, RecordQuestion
from portal.audit.verification.running import latest_verification, request_verification
from products.kinds import Kind


def _answered(request: Request, question: Question, template: str, **context: Any) -> HttpResponseBase:
    """The answer as a page, or as the file that `?export=` names."""
    if question.is_valid():
        if request.GET.get("export") == "csv":
            disposition = content_disposition_header(True, filename(question, "csv"))
            return StreamingHttpResponse(
                export_csv(request.user, question),
                MEDIA_TYPES["csv"],
                headers={"Content-Disposition": disposition},
            )
        if request.GET.get("export") == "pdf":
            with announced(request):
                return to_file(export_pdf(request.user, question))
        answer = question.answer()
        *whole, last = answer.parts
        page = page_of(request, last.items)
        parts = [(part.caption, answer.spanned(part.rows())) for part in whole if page.number == 1]
        parts.append((last.caption, answer.spanned(map(last.row, page))))
        context |= {"answer": answer, "page": page, "parts": parts}
    return render(request, template, context | {"question": question})


@allow(*LogQuestion.roles)
@require_safe
def audit(request: Request) -> HttpResponseBase:
    return _answered(
        request,
        LogQuestion(request.GET),
        "audit/home.html",
        in_force=InForceQuestion(auto_id="in-force-%s"),
        month=MonthQuestion(auto_id="month-%s"),
        job=latest_verification(),
    )


@allow(Role.AUDITOR)
@require_safe
def find(request: Request) -> HttpResponse:
    text = request.GET.get("name", "").strip()
    hits = records_named(text) if text else []
    if len(hits) == 1:
        return redirect("audit-record", *hits[0][:2])
    return render(request, "audit/find.html", {"text": text, "page": page_of(request, hits)})


@allow(*RecordQuestion.roles)
@require_safe
def record(request: Request, kind: Kind, key: str) -> HttpResponseBase:
    question = RecordQuestion({"kind": kind.name, "key": key, "on": str(viewed_date(request))})
    approved = Change.objects.filter(kind_name=kind.name, amendment__state=State.APPROVED)
    if not (question.is_valid() and approved.filter(key=key).exists()):
        raise Http404
    return _answered(request, question, "audit/record.html", kind=kind, key=key)


@allow(*InForceQuestion.roles)
@require_safe
def in_force(request: Request) -> HttpResponseBase:
    return _answered(request, InForceQuestion(request.GET or None), "audit/question.html")


@allow(*MonthQuestion.roles)
@require_safe
def month(request: Request) -> HttpResponseBase:
    return _answered(request, MonthQuestion(request.GET or None), "audit/question.html")


@allow(Role.AUDITOR)
@require_safe
def verification(request: Request) -> HttpResponse:
    return render(request, "audit/verification.html", {"job": latest_verification()})


@allow(Role.AUDITOR)
@require_POST
def verify_now(request: Request) -> HttpResponse:
    request_verification(request.user)
    return redirect("verification")


@allow(Role.AUDITOR)
@require_safe
def evidence_pack(request: Request, reference: str) -> HttpResponse:
    return to_file(request_pack(request.user, amendment_for(request, reference)))
