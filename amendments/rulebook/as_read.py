"""Provisions as they read, with their data filled in. One can change although its stored text does not."""

from collections.abc import Sequence
from dataclasses import replace

from django.utils.translation import gettext as _

from amendments.redline import Block, compare_blocks, read_blocks
from amendments.redline.filling import as_read, sources_in
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.shown_data import ShownData, described
from amendments.timeline.standing import Comparison, Difference
from products.attributes import Values
from products.languages import languages
from products.snapshot import Snapshot
from products.versions import per_version


def sources_of(provision: Values | None) -> Sequence[str]:
    """What its signs for data ask for, in all languages."""
    return _sources_of(provision, languages()) if provision else ()


@per_version
def _sources_of(provision: Values, codes: tuple[str, ...]) -> tuple[str, ...]:
    found: list[str] = []
    for code in codes:
        found += sources_in(provision.get(f"body_{code}", ""))
    return tuple(dict.fromkeys(found))


def showing_data(snapshot: Snapshot) -> dict[str, Values]:
    """The provisions that show data. Which of the stored ones do is kept until the next approval."""
    stored = snapshot.stored(PROVISION)
    known = stored.derived(
        "showing data", lambda: {key: each for key, each in stored.items() if sources_of(each)}
    )
    laid_over = snapshot.laid_over(PROVISION)
    return {key: values for key, values in {**known, **laid_over}.items() if values and sources_of(values)}


def provision_as_read(provision: Values, snapshot: Snapshot) -> Values:
    """Each language's text with the data typed in, as that language prints it."""
    if not sources_of(provision):
        return provision
    read = dict(provision)
    for code in languages():
        read[f"body_{code}"] = as_read(provision[f"body_{code}"], ShownData(snapshot, code))
    return read


def difference_as_read(comparison: Comparison, provision: Difference) -> Difference:
    if provision.kind != PROVISION or not (sources_of(provision.old) or sources_of(provision.new)):
        return provision
    old = provision.old and provision_as_read(provision.old, comparison.before)
    new = provision.new and provision_as_read(provision.new, comparison.after)
    return replace(provision, old=old, new=new)


def read_anew(comparison: Comparison) -> dict[str, Difference]:
    """The provisions that only their data changes. Both sides of each are the same stored text."""
    found: dict[str, Difference] = {}
    if comparison.before is comparison.after:
        return found
    edited = comparison.of(PROVISION)
    for key, values in showing_data(comparison.after).items():
        if key in edited or comparison.before.records(PROVISION).get(key) != values:
            continue
        if provision_as_read(values, comparison.before) != provision_as_read(values, comparison.after):
            found[key] = Difference(PROVISION, key, values, values, rulebook=comparison.after)
    return found


def comparison_as_read(comparison: Comparison) -> Comparison:
    """As members see it. A figure that comes from the data from now on, and stays the same, is no change."""
    differences = [*comparison.differences, *read_anew(comparison).values()]
    return replace(comparison, differences=[difference_as_read(comparison, each) for each in differences])


def compared_texts(comparison: Comparison, old: str, new: str, language: str | None = None) -> list[Block]:
    """Two texts of a provision, each with the data of its side."""
    if "{<" not in old and "{<" not in new:
        return read_blocks(new) if old == new else compare_blocks(old, new)
    after = ShownData(comparison.after, language)
    if old == new and comparison.before is comparison.after:
        return read_blocks(new, after)
    return compare_blocks(old, new, data=(ShownData(comparison.before, language), after))


def notes_on_data(comparison: Comparison, old: str, new: str) -> list[str]:
    """For reviewers: which data the text begins or ceases to show. The marks alone may not tell."""
    if old == new:
        return []
    before, after = list(dict.fromkeys(sources_in(old))), list(dict.fromkeys(sources_in(new)))
    notes = []
    for source in after:
        if source not in before:
            notes.append(_("Now shown from the data: %s") % described(comparison.after, source))
    for source in before:
        if source not in after:
            notes.append(_("No longer shown from the data: %s") % described(comparison.before, source))
    return notes
