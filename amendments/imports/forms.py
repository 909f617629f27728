from typing import Any

from django import forms
from django.contrib.auth.models import User
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from amendments.errors import Refusal
from amendments.imports.files import check_size, kind_of
from amendments.imports.models import RULE_TEXT
from amendments.imports.tables.destinations import destinations
from amendments.models import Amendment
from amendments.roles import Role, has_role
from amendments.timeline.standing import standing
from products import clock
from products.declarations import OWN_TABLE
from products.inputs import DayInput
from products.own.names import table_code
from products.snapshot import Snapshot


class UploadForm(forms.Form):
    table = forms.ChoiceField(label=_("What it holds"), required=False)  # rule text shows by itself
    file = forms.FileField(
        label=_("File"),
        required=False,
        help_text=_(
            "Rule text as PDF, Word (DOCX, DOCM, DOTX), Markdown or plain text; "
            "tables as CSV, TSV, XLSX, XLS or ODS. Up to 20 MB, 1,000 pages and 100,000 rows."
        ),
    )
    pasted = forms.CharField(
        label=_("Or paste it"), required=False, strip=False, widget=forms.Textarea({"rows": 4})
    )
    amendment = forms.ModelChoiceField(
        Amendment.objects.open().order_by("-pk"),
        label=_("Into"),
        required=False,
        empty_label=_("A new draft"),
        to_field_name="reference",
    )
    effective = DayInput(
        label=_("Effective date of a new draft"),
        required=False,
        initial=clock.today,
    )

    def __init__(self, *args: Any, user: User, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.is_editor = is_editor = has_role(user, Role.EDITOR)
        choices: list[tuple[str, StrOrPromise]] = [("", "—")]
        if is_editor:
            choices.append((RULE_TEXT, _("Rule text")))
        for name, destination in destinations().items():
            if has_role(user, *destination.writers):
                choices.append((name, destination.label))
        self.fields["table"].choices = choices  # type: ignore[attr-defined]
        self.fields["table"].widget.attrs["data-chooses"] = True
        self.fields["file"].widget.attrs["data-is-rule-text"] = ".pdf .docx .docm .dotx .md"
        drafted = " ".join([RULE_TEXT, *(name for name, each in destinations().items() if each.kind)])
        for name in ("amendment", "effective"):
            self.fields[name].widget.attrs["data-for"] = drafted
            if not is_editor:
                del self.fields[name]

    def clean(self) -> None:
        file, pasted = self.cleaned_data.get("file"), self.cleaned_data.get("pasted", "")
        try:
            if file:
                check_size(file.size)
                kind_of(self.content[1])  # nobody need say what a file holds that cannot be read
        except Refusal as refusal:
            self.add_error("file", str(refusal))
        if "file" not in self.errors and bool(file) == bool(pasted.strip()):
            self.add_error("file", _("Choose a file or paste something, but not both."))
        if self.cleaned_data.get("table") == "":
            if file and "file" in self.errors:
                return
            if self.is_editor and file and _is_rule_text(*self.content):
                self.cleaned_data["table"] = RULE_TEXT
            else:
                self.add_error("table", self.fields["table"].error_messages["required"])
        self._check_own_table()

    def _check_own_table(self) -> None:
        typed = self.cleaned_data
        if code := table_code(typed.get("table", "")):
            draft = typed.get("amendment")
            rulebook = standing(draft).after if draft else Snapshot(typed.get("effective") or clock.today())
            if not rulebook.get(OWN_TABLE, code):
                message = _("This table is not in force on that date. Choose the draft that adds it.")
                self.add_error("table", message)

    @property
    def content(self) -> tuple[str, bytes]:
        if file := self.cleaned_data["file"]:
            file.seek(0)
            return file.name, file.read()
        return str(_("pasted text")), self.cleaned_data["pasted"].encode()


def _is_rule_text(filename: str, data: bytes) -> bool:
    """Beyond doubt. Any other text may be a table."""
    kind = kind_of(data)
    if kind == "text" and filename.lower().endswith(".txt"):
        return b"\t" not in data and 2 * data.count(b";") < data.count(b"\n")
    return kind in ("pdf", "docx") or (kind == "text" and filename.lower().endswith(".md"))
