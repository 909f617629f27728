"""The pages of circulars that were sent before the portal knew of them."""

from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from amendments.circulars import covers, numbers, past, store
from amendments.circulars.models import Circular
from amendments.circulars.views.files import stored
from amendments.errors import Refusal
from amendments.imports.text.past import ending_of
from amendments.roles import INSIDERS, Role, allow, require
from amendments.web import Logged, Request, amendment_for, announced, if_unchanged, reported
from products.inputs import DayInput, TextInput
from products.languages import language_name, languages


class SentForm(forms.Form):
    """Once the circular is on record, it asks only for the languages that lack an original."""

    number = TextInput(label=gettext_lazy("Number"), max_length=numbers.LONGEST)
    day = DayInput(label=gettext_lazy("Sent on"))

    def __init__(self, data: Any, files: Any, circular: Circular) -> None:
        super().__init__(data, files, initial={"number": circular.sent_as, "day": circular.sent_on})
        self.languages = list(languages())
        if circular.published_at:
            self.languages = [code for code in languages() if code not in circular.originals]
            del self.fields["number"], self.fields["day"]
        for code in self.languages:
            name = language_name(code)
            self.fields[f"title_{code}"] = TextInput(
                label=f"{_('Title')} ({name})", required=False, max_length=500
            )
            self.initial[f"title_{code}"] = circular.title.get(code, "")
            self.fields[f"file_{code}"] = forms.FileField(
                label=f"{_('Original')} ({name})",
                required=False,
                help_text=circular.originals.get(code, {}).get("filename", ""),
            )

    def originals(self) -> dict[str, past.Original]:
        found = {}
        for code in self.languages:
            if file := self.cleaned_data[f"file_{code}"]:
                content = file.read()
                try:
                    ending = ending_of(content)
                except Refusal as refusal:
                    raise ValidationError({f"file_{code}": str(refusal)}) from None
                found[code] = past.Original(store.keep(content), ending, file.name)
        return found


@allow(*covers.WRITERS)
def sent(request: Request, reference: str) -> HttpResponse:
    amendment = amendment_for(request, reference)
    circular, amendments = covers.circular_of(amendment)
    if circular.published_at and circular.is_past:
        require(request.user, Role.PUBLISHER)
    elif reason := past.why_never_past(circular, amendments):
        messages.error(request, reason)
        return redirect("amendment-circular", reference)
    edits = Logged("circulars", Q(action="circular.edited", amendment=amendment))
    if "unsent" in request.POST:
        with announced(request, _("Saved.")), if_unchanged(request, edits):
            past.mark_as_unsent(request.user, circular)
        return redirect("amendment-circular", reference)
    form = SentForm(request.POST or None, request.FILES or None, circular)
    if form.is_valid():
        typed = form.cleaned_data
        titles = {code: typed[f"title_{code}"] for code in form.languages}
        with reported(form), if_unchanged(request, edits), transaction.atomic():
            originals = form.originals()
            if not circular.published_at:
                past.mark_as_sent(request.user, amendment, typed["number"], typed["day"], titles, originals)
            elif not originals:
                raise Refusal(_("Add the file that was sent."))
            else:
                for code, original in originals.items():
                    past.add_original(request.user, circular, code, original, titles[code])
            messages.success(request, _("Saved."))
            return redirect("amendment-circular", reference)
    return render(
        request, "circulars/sent.html", {"form": form, "circular": circular, "amendment": amendment}
    )


@allow(*INSIDERS)
def original(request: Request, pk: int, language: str) -> HttpResponse:
    """For those who review it. Everyone else gets the frozen file once it is on record."""
    kept = get_object_or_404(Circular, pk=pk).originals.get(language)
    if not kept:
        raise Http404
    return stored(kept["sha256"], f"original-{language}.{kept['ending']}")


@allow(Role.PUBLISHER)
@require_POST
def record_several(request: Request) -> HttpResponse:
    stamps = {}
    for circular in Circular.objects.exclude(sent_as=""):
        if stamp := request.POST.get(f"seen-{circular.pk}"):
            stamps[circular.pk] = stamp
    with announced(request, _("Recorded. Nothing was mailed.")):
        if not stamps:
            raise Refusal(_("No past circular waits to be recorded."))
        past.record_several(request.user, stamps)
    return redirect("circulars")
