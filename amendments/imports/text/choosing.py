"""Storing what a person chooses and corrects in the preview. A mistake in one field costs no other."""

import re
from collections.abc import Mapping
from typing import Any

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from amendments.errors import Refusal
from amendments.imports.models import Upload
from amendments.imports.text.correcting.left_out import left_out_keys
from amendments.imports.text.matcher import JOIN, SKIP, TAKE
from amendments.imports.text.outlines import accepts, outline_of, reader_stamp, reading_of
from amendments.imports.text.reshaping import Reshaping
from amendments.roles import Role, require
from amendments.rulebook.models import Level
from products.inputs import TextInput

SETTINGS = ("document", "title", "language", "encoding")
_OWN = (*SETTINGS, "reject", "entries", "taken_back", "reader")
_ROW_FIELD = re.compile(r"(action|level|number|heading)-([\w:.]{1,100})")
_BUTTONS = ("split", "heading_to", "move", "undo")
_LONGEST = 500  # characters of a title, or of any other choice


@transaction.atomic
def choose(user: User, upload: Upload, fields: Mapping[str, str]) -> tuple[list[str], str]:
    """Lays the form's changed `fields` over the stored choices.

    Returns what could not be stored, and the key of the row to show next.
    """
    require(user, Role.EDITOR)
    upload.refresh_from_db(from_queryset=Upload.objects.select_for_update())
    if upload.imported_at:
        raise Refusal(_("This file has been imported already."))
    faults: list[str] = []
    row = ""
    if any(name in _BUTTONS or _ROW_FIELD.fullmatch(name) for name in fields):
        row = _correct_rows(upload, fields, faults)
    _take_back(upload, fields)
    for name, value in fields.items():
        if name in SETTINGS or (name.startswith("choice-") and name.removeprefix("choice-") not in _OWN):
            try:
                upload.choices[_tidy(name.removeprefix("choice-"))] = _tidy(value, _LONGEST)
            except ValidationError as error:
                faults.append(f"“{value[:40]}…”: {' '.join(error.messages)}")
    if "reject" in fields:
        upload.choices["reject"] = bool(fields["reject"])
    upload.save(update_fields=["choices"])
    return faults, row


def _tidy(text: str, longest: int | None = None) -> str:
    return str(TextInput(max_length=longest, required=False).clean(text))


def _correct_rows(upload: Upload, fields: Mapping[str, str], faults: list[str]) -> str:
    outline = Reshaping(*outline_of(upload, accept=accepts(upload)), upload.choices.get("entries", {}))
    shown_next = ""
    for name, value in fields.items():
        if field := _ROW_FIELD.fullmatch(name):
            key = outline.key_for(field[2])
            try:
                _check(field[1], value)
                outline.type_in(key, field[1], _tidy(value))
            except (Refusal, ValidationError) as error:
                reasons = error.reasons if isinstance(error, Refusal) else error.messages
                faults.append(f"{outline.name_of(key)}: {' '.join(reasons)}")
            if field[1] == "action":
                shown_next = key
    for name in _BUTTONS:
        if name in fields:
            try:
                shown_next = getattr(outline, name)(fields[name])
            except Refusal as refusal:
                faults.append(str(refusal))
    upload.choices["entries"] = {key: told for key, told in outline.corrections.items() if told}
    upload.choices.setdefault("reader", reader_stamp())
    return shown_next


def _check(name: str, value: str) -> None:
    allowed: dict[str, Any] = {"action": (TAKE, JOIN, SKIP), "level": Level.values}
    if name in allowed and value not in allowed[name]:
        raise Refusal(_("Check the address, or go back and try again."))


def _take_back(upload: Upload, fields: Mapping[str, str]) -> None:
    wanted, unwanted = (set(fields.get(name, "").split()) for name in ("take_back", "leave_out"))
    if wanted:
        wanted &= set(left_out_keys(reading_of(upload, accept=accepts(upload)).source))
    if wanted or unwanted:
        upload.choices["taken_back"] = sorted({*upload.choices.get("taken_back", ()), *wanted} - unwanted)
