from django import forms
from django.contrib import messages
from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from amendments.circulars.models import Circular
from amendments.members.contacts import KEEPERS, ContactForm, save_contacts
from amendments.members.distribution import resend, resend_undelivered
from amendments.members.models import Contact
from amendments.roles import INSIDERS, Role, allow
from amendments.web import Logged, Request, announced, if_unchanged, page_of, reported
from products.folding import alphabetical
from products.matching import in_code_order, matches


@allow(*KEEPERS, Role.AUDITOR)
def contacts(request: Request) -> HttpResponse:
    text = request.GET.get("q", "").strip()
    matching = Contact.objects.filter(matches(Contact.objects.all(), text, "name", "email"))
    found = sorted(matching, key=lambda contact: alphabetical(contact.name, contact.email))
    return render(request, "members/list.html", {"page": page_of(request, found), "text": text})


@allow(*KEEPERS)
def edit_contact(request: Request, pk: int | None = None) -> HttpResponse:
    contact = get_object_or_404(Contact, pk=pk) if pk else None
    form = ContactForm(request.POST or None, initial=forms.model_to_dict(contact) if contact else None)
    form.fields["email"].disabled = bool(contact)
    if form.is_valid():
        with reported(form), if_unchanged(request, Logged("contacts", Q(kind_name="contact", key=str(pk)))):
            if not contact and Contact.objects.filter(email=form.cleaned_data["email"]).exists():
                form.add_error("email", _("This entry exists already. Open it from the list to correct it."))
            else:
                save_contacts(request.user, [form.cleaned_data])
                messages.success(request, _("Saved."))
                return redirect("members")
    return render(request, "members/form.html", {"form": form, "contact": contact})


@allow(*INSIDERS)
def deliveries(request: Request, pk: int) -> HttpResponse:
    circular = get_object_or_404(Circular.objects.published(), pk=pk)
    if circular.is_past:  # its page says that it is never mailed
        return redirect(circular)
    by_address = in_code_order(circular.deliveries.select_related("contact", "job"), "email", "id")
    page = page_of(request, by_address)
    context = {
        "circular": circular,
        "page": page,
        "busy": any(each.job.is_busy for each in page),
        "undelivered": circular.deliveries.undelivered().count(),
    }
    return render(request, "members/deliveries.html", context)


@allow(Role.PUBLISHER)
@require_POST
def send_again(request: Request, pk: int, delivery: int | None = None) -> HttpResponse:
    circular = get_object_or_404(Circular, pk=pk)
    chosen = get_object_or_404(circular.deliveries, pk=delivery) if delivery else None
    with announced(request, _("The mail is on its way.")):
        resend(request.user, circular, chosen)
    return redirect("deliveries", pk)


@allow(Role.PUBLISHER)
@require_POST
def send_undelivered(request: Request, pk: int) -> HttpResponse:
    circular = get_object_or_404(Circular, pk=pk)
    with announced(request, _("The mail is on its way.")):
        resend_undelivered(request.user, circular)
    return redirect("deliveries", pk)
