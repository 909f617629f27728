"""The one judge of drift: does a reference still mean in one state what it meant in another?"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal

from amendments.rulebook.cross_references.grammar.model import Reference
from amendments.rulebook.cross_references.grammar.phrases import phrases
from amendments.rulebook.cross_references.meaning import Citation, Cited, Meaning, RuleText, Seat
from amendments.rulebook.cross_references.nearest import ABOVE
from amendments.rulebook.cross_references.rewording import Edit, Wanted, rewordings, with_edits

Trace = Callable[[Cited], Cited | None]  # to where it stands now; None if it is gone or cannot be told
Why = Literal["", "gone", "replaced", "captured", "doubtful", "unsure", "inexpressible"]
_CONTEXT = 220  # characters around a phrase, more than the grammar looks at


@dataclass(frozen=True)
class Verdict:
    """Without `astray` the reference means the same. Else it has `edits` that mend it, or says `why` not.

    | Why | Means |
    |---|---|
    | gone | Something that it meant is deleted, or cannot be recognised |
    | replaced | A provision that it meant is deleted, and a new one has its number |
    | captured | What it meant stays, but a new provision with the same number is nearer |
    | doubtful | It may point into another instrument, or be no reference |
    | unsure | It is not known for which numbering it was written |
    | inexpressible | No words in its form name what it meant |
    """

    astray: tuple[tuple[Cited, Cited | None], ...] = ()  # what it meant then, and where that is now
    edits: tuple[Edit, ...] = ()
    why: Why = ""

    @property
    def is_same(self) -> bool:
        return not self.astray


def judge(was: Citation, then: RuleText, citation: Citation, now: RuleText, trace: Trace) -> Verdict:
    """`was` and `citation` are the same words, in their places in the two states."""
    wanted: list[Wanted] = []
    astray: list[tuple[Cited, Cited | None]] = []
    is_doubtful = is_replaced = False
    for old, reference in zip(was.phrase, citation.phrase, strict=True):
        meant = then.meaning(old, was.seat)
        if not meant.entries:
            continue  # it pointed at nothing, which is another check's business
        means = now.meaning(reference, citation.seat)
        entries = [[_traced(each, trace, now) for each in entry] for entry in meant.entries]
        strays = list(_strays(meant, entries, means))
        turned = _is_true(old, meant, was.seat) and not _is_true(
            reference, _as_meaning(entries), citation.seat
        )
        if turned and not strays:
            strays = [(meant.cited[0], entries[0][0])]
        if strays:
            is_doubtful = is_doubtful or meant.certainty == "doubtful" or meant.backwards
            is_replaced = is_replaced or any(each.key not in then.provisions for each in means.cited)
        astray += strays
        if all(each for entry in entries for each in entry):
            read = (
                now.as_read(reference, citation.seat) if then.as_read(old, was.seat) is not old else reference
            )
            wanted.append(Wanted(read, _as_meaning(entries).entries, turned))
    if not astray:
        return Verdict()
    if is_doubtful:
        return Verdict(tuple(astray), why="doubtful")
    if any(new is None for _old, new in astray):
        is_gone = all(old.key not in now.provisions for old, new in astray if new is None)
        return Verdict(tuple(astray), why="replaced" if is_gone and is_replaced else "gone")
    is_range = any(reference.until for reference in citation.phrase)
    if is_replaced and not is_range and all(_stays(old.key, then, now) for old, _new in astray):
        return Verdict(tuple(astray), why="captured")
    for edits in rewordings(citation, wanted, now):
        if _reads_as(citation, edits, wanted, now):
            return Verdict(tuple(astray), edits)
    return Verdict(tuple(astray), why="inexpressible")


def places(
    citation: Citation, state: RuleText, trace: Trace = lambda cited: cited
) -> set[tuple[str, int | None]]:
    """Where all that it means in that state is now, leaving out what is gone."""
    cited = [each for reference in citation.phrase for each in state.meaning(reference, citation.seat).cited]
    return {now.place for now in map(trace, cited) if now}


def _stays(key: str, then: RuleText, now: RuleText) -> bool:
    return then.outline.places[key] == now.outline.places[key]


def _traced(cited: Cited, trace: Trace, now: RuleText) -> Cited | None:
    found = trace(cited)
    return found and now.descended(found)


def _as_meaning(entries: list[list[Cited | None]]) -> Meaning:
    return Meaning("ours", tuple(tuple(filter(None, entry)) for entry in entries))


def _strays(
    meant: Meaning, entries: list[list[Cited | None]], means: Meaning
) -> Iterator[tuple[Cited, Cited | None]]:
    for index, (old, traced) in enumerate(zip(meant.entries, entries, strict=True)):
        found = means.entries[index] if index < len(means.entries) else ()
        pairs = list(zip(old, traced, strict=True))
        missed = [(was, now) for was, now in pairs if now is None or not _is_among(now, found)]
        if missed:
            yield from missed
        elif len(found) > len(traced) and not any(each.rest for each in old):
            yield pairs[0]  # a range has gained a member
        elif len(old) > 1 and means.backwards > meant.backwards:
            yield from pairs


def _is_among(cited: Cited, found: tuple[Cited, ...]) -> bool:
    """A path that named no item is in order as long as it names the same provision."""
    if cited.line is None and cited.rest:
        return any(each.key == cited.key for each in found)
    return any(each.place == cited.place for each in found)


def _is_true(reference: Reference, meaning: Meaning, seat: Seat) -> bool:
    """Whether its "above" or "below" is."""
    lines = [each.line for each in meaning.cited if each.line is not None]
    if reference.direction is None or not lines:
        return True
    return all((line <= seat.line) == (reference.direction.text in ABOVE) for line in lines)


def _reads_as(citation: Citation, edits: tuple[Edit, ...], wanted: list[Wanted], now: RuleText) -> bool:
    """New words are trusted only if reading them again gives what was meant."""
    start, end = citation.span
    low = max(0, start - _CONTEXT)
    shifted = [Edit(each.start - low, each.end - low, each.words) for each in edits]
    text = with_edits(citation.shown[low : end + _CONTEXT], shifted)
    end += sum(len(each.words) - (each.end - each.start) for each in edits)
    found: list[Cited] = []
    for phrase in phrases(text, now.words(citation.seat.key)):
        if phrase[0].start < end - low and phrase[-1].end > start - low:
            for reference in phrase:
                meaning = now.meaning(reference, citation.seat)
                if meaning.certainty != "ours" or meaning.backwards:
                    return False
                found += meaning.cited
    meant = [each for reference in wanted for entry in reference.entries for each in entry]
    if any(each.line is None and each.rest for each in meant):
        return len(found) == len(meant) and all(_is_among(each, tuple(found)) for each in meant)
    return {each.place for each in found} == {each.place for each in meant}
