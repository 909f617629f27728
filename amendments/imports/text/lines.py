from collections import Counter
from dataclasses import dataclass, field

_COMMON = {"en": "the of and to is for shall", "de": "der die das und ist für von"}


@dataclass
class Line:
    number: int  # of the line, or of the paragraph in a Word file
    text: str  # as rule text
    styled: int = 0  # the level of its heading style, if it has one
    bookmark: str = ""
    after_blank: bool = False
    words: str = ""  # the text without the signs of rule text
    printed_number: str = ""  # "Rule 101.A", where the portal's own layout sets it apart from the heading
    depth: int | None = None  # where the portal's own styles give it
    is_text: bool = False  # for certain, whatever it looks like

    def __post_init__(self) -> None:
        self.words = self.words or self.text.replace("**", "")


@dataclass
class Source:
    lines: list[Line]
    left_out: list[tuple[Line, str]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    wrapped: bool = False  # plain text, where a line may end in mid-paragraph at the edge of the page
    language: str = ""  # known only for the portal's own exports
    titles: list[int] = field(default_factory=list)  # the lines at which a document begins
    from_libreoffice: bool = False  # which rewrites every equation as it saves a file

    @property
    def seems_written_in(self) -> str:
        """The language, guessed from its commonest small words. Empty if there are none."""
        words = Counter(word for line in self.lines[:500] for word in line.text.lower().split())
        counts = {}
        for code, common in _COMMON.items():
            counts[code] = sum(words[word] for word in common.split())
        likeliest = max(counts, key=counts.__getitem__)
        return likeliest if counts[likeliest] else ""
