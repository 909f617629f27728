"""The fields in which the letterhead's and the cover's form take translations."""

from collections.abc import Mapping, Sequence

from django import forms
from django.utils.translation import gettext as _

from products.inputs import TextInput
from products.languages import language_name, languages

Translations = dict[str, dict[str, str]]  # by language, and then by the text as it is kept


def as_lines(terms: Mapping[str, str]) -> str:
    return "\n".join(f"{original} = {words}" for original, words in sorted(terms.items()))


class _Terms(TextInput):
    def clean(self, value: str | None) -> dict[str, str]:
        """A line that still ends with its equals sign is a suggestion that nobody took up."""
        terms: dict[str, str] = {}
        for line in filter(str.strip, super().clean(value).splitlines()):
            spaced = f"{line} "  # the text itself may have an equals sign without spaces
            original, sign, words = spaced.partition(" = " if " = " in spaced else "=")
            original, words = original.strip(), words.strip()
            if not (sign and original):
                message = _("“%(line)s”: write the text, an equals sign, and its translation.")
                raise forms.ValidationError(message % {"line": line.strip()})
            if words and terms.setdefault(original, words) != words:
                raise forms.ValidationError(_("“%(line)s” has two translations.") % {"line": original})
        return terms


class GlossaryInputs:
    """Each of the form's fields in `names` gets one for each further language, and other texts get a list."""

    def __init__(
        self,
        form: forms.Form,
        names: Sequence[str],
        stored: Translations,
        inherited: Translations | None = None,
    ) -> None:
        self._form, self._names, self._stored, self._inherited = form, names, stored, inherited or {}
        for code in languages()[1:]:
            known = self._inherited.get(code, {}) | stored.get(code, {})
            for name in names:
                label = f"{form.fields[name].label} ({language_name(code)})"
                widget = forms.TextInput({"lang": code})
                form.fields[f"{name}_{code}"] = TextInput(
                    label=label, required=False, max_length=200, widget=widget
                )
                form.initial[f"{name}_{code}"] = known.get(form.initial[name], "")
            form.fields[f"terms_{code}"] = _Terms(
                label=_("Other names in %(language)s") % {"language": language_name(code)},
                required=False,
                widget=forms.Textarea({"rows": 4}),
                help_text=_(
                    "For markets, product names and other texts that are kept in one language. "
                    "One to a line: Athens Exchange = Börse Athen. Repeat a name that stays as it is."
                ),
            )
            form.initial[f"terms_{code}"] = as_lines(self._listed(code))

    def _listed(self, code: str) -> dict[str, str]:
        named = [self._form.initial[name] for name in self._names]
        return {
            original: words for original, words in self._stored.get(code, {}).items() if original not in named
        }

    def suggest(self, code: str, originals: Sequence[str]) -> None:
        named = [self._form.initial[name] for name in self._names]
        lacking = dict.fromkeys([each for each in originals if each not in named], "")
        self._form.initial[f"terms_{code}"] = as_lines(lacking | self._listed(code))

    @property
    def order(self) -> list[str]:
        """Each field before its translations."""
        found = []
        for name in self._names:
            found += [name, *(f"{name}_{code}" for code in languages()[1:])]
        return found + [f"terms_{code}" for code in languages()[1:]]

    @property
    def shown(self) -> list[forms.BoundField]:
        return [self._form[name] for name in self.order]

    def chosen(self) -> Translations:
        form, found = self._form, dict(self._stored)
        for code in languages()[1:]:
            terms = (
                dict(form.cleaned_data[f"terms_{code}"])
                if f"terms_{code}" in form.data
                else self._listed(code)
            )
            for name in self._names:
                flat, original = f"{name}_{code}", form.cleaned_data[name]
                words = form.cleaned_data[flat] if flat in form.data else form.initial[flat]
                # Another contact must not go out under the translation of the one before.
                is_left_over = original != form.initial[name] and words == form.initial[flat]
                if (
                    original
                    and words
                    and not is_left_over
                    and words != self._inherited.get(code, {}).get(original)
                ):
                    terms[original] = words
            found[code] = terms
        return {code: terms for code, terms in found.items() if terms}
