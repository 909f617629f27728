"""An amendment's attached files. Their content travels in Base64, so that every answer is JSON."""

import base64
from datetime import datetime
from typing import Annotated, Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from ninja import Path, Router, Status
from pydantic import BaseModel, Field

from amendments.circulars import store
from amendments.models import AttachedFile
from amendments.roles import INSIDERS, Role, require
from amendments.web import Request
from amendments.workflow.attaching import attach_file, remove_file
from portal.api.routes.amendments import visible_amendment
from portal.api.shapes import Body, one, or_error

router = Router(tags=["Amendments"])
FileId = Annotated[int, Path(ge=0, le=10**18)]


class Attached(BaseModel):
    id: int
    name: str
    size: int = Field(description="In bytes.")
    sha256: str
    added_by: str
    added_at: datetime


class AttachedWithContent(Attached):
    content: str = Field(description="In Base64.")


class NewAttached(Body):
    name: str = Field(min_length=1, max_length=1000, description="It is made safe; the answer says how.")
    content: str = Field(description="In Base64.")


def _described(file: AttachedFile) -> dict[str, Any]:
    return {name: getattr(file, name) for name in Attached.model_fields} | {"added_by": str(file.added_by)}


@router.get("/amendments/{reference}/files", response=or_error(list[Attached]))
def list_attached_files(request: Request, reference: str) -> Any:
    """The files that support an amendment, such as the board's resolution. Readers do not get them."""
    require(request.user, *INSIDERS)
    files = visible_amendment(request, reference).files.select_related("added_by")
    return [_described(file) for file in files]


@router.post("/amendments/{reference}/files", response=or_error(Attached, 201))
def add_attached_file(request: Request, reference: str, body: NewAttached) -> Any:
    """Attach a file to a draft. That is an edit."""
    require(request.user, Role.EDITOR)
    amendment = visible_amendment(request, reference)
    try:
        content = base64.b64decode("".join(body.content.split()), validate=True)
    except ValueError:
        raise ValidationError({"content": _("This is not Base64.")}) from None
    return Status(201, _described(attach_file(request.user, amendment, body.name, content)))


@router.get("/amendments/{reference}/files/{file}", response=or_error(AttachedWithContent))
def read_attached_file(request: Request, reference: str, file: FileId) -> Any:
    """One attached file, with its content."""
    require(request.user, *INSIDERS)
    found = one(visible_amendment(request, reference).files.filter(pk=file), file)
    return _described(found) | {"content": base64.b64encode(store.read(found.sha256)).decode()}


@router.delete("/amendments/{reference}/files/{file}", response=or_error(Attached))
def remove_attached_file(request: Request, reference: str, file: FileId) -> Any:
    """Remove a file from a draft. That is an edit."""
    require(request.user, Role.EDITOR)
    amendment = visible_amendment(request, reference)
    found = one(amendment.files.filter(pk=file), file)
    remove_file(request.user, amendment, found.pk)
    return _described(found)
