import json
from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from amendments.errors import Refusal
from amendments.imports.effective import effective_of
from amendments.imports.files import encodings_in_doubt
from amendments.imports.models import Upload
from amendments.imports.text.choosing import SETTINGS, choose
from amendments.imports.text.matching import import_text, preview_text
from amendments.imports.text.outlines import accepts, kept_reading
from amendments.imports.text.reading_job import job_to_wait_for, read_again
from amendments.imports.text.showing import Sheet, Shown
from amendments.imports.uploads import rulebook_for
from amendments.imports.views.text_parts import figure, words_to_pick
from amendments.imports.views.uploading import own_upload
from amendments.roles import Role, allow
from amendments.rulebook.declarations import DOCUMENT, PROVISION
from amendments.rulebook.models import Level
from amendments.seals import digest_of
from amendments.web import Records, Request, announced, if_unchanged
from products.languages import reading_language

ROWS, LEFT_OUT = 100, 300  # on one page; of what is left out, for each reason


@allow(Role.EDITOR)
def text_preview(request: Request, pk: int) -> HttpResponse:
    upload = own_upload(request, pk, text=True)
    if request.method == "POST":
        return _act(request, upload)
    if upload.imported_at and upload.amendment:
        return render(request, "imports/text/waiting.html", {"upload": upload})
    try:
        if job := job_to_wait_for(upload):
            return render(request, "imports/text/waiting.html", {"upload": upload, "job": job})
        if request.htmx:  # the page that waited
            return HttpResponse(headers={"HX-Refresh": "true"})
        return render(request, "imports/text.html", _page(request, upload))
    except (Refusal, ValidationError) as error:
        reasons = error.reasons if isinstance(error, Refusal) else error.messages
        return render(request, "imports/text/waiting.html", {"upload": upload, "reasons": reasons})


def _act(request: Request, upload: Upload) -> HttpResponse:
    row = ""
    with announced(request):
        if "again" in request.POST:
            read_again(request.user, upload)
            return redirect(upload)
        is_stale = request.POST.get("seen", digest_of(upload.choices)) != digest_of(upload.choices)
        before = _how_it_is_read(upload)
        faults, row = choose(request.user, upload, _changed(request, upload, is_stale=is_stale))
        if faults:
            raise Refusal(*faults)
        if "import" in request.POST:
            if is_stale:
                messages.warning(request, _("The preview was changed in another tab. Check it, then import."))
            elif before != _how_it_is_read(upload) or job_to_wait_for(upload):
                messages.warning(
                    request, _("You changed how the file is read. Check the preview again, then import.")
                )
            else:
                return _import(request, upload)
    query = request.GET.copy()
    query.pop("pick", None)
    if row:
        query["row"] = row
    return redirect(
        request.path + (f"?{query.urlencode()}" if query else "") + (f"#row-{row}" if row else "")
    )


def _import(request: Request, upload: Upload) -> HttpResponse:
    keys = {match.key for match in preview_text(upload).matches}
    with if_unchanged(request, Records(upload.amendment, PROVISION, keys, on=effective_of(upload))):
        import_text(request.user, upload)
    messages.success(request, _("The text is in the draft. Read its redline and its checks."))
    return redirect(upload.amendment or "imports")


def _how_it_is_read(upload: Upload) -> tuple[object, ...]:
    choices = upload.choices
    reading = kept_reading(upload, accept=accepts(upload))
    language = reading_language(
        choices.get("language") or (reading and reading.source.seems_written_in) or None
    )
    return (
        choices.get("document", ""),
        choices.get("encoding", ""),
        accepts(upload),
        language,
        effective_of(upload),
    )


def _changed(request: Request, upload: Upload, *, is_stale: bool) -> dict[str, str]:
    """The fields that differ from what their page showed. The others would undo the work of another tab."""
    sent = {name: request.POST.getlist(name)[-1] for name in request.POST}
    if "shown" not in sent:
        return {"reject": ""} | sent  # as a script sends it, or the page of an earlier release
    try:
        shown = dict(json.loads(sent["shown"]))
    except (TypeError, ValueError):
        raise Refusal(_("Check the address, or go back and try again.")) from None
    changed = {}
    for name, value in sent.items():
        if name in shown:
            if value.split() != str(shown[name]).split():
                changed[name] = value
        elif not (is_stale and name.removeprefix("choice-") in upload.choices):
            changed[name] = value
    return changed


def _page(request: Request, upload: Upload) -> dict[str, Any]:
    preview, snapshot = preview_text(upload), rulebook_for(upload)
    sheet, wanted = Sheet(upload, preview), request.GET.get("row", "")
    differing = sheet.differing(also=wanted)
    listed = preview.matches if request.GET.get("show") == "all" else differing
    keys = [match.index for match in listed]
    page = Paginator(listed, ROWS).get_page(
        keys.index(wanted) // ROWS + 1 if wanted in keys else request.GET.get("page")
    )
    doubts, left_out = sheet.doubts, sheet.left_out()
    groups = []
    for place, (why, lines) in enumerate(left_out.items(), 1):
        is_open = figure(request, "reason") == place
        part = Paginator(lines, LEFT_OUT).get_page(figure(request, "part") if is_open else 1)
        untaken = " ".join(each.key for each in part if each.can_be_taken)
        groups.append({"why": why, "part": part, "is_open": is_open, "untaken": untaken})
    context = {
        "upload": upload,
        "preview": preview,
        "reading": preview,
        "compared_on": snapshot.on,
        "new_title": preview.document and DOCUMENT.title(preview.document),
        "documents": [(key, DOCUMENT.title(values)) for key, values in snapshot.records(DOCUMENT).items()],
        "encodings": encodings_in_doubt(upload.read()) if preview.source.kind == "text" else [],
        "levels": Level.choices,
        "notes": sheet.notes(),
        "doubts": doubts,
        "problems": sum(doubt.severity == "error" for doubt in doubts),
        "groups": groups,
        "left_out": sum(not each.is_taken for lines in left_out.values() for each in lines),
        "unchanged": len(preview.matches) - len(differing),
        "page": page,
        "rows": sheet.rows(list(page), snapshot),
        "seen": digest_of(upload.choices),
    }
    if "pick" in request.GET:
        context |= words_to_pick(request, upload)
    return context | {"shown": json.dumps(_shown(upload, context))}


def _shown(upload: Upload, context: dict[str, Any]) -> dict[str, str]:
    """The values that the page's fields begin with."""
    shown = {name: upload.choices.get(name, "") for name in SETTINGS}
    shown |= {"title": context["new_title"] or "", "language": context["preview"].language}
    shown["reject"] = "" if accepts(upload) else "on"
    if context["encodings"] and not shown["encoding"]:
        shown["encoding"] = context["encodings"][0].encoding
    for name, value in upload.choices.items():
        if isinstance(value, str) and name not in shown:
            shown[f"choice-{name}"] = value
    rows: list[Shown] = context["rows"]
    for row in rows:
        for name in ("level", "number", "heading"):
            shown[f"{name}-{row.match.index}"] = getattr(row.match.entry, name)
    return shown
