"""A circular's pages. They serve a saved circular, and the one that an amendment would get, alike."""

from dataclasses import dataclass
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.db.models import F, Q, QuerySet
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import translation
from django.utils.safestring import mark_safe
from django.utils.translation import gettext as _
from django.utils.translation import pgettext
from django.views.decorators.http import require_POST

from amendments.circulars import covers, edits, past, publishing
from amendments.circulars.basis import basis_of, changes_since_written, needs_confirming
from amendments.circulars.composing import circular_paper
from amendments.circulars.forms import CoverForm, LetterheadForm
from amendments.circulars.models import Circular, Counter, Letterhead, Series
from amendments.circulars.notices import overtaken, overtaking, why_not_correctable
from amendments.circulars.papers.html import as_html
from amendments.circulars.requesting import request_file
from amendments.circulars.untranslated import lacks_of
from amendments.circulars.views.files import stored_enclosure, to_file
from amendments.errors import Refusal
from amendments.members.distribution import mail_goes_to_files
from amendments.members.finding import Search
from amendments.models import Amendment, Motion
from amendments.roles import INSIDERS, STAFF, Role, allow, has_role
from amendments.web import (
    Logged,
    Request,
    amendment_for,
    announced,
    explained,
    if_unchanged,
    page_of,
    reported,
)
from products import clock
from products.languages import languages, reading_language


@dataclass
class Subject:
    circular: Circular
    amendments: list[Amendment]
    amendment: Amendment | None  # whose tab it is shown in
    url: str


def _subject(
    request: Request, pk: int | None = None, reference: str = "", motion: int | None = None, aim: str = ""
) -> Subject:
    """With an `aim`, the notice that would correct or withdraw the circular `pk`."""
    if pk:
        circular = get_object_or_404(_visible(request), pk=pk)
        if aim:
            notice = covers.new_notice(circular, withdraws=aim == "withdraw")
            return Subject(notice, [], None, circular.get_absolute_url())
        return Subject(circular, covers.carried(circular), None, circular.get_absolute_url())
    if not reference:
        return Subject(covers.new_circular([]), [], None, "/circulars/")
    amendment = amendment_for(request, reference)
    decided = None
    if motion:
        notifiable = amendment.motions.exclude(aim=Motion.Aim.TAKE_BACK)
        decided = get_object_or_404(notifiable, pk=motion, outcome=Motion.Outcome.CARRIED)
    url = amendment.get_absolute_url() + (f"notices/{motion}/" if motion else "circular/")
    return Subject(*covers.circular_of(amendment, decided), amendment, url)


def _visible(request: Request) -> QuerySet[Circular]:
    return Circular.objects.all() if has_role(request.user, *INSIDERS) else Circular.objects.published()


def frozen_html(circular: Circular, language: str) -> str:
    """The published HTML. It is safe: it was escaped when rendered, and its hash is checked on reading."""
    if circular.is_past:
        return ""
    try:
        return mark_safe(circular.file("html", language).read().decode())
    except Refusal as refusal:
        return str(refusal)


@allow(*STAFF)
def circular_list(request: Request) -> HttpResponse:
    found = _visible(request).order_by(F("date").desc(nulls_first=True), "-pk").prefetch_related("amendments")
    search = Search(text := request.GET.get("q", "").strip())
    page = page_of(request, search.among(found))
    rows = [(each, notices, search.hit(each)) for each, notices in overtaking(list(page)).items()]
    context = {"page": page, "rows": rows, "text": text, "is_public": settings.PORTAL_PUBLIC}
    if has_role(request.user, Role.PUBLISHER):
        context["recordable"] = _recordable()
    return render(request, "circulars/list.html", context)


def _recordable() -> list[tuple[Circular, str]]:
    """The past circulars that nothing holds up, each with its stamp."""
    found = []
    for each in past.waiting_to_be_recorded():
        amendments = covers.carried(each)
        if not past.why_not_recordable(each, amendments):
            found.append((each, covers.cover_stamp(each, amendments)))
    return found


