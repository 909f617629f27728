"""The inputs of the cover's form that an ordinary form lacks: text with headings, and attached files."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from amendments.circulars import cover_text, enclosures
from amendments.circulars.enclosures import Enclosure
from amendments.circulars.file_names import MOST_MEGABYTES, check_size
from amendments.editor.document import Node, document_of, runs_of
from amendments.editor.fields import RuleTextArea
from amendments.editor.spelling import written
from amendments.errors import Refusal
from amendments.models import Amendment, AttachedFile

_REMOVE = "remove"


class CoverTextArea(RuleTextArea):
    """To the editor, a heading is a paragraph with a `rank`."""

    def document(self, text: str) -> Node:
        document = document_of(cover_text.as_rule_text(text))
        for node, rank in zip(document["content"], cover_text.ranks_in(text), strict=False):
            if rank:
                first = node["content"][0]
                first["text"] = cover_text.without_sign(first["text"])
                node["content"] = [each for each in node["content"] if each.get("text") != ""]
                node["attrs"]["rank"] = rank
        return document

    def text(self, nodes: Sequence[Node], stored: str) -> str:
        for node in nodes:
            attrs = node.get("attrs", {})
            if (
                attrs.get("rank")
                and not attrs.get("label")
                and "".join(r.text for r in runs_of(node)).strip()
            ):
                node["content"].insert(0, {"type": "text", "text": cover_text.sign_of(attrs["rank"])})
                attrs["level"] = 0
        return cover_text.as_stored(written(nodes, cover_text.as_rule_text(stored)).text)


class _FilesInput(forms.FileInput):
    allow_multiple_selected = True


class _Files(forms.FileField):
    def clean(self, data: Any, initial: Any = None) -> list[Any]:
        uploads = [each for each in data or [] if each is not None]
        for upload in uploads:
            try:
                check_size(upload.name, upload.size)  # before it is read into memory
            except Refusal as refusal:
                raise forms.ValidationError(str(refusal)) from None
        return uploads


class _InternalFiles(forms.ModelMultipleChoiceField):  # type: ignore[type-arg]
    def label_from_instance(self, file: AttachedFile) -> str:
        return f"{enclosures.captioned(enclosures.taken_from(file))} · {file.amendment.reference}"


class EnclosureInputs:
    """Adds the fields to the form. A file about which a request says nothing stays as it is."""

    def __init__(self, form: forms.Form, attached: list[Enclosure], amendments: Sequence[Amendment]) -> None:
        self._form = form
        self._attached = {f"file_{enclosures.token_of(each)}": each for each in attached}
        choices = enclosures.language_choices()
        for name, each in self._attached.items():
            form.fields[name] = forms.ChoiceField(
                label=enclosures.captioned(each), choices=[*choices, (_REMOVE, _("Remove"))], required=False
            )
            form.initial[name] = each["language"]
        form.fields["uploads"] = _Files(
            label=gettext_lazy("Attach files"),
            required=False,
            widget=_FilesInput,
            help_text=_("Up to %(most)s MB each. Members get them with the circular.")
            % {"most": MOST_MEGABYTES},
        )
        form.fields["uploads_language"] = forms.ChoiceField(
            label=_("Send the new files"), choices=choices, required=False
        )
        internal = AttachedFile.objects.filter(amendment__in=amendments).select_related("amendment")
        form.fields["internal_files"] = _InternalFiles(
            internal.exclude(sha256__in=[each["sha256"] for each in attached]),
            label=_("Internal files of the amendment"),
            help_text=_("Only those that you tick here are published."),
            required=False,
            widget=forms.CheckboxSelectMultiple,
        )

    @property
    def shown(self) -> list[forms.BoundField]:
        names = [*self._attached, "uploads", "uploads_language"]
        if self._form.fields["internal_files"].queryset:  # type: ignore[attr-defined]
            names.append("internal_files")
        return [self._form[name] for name in names]

    def chosen(self) -> list[Enclosure]:
        data, found = self._form.cleaned_data, []
        for name, each in self._attached.items():
            if name not in self._form.data:
                found.append(each)
            elif data[name] != _REMOVE:
                found.append(each | {"language": data[name]})
        for upload in data["uploads"]:
            upload.seek(0)
            found.append(enclosures.uploaded(upload.name, upload.read(), data["uploads_language"]))
        return found + [enclosures.taken_from(file) for file in data["internal_files"]]
