"""A document as pages of sections with linked references, with a draft's marks if there is one."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from amendments.rulebook.as_read import read_anew
from amendments.rulebook.cross_references.linking import linked
from amendments.rulebook.cross_references.meaning import RuleText
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.outline import Outline, Place
from amendments.rulebook.sections import Section, number_among_siblings, section_of
from amendments.timeline.standing import Comparison, Difference

PAGE = 90  # provisions; the sample's documents each fit on one


@dataclass(frozen=True)
class Line:
    """An entry of the outline beside the text."""

    key: str
    depth: int
    title: str
    page: int
    changed: bool
    level: str = ""
    number: str = ""
    deleted: bool = False


class Reader:
    def __init__(self, comparison: Comparison, document: str) -> None:
        self.comparison = comparison
        self.changed = comparison.of(PROVISION)
        self.outline = Outline.of(comparison.after)
        # What a draft deletes stays in view, struck, ahead of whatever takes its number.
        deleted = {}
        for key, each in sorted(self.changed.items(), key=lambda pair: PROVISION.sort_key(pair[1].values)):
            if each.old and not each.new:
                deleted[key] = Place.of(each.old)._replace(number=number_among_siblings(comparison, each))
        self.order = (Outline(deleted | dict(self.outline.places), {}) if deleted else self.outline).order(
            document
        )
        self.pages = {key: index // PAGE + 1 for index, (key, _) in enumerate(self.order)}

    def sections(
        self, entries: list[tuple[str, int]], url: Callable[[str], str]
    ) -> list[tuple[Section, Difference]]:
        self.comparison.after.prefetch(PROVISION, [key for key, _ in entries])
        found, rules = [], RuleText.of(self.comparison.after)
        for key, depth in entries:
            provision = provision_in(self.comparison, key, self.changed)
            section = section_of(self.comparison, provision, depth)
            if provision.new:
                section.blocks = linked(section.blocks, self.outline, key, url, rules)
            found.append((section, provision))
        return found

    def lines(self, page: int) -> list[Line]:
        """Everything on this page, and the top level of the others."""
        shown = [(key, depth) for key, depth in self.order if depth == 0 or self.pages[key] == page]
        self.comparison.after.prefetch(PROVISION, [key for key, _ in shown])
        lines, changed = [], self.changed | read_anew(self.comparison)
        for key, depth in shown:
            provision = provision_in(self.comparison, key, self.changed)
            facts = provision.values["level"], provision.values["number"], provision.new is None
            lines.append(Line(key, depth, provision.title, self.pages[key], key in changed, *facts))
        return lines


def provision_in(
    comparison: Comparison, key: str, changed: Mapping[str, Difference] | None = None
) -> Difference:
    """Changed or not. Whoever asks for many passes the comparison's provisions as `changed`."""
    values = comparison.after.get(PROVISION, key)
    drafted = (comparison.of(PROVISION) if changed is None else changed).get(key)
    return drafted or Difference(PROVISION, key, values, values, rulebook=comparison.after)