@allow(*STAFF)
def circular(request: Request, **which: Any) -> HttpResponse:
    subject = _subject(request, **which)
    found, language = subject.circular, reading_language(request.GET.get("language"))
    context = {
        "subject": subject,
        "circular": found,
        "amendment": subject.amendment,
        "tab": "circular",
        "language": language,
    }
    if found.published_at:
        context |= {
            "html": frozen_html(found, language),
            "notices": overtaking([found])[found],
            "overtaken": overtaken([found])[found],
            "correctable": not why_not_correctable(found),
        }
    if found.is_past:
        context |= _past(request, subject)
    elif not found.published_at and has_role(request.user, *INSIDERS):
        job = publishing.publishing_job(found)
        html = ""
        if not (job and job.is_busy):
            paper = circular_paper(found, subject.amendments, language)
            html = mark_safe(as_html(paper))
            if has_role(request.user, *covers.WRITERS):
                context["lacks"] = lacks_of(found, subject.amendments, paper)
        context |= {
            "html": html,
            "job": job,
            "may_be_past": not past.why_never_past(found, subject.amendments),
            "mail_to_files": mail_goes_to_files(),
            "unwritten": {
                code: covers.unwritten(found, subject.amendments, code)
                for code in covers.untranslated(found, subject.amendments)
            },
            "lacks_a_title": covers.lacks_a_title(found, subject.amendments),
            "barred": publishing.why_not_publishable(found, subject.amendments),
            "seen": covers.cover_stamp(found, subject.amendments),
            "outdated": _outdated(found, subject.amendments),
            **_later_edits(request, found, subject.amendments),
        }
    return render(request, "circulars/tab.html" if subject.amendment else "circulars/detail.html", context)


def _past(request: Request, subject: Subject) -> dict[str, Any]:
    """For circulars/past.html."""
    found, amendments = subject.circular, subject.amendments
    is_insider = has_role(request.user, *INSIDERS)
    context: dict[str, Any] = {"shows_past": bool(found.published_at) or is_insider}
    if is_insider and settings.PORTAL_PUBLIC and amendments:
        earlier = Amendment.objects.approved().filter(
            published_at=None, effective__lt=amendments[0].effective
        )
        context["unreleased"] = earlier[:10]
    if found.published_at:
        lacks_one = any(code not in found.originals for code in languages())
        context["may_describe"] = lacks_one and has_role(request.user, Role.PUBLISHER)
    elif is_insider:
        context |= {
            "may_describe": has_role(request.user, *covers.WRITERS) and bool(amendments),
            "barred": past.why_not_recordable(found, amendments),
            "seen": covers.cover_stamp(found, amendments),
            **_later_edits(request, found, amendments),
        }
    return context


def _outdated(circular: Circular, amendments: list[Amendment]) -> dict[str, Any] | None:
    """For circulars/outdated.html, if the cover has to be confirmed."""
    if not needs_confirming(circular, amendments):
        return None
    now = basis_of(circular, amendments)
    return {
        "contrasts": changes_since_written(circular, now),
        "is_complete": circular.basis.get("records") is not None and now["records"] is not None,
        "seen": covers.confirmation_stamp(circular, amendments, now),
    }


def _later_edits(request: Request, circular: Circular, amendments: list[Amendment]) -> dict[str, Any]:
    if not edits.is_decided(circular, amendments):
        return {}
    unapproved = list(edits.unapproved_edits(circular))
    by_others = any(each.author != request.user for each in unapproved)
    return {
        "edits": [(each, edits.differences_of(each)) for each in unapproved],
        "may_approve": settings.PORTAL_SECOND_PERSON and by_others and has_role(request.user, Role.APPROVER),
        "edit_stamp": covers.edit_stamp(circular, amendments),
    }


def cover_for_review(amendment: Amendment) -> dict[str, Any]:
    """For circulars/for_review.html: the cover in every language, since approving it approves them all."""
    found, amendments = covers.circular_of(amendment)
    if found.published_at:
        return {}
    if found.is_past:
        return {"circular": found, "edit_stamp": covers.edit_stamp(found, amendments)}
    sheets = {}
    for code in languages():
        paper = circular_paper(found, amendments, code)
        paper.attachments = []
        sheets[code] = mark_safe(as_html(paper))
    return {
        "circular": found,
        "cover_sheets": sheets,
        "cover_authors": sorted({str(each.author) for each in edits.unapproved_edits(found)}),
        "outdated": _outdated(found, amendments),
        "edit_stamp": covers.edit_stamp(found, amendments),
    }


@allow(*INSIDERS)
def preview(request: Request, ending: str, **which: Any) -> HttpResponse:
    subject = _subject(request, **which)
    found, language = subject.circular, reading_language(request.GET.get("language"))
    if found.is_past:  # nothing is rendered in its place
        return redirect(subject.url)
    if found.published_at:
        return redirect("frozen-file", found.file(ending, language).pk)
    reference = subject.amendments[0].reference if subject.amendments else ""
    arguments = {
        "language": language,
        "circular": found.pk,
        "reference": reference,
        "motion": found.motion_id,
    }
    with translation.override(language):
        name = pgettext("in a file's name", "circular-%(reference)s-draft")
    filename = f"{name % {'reference': reference or found.pk}}-{language}.{ending}"
    # The basis too: a summary also changes with a price.
    stamp = [covers.cover_stamp(found, subject.amendments), basis_of(found, subject.amendments)["digest"]]
    return to_file(request_file(request.user, "circular", filename, stamp, **arguments))


