from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

_COMMON = {"en": "the of and to is for shall", "de": "der die das und ist für von"}


class Box(NamedTuple):
    """A place on a page, in points from its top left corner."""

    left: float
    top: float
    right: float
    bottom: float


@dataclass
class Line:
    """A line of plain text, or a paragraph or table row of a Word file or PDF."""

    number: int  # its count in the file, the same whether changes are accepted or rejected
    text: str  # as rule text
    styled: int = 0  # the level of its heading style, if it has one
    bookmark: str = ""
    after_blank: bool = False
    words: str = ""  # the text without the signs of rule text
    printed_number: str = ""  # "Rule 101.A", where the portal's own layout sets it apart from the heading
    depth: int | None = None  # where the portal's own styles give it
    is_text: bool = False  # for certain, whatever it looks like
    page: int = 0  # of a PDF, where it begins
    box: Box | None = None  # on that page
    size: float = 0  # of its type, where the file gives one
    doubt: str = ""  # why a person should look at it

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
    kind: str = "text"  # or "docx", "pdf"
    page_texts: list[str] = field(default_factory=list)  # of a PDF, untouched by the reader
    has_deletions: bool = False  # tracked or struck through
    has_insertions: bool = False  # tracked or underlined
    # Signs as the file has them and as they arrive: ("•", "-"), a mended word's ("-", ""), ("", "(1)") for
    # an automatic number. The account excuses no letter or digit that arrives as nothing.
    respelled: list[tuple[str, str]] = field(default_factory=list)
    characters: int = 0  # that are visible in the file, as the account counts them
    remainder: list[Line] = field(default_factory=list)  # what the account finds neither taken nor listed
    surplus: list[Line] = field(default_factory=list)  # what arrives although the file does not have it

    @property
    def seems_written_in(self) -> str:
        """The language, guessed from its commonest small words. Empty if there are none."""
        words = Counter(word for line in self.lines[:500] for word in line.words.lower().split())
        counts = {}
        for code, common in _COMMON.items():
            counts[code] = sum(words[word] for word in common.split())
        likeliest = max(counts, key=counts.__getitem__)
        return likeliest if counts[likeliest] else ""
