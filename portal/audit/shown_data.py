"""A provision that shows data, for the question who changed it: whoever changed that data did so too."""

from copy import copy
from datetime import timedelta
from itertools import groupby

from amendments.models import Event
from amendments.redline.data_signs import ValueOf, parsed
from amendments.rulebook.as_read import provision_as_read, sources_of
from amendments.rulebook.cross_references.saves import SAVES
from amendments.rulebook.data_timeline import provision_history
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.holding import LEVELS, as_product, hours_index
from amendments.rulebook.shown_data import kind_called, rows_of
from amendments.timeline.history import Stage
from amendments.timeline.replay import Entry, Step
from amendments.workflow.reviewed import before_the_save
from products.attributes import Values
from products.declarations import CALENDAR, FAMILY, GROUP, HOURS, LATER_RULE, OWN_FIELD, TERMS
from products.kinds import Kind, kind_named
from products.languages import languages
from products.snapshot import Snapshot, Target

_ONE_SAVE = timedelta(seconds=1)  # the lines that one save writes to the log are closer than this
_MOST_SAVES = 40  # the provision is read anew for each


def steps_as_read(key: str) -> tuple[list[Step], dict[int | None, list[Event]]]:
    """Its steps with the data typed in and, for each amendment, the edits that made it read differently."""
    steps, before = [], None
    edits: dict[int | None, list[Event]] = {}
    for stage in provision_history(key):
        amendment, stored = stage.amendment, stage.difference
        after = stored.new and provision_as_read(stored.new, stage.comparison.after)
        entry = Entry(amendment, amendment.effective, amendment.sequence or 0, before, after, stage.reason)
        steps.append(Step(entry, before, after, ()))
        if after and (sources_of(stored.old) or sources_of(stored.new)):
            edits[amendment.pk] = _edits_as_read(stage, after)
        before = after
    return steps, edits


def _edits_as_read(stage: Stage, read: Values) -> list[Event]:
    """The latest first, each as if it had been typed into the text. The saves are undone one by one."""
    key, edits = stage.difference.key, []
    rulebook = stage.comparison.after.overlaid({(PROVISION, key): stage.difference.new})
    for save in _saves(_edits_of_text_and_data(stage)):
        undone: dict[Target, Values | None] = {}
        for event in save:
            target = kind, _key = kind_named(event.kind_name), event.key
            undone[target] = before_the_save(kind, undone.get(target, rulebook.get(*target)), event)
        rulebook = rulebook.overlaid(undone)
        stored = rulebook.get(PROVISION, key)
        earlier = provision_as_read(stored, rulebook) if stored else {}
        edit, bodies = copy(save[0]), [f"body_{code}" for code in languages()]
        sides = {name: [earlier.get(name), read.get(name)] for name in bodies}
        edit.detail = {"fields": {name: pair for name, pair in sides.items() if pair[0] != pair[1]}}
        if edit.detail["fields"]:
            edits.append(edit)
        read = earlier
    return edits


def _saves(events: list[Event]) -> list[list[Event]]:
    """Where there are very many, all that one person did in a row counts as one."""
    saves: list[list[Event]] = []
    for event in events:
        later = saves[-1][-1] if saves else None
        if later and later.actor_id == event.actor_id and later.at - event.at < _ONE_SAVE:
            saves[-1].append(event)
        else:
            saves.append([event])
    if len(saves) > _MOST_SAVES:
        return [list(run) for _actor, run in groupby(events, lambda event: event.actor_id)]
    return saves


def _edits_of_text_and_data(stage: Stage) -> list[Event]:
    """The latest first. What a copy took over was written in its original."""
    shown = {(PROVISION.name, stage.difference.key)}
    sources = {*sources_of(stage.difference.old), *sources_of(stage.difference.new)}
    for snapshot in (stage.comparison.before, stage.comparison.after):
        for asked in map(parsed, sources):
            if asked and (kind := kind_called(snapshot, asked.kind)):
                keys = [asked.key] if isinstance(asked, ValueOf) else list(rows_of(snapshot, kind, asked))
                for key in keys:
                    shown |= {(kind.name, key), *_stating_for(snapshot, kind, key)}
                    shown |= _named_by(snapshot, kind, key)
    amendments = [stage.amendment]
    while original := amendments[-1].copied_from:
        amendments.append(original)
    events = Event.objects.filter(amendment__in=amendments, action__in=SAVES).select_related("actor")
    return [
        event
        for event in events
        if (event.kind_name, event.key) in shown or event.kind_name in (OWN_FIELD.name, CALENDAR.name)
    ]


def _named_by(snapshot: Snapshot, kind: Kind, key: str) -> set[tuple[str, str]]:
    """The records whose names, or other fields, it can show."""
    if not (values := snapshot.get(kind, key)):
        return set()
    found = set()
    for link in snapshot.shaped(kind).links:
        for named in link.keys(values):
            found |= {(link.kind, named), *_stating_for(snapshot, kind_named(link.kind), named)}
    return found


def _stating_for(snapshot: Snapshot, kind: Kind, key: str) -> set[tuple[str, str]]:
    """The records from which a product, group or family takes what it does not state itself."""
    values = snapshot.get(kind, key)
    if kind not in LEVELS or not values:
        return set()
    product = as_product(kind, values)
    hours = hours_index(snapshot).key_of(product)
    found = {(GROUP.name, product["group"]), (FAMILY.name, product["family"]), (HOURS.name, hours or "")}
    for other in (TERMS, LATER_RULE):
        found |= {(other.name, each) for each in snapshot.where(other, "family", [product["family"]])}
    return found
