"""Finding events in the log, and showing them as rows."""

from datetime import date, timedelta
from functools import cache, partial
from typing import Any

from django.contrib.auth.models import User
from django.db.models import Count, Q, QuerySet
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from amendments.imports.models import RULE_TEXT
from amendments.imports.tables.destinations import REGISTERS
from amendments.log import ACTIONS
from amendments.models import Amendment, Event
from amendments.redline.formats import upgraded
from amendments.templatetags.rulebook import task_label
from amendments.web.log_words import label_of, subject_of, words_for
from portal.audit.answer import Answer, Cell, Edit, Line, Part, cell, stamp
from products import clock
from products.folding import alphabetical
from products.kinds import Kind, kinds
from products.latest_names import Approved, latest_shown, readable_subject
from products.matching import matches
from products.own.shaping import defined_tables, ever_approved

# Details that only `verify`, the draft history and the following of references read.
FOR_THE_PORTAL = ("sealed", "settled", "markup", "lines")

_FEW = 500  # entries
_TOPICS = {
    "access": gettext_lazy("Sign-ins and roles"),
    "adjustment": gettext_lazy("Adjustments"),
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
    "settlement": gettext_lazy("Final settlement prices"),
    "token": gettext_lazy("API tokens"),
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
    return _searched_once(events) if object else events


def _searched_once(events: QuerySet[Event]) -> QuerySet[Event]:
    """No index finds words. Without this, counting the entries and listing them would each read the log."""
    found = list(events.order_by().values_list("pk", flat=True)[:_FEW])
    return Event.objects.filter(pk__in=found) if len(found) < _FEW else events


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
    amendment = event.amendment
    return [
        cell(stamp(event.at), style="time"),
        cell(event.actor),
        cell(ACTIONS.get(event.action, event.action)),
        cell(subject_of(event.subject, event.kind_name, approved)),
        cell(amendment.reference, amendment.get_absolute_url(), "nowrap") if amendment else [],
        _details(declared, event.kind_name, event.detail, approved),
    ]


def _details(declared: dict[str, Kind], kind_name: str, detail: dict[str, Any], approved: Approved) -> Cell:
    lines: Cell = []
    for name, value in detail.items():
        if name in FOR_THE_PORTAL:
            continue
        if name == "fields" and isinstance(value, dict):
            kind = declared.get(kind_name)
            for field, pair in sorted(value.items()):
                lines.append(_edit(kind, kind_name, field, pair, detail.get("markup"), approved))
        elif name == "files" and isinstance(value, dict):
            lines += [Line(f"{file} {sha256}", style="digest") for file, sha256 in value.items()]
        elif name == "task":
            lines.insert(0, Line(str(task_label(value))))
        elif isinstance(value, dict):
            lines += _details(declared, kind_name, value, approved)
        elif value not in (None, "", []):
            words = _name_for(declared, name, str(value)) or words_for(name, value, kind_name)
            lines.append(Line(f"{label_of(name, kind_name)}: {readable_subject(words, approved=approved)}"))
    return lines


def _name_for(declared: dict[str, Kind], name: str, code: str) -> str:
    """Of what a file was imported as, or an export was asked for. Empty for any other detail."""
    if name == "topic":
        return str(_TOPICS.get(code, ""))
    if name not in ("table", "kind"):
        return ""
    if code in declared:
        return str(capfirst(declared[code].plural))
    others = {RULE_TEXT: _("Rule text")} | {each.name: str(each.label) for each in REGISTERS}
    return others.get(code, "")


def _edit(
    kind: Kind | None, kind_name: str, field: str, pair: Any, markup: int | None, approved: Approved
) -> Line | Edit:
    if not (isinstance(pair, list) and len(pair) == 2):
        return Line(f"{label_of(field, kind_name)}: {words_for(field, pair, kind_name)}")
    if kind and (attribute := kind.stored_attribute(field)):
        old, new = (latest_shown(kind, attribute, side, approved) for side in pair)
        if attribute.is_prose and markup is None:
            old, new = upgraded(old), upgraded(new)
        return Edit(old, new, attribute.label, attribute.is_prose)
    old, new = (words_for(field, side, kind_name) for side in pair)
    return Edit(old, new, label_of(field, kind_name))
