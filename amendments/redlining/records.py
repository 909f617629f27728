"""One change on its own, as the pages for a change, a conflict and a record's history show it."""

from dataclasses import dataclass

from amendments.redline import Block, Row, compare_blocks, elide
from amendments.redlining.tables import field_rows
from amendments.timeline.standing import Comparison, Difference


@dataclass(frozen=True)
class Passage:
    label: str
    language: str
    blocks: list[Block]


@dataclass(frozen=True)
class RecordRedline:
    rows: list[Row]  # label and value of each short field
    passages: list[Passage]


def record_redline(
    comparison: Comparison, record: Difference, names: list[str] | None = None, *, whole: bool = False
) -> RecordRedline:
    """Of the fields that differ, unless `names` says otherwise."""
    kind = record.kind
    shown = [kind.attributes[name] for name in names or record.fields if name not in kind.unprinted]
    passages = []
    for attribute in shown:
        if attribute.is_prose:
            blocks = compare_blocks(
                *((values or {}).get(attribute.name, "") for values in (record.old, record.new))
            )
            passages.append(Passage(attribute.label, attribute.language, blocks if whole else elide(blocks)))
    return RecordRedline(
        field_rows(comparison, record, [each.name for each in shown if not each.is_prose]), passages
    )
