from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from amendments.imports.text.matching import JOIN, SKIP, TAKE, TextPreview, import_text, preview_text
from amendments.imports.uploads import rulebook_for
from amendments.imports.views.uploading import own_upload
from amendments.redline import elide
from amendments.roles import Role, allow
from amendments.rulebook.as_read import compared_texts
from amendments.rulebook.declarations import DOCUMENT, PROVISION
from amendments.rulebook.models import Level
from amendments.timeline.history import unchanged
from amendments.web import Records, Request, announced, if_unchanged, page_of
from products import clock, limits
from products.inputs import TextInput


@allow(Role.EDITOR)
def text_preview(request: Request, pk: int) -> HttpResponse:
    upload = own_upload(request, pk, text=True)
    preview = preview_text(upload)
    if request.method == "POST":
        with announced(request):
            before, upload.choices = upload.choices, _choices(request, preview, upload.choices)
            upload.save(update_fields=["choices"])
            compared_alike = all(
                (before.get(name) or "") == (upload.choices[name] or "") for name in ("document", "reject")
            )
            if "import" in request.POST and compared_alike and preview.language == upload.choices["language"]:
                keys = {match.key for match in preview.matches}
                shown = Records(upload.amendment, PROVISION, keys, on=upload.effective or clock.today())
                with if_unchanged(request, shown):
                    import_text(request.user, upload)
                messages.success(request, _("The text is in the draft. Read its redline and its checks."))
                return redirect(upload.amendment or "imports")
            if "import" in request.POST:
                messages.warning(
                    request, _("You changed how the file is read. Check the preview again, then import.")
                )
        return redirect(request.get_full_path())
    body = f"body_{preview.language}"
    differing = [
        each
        for each in preview.matches
        if not (each.old and each.old == each.new) or each.action != TAKE or each.caution
    ]
    page = page_of(request, differing, 200)
    snapshot = rulebook_for(upload)
    rows = []
    for match in page:
        old = (match.old or {}).get(body, "")
        new = match.new[body] if match.new else match.entry.body
        if match.problem and len(new) > limits.PROVISION:
            new = old  # its refusal is shown, without first comparing all of it
        rows.append((match, elide(compared_texts(unchanged(snapshot), old, new, preview.language))))
    context = {
        "compared_on": snapshot.on,
        "upload": upload,
        "preview": preview,
        "new_title": preview.document and DOCUMENT.title(preview.document),
        "documents": [(key, DOCUMENT.title(values)) for key, values in snapshot.records(DOCUMENT).items()],
        "levels": Level.choices,
        "actions": [(TAKE, _("Import")), (JOIN, _("Is text of the one before")), (SKIP, _("Leave out"))],
        "unchanged": len(preview.matches) - len(differing),
        "page": page,
        "rows": rows,
    }
    return render(request, "imports/text.html", context)


def _choices(request: Request, preview: TextPreview, so_far: dict[str, Any]) -> dict[str, Any]:
    data, tidy = request.POST, TextInput(max_length=500, required=False).clean
    entries = dict(so_far.get("entries", {}))
    for match in preview.matches:
        shown = {
            "action": match.action,
            "level": match.entry.level,
            "number": match.entry.number,
            "heading": match.entry.heading,
        }
        typed = {name: tidy(data.get(f"{name}-{match.index}", value)) for name, value in shown.items()}
        if typed["action"] not in (TAKE, JOIN, SKIP) or typed["level"] not in Level.values:
            raise ValidationError(_("Check the address, or go back and try again."))
        if corrected := {name: value for name, value in typed.items() if value != shown[name]}:
            entries[match.index] = entries.get(match.index, {}) | corrected
    reject = "reject" in data
    if reject != bool(so_far.get("reject")):
        entries = {}  # the file now gives different entries, so the corrections no longer fit
    # The controls of the included templates; for a checkbox, the last value wins over the hidden one.
    named = {name.removeprefix("choice-"): tidy(data[name]) for name in data if name.startswith("choice-")}
    return (
        so_far
        | named
        | {
            "document": data.get("document", ""),
            "title": tidy(data.get("title", "")),
            "language": data.get("language", preview.language),
            "reject": reject,
            "entries": entries,
        }
    )
