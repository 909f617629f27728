"""Compare and merge rule text, and read it into blocks that any renderer can print."""

from .blocks import Block, Gap, Paragraph, Row, Run, Table
from .comparing import compare_blocks, read_blocks
from .excerpts import elide
from .marks import Segment, redline
from .merging import merge, merge_favouring
from .tables import compare_cells, compare_rows
from .writing import write_blocks

__all__ = [
    "Block",
    "Gap",
    "Paragraph",
    "Row",
    "Run",
    "Segment",
    "Table",
    "compare_blocks",
    "compare_cells",
    "compare_rows",
    "elide",
    "merge",
    "merge_favouring",
    "read_blocks",
    "redline",
    "write_blocks",
]
