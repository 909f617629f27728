"""Bringing back the wording that a provision had earlier in a draft."""

from collections.abc import Collection
from dataclasses import dataclass

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from amendments.drafting.changes import put_changes
from amendments.drafting.editing import drafting
from amendments.errors import Refusal
from amendments.models import Amendment
from amendments.rulebook import translations
from amendments.rulebook.cross_references.earlier import caught_up
from amendments.rulebook.cross_references.stale import Stale
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.draft_history import RESTORED, History, Version, wording_fields
from amendments.timeline.standing import standing
from products.attributes import Values
from products.languages import languages


@dataclass(frozen=True)
class Restoration:
    """What restoring a version would do."""

    values: Values  # the version's, with what other amendments have changed since
    languages: list[str]  # those in which the provision now reads otherwise
    clashing: list[str]  # those of them in which it would undo another amendment's edit


@dataclass(frozen=True)
class Restored:
    languages: list[str]
    references: list[Stale]  # to what has been renumbered since; updated, unless they have no `new_words`


def restoration(version: Version, current: Values) -> Restoration:
    values, clashes = version.wording_today()
    differing, clashing = [], []
    for code in languages():
        names = [name for name in wording_fields(code) if values and values[name] != current[name]]
        if names:
            differing.append(code)
        if clashes.intersection(names):
            clashing.append(code)
    return Restoration(values, differing, clashing)


def restore_version(
    user: User,
    amendment: Amendment,
    key: str,
    name: str,
    codes: Collection[str] = (),
    *,
    seen: str | None = None,
    overriding: bool = False,
) -> Restored:
    """Restore heading and text in the languages given, or in all.

    The provision keeps its number and place, and what other amendments have changed in it since. Where they
    changed the very words that come back, it takes `overriding`. References follow what the draft has
    renumbered since. `seen` is the provision's fingerprint.
    """
    with drafting(user, amendment):
        history = History(amendment, key)
        version, current = history.version(name), history.current
        if not (version and version.after):
            raise Refusal(_("This provision has no such version in the draft."))
        if current is None:
            raise Refusal(_("This provision is deleted. Bring it back first, then restore its wording."))
        plan = restoration(version, current)
        chosen = [code for code in plan.languages if code in codes or not codes]
        if not chosen:
            raise Refusal(_("The provision reads like this already."))
        if not overriding and set(chosen) & set(plan.clashing):
            raise Refusal(
                _(
                    "Another amendment has changed the same words since, and restoring would undo that. "
                    "Open the history again to restore it anyway."
                )
            )
        texts: dict[str, str] = {}
        for code in chosen:
            texts |= {field: plan.values[field] for field in wording_fields(code)}
        texts, references = caught_up(standing(amendment), key, texts)
        restored = current | texts
        if restored == current:
            raise Refusal(_("That version differs only in references, which have followed a renumbering."))
        if chosen == plan.languages:
            restored["outstanding"] = plan.values["outstanding"]
        else:
            restored["outstanding"] = translations.outstanding(translations.wording(current), restored)
        target = PROVISION, key
        expected = None if seen is None else {target: seen}
        put_changes(user, amendment, {target: restored}, seen=expected, noting={RESTORED: name})
        return Restored(chosen, references)
