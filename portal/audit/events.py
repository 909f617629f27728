"""Finding events in the log, and showing them as rows."""

import json
from datetime import date, timedelta
from functools import cache, partial
from typing import Any

from django.contrib.auth.models import User
from django.db.models import Count, Q, QuerySet
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from amendments.circulars.models import Circular, Letterhead
from amendments.log import ACTIONS
from amendments.market_data.models import Dividend, Price
from amendments.members.models import Contact
from amendments.models import Amendment, Event
from amendments.redline.formats import upgraded
from amendments.templatetags.rulebook import task_label
from portal.audit.answer import Answer, Cell, Edit, Line, Part, cell, stamp
from products import clock
from products.folding import alphabetical
from products.kinds import Kind, kinds
from products.languages import language_name, languages
from products.latest_names import Approved, latest_shown, readable_subject
from products.matching import matches
from products.own.shaping import defined_tables, ever_approved

_TOPICS = {
    "access": gettext_lazy("Sign-ins and roles"),
    "audit": gettext_lazy("Audit"),
    "circular": gettext_lazy("Circulars"),
    "comment": gettext_lazy("Comments"),
    "draft": gettext_lazy("Draft edits"),
    "import": gettext_lazy("Imports"),
    "job": gettext_lazy("Job runs"),
    "market": gettext_lazy("Prices and dividends"),
    "member": gettext_lazy("Members"),
    "motion": gettext_lazy("Postponing, withdrawing and taking back"),
    "review": gettext_lazy("Reviews"),
}


def topics() -> list[tuple[str, str]]:
    """The topics of all logged actions, as (name, label) in the order of their labels."""
    labels = {}
    for action in ACTIONS:
        name = action.partition(".")[0]
        labels[name] = str(_TOPICS.get(name, capfirst(name)))
    return sorted(labels.items(), key=lambda topic: alphabetical(topic[1]))


def matching(
    person: User | None = None,
    object: str = "",
    topic: str = "",
    kind: str = "",
    first: date | None = None,
    last: date | None = None,
) -> QuerySet[Event]:
    """`object` is an amendment's reference, a record's key, or words of the subject."""
    events = Event.objects.all()
    if person:
        events = events.filter(actor=person)
    if object:
        amendments = Amendment.objects.filter(reference=object.upper())
        events = events.filter(
            Q(amendment__in=amendments) | Q(key=object) | matches(events, object, "subject")
        )
    if topic:
        events = events.filter(action__startswith=f"{topic}.")
    if kind:
        events = events.filter(kind_name=kind)
    if first:
        events = events.filter(at__gte=clock.moment(first))
    if last:
        events = events.filter(at__lt=clock.moment(last + timedelta(1)))
    return events


def tally(events: QuerySet[Event]) -> list[tuple[str, str]]:
    counts = events.values_list("action").annotate(count=Count("pk")).order_by("-count", "action")
    return [(str(ACTIONS.get(action, action)), str(count)) for action, count in counts]


def log_answer(title: str, events: QuerySet[Event], facts: list[tuple[str, str]]) -> Answer:
    # Fetched apart: with joins, a page far into the log would join every row that it skips.
    events = events.prefetch_related("actor", "amendment")
    declared = {kind.name: kind for kind in (*kinds(), *defined_tables())}
    return Answer(
        title,
        [_("When"), _("Who"), _("What"), _("Subject"), _("Amendment"), _("Details")],
        [Part(events, partial(_row, declared, cache(ever_approved)))],
        _("The log has no such event. Ask for another person or a longer time."),
        facts,
    )


def _row(declared: dict[str, Kind], approved: Approved, event: Event) -> list[Cell]:
    kind, amendment = declared.get(event.kind_name), event.amendment
    return [
        cell(stamp(event.at), style="time"),
        cell(event.actor),
        cell(ACTIONS.get(event.action, event.action)),
        cell(readable_subject(event.subject, event.kind_name, approved)),
        cell(amendment.reference, amendment.get_absolute_url(), "nowrap") if amendment else [],
        _details(kind, event.detail, approved),
    ]


def _details(kind: Kind | None, detail: dict[str, Any], approved: Approved) -> Cell:
    lines: Cell = []
    for name, value in detail.items():
        if name in ("sealed", "settled"):  # only `verify` and the draft history read these
            continue
        if name == "fields" and isinstance(value, dict):
            for field, pair in sorted(value.items()):
                lines.append(_edit(kind, field, pair, detail.get("markup"), approved))
        elif name == "files" and isinstance(value, dict):
            lines += [Line(f"{file} {sha256}", style="digest") for file, sha256 in value.items()]
        elif name == "task":
            lines.insert(0, Line(str(task_label(value))))
        elif isinstance(value, dict):
            lines += _details(None, value, approved)
        elif name != "markup" and value not in (None, "", [], {}):
            lines.append(Line(f"{_label(name)}: {readable_subject(_text(value), approved=approved)}"))
    return lines


def _edit(kind: Kind | None, field: str, pair: Any, markup: int | None, approved: Approved) -> Line | Edit:
    if not (isinstance(pair, list) and len(pair) == 2):
        return Line(f"{_label(field)}: {_text(pair)}")
    if kind and (attribute := kind.stored_attribute(field)):
        old, new = (latest_shown(kind, attribute, side, approved) for side in pair)
        if attribute.is_prose and markup is None:
            old, new = upgraded(old), upgraded(new)
        return Edit(old, new, attribute.label, attribute.is_prose)
    return Edit(_text(pair[0]), _text(pair[1]), _label(field))


def _label(name: str) -> str:
    """For a detail that is no field of a kind: a model's field of that name lends its label."""
    stem, _underscore, code = name.rpartition("_")
    if stem and code in languages():
        return f"{_label(stem)} ({language_name(code)})"
    return str(capfirst(_field_labels().get(name, name.replace("_", " "))))


@cache
def _field_labels() -> dict[str, StrOrPromise]:
    labels: dict[str, StrOrPromise] = {}
    for model in (Amendment, Circular, Letterhead, Contact, Price, Dividend):
        for field in model._meta.fields:
            labels.setdefault(field.name, field.verbose_name)
    return labels


def _text(value: Any) -> str:
    if isinstance(value, list):
        return ", ".join(map(_text, value))
    if isinstance(value, dict):
        return json.dumps(value, ensure_ascii=False)
    return "" if value is None else str(value)
