"""Where words of one wording stand in a later one. In doubt they are gone: they never become other words."""

import re
from collections import Counter
from functools import lru_cache

from rapidfuzz.distance import Indel

from .alignment import common_stretches
from .tokens import WORD
from .wording import CELL, Line, Span, Wording
from .words import Change, word_changes

SIMILAR = 0.5  # the share of its words that an edited line keeps
RESPELLED = 0.7  # the share of its letters that a mended word keeps
CONTEXT = 3  # words beside the followed ones, by which they are known in another place

_SENTENCE = re.compile(r"\S.*?(?:[.;!?](?=\s)|$)", re.MULTILINE)
_ORDINAL = re.compile(r"\W*\d{0,3}\W*")
_SPACE = re.compile(r"\s")


def follow(old: Wording, new: Wording, span: Span) -> Span | None:
    """The place of the words, or of what is left of them together with what was written in between."""
    if old.text == new.text:
        return span
    passages: list[list[Span]] = []
    for _number, part in old.parts(span):
        if found := _follow_part(old, new, part):
            if passages and _are_neighbours(old, new, passages[-1][-1], found):
                passages[-1].append(found)
            else:
                passages.append([found])
    if not passages:
        return None
    longest = max(passages, key=lambda parts: sum(end - start for start, end in parts))
    return Span(longest[0].start, longest[-1].end)


def follow_row(old: Wording, new: Wording, span: Span) -> Span | None:
    number = _partner(old, new, old.line_at(span.start))
    return None if number is None else new.lines[number].span


def is_intact(old: Wording, span: Span, new: Wording, found: Span | None) -> bool:
    if found is None or old.words(span).split() != new.words(found).split():
        return False
    return _cuts_words(old.text, span) == _cuts_words(new.text, found)


def _cuts_words(text: str, span: Span) -> list[bool]:
    """At each end. A word is no longer the same once it is only the start of a longer one."""
    return [0 < edge < len(text) and text[edge - 1 : edge + 1].isalnum() for edge in span]


def _are_neighbours(old: Wording, new: Wording, first: Span, second: Span) -> bool:
    """Whether nothing that stood elsewhere before has come between them."""
    between = range(new.line_at(first.start) + 1, new.line_at(second.start))
    return first.end <= second.start and not set(between) & set(_same_lines(old, new).values())


def _follow_part(old: Wording, new: Wording, span: Span) -> Span | None:
    if found := _by_sentence(old, new, span):
        return found
    found = _by_line(old, new, span)
    if is_intact(old, span, new, found):
        return found
    return _by_context(old, new, span) or found


def _by_sentence(old: Wording, new: Wording, span: Span) -> Span | None:
    """A sentence that both have just once is the same one, wherever it went."""
    if old.lines[old.line_at(span.start)].is_row:
        return None
    before, after = _sentences(old), _sentences(new)
    for sentence, start in before.items():
        if start <= span.start and span.end <= start + len(sentence) and sentence in after:
            return _shifted(span, after[sentence] - start)
    return None


@lru_cache(maxsize=50)
def _sentences(wording: Wording) -> dict[str, int]:
    """Where each starts, of those that stand only once and are long enough to tell."""
    found = list(_SENTENCE.finditer(wording.text))
    counts = Counter(match[0] for match in found)
    return {each[0]: each.start() for each in found if counts[each[0]] == 1 and each[0].count(" ") >= CONTEXT}


def _by_line(old: Wording, new: Wording, span: Span) -> Span | None:
    number = old.line_at(span.start)
    partner = _partner(old, new, number)
    if partner is None:
        return None
    was, now = old.lines[number], new.lines[partner]
    found = _within(was.text, now.text, _shifted(span, -was.start))
    return found and _shifted(found, now.start)


def _by_context(old: Wording, new: Wording, span: Span) -> Span | None:
    """For a paragraph that is divided or joined, and for words that moved along with their neighbours."""
    line = old.lines[old.line_at(span.start)]
    if line.is_row:
        return None
    before, after = _as_one_line(old.text), _as_one_line(new.text)
    starts = [word.start() for word in WORD.finditer(before, line.start, span.start)]
    ends = [word.end() for word in WORD.finditer(before, span.end, line.span.end)]
    for left in range(CONTEXT + 1):
        start = min(starts[-left:], default=span.start) if left else span.start
        end = max(ends[: CONTEXT - left], default=span.end)
        passage = before[start:end]
        if len(passage.split()) > CONTEXT and before.count(passage) == after.count(passage) == 1:
            found = _shifted(span, after.index(passage) - start)
            were_there_before = is_intact(new, found, old, _by_line(new, old, found))
            if not were_there_before:
                return found
    return None


@lru_cache(maxsize=10)
def _as_one_line(text: str) -> str:
    return _SPACE.sub(" ", text)


def _shifted(span: Span, by: int) -> Span:
    return Span(span.start + by, span.end + by)


