from django import forms
from django.conf import settings
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from amendments.roles import STAFF, allow
from amendments.web import Request, announced, page_of
from portal.api.manual import Manual
from portal.api.routes.records import described
from portal.api.tokens import make_token, revoke_token, tokens_for
from portal.api.v1 import schema
from products import clock
from products.inputs import TextInput
from products.snapshot import Snapshot


class TokenForm(forms.Form):
    name = TextInput(label=_("Name"), max_length=100, help_text=_("Which system will hold it."))


@allow(*STAFF)
@never_cache
def tokens(request: Request) -> HttpResponse:
    """Shows a new token's secret directly, since a redirect would have to keep it in the session."""
    form, secret = TokenForm(request.POST or None), ""
    if form.is_valid():
        form, secret = TokenForm(), make_token(request.user, form.cleaned_data["name"])
    context = {"form": form, "secret": secret, "page": page_of(request, tokens_for(request.user))}
    return render(request, "api/tokens.html", context)


@allow(*STAFF)
@require_POST
def revoke(request: Request, pk: int) -> HttpResponse:
    token = get_object_or_404(tokens_for(request.user), pk=pk)
    with announced(request, gettext("The token is revoked.")):
        revoke_token(request.user, token)
    return redirect("api-tokens")


@allow(*STAFF)
def docs(request: Request) -> HttpResponse:
    context = {
        "manual": Manual(schema()),
        "kinds": map(described, Snapshot(clock.today()).kinds()),
        "address": settings.PORTAL_URL,
    }
    return render(request, "api/docs.html", context)
