"""The changes that were dropped from a draft, and undoing that."""

from collections import defaultdict
from collections.abc import Collection

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from amendments.drafting.undoing import undo_drops, undoable
from amendments.grid.options import some_of
from amendments.models import Amendment, Event
from amendments.redlining.records import record_redline
from amendments.roles import Role, allow
from amendments.rulebook.cross_references.saves import SAVES
from amendments.timeline.standing import Difference, standing
from amendments.web import Request, amendment_for, announced, page_of
from products.kinds import Kind, kind_named
from products.naming import first_few


def say_with_undo(request: Request, amendment: Amendment, message: str, altered: int) -> None:
    """After an edit that `altered` records. If it dropped any, a button in the message posts to its tags."""
    revision, undo = amendment.revision - 1, ""
    if altered and undoable(amendment).filter(revision=revision).exists():
        undo = reverse("undo-drop", args=[amendment.reference, revision])
    messages.success(request, message, extra_tags=undo)


def say_what_went_along(
    request: Request, amendment: Amendment, altered: int, kind: Kind, keys: Collection[str]
) -> None:
    """After an edit of these records that `altered` others too, such as the rows that name a product."""
    edits = amendment.events.filter(actor=request.user, action__in=SAVES).order_by("-pk")[:altered]
    asked = {(kind.name, key) for key in keys}
    along = [edit for edit in edits if (edit.kind_name, edit.key) not in asked]
    if not along:
        return
    now, titles, named = standing(amendment), defaultdict(list), []
    for edit in along:
        titles[kind_named(edit.kind_name)].append(_members_moved(edit) or edit.subject)
    for other, subjects in titles.items():
        rulebook = now.after if other in now.after.kinds() else now.before
        named.append(f"{rulebook.shaped(other).plural} ({some_of(sorted(subjects), 5)})")
    messages.info(request, _("Changed along with it: %(records)s.") % {"records": "; ".join(sorted(named))})


def _members_moved(edit: Event) -> str:
    """A row of hours is titled by those it covers. The news is who left it, or came back."""
    kind, gone, back = kind_named(edit.kind_name), set(), set()
    for link in kind.links:
        old, new = edit.detail.get("fields", {}).get(link.field, (None, None))
        if link.attached and isinstance(old, list) and isinstance(new, list):
            gone |= set(old) - set(new)
            back |= set(new) - set(old)
    if gone:
        return _("%(codes)s taken out of a row") % {"codes": first_few(sorted(gone))}
    return _("%(codes)s back in a row") % {"codes": first_few(sorted(back))} if back else ""


@allow(Role.EDITOR)
def dropped_changes(request: Request, reference: str) -> HttpResponse:
    amendment = amendment_for(request, reference)
    if request.method == "POST":
        ids = [int(each) for each in request.POST.getlist("dropped") if each.isdecimal() and len(each) < 18]
        if not ids:
            messages.error(request, _("Tick at least one row first."))
        elif _undo(request, amendment, ids):
            return redirect(amendment)
        return redirect(request.get_full_path())
    if not amendment.is_open:
        return redirect(amendment)
    page, comparison = page_of(request, undoable(amendment).select_related("dropped_by")), standing(amendment)
    rows = []
    for each in page:
        base, new = (side and each.kind.complete(side) for side in (each.base, each.new))
        rows.append((each, new and record_redline(comparison, Difference(each.kind, each.key, base, new))))
    return render(
        request, "amendments/record/dropped.html", {"amendment": amendment, "page": page, "rows": rows}
    )


@allow(Role.EDITOR)
@require_POST
def undo_drop(request: Request, reference: str, revision: int) -> HttpResponse:
    """All that were dropped together."""
    amendment = amendment_for(request, reference)
    _undo(
        request, amendment, list(undoable(amendment).filter(revision=revision).values_list("pk", flat=True))
    )
    return redirect(amendment)


def _undo(request: Request, amendment: Amendment, ids: list[int]) -> bool:
    with announced(request):
        differences = undo_drops(request.user, amendment, ids)
        message = ngettext(
            "%(count)d change is back in the draft.", "%(count)d changes are back in the draft.", len(ids)
        )
        messages.success(request, message % {"count": len(ids)})
        if contested := [each.title for each in differences if each.conflicts]:
            message = _("The rulebook now says something else in %(titles)s. Resolve that under Conflicts.")
            messages.warning(request, message % {"titles": ", ".join(contested[:5])})
        return True
    return False
