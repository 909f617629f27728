"""One change on its own, as the pages for a change, a conflict and a record's history show it."""

from collections.abc import Sequence
from dataclasses import dataclass

from amendments.redline import Block, Row, elide
from amendments.redlining.tables import field_rows, worded_by
from amendments.rulebook.as_read import compared_texts, difference_as_read, notes_on_data, sources_of
from amendments.rulebook.declarations import PROVISION
from amendments.timeline.standing import Comparison, Difference


@dataclass(frozen=True)
class Passage:
    label: str
    language: str
    blocks: list[Block]
    field: str = ""
    data_notes: Sequence[str] = ()


@dataclass(frozen=True)
class RecordRedline:
    rows: list[Row]  # label and value of each short field
    passages: list[Passage]


def record_redline(
    comparison: Comparison, record: Difference, names: list[str] | None = None, *, whole: bool = False
) -> RecordRedline:
    """The redline of the fields in `names`, or else of those that differ. `whole` keeps unchanged text."""
    kind = comparison.shaped(record.kind)
    fields = record.fields
    if kind == PROVISION and (sources_of(record.old) or sources_of(record.new)):
        comparison = comparison.whole
        differing = {*fields, *difference_as_read(comparison, record).fields}
        fields = [name for name in kind.attributes if name in differing]
    worded = worded_by(kind)
    names = names or list(dict.fromkeys(worded.get(name, name) for name in fields))
    shown = [kind.attributes[name] for name in names if name not in kind.unprinted]
    passages = []
    for attribute in shown:
        if attribute.is_prose:
            old = (record.old or {}).get(attribute.name, "")
            new = (record.new or {}).get(attribute.name, "")
            blocks = compared_texts(comparison, old, new, attribute.language)
            notes = notes_on_data(comparison, old, new) if record.old and record.new else []
            is_unmarked = all(getattr(block, "op", "") == "equal" for block in blocks)
            blocks = blocks if whole or (notes and is_unmarked) else elide(blocks)
            passages.append(Passage(attribute.label, attribute.language, blocks, attribute.name, notes))
    return RecordRedline(
        field_rows(comparison, record, [each.name for each in shown if not each.is_prose]), passages
    )
