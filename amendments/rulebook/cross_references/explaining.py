"""A stale reference in words, for findings and previews."""

from collections import Counter
from collections.abc import Iterable, Iterator

from django.utils.translation import gettext as _

from amendments.rulebook.cross_references.meaning import Citation, Cited, RuleText
from amendments.rulebook.cross_references.stale import Stale
from amendments.rulebook.declarations import PROVISION
from products.snapshot import Snapshot

_NEIGHBOURS = 6  # words on either side


def once_for_all_languages(stale: Iterable[Stale]) -> Iterator[tuple[Stale, tuple[object, ...]]]:
    """Each with what tells it from the others of its provision, whatever the language and numbering."""
    seen: Counter[tuple[object, ...]] = Counter()
    for each in stale:
        old, _new = each.verdict.astray[0]
        node = each.then.node(old)
        about: tuple[object, ...] = (old.key, node.address if node else "")
        place = (each.key, *about)
        seen[*place, each.citation.seat.language] += 1
        if (nth := seen[*place, each.citation.seat.language]) > seen[place]:
            seen[place] = nth
            yield each, about if nth == 1 else (*about, nth)


def moved_provision(stale: Stale, now: RuleText) -> str | None:
    """The provision that it named and no longer names. None if only paragraphs or a range's middle moved."""
    for old, reference in zip(stale.was.phrase, stale.citation.phrase, strict=False):
        if reference.table or not old.named or stale.then.as_read(old, stale.was.seat) is not old:
            continue
        meant = stale.then.meaning(old, stale.was.seat).cited
        means = {each.key for each in now.meaning(reference, stale.citation.seat).cited}
        for each in (*meant[:1], *meant[-1:]):
            if each.key not in means:
                return each.key
    return None


def explained(stale: Stale, now: RuleText, snapshot: Snapshot) -> str:
    old, new = stale.verdict.astray[0]
    title = snapshot.title(PROVISION, now.provisions.get(old.key) or stale.then.provisions[old.key])
    words = {"words": stale.citation.words, "title": title, "new": stale.new_words}
    why = stale.verdict.why
    if _is_one_paragraph(stale) and why in ("", "gone"):
        was, successor = stale.then.node(old), new and now.node(new)
        if was and old.key in now.provisions and not (successor and successor.parent):
            message = _("It cites paragraph (%(old)s) of %(title)s, whose number goes to another.")
            if successor:
                message = _("It cites paragraph (%(old)s) of %(title)s, which becomes (%(new)s).")
            if not successor or successor.name != was.name:
                return message % (words | {"old": was.name, "new": successor.name if successor else ""})
    words |= {"was": _name(stale.then, old, snapshot), "meant": _name(now, new, snapshot) if new else ""}
    if why == "doubtful":
        words["words"] = _with_its_neighbours(stale.citation)
    messages = {
        "": _("“%(words)s” has to become “%(new)s” to mean the same as before."),
        "gone": _("“%(words)s” cites what was %(was)s, which is deleted or can no longer be recognised."),
        "replaced": _("“%(words)s” cited %(was)s. That is deleted, and a new provision has its number."),
        "captured": _("“%(words)s” cited %(was)s, and now points at a new provision with the same number."),
        "doubtful": _(
            "“%(words)s” may cite what was %(was)s, and then no longer does. "
            "If so, edit it; if not, acknowledge this warning."
        ),
        "unsure": _(
            "It is not clear for which numbering “%(words)s” was written. What was %(was)s is now %(meant)s."
        ),
        "inexpressible": _("“%(words)s” has to be reworded by hand: what was %(was)s is now %(meant)s."),
    }
    return messages[why] % words


def _with_its_neighbours(citation: Citation) -> str:
    """Only its sentence tells what a doubtful reference is, and which of several it is."""
    start, end = citation.span
    before, after = citation.shown[:start].split(" "), citation.shown[end:].split(" ")
    words = " ".join(before[-_NEIGHBOURS:]) + citation.words + " ".join(after[:_NEIGHBOURS])
    return "… " * (len(before) > _NEIGHBOURS) + words + " …" * (len(after) > _NEIGHBOURS)


def _is_one_paragraph(stale: Stale) -> bool:
    (reference, *more), old = stale.citation.phrase, stale.verdict.astray[0][0]
    paths = [path for stretch in reference.stretches for path in stretch.ends]
    node = stale.then.node(old)
    return (
        not (more or reference.table)
        and len(paths) == 1
        and node is not None
        and node.label == f"({node.address})"
    )


def _name(state: RuleText, cited: Cited, snapshot: Snapshot) -> str:
    provision, node = state.provisions[cited.key], state.node(cited)
    if cited.line is None:
        return snapshot.title(PROVISION, provision)
    if caption := state.tree(cited.key, cited.field).captions.get(cited.line):
        return _("table %(table)s in %(number)s") % {"table": caption, "number": provision["number"]}
    return f"{provision['number']} {node.printed if node else ''}".strip()
