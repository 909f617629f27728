from dataclasses import dataclass, field


@dataclass
class Line:
    number: int  # of the line, or of the paragraph in a Word file
    text: str
    styled: int = 0  # the level of its heading style, if it has one
    bookmark: str = ""
    after_blank: bool = False


@dataclass
class Source:
    lines: list[Line]
    left_out: list[tuple[Line, str]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    wrapped: bool = False  # a line end may be no more than the edge of the page
    language: str = ""  # known only for the portal's own exports
