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
    field: str = ""


@dataclass(frozen=True)
class RecordRedline:
    rows: list[Row]  # label and value of each short field
    passages: list[Passage]


def record_redline(
    comparison: Comparison, record: Difference, names: list[str] | None = None, *, whole: bool = False
) -> RecordRedline:
    """The redline of the fields in `names`, or else of those that differ. `whole` keeps unchanged text."""
    kind = comparison.shaped(record.kind)
    shown = [kind.attributes[name] for name in names or record.fields if name not in kind.unprinted]
    passages = []
    for attribute in shown:
        if attribute.is_prose:
            old = (record.old or {}).get(attribute.name, "")
            new = (record.new or {}).get(attribute.name, "")
            blocks = compare_blocks(old, new)
            blocks = blocks if whole else elide(blocks)
            passages.append(Passage(attribute.label, attribute.language, blocks, attribute.name))
    return RecordRedline(
        field_rows(comparison, record, [each.name for each in shown if not each.is_prose]), passages
    )
