"""The short form that lists a product like another. The draft's list shows it in a dialog."""

from django import forms
from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from amendments.grid.copying import (
    Mention,
    copied,
    copy_product,
    identifying_fields,
    mentions_of,
    provisions_naming,
)
from amendments.grid.groups import group_offers
from amendments.grid.undoing import receipt_for
from amendments.grid.views.lists import LAST_RECEIPT, list_url
from amendments.roles import Role, allow
from amendments.timeline.standing import standing
from amendments.web import Records, Request, amendment_for, if_unchanged, reported
from products.attributes import Values
from products.declarations import PRODUCT
from products.forms import RecordForm
from products.snapshot import Snapshot

_OFTEN_DIFFERENT = ("group", "family", "cash_market", "currency", "contract_size", "tick")
_WHERE_GIVEN = ("point_value", "tick_value")


class CopyForm(forms.Form):
    """Some fields of the product's form. The operation checks them together with the rest."""

    def __init__(self, request: Request, whole: RecordForm, original: Values) -> None:
        super().__init__(request.POST or None, initial=whole.initial)
        self.new = identifying_fields(whole.kind)
        for name in (*self.new, *_OFTEN_DIFFERENT, *filter(original.get, _WHERE_GIVEN)):
            self.fields[name] = whole.fields[name]

    def asked(self) -> list[forms.BoundField]:
        return [field for field in self if field.name in self.new]

    def taken_over(self) -> list[forms.BoundField]:
        return [field for field in self if field.name not in self.new]


@allow(Role.EDITOR)
def copy(request: Request, reference: str, key: str) -> HttpResponse:
    amendment = amendment_for(request, reference)
    comparison = standing(amendment)
    snapshot = comparison.after
    original = snapshot.get(PRODUCT, key)
    if original is None:
        raise Http404
    kind = snapshot.shaped(PRODUCT)
    whole = kind.form(kind=kind, snapshot=snapshot, initial=copied(kind, original))
    form = CopyForm(request, whole, original)
    carrying = request.POST.getlist("carry")
    back = list_url(request, amendment, PRODUCT)
    if form.is_valid():
        with reported(form), if_unchanged(request, Records(amendment, PRODUCT, [key])):
            typed = {name: form[name].data for name in form.fields}
            saved = copy_product(request.user, amendment, key, typed, carrying)
            request.session[LAST_RECEIPT] = receipt_for(amendment, PRODUCT, saved)
            title = PRODUCT.title(form.cleaned_data)
            messages.success(request, _("Saved in the draft: %(title)s") % {"title": title})
            return redirect(back)
    mentions = []
    for mention in mentions_of(snapshot, key):
        is_ticked = not form.is_bound or mention.name in carrying
        mentions.append({"mention": mention, "facts": _facts(snapshot, mention), "ticked": is_ticked})
    further = []
    for name, value in copied(kind, original).items():
        if name not in form.fields and value != kind.attributes[name].default:
            further.append((kind.attributes[name].label, snapshot.show(kind, original, name)))
    context = {
        "amendment": amendment,
        "key": key,
        "title": PRODUCT.title(original),
        "form": form,
        "further": further,
        "mentions": mentions,
        "provisions": provisions_naming(snapshot, original),
        "groups": group_offers(snapshot),
        "back": back,
    }
    return render(request, "amendments/drafting/copy.html", context)


def _facts(snapshot: Snapshot, mention: Mention) -> str:
    kind = mention.kind
    facts = []
    for name in kind.columns:
        attribute = kind.attribute(name)
        if name != "family" and mention.values.get(attribute.name) not in (None, attribute.default):
            facts.append(f"{attribute.heading}: {snapshot.show(kind, mention.values, name)}")
    return " · ".join(facts)
