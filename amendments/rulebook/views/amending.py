"""From reading a provision to writing in it, in an open draft or a new one."""

from datetime import date
from typing import Any
from urllib.parse import urlencode

from django import forms
from django.core.exceptions import ValidationError
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.formats import date_format
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from amendments.drafting.start import start_amendment
from amendments.forms import AmendmentForm
from amendments.models import Amendment
from amendments.roles import Role, allow
from amendments.rulebook.declarations import PROVISION
from amendments.timeline.standing import standing
from amendments.web import Request, amendment_for, reported, viewed_date
from products import clock
from products.attributes import Values
from products.languages import reading_language
from products.snapshot import Snapshot


class StartForm(AmendmentForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        del self.fields["corrects"], self.fields["seen"]
        self.fields["reason"].widget = forms.TextInput({"autofocus": True})  # one line, so that Enter sends


def title_for(provision_title: str) -> str:
    return Truncator(_("Amendment of %(title)s") % {"title": provision_title}).chars(200)


def choices(request: Request, key: str = "", title: str = "") -> dict[str, Any]:
    """What the dialog and the page offer: the open drafts, the person's own first, and a new one."""
    initial = {"title": title_for(title), "effective": max(viewed_date(request), clock.today())}
    own = set(Amendment.objects.open().filter(editors=request.user).values_list("pk", flat=True))
    drafts = sorted(Amendment.objects.open().order_by("-pk"), key=lambda draft: draft.pk not in own)
    return {
        "drafts": drafts,
        "title_pattern": title_for("{}"),
        "form": StartForm(initial=initial),
        "key": key,
        "language": reading_language(request.GET.get("language")),
        "on": viewed_date(request),
    }


@allow(Role.EDITOR)
def amend(request: Request) -> HttpResponse:
    """`provision` and `language` say what is being read, and `draft` which open amendment is chosen."""
    asked = request.POST or request.GET
    key, language = asked.get("provision", ""), reading_language(asked.get("language"))
    snapshot = Snapshot(viewed_date(request))
    if not key:
        return redirect("rulebook")
    if (provision := snapshot.get(PROVISION, key)) is None:
        raise Http404
    title = snapshot.title(PROVISION, provision)
    context = choices(request, key, title) | {"language": language}
    if request.method == "POST":
        form = context["form"] = StartForm(request.POST)
        if form.is_valid():
            with reported(form):
                day = form.cleaned_data["effective"]
                if (then := Snapshot(day).get(PROVISION, key)) is None:
                    raise ValidationError({"effective": _not_in_force(title, day)})
                return _to_the_text(start_amendment(request.user, **form.cleaned_data), key, then, language)
    elif reference := request.GET.get("draft"):
        draft = amendment_for(request, reference)
        comparison = standing(draft, only=[(PROVISION, key)])
        then = comparison.after.get(PROVISION, key) or comparison.before.get(PROVISION, key)
        if draft.is_open and then:
            return _to_the_text(draft, key, then, language)
        reason = _not_in_force(title, draft.effective) if draft.is_open else _("It is no longer open.")
        context["refusal"] = f"{draft}: {reason}"
    return render(request, "rulebook/amend.html", {"amend": context, "title": title})


def _not_in_force(title: str, day: date) -> str:
    return _("%(title)s is not in force on %(day)s.") % {"title": title, "day": date_format(day)}


def _to_the_text(amendment: Amendment, key: str, provision: Values, language: str) -> HttpResponse:
    page = reverse("draft-document", args=[amendment.reference, provision["document"]])
    return redirect(f"{page}?{urlencode({'at': key, 'language': language})}#p-{key}")
