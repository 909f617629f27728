"""The page on which a draft gets a new table with its columns."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from amendments.drafting.own_tables import UnfitColumns, add_table
from amendments.roles import Role, allow
from amendments.timeline.standing import standing
from amendments.web import Request, amendment_for, reported
from products.declarations import OWN_FIELD, OWN_TABLE
from products.languages import languages
from products.snapshot import Snapshot

_ROWS, _MOST_ROWS = 5, 60


def _column_form(data: Any, place: int, rulebook: Snapshot) -> forms.Form:
    """The inputs of a field's own form. `add_table` judges them."""
    inputs = OWN_FIELD.form(kind=OWN_FIELD, snapshot=rulebook).fields
    names = [*(f"name_{code}" for code in languages()), "type", "is_key", "decimals"]
    names += [f"options_{code}" for code in languages()]
    form = forms.Form(
        data, prefix=f"column{place}", initial={"is_key": place == 0}, use_required_attribute=False
    )
    for name in names:
        form.fields[name] = field = inputs[name]
        field.required, field.help_text = False, ""
        if field.widget.attrs.get("data-chooser") == "type":
            field.widget.attrs["data-chooser"] = form.add_prefix("type")
        else:
            field.widget.attrs.pop("data-for", None)
    return form


def _is_begun(column: forms.Form) -> bool:
    return any(value for name, value in column.cleaned_data.items() if name != "is_key")


@allow(Role.EDITOR)
def new_table(request: Request, reference: str) -> HttpResponse:
    amendment = amendment_for(request, reference)
    rulebook, data = standing(amendment).after, request.POST or None
    rows = _ROWS
    while rows < _MOST_ROWS and f"column{rows}-type" in request.POST:
        rows += 1
    columns = [_column_form(data, place, rulebook) for place in range(rows)]
    if "more" in request.POST:
        form = OWN_TABLE.form(kind=OWN_TABLE, snapshot=rulebook, initial=request.POST.dict())
        columns += [
            _column_form(None, place, rulebook) for place in range(rows, min(rows + _ROWS, _MOST_ROWS))
        ]
    else:
        form = OWN_TABLE.form(data, kind=OWN_TABLE, snapshot=rulebook)
    if form.is_valid() and all(column.is_valid() for column in columns):
        begun = [column for column in columns if _is_begun(column)]
        with reported(form):
            try:
                kind = add_table(request.user, amendment, form.values, [each.cleaned_data for each in begun])
            except UnfitColumns as unfit:
                for place, error in unfit.by_place.items():
                    begun[place].add_error(None, error)
            else:
                messages.success(
                    request, _("The table is in the draft. Add its rows, paste them or import them.")
                )
                return redirect("draft-records", reference, kind)
    context = {"amendment": amendment, "form": form, "columns": columns}
    return render(request, "own_data/new_table.html", context)
