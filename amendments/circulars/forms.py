from collections.abc import Sequence
from typing import Any

from django import forms
from django.core import signing
from django.db.models import Exists, OuterRef, Q
from django.utils.translation import gettext_lazy as _

from amendments.circulars.basis import Basis, basis_of
from amendments.circulars.cover_inputs import CoverTextArea, EnclosureInputs
from amendments.circulars.cover_text import from_markdown
from amendments.circulars.covers import COVER, edit_stamp
from amendments.circulars.glossary_inputs import GlossaryInputs
from amendments.circulars.models import Category, Circular, Letterhead, Series
from amendments.circulars.untranslated import lacks_of
from amendments.editor.fields import take_up_documents
from amendments.models import Amendment, State
from amendments.rulebook.forms import clean_text
from products.inputs import TextInput
from products.languages import language_name, languages

_TRANSLATED = {"title": (_("Title"), 0), "summary": (_("Summary"), 7), "body": (_("Text"), 9)}


def _signatories(help_text: Any) -> TextInput:
    return TextInput(
        label=_("Signatories"), required=False, widget=forms.Textarea({"rows": 2}), help_text=help_text
    )


class CoverForm(forms.Form):
    amendments = forms.ModelMultipleChoiceField(
        Amendment.objects.none(),
        label=_("Amendments that it carries"),
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )
    series = forms.ChoiceField(label=_("Series"), choices=Series.choices, required=False)
    recipients = forms.MultipleChoiceField(
        label=_("Recipients"), choices=Category.choices, widget=forms.CheckboxSelectMultiple
    )
    authoriser = TextInput(label=_("Authorised by"), required=False, max_length=200)
    contact = TextInput(label=_("Contact"), required=False, max_length=200)
    signatories = _signatories(_("One to a line, for the German form."))
    high_priority = forms.BooleanField(label=_("High priority"), required=False)
    action_required = forms.BooleanField(label=_("Action required"), required=False)
    whole_tables = forms.BooleanField(label=_("Print changed annexes whole"), required=False)
    related = forms.ModelMultipleChoiceField(
        Circular.objects.none(),
        label=_("Related circulars"),
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )
    seen = forms.CharField(widget=forms.HiddenInput, required=False)
    # The basis when the form was opened. The draft may change before it is sent.
    opened = forms.CharField(widget=forms.HiddenInput, required=False)

    def __init__(
        self, data: Any, files: Any = None, *, circular: Circular, amendments: Sequence[Amendment]
    ) -> None:
        initial = {name: getattr(circular, name) for name in COVER if name not in _TRANSLATED}
        self.basis = basis_of(circular, amendments)
        initial |= {
            "amendments": amendments,
            "related": circular.related_circulars,
            "seen": edit_stamp(circular, amendments),
            "opened": signing.Signer().sign_object(self.basis, compress=True),
        }
        super().__init__(data, files, initial=initial)
        self.enclosures = EnclosureInputs(self, circular.enclosures, amendments)
        lasting = Letterhead.current().translations
        self.glossary = GlossaryInputs(self, ("authoriser", "contact"), circular.translations, lasting)
        if not self.is_bound:
            for lacks in lacks_of(circular, amendments):
                self.glossary.suggest(lacks.language, lacks.terms)
        is_named = Exists(Circular.objects.filter(pk=circular.pk or 0, related=OuterRef("pk")))
        published = Circular.objects.published().only("number", "sent_as", "title", "markup", "published_at")
        self.fields["related"].queryset = published.order_by(is_named.desc(), "-date", "-pk")  # type: ignore[attr-defined]
        is_notice = bool(circular.motion or circular.concerns)
        unannounced = Q(published_at=None, state__in=[State.DRAFT, State.REVIEW, State.APPROVED])
        offered = Amendment.objects.filter(
            Q(pk__in=[each.pk for each in amendments]) | (Q(pk=None) if is_notice else unannounced)
        )
        self.fields["amendments"].queryset = offered.order_by("-effective", "-pk")  # type: ignore[attr-defined]
        self.fields["amendments"].disabled = is_notice
        self.defaults: dict[str, str] = {}
        for code in languages():
            for name, (label, rows) in _TRANSLATED.items():
                widget = (
                    CoverTextArea({"rows": rows, "lang": code}) if rows else forms.TextInput({"lang": code})
                )
                flat = f"{name}_{code}"
                self.fields[flat] = TextInput(
                    label=f"{label} ({language_name(code)})",
                    required=False,
                    widget=widget,
                    max_length=None if rows else 500,
                )
                self.defaults[flat] = self.basis["automatic"].get(flat, "")
                self.initial[flat] = getattr(circular, name).get(code) or self.defaults[flat]
        self._refused = take_up_documents(self)

    def clean(self) -> None:
        for field, refusal in self._refused.items():
            self.add_error(field, str(refusal))
        for code in languages():
            for name in (f"summary_{code}", f"body_{code}"):
                # The editor makes headings and links itself, so what it leaves as text is meant as text.
                if self.cleaned_data.get(name) and not self.data.get(f"{name}_document"):
                    self.cleaned_data[name] = from_markdown(self.cleaned_data[name], self.initial[name])
                clean_text(self, name, self.initial[name])

    def clean_opened(self) -> Basis:
        if not self.cleaned_data["opened"]:
            return self.basis
        try:
            return dict(signing.Signer().unsign_object(self.cleaned_data["opened"]))
        except signing.BadSignature:  # the secret key has changed, so the cover will have to be confirmed
            return {}

    @property
    def by_language(self) -> list[list[forms.BoundField]]:
        return [[self[f"{name}_{code}"] for name in _TRANSLATED] for code in languages()]

    def _titles_shown(self) -> dict[str, str]:
        """The other languages' titles, as offered. Unless stored, they give way to the first language's."""
        first, *others = (f"title_{code}" for code in languages())
        shown = {}
        if not self.fields["amendments"].disabled:  # a notice's may cite a title that has no translation
            for flat in others:
                if self.cleaned_data[flat] not in ("", self.defaults[first]):
                    shown[flat] = self.cleaned_data[flat]
        return shown

    @property
    def cover(self) -> dict[str, Any]:
        """A pre-filled text that was left alone is not stored, so that it follows the draft."""
        data = self.cleaned_data
        opened = data["opened"]
        own = {}
        for flat, default in self.defaults.items():
            prefilled = ("", default, opened.get("automatic", {}).get(flat, ""))
            if data[flat] not in [self.fields[flat].to_python(text) for text in prefilled]:
                own[flat] = data[flat]
        if f"title_{languages()[0]}" in own:
            own = self._titles_shown() | own
        cover = {name: data[name] for name in (*COVER, "amendments", "seen") if name not in _TRANSLATED}
        for name in _TRANSLATED:
            cover[name] = {code: own[f"{name}_{code}"] for code in languages() if f"{name}_{code}" in own}
        # Whoever ticks amendments writes with them in mind, but a pre-filled summary knew only the old.
        if opened != self.basis or (cover["summary"] and self.initial["amendments"]):
            cover["written_about"] = opened
        cover |= {"related": list(data["related"]), "enclosures": self.enclosures.chosen()}
        cover["translations"] = self.glossary.chosen()
        return cover | {"confirms": "confirms" in self.data}


