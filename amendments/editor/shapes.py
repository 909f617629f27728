"""What the browser may send. Anything else is refused before it is read."""

from typing import Annotated, Any, Literal, TypeVar

import pydantic
from django.utils.translation import gettext as _
from pydantic import BaseModel, Field

from amendments.editor.document import Node
from amendments.errors import Refusal
from amendments.redline.items import DEEPEST

_Span = Annotated[int, Field(ge=1, le=1000)]
Count = Annotated[int, Field(ge=0, lt=2**31)]
Token = Annotated[str, Field(pattern="^[0-9a-z]{16,40}$")]
Shape = TypeVar("Shape", bound=BaseModel)


class _Attrs(BaseModel):
    id: str | None = None
    level: Annotated[int, Field(ge=0, le=DEEPEST)] = 0
    label: str = ""
    rank: Annotated[int, Field(ge=0, le=2)] = 0  # of a heading on a cover
    latex: str = ""
    source: str = ""
    href: str = ""
    colspan: _Span = 1
    rowspan: _Span = 1


class _Mark(BaseModel):
    type: Literal["link", "bold", "italic", "super", "sub"]
    attrs: _Attrs = _Attrs()


class _Inline(BaseModel):
    type: Literal["text", "hard_break", "note", "formula", "datum"]
    text: str = ""
    attrs: _Attrs = _Attrs()
    marks: list[_Mark] = []


class _Line(BaseModel):
    type: Literal["line"]
    content: list[_Inline] = []


class _Cell(BaseModel):
    type: Literal["table_cell", "table_header"]
    attrs: _Attrs = _Attrs()
    content: list[_Line]


class _Row(BaseModel):
    type: Literal["table_row"]
    attrs: _Attrs = _Attrs()
    content: list[_Cell] = []


class _Table(BaseModel):
    type: Literal["table"]
    content: Annotated[list[_Row], Field(min_length=1)]


class _Paragraph(BaseModel):
    type: Literal["heading", "paragraph", "footnote", "data_table"]
    attrs: _Attrs = _Attrs()
    content: list[_Inline] = []


class Document(BaseModel):
    type: Literal["doc"]
    content: Annotated[list[Annotated[_Paragraph | _Table, Field(discriminator="type")]], Field(min_length=1)]

    @property
    def nodes(self) -> Node:
        return self.model_dump(exclude_unset=True)


class Wording(BaseModel):
    """A provision's heading and text in one language, as stored."""

    heading: str
    body: str


class Opened(Wording):
    serial: Count  # of the sitting's last save before the editor took up this wording
    lines: dict[str, Count]  # by its id, the line that each paragraph or row then had


class Save(BaseModel):
    sitting: Token
    continues: list[Token] = []  # the sittings whose unsaved text this one took over, the latest first
    serial: Count
    user: int
    language: str
    beside: str = ""
    opened: Opened
    document: Document
    voids_review: bool = False
    prefer: Literal["ours", "theirs"] | None = None  # where two people changed the same passage


def shaped(shape: type[Shape], sent: Any) -> Shape:
    try:
        return shape.model_validate(sent)
    except pydantic.ValidationError as error:
        message = _("The portal could not read the text that the page sent (%(place)s).")
        raise Refusal(message % {"place": ".".join(map(str, error.errors()[0]["loc"]))}) from None
