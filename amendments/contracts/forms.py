from datetime import timedelta
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.formats import date_format
from django.utils.translation import gettext_lazy as _

from amendments.models import Amendment
from products import clock
from products.attributes import Values
from products.contracts.by_hand import DAYS, ContractByHand
from products.contracts.calendars import exchange_calendar
from products.contracts.dating import Datings
from products.declarations import CONTRACT_DATES
from products.inputs import DayInput, TextInput
from products.snapshot import Snapshot


class RestatementForm(forms.Form):
    month = forms.CharField(widget=forms.HiddenInput)
    price = forms.CharField(widget=forms.HiddenInput)
    reason = TextInput(label=_("Reason"), max_length=2000, widget=forms.Textarea({"rows": 2}))


class ContractDatesForm(forms.Form):
    """One contract's days and note, and the draft to put them in. The draft checks them."""

    draft = forms.ModelChoiceField(
        Amendment.objects.none(), label=_("Save in"), required=False, empty_label=_("A new amendment")
    )
    effective = DayInput(label=_("Effective date"), required=False, help_text=_("Of a new amendment."))

    def __init__(self, data: Any, *, named: Values, snapshot: Snapshot, drafts: QuerySet[Amendment]) -> None:
        current = snapshot.get(CONTRACT_DATES, CONTRACT_DATES.key_for(named))
        tomorrow = exchange_calendar(snapshot).on_or_after(clock.today() + timedelta(1))
        super().__init__(data, initial={**(current or {}), "effective": tomorrow})
        self.named = named
        self.fields["draft"].queryset = drafts  # type: ignore[attr-defined]
        of_record = CONTRACT_DATES.form(kind=CONTRACT_DATES, snapshot=snapshot).fields
        self.notes = [name for name in of_record if name.startswith("note_")]
        self.fields |= {name: of_record[name] for name in (*DAYS, *self.notes)}
        contract = ContractByHand.named_in(named, Datings(snapshot))
        if usual := contract and contract.by_the_rules():
            self.initial["effective"] = max(clock.today(), min(tomorrow, usual.last_trading_day))
            for name in DAYS:
                if day := getattr(usual, name):
                    self.fields[name].help_text = _("By the rules: %(day)s") % {"day": date_format(day)}

    def rows(self) -> list[list[forms.BoundField]]:
        return [[self[name] for name in row] for row in (DAYS, self.notes, ("draft", "effective"))]

    def clean(self) -> None:
        if not (self.errors or self.cleaned_data["draft"] or self.cleaned_data["effective"]):
            self.add_error("effective", _("This field is required."))

    @property
    def typed(self) -> Values:
        return self.named | {name: self.cleaned_data[name] for name in (*DAYS, *self.notes)}
