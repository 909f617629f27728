"""The provisions that an amendment changes by changing the data which they show."""

from collections.abc import Iterator

from amendments.members.reach import Reach, Touch
from amendments.redline.data_signs import TableOf, ValueOf, parsed
from amendments.rulebook.as_read import sources_of
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.shown_data import KEY
from amendments.rulebook.shown_fields import CLOSE, THE_TERMS
from amendments.timeline.replay import values_on
from products.attributes import Values
from products.declarations import HOURS, PRODUCT, TERMS
from products.kinds import Kind, is_kind_name, kind_at, kind_named


def changes_of_shown_data(reach: Reach) -> Iterator[tuple[str, Touch]]:
    """Each with the provision's key. It goes by the records that a sign names, and computes no text."""
    for key in reach.records.of(PROVISION):
        spans = reach.records.spans(PROVISION, key)
        for source in dict.fromkeys(each for span in spans for each in sources_of(span.values)):
            for touch in _changing(reach, parsed(source)):
                if source in sources_of(values_on(spans, touch.day)):
                    yield key, touch


def _changing(reach: Reach, asked: ValueOf | TableOf | None) -> Iterator[Touch]:
    kind = asked and (kind_named(asked.kind) if is_kind_name(asked.kind) else kind_at(asked.kind))
    if kind and isinstance(asked, ValueOf):
        yield from _changing_a_value(reach, kind, asked)
    elif kind and isinstance(asked, TableOf):
        fields = [*asked.columns, *dict(asked.where)]
        for key in reach.records.of(kind):
            for touch in reach.touches.get((kind, key), ()):
                is_row = any(_is_row(key, values, asked) for values in touch.sides)
                if is_row and any(_alters(touch, field) for field in fields):
                    yield touch


def _changing_a_value(reach: Reach, kind: Kind, asked: ValueOf) -> Iterator[Touch]:
    for touch in reach.touches.get((kind, asked.key), ()):
        if _alters(touch, asked.field):
            yield touch
    through, _dot, field = asked.field.rpartition(".")
    above = reach.of_product(asked.key) if kind == PRODUCT else reach.by_scope.get((kind.name, asked.key), [])
    for touch in above:
        if touch.kind == HOURS and field == CLOSE:
            is_altered = _alters(touch, "continuous")
        else:
            is_altered = _alters(touch, field)
        if (touch.kind.name == through and is_altered) or (touch.kind == TERMS and field == THE_TERMS):
            yield touch


def _alters(touch: Touch, field: str) -> bool:
    if not (touch.old and touch.new):
        return True
    names = [name for name in touch.old | touch.new if field in (name, name.rpartition("_")[0])]
    return any(touch.old.get(name) != touch.new.get(name) for name in names)


def _is_row(key: str, values: Values, table: TableOf) -> bool:
    for field, wanted in table.where:
        held = key if field == KEY else values.get(field, list(wanted))
        if not set(map(str, held if isinstance(held, list) else [held])) & set(wanted):
            return False
    return True
