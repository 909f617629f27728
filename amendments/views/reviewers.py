"""The fields for reviewers and a due date, which the details form and the submit page both hold."""

from django.utils.translation import gettext as _

from amendments.errors import Refusal
from amendments.forms import ReviewersForm
from amendments.models import Amendment
from amendments.web import Request, WholeAmendment, refuse_if_changed, reported
from amendments.workflow.reviewers import NAMED, name_reviewers


def reviewers_form(request: Request, amendment: Amendment | None, *, editing: bool = False) -> ReviewersForm:
    """With `editing`, sending it makes the user an editor. A script without these fields clears none."""
    data = request.POST if "review_due" in request.POST else None
    return ReviewersForm(data, amendment=amendment, without=request.user if editing else None)


def save_reviewers(request: Request, amendment: Amendment, form: ReviewersForm) -> None:
    """Call it in the transaction of what it is sent with, which its refusal then undoes."""
    if form.is_valid():
        with reported(form):
            refuse_if_changed(request, WholeAmendment(amendment, (NAMED,)))
            name_reviewers(request.user, amendment, **form.cleaned_data)
    if form.errors:
        raise Refusal(_("Nothing was saved. See the reviewers and the due date below."))
