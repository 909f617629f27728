"""Finding references in English and German rule text. The rules for that are in `grammar`."""

from collections.abc import Mapping
from functools import lru_cache, partial

from amendments.redline.visible import Visible, visible
from amendments.rulebook.cross_references.grammar.model import Label as Label
from amendments.rulebook.cross_references.grammar.model import Reference as Reference
from amendments.rulebook.cross_references.grammar.model import Span as Span
from amendments.rulebook.cross_references.grammar.phrases import phrases
from amendments.rulebook.cross_references.grammar.words import Vocabulary, vocabulary


def find_references(text: str, documents: Mapping[str, str] | None = None) -> list[Reference]:
    """`documents` maps titles, in any language, to keys. `Outline.references` knows their own words too."""
    return list(references_in(text, vocabulary(frozenset((documents or {}).items()))))


@lru_cache(maxsize=30_000)
def references_in(text: str, words: Vocabulary) -> tuple[Reference, ...]:
    """They are read in the visible words, and their spans are those in `text`."""
    found, offset = [], 0
    for line in text.split("\n"):
        shown = visible(line)
        for phrase in phrases(shown.text, words):
            found += [each.placed(partial(_in_source, shown, offset)) for each in phrase]
        offset += len(line) + 1
    return tuple(found)


def _in_source(line: Visible, offset: int, span: Span) -> Span:
    if span[0] == span[1]:
        return span
    start, end = line.span(*span)
    return offset + start, offset + end
