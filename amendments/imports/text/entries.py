from dataclasses import dataclass, field

from amendments.imports.text.lines import Box
from amendments.redline.items import split_depth
from amendments.redline.visible import plain_text

_OPENING = 1_000  # characters of a line


@dataclass
class Entry:
    """A provision as a file gives it."""

    line: int
    level: str
    number: str
    heading: str
    lines: list[str] = field(default_factory=list)
    bookmark: str = ""
    styled: int = 0
    excerpt: bool = False  # "[...]" stood in it, so its text is not the whole
    word: str = ""  # before its number
    places: list[int] = field(default_factory=list)  # for each of `lines`, the `Line` that it begins in
    gaps: list[int] = field(default_factory=list)  # for each "[...]", how many of `lines` come before it
    parent: int | None = None  # the index of the entry that it stands under, where the file shows that
    page: int = 0
    box: Box | None = None  # of its first paragraph
    doubts: list[str] = field(default_factory=list)  # why a person should look at it

    @property
    def body(self) -> str:
        return "\n".join(self.lines)

    @property
    def opening(self) -> str:
        """Its first lines without their signs."""
        lines = (plain_text(split_depth(line)[1][:_OPENING]) for line in self.lines[:3])
        return " ".join(line.strip("| ").replace(" | ", " · ") for line in lines)
