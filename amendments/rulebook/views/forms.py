from typing import Any

from django import forms
from django.utils.text import Truncator
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from amendments.redline.items import Item
from amendments.redline.visible import plain_text
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.item_tree import tree_of
from amendments.rulebook.levels import level_choices
from amendments.rulebook.models import Level
from amendments.rulebook.outline import Outline, series_of
from amendments.rulebook.relisting import is_unnumbered
from amendments.rulebook.replacing import Search
from products.attributes import Values
from products.inputs import LongSelect, TextInput
from products.languages import language_name, languages
from products.snapshot import Snapshot


def shift_field(yes: Any, no: Any, initial: bool = True) -> forms.Field:
    return forms.TypedChoiceField(
        label=_("Numbering"),
        choices=[("shift", yes), ("keep", no)],
        coerce=lambda choice: choice == "shift",
        initial="shift" if initial else "keep",
        widget=forms.RadioSelect,
    )


_MOVE_UP = _("Those that follow get higher numbers")
_LETTER = _("Add a letter, as in 1.15.9a or (2a), so that nothing else moves")
_CLOSE, _LEAVE = _("Those that follow get lower numbers"), _("Leave a gap")


class InsertForm(forms.Form):
    level = forms.ChoiceField(label=_("Level"), choices=Level.choices)
    shift = shift_field(_MOVE_UP, _LETTER)
    number = TextInput(
        label=_("Number"), required=False, max_length=30, help_text=_("Leave empty for the next one.")
    )

    def __init__(self, *args: Any, document: Values | None = None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["level"].choices = level_choices(document)  # type: ignore[attr-defined]
        for code in languages():
            label = PROVISION.attribute("heading", code).label
            self.fields[f"heading_{code}"] = TextInput(label=label, required=False, max_length=500)


class DeleteForm(forms.Form):
    shift = shift_field(_CLOSE, _LEAVE)


class MoveForm(forms.Form):
    to = forms.ChoiceField(label=_("New place"), widget=LongSelect)
    shift = shift_field(
        _("Close the old gap; at the new place, those that follow get higher numbers"), _LETTER
    )

    def __init__(self, *args: Any, snapshot: Snapshot, key: str, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["to"].choices = [("", "—"), *destinations(snapshot, key)]  # type: ignore[attr-defined]


class CopyForm(forms.Form):
    to = forms.ChoiceField(label=_("Place of the copy"), widget=LongSelect)
    shift = shift_field(_MOVE_UP, _LETTER)

    def __init__(self, *args: Any, snapshot: Snapshot, key: str, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["to"].choices = destinations(snapshot, key, for_copy=True)  # type: ignore[attr-defined]
        self.fields["to"].initial = f"{Outline.of(snapshot).places[key].parent}:{key}"


def destinations(snapshot: Snapshot, key: str, *, for_copy: bool = False) -> list[tuple[str, str]]:
    """The places in its document to which it can go, each as "parent:after" and in words."""
    outline = Outline.of(snapshot)
    own, below = outline.places[key], set(outline.below(key))
    others = [each for each, _depth in outline.order(own.document) if each not in below]
    titles = snapshot.titles(PROVISION, snapshot.among(PROVISION, others))
    after, under = gettext("After %(title)s"), gettext("First under %(title)s")
    choices = [(":", gettext("At the very beginning"))]
    for other in others:
        place, title = outline.places[other], {"title": titles[other]}
        if series_of(place.level) == series_of(own.level) and (for_copy or other != key):
            choices.append((f"{place.parent}:{other}", after % title))
        if other != key and (place.level != Level.PROVISION or outline.children(own.document, other)):
            choices.append((f"{other}:", under % title))
    return choices


class RenumberForm(forms.Form):
    number = TextInput(label=_("New number"), max_length=30)
    shift = forms.BooleanField(
        label=_("If it is taken, those that follow get higher numbers"), required=False
    )


class _ParagraphForm(forms.Form):
    def __init__(self, *args: Any, body: str, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        tree = tree_of(body)
        texts = {item.line: item.text for item in tree.items if isinstance(item, Item)}
        items, firsts = [], []
        for node in tree.nodes.values():
            words = Truncator(plain_text(texts[node.line][:200])).chars(40)
            items.append((node.address, f"{node.printed} {words}".strip()))
            firsts.append((f"{node.address}:", gettext("First under %(title)s") % {"title": node.printed}))
        if isinstance(self, InsertParagraphForm) and is_unnumbered(tree):
            items.append(("1", gettext("The whole text, which becomes (1)")))
        outermost = [address for address, _label in items if "(" not in address]
        if "label" in self.fields:
            self.fields["label"].choices = items  # type: ignore[attr-defined]
        if after := self.fields.get("after"):
            after.choices = [("", _("At the beginning")), *items, *firsts]  # type: ignore[attr-defined]
            after.initial = outermost[-1] if outermost and isinstance(self, InsertParagraphForm) else ""


class InsertParagraphForm(_ParagraphForm):
    after = forms.ChoiceField(label=_("After paragraph"), required=False)
    shift = shift_field(_MOVE_UP, _LETTER)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for code in languages():
            label = PROVISION.attribute("body", code).label
            self.fields[code] = TextInput(
                help_text=_("Left empty, it gets the other text, marked for translation.")
                if code != languages()[0]
                else "",
                label=label,
                required=False,
                widget=forms.Textarea({"rows": 3, "lang": code}),
            )


class DeleteParagraphForm(_ParagraphForm):
    label = forms.ChoiceField(label=_("Paragraph"))
    shift = shift_field(_CLOSE, _LEAVE)


class MoveParagraphForm(_ParagraphForm):
    label = forms.ChoiceField(label=_("Paragraph"))
    after = forms.ChoiceField(label=_("After paragraph"), required=False)


class ReplaceForm(forms.Form):
    find = TextInput(label=_("Find"))
    replacement = TextInput(label=_("Replace with"), required=False)
    language = forms.ChoiceField(
        label=_("Language"),
        required=False,
        choices=lambda: [("", _("All")), *((code, language_name(code)) for code in languages())],
    )
    match_case = forms.BooleanField(label=_("Match case"), required=False, initial=True)
    whole_words = forms.BooleanField(label=_("Whole words"), required=False, initial=True)

    @property
    def search(self) -> Search:
        return Search(**{name: value for name, value in self.cleaned_data.items() if name != "replacement"})