class LetterheadForm(forms.Form):
    name = TextInput(label=_("Name of the exchange"), max_length=120)
    place = TextInput(label=_("Place"), max_length=120)
    logo = forms.FileField(label=_("Logo"), required=False, help_text=_("PNG or JPEG."))
    remove_logo = forms.BooleanField(label=_("Remove the logo"), required=False)
    authoriser = TextInput(label=_("Authorised by"), required=False, max_length=200)
    contact = TextInput(label=_("Contact"), required=False, max_length=200)
    signatories = _signatories(
        _("One to a line. New circulars start with this authoriser, contact and these signatories.")
    )
    last_number = forms.IntegerField(
        label=_("Last circular number used this year"),
        required=False,
        min_value=0,
        max_value=9999,
        help_text=_("Only when you move here in the middle of a year: numbering carries on from it."),
    )

    def __init__(self, data: Any, files: Any) -> None:
        head = Letterhead.current()
        super().__init__(data, files, initial=forms.model_to_dict(head))
        if not head.logo:
            del self.fields["remove_logo"]
        self.glossary = GlossaryInputs(self, ("name", "place", "authoriser", "contact"), head.translations)
        self.order_fields(self.glossary.order)

    @property
    def details(self) -> dict[str, Any]:
        """For `set_letterhead`."""
        data = self.cleaned_data
        details = {name: data[name] for name in self.base_fields if name != "remove_logo"}
        if data.get("remove_logo"):
            details["logo"] = False
        return details | {"translations": self.glossary.chosen()}
