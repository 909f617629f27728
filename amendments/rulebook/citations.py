"""What a text cites, what cites it, and updating references after a move."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from amendments.redline.labels import counts
from amendments.rulebook.cross_references.course import Course, Known
from amendments.rulebook.cross_references.linking import LinkedRun as LinkedRun
from amendments.rulebook.cross_references.linking import linked as linked
from amendments.rulebook.cross_references.meaning import RuleText, Seat
from amendments.rulebook.cross_references.meaning import text_fields as text_fields
from amendments.rulebook.cross_references.stale import may_cite, mentions, rewritten, stale_references
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.item_tree import tree_of
from amendments.rulebook.outline import Outline
from amendments.rulebook.paragraphs import moved
from amendments.rulebook.references import Reference
from products.attributes import Values
from products.languages import languages
from products.snapshot import Snapshot

Relabelled = Mapping[str, Mapping[str, str | None]]  # language → old paragraph label → new, None if deleted


def citations(outline: Outline, key: str, provision: Values) -> Iterator[tuple[str, Reference, str | None]]:
    """Each reference in a provision, with its field and the key that it resolves to."""
    for name, _ in text_fields():
        for reference in outline.references(provision[name], provision["document"]):
            yield name, reference, outline.resolve(reference, key)


def moved_paragraphs(old: Values | None, new: Values | None) -> dict[str, str | None]:
    """Old label to new label, for the paragraphs that a change renumbers. Judged in the first language."""
    body = f"body_{languages()[0]}"
    return moved(old.get(body, ""), new.get(body, "")) if old and new else {}


def cited_by(snapshot: Snapshot, outline: Outline, key: str) -> dict[str, Values]:
    """The other provisions that refer to this one, also within a range or by a table of it, in order."""
    rules = RuleText(outline, snapshot.records(PROVISION))
    numbers = may_cite([outline.places[key].number])
    mentioned = snapshot.sifted(
        PROVISION,
        ("mentions", outline.words(), outline.names),
        lambda values: mentions(values, outline.words(values["document"])),
    )
    citing = []
    for other, cited in mentioned.items():
        if other != key and not numbers.isdisjoint(cited):
            meanings = (
                rules.meaning(each, seat) for seat, phrase, _line in rules.citations(other) for each in phrase
            )
            if any(
                each.key == key
                for meaning in meanings
                if meaning.certainty == "ours"
                for each in meaning.cited
            ):
                citing.append(other)
    citing.sort(key=lambda other: PROVISION.sort_key(rules.provisions[other]))
    return {other: rules.provisions[other] for other in citing}


@dataclass
class Consequences:
    edits: dict[str, Values] = field(default_factory=dict)
    # References that cannot be updated, as (key of the citing provision, the reference's words).
    broken: list[tuple[str, str]] = field(default_factory=list)


def consequences_of(
    then: RuleText, now: RuleText, known: Known, leave: frozenset[tuple[Seat, tuple[int, int]]] = frozenset()
) -> Consequences:
    """Of an operation. What is in doubt is neither rewritten nor broken, but flagged later.

    `leave` names, by seat and span, those that were stale before: their words do not say what they mean.
    """
    stale = stale_references(Course.between(then, now, known))
    stale = [each for each in stale if (each.was.seat, each.was.span) not in leave]
    broken = [
        (each.key, each.citation.words)
        for each in stale
        if each.verdict.why not in ("", "doubtful", "captured")
    ]
    return Consequences(rewritten(now, stale), broken)


def follow(
    provisions: Mapping[str, Values], old: Outline, new: Outline, relabelled: Mapping[str, Relabelled]
) -> Consequences:
    """Rewrite the references in these provisions so that each means in `new` what it meant in `old`."""

    def state(outline: Outline) -> dict[str, Values]:
        blank = PROVISION.complete({})
        return {key: provisions.get(key, blank) | place._asdict() for key, place in outline.places.items()}

    then, now, known = state(old), state(new), {}
    for key in relabelled.keys() & then.keys() & now.keys():
        for code, labels in relabelled[key].items():
            then[key][f"body_{code}"], known[key, f"body_{code}"] = _before(now[key][f"body_{code}"], labels)
    found = consequences_of(RuleText(old, then), RuleText(new, now), known)
    texts = {key: {name: values[name] for name, _ in text_fields()} for key, values in found.edits.items()}
    return Consequences({key: provisions[key] | texts[key] for key in texts}, found.broken)


def _before(body: str, labels: Mapping[str, str | None]) -> tuple[str, dict[int, int]]:
    """A text with the labels and in the order that it had, and where its lines went."""
    tree, old = tree_of(body), {new: label for label, new in labels.items()}
    lines: list[tuple[str, str, int | None]] = [
        (label, f"({label})", None) for label in labels if not labels[label]
    ]
    for number, line in enumerate(tree.lines):
        top = owner.path[0] if (owner := tree.owner(number)) else None
        label = old.get(top.name, top.name) if top else "0"
        if top and top.line == number:
            line = line.replace(top.name, label, 1)
        if not top or top.name in old or top.name not in labels:  # else it is new
            lines.append((label, line, number))
    lines.sort(key=lambda each: counts(f"({each[0]})")[-1][1:])
    pairs = {place: number for place, (_label, _line, number) in enumerate(lines) if number is not None}
    return "\n".join(line for _label, line, _number in lines), pairs
