"""Corporate actions that may be right, but look like a slip."""

from collections.abc import Iterator
from datetime import date, timedelta

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from amendments.checks.finding import Finding, Place
from amendments.corporate_actions.corrections import (
    Announced,
    announced,
    open_after,
    position,
    with_predecessors,
)
from amendments.corporate_actions.declarations import ACTION
from amendments.corporate_actions.inputs import Case, cases, outcomes_of
from amendments.corporate_actions.models import RESCISSION
from amendments.errors import Refusal
from amendments.timeline.standing import Comparison
from products.attributes import plain
from products.declarations import PRODUCT
from products.rules.adjustments import Outcome, outcome_of
from products.rules.figures import RuleError

_NEAR = timedelta(days=31)


def doubtful_actions(comparison: Comparison) -> Iterator[Finding]:
    for key, change in comparison.of(ACTION).items():
        if change.new and change.new["type"] != RESCISSION:
            place = Place(ACTION, key, change.new)
            try:
                yield from _doubts(place, comparison)
            except (Refusal, RuleError):
                continue  # approval refuses it, and says why


def _doubts(place: Place, comparison: Comparison) -> Iterator[Finding]:
    day = comparison.after.on
    _order, replaced = position(place.key, place.values, day)
    yield from _announced_before(place, day, replaced)
    concerned = cases(place.values, comparison.after)
    yield from _before_another(place, day, replaced, concerned)
    yield from _doubtful_other_share(place, comparison)
    yield from _another_regular_dividend(place, concerned)
    yield from _without_a_rate(place, concerned)


def _announced_before(place: Place, day: date, replaced: list[Announced]) -> Iterator[Finding]:
    """The same event under another type, or with a slip in its date."""
    terms = place.values
    near = (day - _NEAR, day + _NEAR)
    for other in announced(new__underlying=terms["underlying"], amendment__effective__range=near):
        if other.key == place.key or other in replaced or other.terms["type"] == RESCISSION:
            continue
        alike = other.amendment.effective == day or other.terms["type"] == terms["type"]
        if alike and not other.replaced_by():
            message = _(
                "%(reference)s announces “%(action)s” for %(day)s. Both will be applied. "
                "If they are one event, correct that one instead."
            )
            yield place.warning("action", message % _named(other), other.key)


def _before_another(
    place: Place, day: date, replaced: list[Announced], concerned: list[Case]
) -> Iterator[Finding]:
    """A later action was approved for the products as they were without this one."""
    outcomes = outcomes_of(concerned)
    for other in open_after(place.values["underlying"], day, with_predecessors(replaced)):
        if outcomes & {Outcome.END, Outcome.REPLACE}:
            message = _("%(reference)s announces “%(action)s” for %(day)s, and will then find no product.")
        elif Outcome.ADJUST in outcomes and other.amendment.published_at:
            message = _(
                "Members were told of “%(action)s” for %(day)s in %(reference)s. This changes its sizes."
            )
        else:
            continue
        yield place.warning("action", message % _named(other), f"before {other.key}")


def _named(action: Announced) -> dict[str, str]:
    day = date_format(action.amendment.effective)
    return {"reference": action.amendment.reference, "action": action.title, "day": day}


def _doubtful_other_share(place: Place, comparison: Comparison) -> Iterator[Finding]:
    """A share that is new to the portal is usual, so only a near miss of a known one is a warning."""
    other = place.values["other"]
    if other == place.values["underlying"]:
        yield place.warning("action", _("The other share is the share itself."), "other")
    if not other or comparison.before.where(PRODUCT, "underlying", [other]):
        return
    near = set()
    for product in comparison.before.records(PRODUCT).values():
        if product["underlying"] and (
            other == product["product_id"] or sorted(other) == sorted(product["underlying"])
        ):
            near.add(product["underlying"])
    if near:
        message = _("No product has %(other)s as its underlying. Did you mean %(near)s?")
        yield place.warning("action", message % {"other": other, "near": " / ".join(sorted(near))}, "other")


def _another_regular_dividend(place: Place, concerned: list[Case]) -> Iterator[Finding]:
    for case in concerned[:1]:
        given, on_file = case.action.regular, case.regular_on_file()
        if given and on_file and plain(given) != case.as_quoted(on_file)["amount"]:
            message = _(
                "The terms give a regular dividend of %(given)s, the register %(amount)s %(currency)s."
            )
            words = {"given": plain(given), **case.as_quoted(on_file)}
            yield place.warning("action", message % words, "regular")


def _without_a_rate(place: Place, concerned: list[Case]) -> Iterator[Finding]:
    if place.values["rate"] is not None:
        return
    for case in concerned:
        if case.family["on_dividends"] and outcome_of(case.action, case.rules)[0] == Outcome.END:
            message = _("Without a risk-free rate, the dividend futures' fair value is not discounted.")
            yield place.warning("action", message, "rate")
