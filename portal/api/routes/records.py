from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.http import Http404
from django.utils.translation import gettext as _
from ninja import Query, Router
from pydantic import BaseModel, Field

from amendments.rulebook.as_read import provision_as_read
from amendments.rulebook.declarations import PROVISION
from amendments.web import Request
from portal.api.shapes import Dated, KindSlug, Page, Values, Window, kind_at, one, or_error, paged
from products.attributes import Attribute, plain
from products.fields import CodesField
from products.kinds import Kind, kind_named, kinds
from products.matching import in_code_order
from products.own.names import is_own
from products.own.shaping import is_approved
from products.rule_field import RuleField
from products.snapshot import Snapshot

router = Router(tags=["Records"])
_TYPES = {
    models.BooleanField: "boolean",
    models.DecimalField: "decimal",
    models.IntegerField: "integer",
    models.DateField: "date",
    models.TimeField: "time",
    CodesField: "codes",
}


class KindField(BaseModel):
    name: str
    label: str
    type: str = Field(description="text, decimal (a string), integer, boolean, date, time or codes (a list).")
    choices: list[str]
    takes_rule: bool = Field(description="It takes any sentence of an expiry rule, besides its `choices`.")
    links_to: str | None = Field(description="The kind whose records it names.")


class RecordKind(BaseModel):
    kind: str
    label: str
    key: list[str] = Field(description="The fields that make the key. With none, the portal chooses it.")
    filters: list[str]
    fields: list[KindField]


class Version(BaseModel):
    key: str
    valid_from: date
    valid_to: date | None = Field(description="The first day on which it is no longer in force.")
    amendment: str
    values: Values
    as_read: dict[str, str] | None = Field(
        None,
        description="Of a provision, each text with the data that it shows typed in: on the day asked for, "
        "or else on the version's first day.",
    )


class RecordQuery(Window, Dated):
    where: list[str] = Field(
        [], max_length=20, description="`field=value`, for one of the kind's filters. May be repeated."
    )


def described(kind: Kind) -> RecordKind:
    links = {link.field: kind_named(link.kind).slug for link in kind.links if not link.in_words}
    fields = [_field(each, links.get(name)) for name, each in kind.attributes.items()]
    return RecordKind(
        kind=kind.slug, label=kind.plural, key=list(kind.key), filters=list(kind.filters), fields=fields
    )


def _field(attribute: Attribute, link: str | None) -> KindField:
    return KindField(
        name=attribute.name,
        label=attribute.label,
        type=next((name for sort, name in _TYPES.items() if isinstance(attribute.field, sort)), "text"),
        choices=[str(value) for value, _label in attribute.field.flatchoices],
        takes_rule=isinstance(attribute.field, RuleField),
        links_to=link,
    )


def version_of(kind: Kind, row: Any, on: date | None = None) -> Version:
    values, texts = kind.values_of(row), None
    if kind == PROVISION:
        read = provision_as_read(values, Snapshot(on or row.valid_from))
        texts = {name: read[name] for name, each in kind.attributes.items() if each.is_prose}
    return Version(
        key=row.key,
        valid_from=row.valid_from,
        valid_to=row.valid_to,
        amendment=row.made_by,
        values=values,
        as_read=texts,
    )


@router.get("/kinds", response=or_error(list[RecordKind]))
def list_kinds(request: Request, query: Query[Dated]) -> Any:
    """The kinds of record, with their fields. Own fields and tables are those of the day."""
    day = Snapshot(query.day)
    return [described(day.shaped(kind)) for kind in (*kinds(), *day.tables())]


def _approved_kind(slug: str) -> Kind:
    if not is_approved(kind := kind_at(slug)):
        raise Http404(_("“%(asked)s” was not found.") % {"asked": slug})
    return kind


def _as_stored(day: Snapshot, kind: Kind, field: str, value: str) -> Any:
    """Read as the form reads it: 0.20 is 0.2, and a product may go by its ID."""
    if kind.attributes[field].default is False:
        return {"true": True, "false": ""}.get(value.lower(), value)
    try:
        typed = kind.form(kind=kind, snapshot=day).fields[field].to_python(value)
    except ValidationError as error:
        raise ValidationError({"where": f"{field}: {' '.join(error.messages)}"}) from error
    return plain(typed) or ""


def _having(day: Snapshot, kind: Kind, rows: Any, field: str, value: str) -> Any:
    if not is_own(field):
        return rows.filter(**{field: value})
    wanted = _as_stored(day, kind, field, value)
    found = rows.values_list("pk", "own")
    return rows.filter(pk__in=[pk for pk, own in found if own.get(field, "") == wanted])


@router.get("/records/{kind}", response=or_error(Page[Version]))
def list_records(request: Request, kind: KindSlug, query: Query[RecordQuery]) -> Any:
    """The records in force on a day, by key."""
    day = Snapshot(query.day)
    declared = day.shaped(_approved_kind(kind))
    rows = in_code_order(declared.in_force(query.day), "key")
    for condition in query.where:
        field, equals, value = condition.partition("=")
        if not equals or field not in declared.filters:
            message = _("Write field=value. This kind's filters are: %(fields)s.")
            raise ValidationError({"where": message % {"fields": ", ".join(declared.filters) or "–"}})
        rows = _having(day, declared, rows, field, value)
    return paged(query, rows, lambda page: (version_of(declared, row, query.day) for row in page))


@router.get("/records/{kind}/{key}", response=or_error(Version))
def read_record(request: Request, kind: KindSlug, key: str, query: Query[Dated]) -> Any:
    """One record as it is in force on a day."""
    declared = _approved_kind(kind)
    return version_of(
        declared, one(declared.in_force(query.day).filter(key=key), f"{key}, {query.day}"), query.day
    )


@router.get("/records/{kind}/{key}/versions", response=or_error(Page[Version]))
def list_versions(request: Request, kind: KindSlug, key: str, query: Query[Window]) -> Any:
    """A record's past, present and approved future, oldest first."""
    declared = _approved_kind(kind)
    rows = declared.versions().filter(key=key).order_by("valid_from")
    one(rows, key)
    return paged(query, rows, lambda page: (version_of(declared, row) for row in page))
