from typing import Any

from django import forms
from django.core import signing
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from amendments.redline import formats
from amendments.redline.filling import shows_data
from amendments.rulebook import translations
from amendments.rulebook.models import Level, Provision
from amendments.rulebook.numbering import is_number
from amendments.rulebook.signs import cleaned_text
from products.attributes import Values, plain
from products.forms import RecordForm
from products.languages import languages


def clean_text(form: forms.Form, name: str, stored: str, *, with_data: bool = False) -> None:
    """For a form's `clean`: checks the signs in a field of rule text."""
    if typed := form.cleaned_data.get(name):
        if not with_data and shows_data(typed):
            form.add_error(name, _("Only a provision can show data. Type the words here."))
            return
        try:
            form.cleaned_data[name] = cleaned_text(typed, stored)
        except ValidationError as error:
            form.add_error(name, error)


class ProvisionForm(RecordForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        del self.fields["outstanding"]  # follows from what is edited and confirmed
        del self.fields["markup"]
        self.fields["confirmed"] = forms.MultipleChoiceField(
            choices=[(code, code) for code in languages()], required=False
        )
        self.fields["opened"] = forms.CharField(widget=forms.HiddenInput, required=False)
        if self.current:
            self.initial["opened"] = signing.dumps(translations.wording(self.current))

    def clean_number(self) -> str:
        return str(self.cleaned_data["number"]).removesuffix(".")

    def clean_opened(self) -> Any:
        if not self.cleaned_data["opened"]:
            return self.current and translations.wording(self.current)
        try:
            return signing.loads(self.cleaned_data["opened"])
        except signing.BadSignature:
            return self.current and translations.wording(self.current)

    def clean(self) -> None:
        for code in languages():
            clean_text(self, f"body_{code}", (self.current or {}).get(f"body_{code}", ""), with_data=True)
        super().clean()

    @property
    def values(self) -> Values:
        data = self.cleaned_data
        values = {name: plain(data.get(name, [])) for name in self.kind.attributes}
        values["markup"] = formats.CURRENT
        return values | {"outstanding": translations.outstanding(data["opened"], values, data["confirmed"])}

    def check(self, values: Values) -> None:
        if not is_number(values["level"], values["number"]):
            self.add_error(
                "number",
                _(
                    "Enter a number such as 559, 1.15.9a, 14.01, 15202.A or III, without its word. "
                    "A chapter has a figure or a Roman numeral."
                ),
            )
        if values["table"] and values["level"] != Level.ANNEX:
            self.add_error("table", _("Only an annex shows a table."))
        if values["table"] == Provision.Table.PRODUCTS and not values["family"]:
            self.add_error("family", _("Choose the family whose products the annex lists."))
        parent = self.snapshot.get(self.kind, values["parent"]) if values["parent"] else None
        if parent and parent["document"] != values["document"]:
            self.add_error("parent", _("That provision belongs to another document."))
