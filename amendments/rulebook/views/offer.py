"""The references that renumbering has left behind, and the button that updates them."""

from collections.abc import Collection

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from amendments.models import Amendment
from amendments.roles import Role, allow
from amendments.rulebook.cross_references.offer import offer_for, update_references
from amendments.rulebook.cross_references.preview import Preview, preview_of, summary
from amendments.timeline.standing import Comparison, standing
from amendments.web import Request, amendment_for, announced, back_or


def offered(amendment: Amendment, comparison: Comparison | None = None) -> Preview | None:
    if not amendment.is_open:
        return None
    comparison = comparison or standing(amendment)
    return preview_of(offer_for(comparison), comparison.after)


def accept(request: Request, amendment: Amendment, leave: Collection[str] = ()) -> None:
    """The button sends the fingerprint of what it offered. The next page says how it went."""
    with announced(request):
        if done := update_references(request.user, amendment, seen=request.POST.get("update"), leave=leave):
            messages.success(request, _("Updated in the draft: %(what)s.") % {"what": summary(done)})
        else:
            messages.info(request, _("There was nothing to update."))


@allow(Role.EDITOR)
def references(request: Request, reference: str) -> HttpResponse:
    amendment = amendment_for(request, reference)
    if request.method == "POST":
        accept(request, amendment, set(request.POST.getlist("shown")) - set(request.POST.getlist("ticked")))
        return back_or(request, amendment)
    return render(request, "rulebook/references.html", {"amendment": amendment, "offer": offered(amendment)})
