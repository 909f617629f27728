"""What the routes share: dates, kinds, pages, and the answer that may be an error."""

from collections.abc import Callable, Iterable, Mapping
from datetime import date
from typing import Annotated, Any, Generic, TypeVar

from django.db.models import QuerySet
from django.http import Http404
from django.utils.translation import gettext as _
from ninja import Schema
from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, WithJsonSchema

from amendments.web.dates import parse_date
from portal.api.errors import Error
from products import clock
from products.kinds import Kind, kinds
from products.kinds import kind_at as kind_of_slug

T = TypeVar("T")
Day = Annotated[date, BeforeValidator(lambda sent: parse_date(str(sent)))]
Values = Annotated[dict[str, Any], Field(description="By field name. `/kinds` lists each kind's fields.")]
_DECLARED = [kind.slug for kind in kinds()]


def _known(slug: str) -> str:
    if kind_of_slug(slug) is None:
        raise ValueError(_("“%(asked)s” is no kind of record. /kinds lists them.") % {"asked": slug})
    return slug


KindSlug = Annotated[
    str, AfterValidator(_known), WithJsonSchema({"type": "string", "examples": [*_DECLARED, "table-fees"]})
]


def kind_at(slug: str) -> Kind:
    if (kind := kind_of_slug(slug)) is None:
        raise KeyError(slug)
    return kind


class Body(BaseModel):
    """A misspelt field is an error, not a silent omission."""

    model_config = ConfigDict(extra="forbid", str_strip_whitespace=True)


class Window(Schema):
    limit: int = Field(100, ge=1, le=1000, description="The most items to give.")
    offset: int = Field(0, ge=0, le=10**9, description="How many items to pass over.")


class Dated(Schema):
    on: Day | None = Field(None, description="The day to read. The default is today at the exchange.")

    @property
    def day(self) -> date:
        return self.on or clock.today()


class Span(Window):
    since: Day | None = Field(None, description="The first day to include.")
    until: Day | None = Field(None, description="The last day to include.")

    def of(self, rows: QuerySet[Any], field: str) -> QuerySet[Any]:
        return narrowed(rows, {f"{field}__gte": self.since, f"{field}__lte": self.until})


class Page(BaseModel, Generic[T]):
    count: int = Field(description="How many items there are on all pages.")
    next_offset: int | None = Field(description="Null on the last page.")
    items: list[T]


def narrowed(rows: QuerySet[Any], lookups: Mapping[str, Any]) -> QuerySet[Any]:
    return rows.filter(**{lookup: value for lookup, value in lookups.items() if value})


def paged(window: Window, rows: QuerySet[Any], items: Callable[[list[Any]], Iterable[Any]]) -> dict[str, Any]:
    count, end = rows.count(), window.offset + window.limit
    shown = list(items(list(rows[window.offset : end])))
    return {"count": count, "next_offset": end if end < count else None, "items": shown}


def one(rows: QuerySet[Any], asked: object) -> Any:
    if (found := rows.first()) is None:
        raise Http404(_("“%(asked)s” was not found.") % {"asked": asked})
    return found


def or_error(shape: Any, status: int = 200) -> dict[Any, Any]:
    return {status: shape, frozenset({400, 401, 403, 404, 409, 412, 413, 422}): Error}