def _within(old: str, new: str, span: Span) -> Span | None:
    """Follows words through the changes that the redline marks in their line."""
    kept: list[Span] = []
    reworded: list[Span] = []
    position = shift = 0
    for change in [*_changes(old, new), Change(len(old), len(old), len(new), len(new))]:
        start, end = max(span.start, position), min(span.end, change.start)
        if start < end:
            kept.append(Span(start + shift, end + shift))
        start, end = max(span.start, change.start), min(span.end, change.end)
        if start < end and (found := _in_change(old, new, change, Span(start, end))):
            kept.append(found)
        elif start < end and (start, end) == (change.start, change.end) and change.new_start < change.new_end:
            reworded.append(Span(change.new_start, change.new_end))
        position, shift = change.end, change.new_end - change.end
    left = "".join(new[start:end] for start, end in kept)
    if not left.strip() or (WORD.search(old, *span) and not WORD.search(left)):
        return None
    start, end = min(kept + reworded).start, max(kept + reworded).end
    words = new[start:end]
    return Span(end - len(words.lstrip()), start + len(words.rstrip()))


@lru_cache(maxsize=200)
def _changes(old: str, new: str) -> list[Change]:
    return word_changes(old, new)


def _in_change(old: str, new: str, change: Change, span: Span) -> Span | None:
    """A marked passage may still hold the words, or be the same word with a letter mended."""
    words = old[span.start : span.end]
    was, now = old[change.start : change.end], new[change.new_start : change.new_end]
    if words.strip() and was.count(words) == now.count(words) == 1:
        start = change.new_start + now.index(words)
        found = Span(start, start + len(words))
        if _cuts_words(old, span) == _cuts_words(new, found):
            return found
    if was.isalpha() and now.isalpha() and Indel.normalized_similarity(was, now) >= RESPELLED:
        return Span(change.new_start, change.new_end)
    return None


def _partner(old: Wording, new: Wording, number: int) -> int | None:
    """The line that this one became: the same, or else one that is more like it than like any other."""
    same = _same_lines(old, new)
    if number in same:
        return same[number]
    olds = [n for n in range(len(old.lines)) if n not in same]
    news = sorted(set(range(len(new.lines))) - set(same.values()))
    if len(old.lines) == len(new.lines) == 1 and not old.lines[0].is_row:
        return 0

    def closeness(i: int, j: int) -> tuple[float, int]:
        return _likeness(old.lines[i], new.lines[j]), -abs(i - j)

    best = max(news, key=lambda j: closeness(number, j), default=None)
    if best is None or not closeness(number, best)[0]:
        return None
    return best if max(olds, key=lambda i: closeness(i, best)) == number else None


def _likeness(old: Line, new: Line) -> float:
    """From 0 to 1, and 0 unless one could be an edit of the other."""
    if old.is_row != new.is_row:
        return 0
    share = Indel.normalized_similarity(_words(old.text), _words(new.text))
    if old.is_row:
        return share + 0.01 if _keeps_its_name(old, new) else 0
    shorter, longer = sorted((old.text.rstrip(".;:,"), new.text.rstrip(".;:,")), key=len)
    return share if share >= SIMILAR or longer.startswith(shorter) or longer.endswith(shorter) else 0


@lru_cache(maxsize=5_000)
def _words(text: str) -> list[str]:
    return WORD.findall(text.casefold())


def _keeps_its_name(old: Line, new: Line) -> bool:
    """Rows share most of their values, so a row is known by its first cell that is no running number."""
    cells = old.text.split(CELL)
    name = next((cell for cell in cells if not _ORDINAL.fullmatch(cell)), cells[0])
    for cell in new.text.split(CELL):
        if name in (cell, cell[: len(name) + 1].rstrip()):
            return True
        if len(name) > 8 and Indel.normalized_similarity(name, cell) >= 0.9 and not re.search(r"\d", name):
            return True
    return False


@lru_cache(maxsize=50)
def _same_lines(old: Wording, new: Wording) -> dict[int, int]:
    """The lines whose words are unchanged, also if they moved. Equal ones go by their neighbours."""
    before, after = [line.text for line in old.lines], [line.text for line in new.lines]
    old_counts, new_counts = Counter(before), Counter(after)
    places = {text: j for j, text in enumerate(after)}
    pairs = {i: places[text] for i, text in enumerate(before) if old_counts[text] == new_counts[text] == 1}
    taken = set(pairs.values())

    def extend(i: int, j: int, step: int) -> None:
        i, j = i + step, j + step
        while 0 <= i < len(before) and 0 <= j < len(after):
            if i in pairs or j in taken or before[i] != after[j]:
                break
            pairs[i] = j
            taken.add(j)
            i, j = i + step, j + step

    unique = list(pairs.items())
    for step, edge in ((1, (-1, -1)), (-1, (len(before), len(after)))):
        for i, j in [*unique, edge]:
            extend(i, j, step)
    olds = [i for i in range(len(before)) if i not in pairs]
    news = [j for j in range(len(after)) if j not in taken]
    for i, j, size in common_stretches([before[i] for i in olds], [after[j] for j in news]):
        pairs.update(zip(olds[i : i + size], news[j : j + size], strict=True))
    return pairs
