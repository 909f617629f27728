"""Bringing one language's paragraph numbers in line with another's, which was renumbered by hand."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import permutations

from amendments.rulebook.cross_references.course import Course
from amendments.rulebook.cross_references.lineage import Lineage
from amendments.rulebook.cross_references.pairing import Pairs
from amendments.rulebook.cross_references.translated import Translation, earlier_translation, lives_on
from amendments.rulebook.item_tree import ItemTree, Node, tree_of
from amendments.rulebook.lines import MARK, Line, lines_of, written
from products.languages import languages


@dataclass(frozen=True)
class Alignment:
    key: str
    language: str
    lead: str  # the language that it follows
    text: str
    pairs: Pairs
    borrowed: Pairs  # the lead's lines that it takes over, and where they stand in `text`
    changes: tuple[tuple[str, str], ...]  # each label before and after; empty for one that is new or goes

    @property
    def needs_translation(self) -> bool:
        return not all(old and new for old, new in self.changes)


def alignments(course: Course, key: str) -> Iterator[Alignment]:
    done = set()
    for code, lead in permutations(languages(), 2):
        own, leading = course.lineage(key, f"body_{code}"), course.lineage(key, f"body_{lead}")
        if code in done or (step := _last_in_line(own, leading)) is None:
            continue
        if (partners := _partners(own, leading, step)) is None:
            continue
        try:
            yield _Aligning(own, leading, step, partners).result(key, code, lead)
        except ValueError:  # the check of the languages then says that they differ
            continue
        done.add(code)


def _last_in_line(own: Lineage, lead: Lineage) -> int | None:
    """A step at which both had the same labels for the same paragraphs. Since then only the lead moved."""
    steps = sorted({save.step for save in (*own.saves, *lead.saves)})
    alike = (step for step in steps if own.tree(step).addresses == lead.tree(step).addresses != [])
    if not lead.rearranging_steps() or (first := next(alike, None)) is None:
        return None
    last_moved = max((own.index(step) for step in own.rearranging_steps() if own.has_moved(step)), default=-1)
    for step in (first, *alike):
        if own.index(step) > last_moved:
            ours, theirs = _addresses(own, first, step), _addresses(lead, first, step)
            if all(theirs.get(old, new) == new for old, new in ours.items()):
                return step if lead.has_moved(step) else None
    return None


def _addresses(lineage: Lineage, first: int, step: int) -> dict[str, str]:
    """Which address at the first step became which at the other."""
    later = {lineage.to_now(step).get(line): node.address for line, node in lineage.tree(step).nodes.items()}
    later.pop(None, None)
    lines = lineage.to_now(first)
    return {
        node.address: later[lines[line]]
        for line, node in lineage.tree(first).nodes.items()
        if lines.get(line) in later
    }


def _partners(own: Lineage, lead: Lineage, step: int) -> dict[Node, Node] | None:
    """For each of the lead's items that was there before, ours. None if that is not plain."""
    then, now, pairs = lead.tree(step), tree_of(lead.saves[-1].text), lead.to_now(step)
    faults = list(now.faults())
    if len(faults) > len(list(then.faults())) or any(expected is None for _node, expected in faults):
        return None  # it is still being renumbered
    if any((old in then.nodes) != (new in now.nodes) for old, new in pairs.items()):
        return None  # text has gained or lost a label, and nobody knows which of our words that is
    if lives_on(then, now, pairs, tree_of(own.saves[-1].text)):
        return None  # its translation would be deleted though its words are not
    ours = tree_of(own.saves[-1].text).nodes.values()
    partners = {
        now.nodes[pairs[line]]: node for line, node in zip(then.nodes, ours, strict=True) if line in pairs
    }
    gone_after: set[int | None] = set()
    added_after: set[int | None] = set()
    before = None
    for line in then.nodes:
        if line in pairs:
            before = pairs[line]
        else:
            gone_after.add(before)
    before = None
    for line, node in now.nodes.items():
        if node in partners:
            before = line
        else:
            added_after.add(before)
    if gone_after & added_after:
        return None  # one may be the other reworded, whose translation must not be lost
    is_unmoved = all(theirs.address == node.address for theirs, node in partners.items())
    return None if is_unmoved and then.addresses == now.addresses else partners


