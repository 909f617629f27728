"""Provisions that are added, deleted, renumbered or reworded, document by document."""

from collections import defaultdict
from dataclasses import dataclass, replace

from django.utils.text import Truncator
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from amendments.circulars.summarising.phrases import MOST_NAMED, NAMED_OF_MANY, joined, quoted
from amendments.circulars.summarising.rewording import Replacement, replacements, replacements_in_words
from amendments.rulebook.declarations import DOCUMENT, PROVISION
from amendments.rulebook.levels import level_word, printed_number
from amendments.rulebook.models import Level
from amendments.rulebook.outline import Outline
from amendments.rulebook.sections import operation_of, reworded_in
from amendments.timeline.standing import Comparison, Difference
from products.attributes import Values
from products.languages import language_name, reading_language, text_in
from products.snapshot import Snapshot

_MOST_QUOTED = 4  # replacements of each sort in one document
_MOST_IN_ONE_PROVISION = 2  # that are made nowhere else; with more, it is just "amended"
_LONGEST_HEADING = 90
_PLACING = {"level", "parent", "document", "table", "family"}


def text_changes(comparison: Comparison, provisions: list[Difference]) -> list[str]:
    by_document = defaultdict(list)
    for each in provisions:
        by_document[each.values["document"]].append(each)
    sentences = []
    for code, changed in by_document.items():
        document = comparison.after.get(DOCUMENT, code) or comparison.before.get(DOCUMENT, code) or {}
        told = _Document(comparison, {each.key: each for each in changed}).sentences()
        sentences += [f"{DOCUMENT.title(document)}: {sentence}" for sentence in told]
    return sentences


def renamed_levels(documents: list[Difference]) -> list[str]:
    sentence = _("%(document)s: numbers such as “%(old)s” are now written “%(new)s”.")
    sentences = []
    for document in documents:
        if not (document.old and document.new):
            continue
        for level in Level.values:
            old, new = (f"{level_word(level, each)} 1".strip() for each in (document.old, document.new))
            if old != new:
                sentences.append(sentence % {"document": document.title, "old": old, "new": new})
    return sentences


