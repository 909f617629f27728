"""Checks that parameters and the provisions which state them change together."""

from collections.abc import Iterable, Iterator

from django.utils.translation import gettext as _

from amendments.checks.figures import Figures, figures_in, knows_number_words
from amendments.checks.finding import Finding, Place, check
from amendments.checks.languages import wording_of
from amendments.rulebook.as_read import comparison_as_read, provision_as_read
from amendments.rulebook.declarations import PROVISION
from amendments.timeline.standing import Comparison, Difference
from products.attributes import Values
from products.declarations import TERMS
from products.kinds import Kind, kinds
from products.languages import languages
from products.own.names import is_own
from products.snapshot import Snapshot


def _figures(provision: Values) -> Figures:
    return figures_in(wording_of(provision, languages()[0], {})[0], languages()[0])


def _not_stated(place: Place, field: str, provision: Values) -> Finding:
    words = {
        "field": place.kind.attributes[field].label,
        "value": place.values[field],
        "title": PROVISION.title(provision),
    }
    return place.warning(
        "parameter",
        _("%(field)s is %(value)s, which %(title)s does not say.") % words,
        (field, words["value"]),
    )


@check(TERMS, PROVISION)
def terms_as_stated(snapshot: Snapshot, places: Iterable[Place]) -> Iterator[Finding]:
    if not knows_number_words(languages()[0]):
        return  # the provision may spell its numbers out, and each would be reported as missing
    for place in places:
        if provision := snapshot.get(PROVISION, place.values["stated_in"]):
            provision = provision_as_read(provision, snapshot)
            for field in ("months", "quarters", "half_years", "years"):
                if place.values[field] and str(place.values[field]) not in _figures(provision).possible:
                    yield _not_stated(place, field, provision)


def changed_apart(comparison: Comparison) -> Iterator[Finding]:
    """Warns where a draft changes a parameter but not the provision that states it, or the reverse."""
    texts = {f"{name}_{code}" for name in ("heading", "body") for code in languages()}
    provisions = comparison_as_read(comparison).of(PROVISION)
    reworded = {key: each for key, each in provisions.items() if set(each.fields) & texts}
    for kind in kinds():
        if "stated_in" in kind.attributes:
            yield from _changed_without_text(comparison, kind, reworded)
            yield from _no_longer_stated(comparison, kind, reworded)


def _changed_without_text(
    comparison: Comparison, kind: Kind, reworded: dict[str, Difference]
) -> Iterator[Finding]:
    for key, change in comparison.of(kind).items():
        fields = sorted(name for name in change.fields if name != "stated_in" and not is_own(name))
        if not (change.old and change.new and fields):
            continue
        stated_in = change.new["stated_in"]
        if not stated_in or stated_in in reworded:
            continue
        if provision := comparison.after.get(PROVISION, stated_in):
            message = _("It changes, but %(title)s, which states it, does not.")
            yield Place(kind, key, change.new).warning(
                "parameter",
                message % {"title": comparison.after.title(PROVISION, provision)},
                [change.new[name] for name in fields],
            )


def _no_longer_stated(
    comparison: Comparison, kind: Kind, reworded: dict[str, Difference]
) -> Iterator[Finding]:
    if not reworded:
        return
    for key, values in comparison.after.where(kind, "stated_in", list(reworded)).items():
        text = reworded[values["stated_in"]]
        if text.old and text.new:
            gone = _figures(text.old).stated - _figures(text.new).possible
            for name, attribute in kind.attributes.items():
                if attribute.is_figure and str(values[name]) in gone:
                    yield _not_stated(Place(kind, key, values), name, text.new)
