from dataclasses import dataclass

from amendments.redline.filling import Data
from amendments.redline.lookalikes import usual


@dataclass
class ShownChange:
    """Data that a provision shows by a sign, and that a redline prints as changed.

    A value is one cell. A table is whole, with its header first.
    """

    source: str  # what stands within the sign
    old: list[list[str]]
    new: list[list[str]]

    def is_given_by(self, data: Data) -> bool:
        """Whether this data reads as the redline does. An excerpt does not tell the order of rows."""
        grid = data.grid(self.source)
        rows = [grid.headings, *grid.rows.values()] if grid else [(data.words(self.source),)]
        return sorted(map(_letters, rows)) == sorted(map(_letters, self.new))


def _letters(cells: list[str] | tuple[str, ...]) -> list[str]:
    return ["".join(usual(cell).split()) for cell in cells]