@allow(*STAFF)
def enclosure(request: Request, pk: int, name: str) -> HttpResponse:
    """Until the circular is published, only for those who may see drafts."""
    return stored_enclosure(get_object_or_404(_visible(request), pk=pk), name)


def _edits_of(circular: Circular) -> Logged:
    return Logged("circulars", Q(action="circular.edited", key=str(circular.pk)))


@allow(*covers.WRITERS)
def cover(request: Request, **which: Any) -> HttpResponse:
    subject = _subject(request, **which)
    if subject.circular.is_past and subject.amendments:
        return redirect("circular-sent", subject.amendments[0].reference)
    about = subject.circular.concerns
    if about and not subject.circular.pk and (reason := why_not_correctable(about)) and not request.POST:
        messages.error(request, reason)
        return redirect(about)
    sent = request.POST.copy() or None, request.FILES or None
    form = CoverForm(*sent, circular=subject.circular, amendments=subject.amendments)
    if form.is_valid():
        with reported(form), explained(request, _edits_of(subject.circular)):
            saved = covers.save_cover(request.user, subject.circular, **form.cover)
            return redirect(subject.url if subject.amendment in form.cleaned_data["amendments"] else saved)
        form.data["seen"] = form.initial["seen"]  # the user has been warned, so saving again overwrites
        if subject.circular.pk:  # a refusal leaves it as it was typed
            subject = _subject(request, **which)
    context = {
        "form": form,
        "subject": subject,
        "circular": subject.circular,
        "outdated": subject.circular.pk and _outdated(subject.circular, subject.amendments),
    }
    return render(request, "circulars/cover.html", context)


@allow(*covers.WRITERS)
@require_POST
def confirm(request: Request, **which: Any) -> HttpResponse:
    subject = _subject(request, **which)
    with announced(request, _("Confirmed.")):
        covers.confirm_cover(request.user, subject.circular, request.POST.get("seen", ""))
    return redirect(subject.url)


@allow(Role.APPROVER)
@require_POST
def approve(request: Request, **which: Any) -> HttpResponse:
    subject = _subject(request, **which)
    with announced(request, _("Approved.")):
        edits.approve_cover(request.user, subject.circular, request.POST.get("seen", ""))
    return redirect(subject.url)


@allow(*covers.WRITERS)
@require_POST
def delete(request: Request, pk: int) -> HttpResponse:
    subject = _subject(request, pk)
    deleted = _("Deleted. The log keeps what it said.")
    with announced(request, deleted), if_unchanged(request, _edits_of(subject.circular)):
        publishing.delete_circular(request.user, subject.circular)
    return redirect(subject.url if subject.circular.pk else "circulars")


@allow(Role.PUBLISHER)
@require_POST
def publish(request: Request, **which: Any) -> HttpResponse:
    subject = _subject(request, **which)
    seen = request.POST.get("seen", "")
    if subject.circular.is_past:
        with announced(request, _("Recorded. Nothing was mailed.")):
            past.record(request.user, subject.circular, seen)
    else:
        with announced(request):
            publishing.publish(request.user, subject.circular, subject.amendments, seen)
    return redirect(subject.url)


@allow(Role.PUBLISHER)
@require_POST
def release(request: Request, reference: str) -> HttpResponse:
    with announced(request, _("Released. The public rulebook may now show it.")):
        publishing.release(request.user, amendment_for(request, reference))
    return redirect("amendment-circular", reference)


@allow(Role.ADMINISTRATOR)
def letterhead(request: Request) -> HttpResponse:
    form = LetterheadForm(request.POST or None, request.FILES or None)
    if form.is_valid():
        with reported(form), if_unchanged(request, Logged("circulars", Q(action="circular.letterhead"))):
            covers.set_letterhead(request.user, **form.details)
            messages.success(
                request, _("Saved. Published circulars keep the letterhead they were printed with.")
            )
            return redirect("letterhead")
    context = {
        "form": form,
        "has_logo": bool(Letterhead.current().logo),
        "number": Counter.following(Series.GENERAL, clock.today().year),
    }
    return render(request, "circulars/letterhead.html", context)


@allow(*STAFF)
def logo(request: Request) -> HttpResponse:
    if not (picture := Letterhead.current().logo):
        raise Http404
    return HttpResponse(bytes(picture), "image/png")
