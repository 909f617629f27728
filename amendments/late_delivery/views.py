from collections.abc import Callable

from django import forms as django_forms
from django.http import HttpResponse
from django.shortcuts import render

from amendments.late_delivery import calculator, forms
from amendments.roles import STAFF, allow
from amendments.rulebook.declarations import PROVISION
from amendments.web import Request, reported, viewed_date
from products.rules.figures import RuleError
from products.snapshot import Snapshot

_QUESTIONS: dict[str, tuple[type[django_forms.Form], Callable[..., calculator.Answer]]] = {
    "dividend": (forms.DividendPenaltyForm, calculator.dividend_penalty),
    "offer": (forms.OfferPenaltyForm, calculator.offer_penalty),
    "buy-in": (forms.BuyInForm, calculator.buy_in),
}


@allow(*STAFF)
def calculate(request: Request, question: str) -> HttpResponse:
    form_class, answer_to = _QUESTIONS[question]
    form = form_class(request.GET if "day" in request.GET else None, initial={"day": viewed_date(request)})
    context: dict[str, object] = {"form": form, "question": question}
    if form.is_valid():
        with reported(form):
            try:
                context["answer"] = answer = answer_to(**form.cleaned_data)
            except RuleError as error:
                form.add_error(error.field if error.field in form.fields else None, str(error))
            else:
                provision = Snapshot(form.cleaned_data["day"]).get(PROVISION, answer.stated_in)
                context["provision"] = provision and PROVISION.title(provision)
    return render(request, "late_delivery/calculator.html", context)