@dataclass(frozen=True)
class _Document:
    comparison: Comparison
    changed: dict[str, Difference]

    def sentences(self) -> list[str]:
        added: list[Difference] = []
        deleted: list[Difference] = []
        amended, renumbered = [], []
        only_in = defaultdict(list)
        for each in self.changed.values():
            if each.old and each.new:
                if self._is_renumbered(each):
                    renumbered.append(each)
                if _is_amended_here(each):
                    amended.append(each)
                else:
                    for code in reworded_in(each):
                        only_in[code].append(each)
            elif not self._goes_with_its_parent(each):
                (added if each.new else deleted).append(each)
        sentences = []
        if added:
            sentence = ngettext("%(names)s is added.", "%(names)s are added.", len(added))
            sentences.append(sentence % {"names": self._names(added)})
        if deleted:
            sentence = ngettext("%(names)s is deleted.", "%(names)s are deleted.", len(deleted))
            sentences.append(sentence % {"names": self._names(deleted)})
        sentences += self._rewordings(amended)
        for code, reworded in only_in.items():
            sentence = ngettext(
                "%(names)s is amended only in %(language)s.",
                "%(names)s are amended only in %(language)s.",
                len(reworded),
            )
            sentences.append(sentence % {"names": self._names(reworded), "language": language_name(code)})
        if renumbered:
            sentences.append(self._renumbering(renumbered))
        return sentences

    def _goes_with_its_parent(self, provision: Difference) -> bool:
        parent = self.changed.get(provision.values["parent"])
        return bool(parent and not (parent.old if provision.new else parent.new))

    def _is_renumbered(self, provision: Difference) -> bool:
        assert provision.old and provision.new
        if provision.old["number"] != provision.new["number"]:
            return True
        if provision.old["parent"] == provision.new["parent"]:
            return False
        return _part_of(self.comparison.before, provision.key) != _part_of(
            self.comparison.after, provision.key
        )

    def _renumbering(self, provisions: list[Difference]) -> str:
        steps = []
        for each in provisions[:_MOST_QUOTED]:
            assert each.old and each.new
            old = _with_heading(_number(self.comparison.before, each.key, each.old), each.old)
            new = _number(self.comparison.after, each.key, each.new)
            steps.append(_("%(old)s becomes %(new)s") % {"old": old, "new": new})
        sentence = "; ".join(steps) + "."
        if more := len(provisions[_MOST_QUOTED:]):
            sentence += " " + ngettext(
                "%(count)d more provision is renumbered.", "%(count)d more provisions are renumbered.", more
            ) % {"count": more}
        return sentence

    def _rewordings(self, provisions: list[Difference]) -> list[str]:
        """First what is replaced in several provisions, then short changes, and then the rest by name."""
        made = {each.key: _replacements_in(each) for each in provisions}
        places: dict[tuple[str, str], dict[str, Difference]] = defaultdict(dict)
        for each in provisions:
            for replacement in made[each.key] or ():
                places[replacement.old, replacement.new][each.key] = each
        recurring = [pair for pair in places if len(places[pair]) > 1]
        recurring = sorted(recurring, key=lambda pair: -len(places[pair]))[:_MOST_QUOTED]
        sentences = []
        for old, new in recurring:
            where = list(places[old, new].values())
            words = {"old": quoted(old), "new": quoted(new), "count": len(where)}
            words["names"] = self._names(where, headings=False)
            sentences.append(_("%(old)s is replaced by %(new)s in %(count)d provisions (%(names)s).") % words)
        quotations: list[str] = []
        unquoted = []
        for each in provisions:
            others = [one for one in made[each.key] or () if (one.old, one.new) not in recurring]
            room = _MOST_IN_ONE_PROVISION if len(quotations) < _MOST_QUOTED else 0
            if not made[each.key] or len(others) > room:
                unquoted.append(each)
            elif others:
                quotations.append(self._quotation(each, others))
        sentences += quotations
        if unquoted:
            sentence = ngettext("%(names)s is amended.", "%(names)s are amended.", len(unquoted))
            sentences.append(sentence % {"names": self._names(unquoted)})
        return sentences

    def _quotation(self, provision: Difference, made: list[Replacement]) -> str:
        pairs = [f"{quoted(each.old_in_context)} → {quoted(each.new_in_context)}" for each in made]
        words = {"name": self._names([provision]), "changes": "; ".join(dict.fromkeys(pairs))}
        return _("%(name)s is reworded: %(changes)s.") % words

    def _names(self, provisions: list[Difference], *, headings: bool = True) -> str:
        """Only those that are printed are looked up: finding a number's part goes through the outline."""
        are_few = len(provisions) <= MOST_NAMED
        names = []
        printed = provisions if are_few else provisions[:NAMED_OF_MANY]
        for each in printed:
            rulebook = self.comparison.after if each.new else self.comparison.before
            number = _number(rulebook, each.key, each.values)
            names.append(_with_heading(number, each.values) if headings and are_few else number)
        if are_few:
            return joined(names)
        words = {"names": ", ".join(names), "count": len(provisions) - len(names)}
        return _("%(names)s and %(count)d more") % words


def _replacements_in(provision: Difference) -> list[Replacement] | None:
    """None if there is more to it than that, or if the words are another language's."""
    old, new = provision.old, provision.new
    assert old and new
    if any(old[field] != new[field] for field in _PLACING):
        return None
    found = []
    for field, compare in (("heading", replacements_in_words), ("body", replacements)):
        if text_in(old, field) != text_in(new, field):
            was, now = (side[f"{field}_{reading_language()}"] for side in (old, new))
            if not (was and now and (made := compare(was, now))):
                return None
            found += made
    return found


def _with_heading(number: str, provision: Values) -> str:
    """A heading that has no translation is left out."""
    heading = provision[f"heading_{reading_language()}"]
    return f"{number} {quoted(Truncator(heading).chars(_LONGEST_HEADING))}" if heading else number


def _number(rulebook: Snapshot, key: str, provision: Values) -> str:
    document = rulebook.records(DOCUMENT).get(provision["document"])
    return _part_of(rulebook, key) + printed_number(provision, document)


def _part_of(rulebook: Snapshot, key: str) -> str:
    """Where counts restart, a number says nothing without the part that it is counted in."""
    # Both go through all provisions, and this is asked of each one that has moved.
    outline = rulebook.derived("summary's outline", lambda: Outline.of(rulebook))
    place = outline.places[key]
    if not rulebook.derived(("restarts", place.document, place.level), lambda: outline.counts_restart(key)):
        return ""
    if not (part := rulebook.get(PROVISION, outline.count_of(key) or "".join(outline.above(key)[-1:]))):
        return ""
    return printed_number(part, rulebook.get(DOCUMENT, part["document"])) + " "


def _is_amended_here(provision: Difference) -> bool:
    """Whether the attachment in this language shows more of it than a new number."""
    assert provision.old and provision.new
    same_number = provision.new | {"number": provision.old["number"]}
    return operation_of(replace(provision, new=same_number)) != "equal"