class _Aligning:
    def __init__(self, lineage: Lineage, lead: Lineage, step: int, partners: dict[Node, Node]) -> None:
        own = tree_of(lineage.saves[-1].text)
        self._own, self._lead, self._partners = own, tree_of(lead.saves[-1].text), partners
        self._lines = {self._own: lines_of(self._own), self._lead: lines_of(self._lead)}
        self._sources = {line: line.was for line in self._lines[self._lead]}
        _as_new(self._lines[self._lead])
        self._returning: dict[Node, Translation] = {}
        for node in self._lead.nodes.values():
            if node not in partners and (found := earlier_translation(lineage, lead, node)):
                self._returning[node] = found
                self._lines.setdefault(found.tree, _as_new(lines_of(found.tree)))
        twins = zip(lead.tree(step).nodes.values(), own.nodes.values(), strict=True)
        self._styles = {theirs.count.style: ours.count.style for theirs, ours in twins}
        self._parts = {tree: _own_lines(tree, lines) for tree, lines in self._lines.items()}

    def result(self, key: str, language: str, lead: str) -> Alignment:
        lines = self._written(None)
        lines += self._notes(lines)
        text, pairs = written(lines)
        tree = tree_of(text)
        if tree.addresses != self._lead.addresses:
            raise ValueError(text)
        borrowed = {}
        for number, line in enumerate(lines):
            if (source := self._sources.get(line)) is not None:
                borrowed[source] = number
        changes = []
        for theirs, node in zip(self._lead.nodes.values(), tree.nodes.values(), strict=True):
            old = self._partners.get(theirs)
            if old is None or old.label != node.label or old.level != node.level:
                changes.append((old.printed if old else "", node.printed))
        changes += [(node.printed, "") for line, node in self._own.nodes.items() if line not in pairs]
        return Alignment(key, language, lead, text, pairs, borrowed, tuple(changes))

    def _written(self, theirs: Node | None) -> list[Line]:
        """An item of the lead with all under it, in our words where we have them."""
        tree, node = self._own, theirs and self._partners.get(theirs)
        if theirs and not node:
            tree, node = self._returning.get(theirs, (self._lead, theirs))
        lead_in, opening, closing = self._parts[tree][node]
        if theirs and node:
            opening[0].relabel(
                theirs.count._replace(style=self._styles.get(theirs.count.style, theirs.count.style))
            )
            for line in (*opening, *closing):
                line.deepen(theirs.level - node.level)
        below = [line for child in self._lead.children(theirs) for line in self._written(child)]
        return [*lead_in, *opening, *below, *closing]

    def _notes(self, lines: list[Line]) -> list[Line]:
        def marks(among: list[Line]) -> set[str]:
            return {mark for line in among if not line.is_note for mark in MARK.findall(line.text)}

        ours, used = self._lines[self._own], marks([line for line in lines if line not in self._sources])
        borrowed = marks([line for line in lines if line in self._sources])
        if borrowed & used:
            raise ValueError(borrowed)
        gone = marks(ours) - used
        kept = [line for line in ours if line.is_note and line.note not in gone | borrowed]
        missing = used - {line.note for line in kept}
        for tree, _node in self._returning.values():
            notes = [line for line in self._lines[tree] if line.is_note and line.note in missing]
            kept, missing = kept + notes, missing - {line.note for line in notes}
        return kept + [line for line in self._sources if line.is_note and line.note in borrowed]


def _as_new(lines: list[Line]) -> list[Line]:
    for line in lines:
        line.was = None
    return lines


def _own_lines(
    tree: ItemTree, lines: list[Line]
) -> dict[Node | None, tuple[list[Line], list[Line], list[Line]]]:
    """For each item: its parent's text that leads up to it, and its own before and after its items."""
    parts: dict[Node | None, tuple[list[Line], list[Line], list[Line]]] = {None: ([], [], [])}
    parts |= {node: ([], [], []) for node in tree.nodes.values()}
    for number, line in enumerate(lines):
        if line.is_note:
            continue
        owner = tree.owner(number)
        children = tree.children(owner)
        following = next((child for child in children if child.line > number), None)
        if not children or number < children[0].line:
            parts[owner][1].append(line)
        elif following:
            parts[following][0].append(line)
        else:
            parts[owner][2].append(line)
    return parts
