"""A provision that shows data, for the question who changed it: whoever changed that data did so too."""

from amendments.drafting.reasons import EXPLAINED
from amendments.models import Event
from amendments.redline.data_signs import ValueOf, parsed
from amendments.rulebook.as_read import provision_as_read, sources_of
from amendments.rulebook.data_timeline import provision_history
from amendments.rulebook.holding import LEVELS, as_product
from amendments.rulebook.shown_data import kind_called, rows_of
from amendments.timeline.history import Stage
from amendments.timeline.replay import Entry, Step
from products.contracts.hours import HoursIndex
from products.declarations import FAMILY, GROUP, HOURS, LATER_RULE, TERMS
from products.kinds import Kind
from products.snapshot import Snapshot


def steps_as_read(key: str) -> tuple[list[Step], dict[int | None, list[Event]]]:
    """Its steps with the data typed in and, for each amendment that changed only the data, those edits."""
    steps, before = [], None
    edits: dict[int | None, list[Event]] = {}
    for stage in provision_history(key):
        amendment, stored = stage.amendment, stage.difference
        after = stored.new and provision_as_read(stored.new, stage.comparison.after)
        entry = Entry(amendment, amendment.effective, amendment.sequence or 0, before, after, stage.reason)
        steps.append(Step(entry, before, after, ()))
        if stored.old == stored.new:
            edits[amendment.pk] = _edits_of_its_data(stage)
        before = after
    return steps, edits


def _edits_of_its_data(stage: Stage) -> list[Event]:
    """The latest first."""
    shown = set()
    for snapshot in (stage.comparison.before, stage.comparison.after):
        for asked in map(parsed, sources_of(stage.difference.new)):
            if asked and (kind := kind_called(snapshot, asked.kind)):
                keys = [asked.key] if isinstance(asked, ValueOf) else list(rows_of(snapshot, kind, asked))
                for key in keys:
                    shown |= {(kind.name, key), *_stating_for(snapshot, kind, key)}
    events = Event.objects.filter(amendment=stage.amendment, action__startswith="draft.").exclude(
        action=EXPLAINED
    )
    return [event for event in events.select_related("actor") if (event.kind_name, event.key) in shown]


def _stating_for(snapshot: Snapshot, kind: Kind, key: str) -> set[tuple[str, str]]:
    """The records from which a product, group or family takes what it does not state itself."""
    values = snapshot.get(kind, key)
    if kind not in LEVELS or not values:
        return set()
    product = as_product(kind, values)
    hours = snapshot.derived("hours index", lambda: HoursIndex(snapshot)).key_of(product)
    found = {(GROUP.name, product["group"]), (FAMILY.name, product["family"]), (HOURS.name, hours or "")}
    for other in (TERMS, LATER_RULE):
        found |= {(other.name, each) for each in snapshot.where(other, "family", [product["family"]])}
    return found
