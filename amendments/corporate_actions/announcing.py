"""Drafting a corporate action, with the changes to products that it brings."""

from collections.abc import Collection, Iterable, Mapping
from datetime import date
from decimal import Decimal
from typing import Any

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from amendments.corporate_actions.corrections import (
    Announced,
    announced,
    place_among,
    replacements,
    with_predecessors,
)
from amendments.corporate_actions.declarations import ACTION
from amendments.corporate_actions.inputs import NO_PRODUCT, Case, MissingPrice, cases
from amendments.corporate_actions.models import RESCISSION, Adjustment
from amendments.corporate_actions.product_changes import SHARE, product_changes, require_same_day
from amendments.corporate_actions.reworking import rework
from amendments.drafting.changes import put_changes
from amendments.drafting.editing import drafting
from amendments.drafting.start import start_amendment
from amendments.errors import Refusal
from amendments.models import Amendment, Change, State
from amendments.models.amendment import OPEN
from amendments.timeline.standing import Comparison, standing
from products.attributes import Values
from products.declarations import PRODUCT
from products.forms import validated
from products.rules.adjustments import Outcome, outcome_of, treat
from products.rules.figures import RuleError
from products.snapshot import Snapshot, Target

# Stands in for the share's price, so that the terms can be checked before it is known.
_ANY_PRICE = Decimal(10) ** 9


@transaction.atomic
def announce_action(
    user: User,
    ex_date: date,
    reason: str,
    typed: Mapping[str, Any],
    retroactive_reason: str = "",
    corrects: Iterable[Amendment] = (),
) -> tuple[Amendment, str]:
    """Starts an amendment for the action. Returns it with the action's key."""
    title = ACTION.title(validated(ACTION, typed, Snapshot(ex_date)))
    amendment = start_amendment(user, title, reason, ex_date, retroactive_reason, corrects)
    return amendment, draft_action(user, amendment, typed)


def draft_rescission(user: User, action: Announced, reason: str) -> tuple[Amendment, str]:
    """Starts the amendment that undoes an action, as if it had never been announced."""
    terms = {"underlying": action.terms["underlying"], "type": RESCISSION, "replaces": action.key}
    return announce_action(user, action.amendment.effective, reason, terms, reason, [action.amendment])


def draft_action(
    user: User,
    amendment: Amendment,
    typed: Mapping[str, Any],
    key: str | None = None,
    seen: str | None = None,
) -> str:
    with drafting(user, amendment):
        now = standing(amendment)
        current = now.after.get(ACTION, key) if key else None
        terms = validated(ACTION, typed, now.after, current)
        key = key or ACTION.key_for(terms)
        records = _without_former_terms(now, current) if current else {}
        after = now.after.overlaid(records)
        replaced = replacements(amendment, _actions(now) | {key: terms})[key]
        outcomes = _checked_action(amendment, key, terms, replaced, after, None, (*OPEN, State.APPROVED))
        for product, values in product_changes(terms, outcomes, replaced, after).items():
            records[PRODUCT, product] = values
        records[ACTION, key] = terms
        put_changes(user, amendment, records, seen={(ACTION, key): seen} if seen else None)
        return key


def _actions(comparison: Comparison) -> dict[str, Values]:
    return {key: each.new for key, each in comparison.of(ACTION).items() if each.new}


def _without_former_terms(now: Comparison, former: Values) -> dict[Target, Values | None]:
    """Takes back what the terms, as they were drafted before, did to products."""
    records: dict[Target, Values | None] = {}
    for key, values in now.before.where(PRODUCT, "underlying", [former["underlying"]]).items():
        drafted = now.after.get(PRODUCT, key) or values
        if former["other"]:
            drafted = drafted | {name: values[name] for name in SHARE}
        records[PRODUCT, key] = drafted
    return records


def _checked_action(
    amendment: Amendment,
    key: str,
    terms: Values,
    replaced: list[Announced],
    on_ex_date: Snapshot,
    eve: Snapshot | None,
    rivals: Iterable[str],
) -> list[tuple[Case, Outcome]]:
    """`rivals` are the states of the amendments in which the same action must not stand already."""
    require_same_day(replaced, on_ex_date.on)
    if terms["type"] == RESCISSION:
        if all(each.terms["type"] == RESCISSION for each in replaced):
            raise Refusal(_("There is no action to rescind. Choose Rescind on the page of one that stands."))
        return []
    _require_first(amendment, key, terms, replaced, on_ex_date.on, rivals)
    return checked_cases(terms, on_ex_date, eve, with_predecessors(replaced))


def _require_first(
    amendment: Amendment, key: str, terms: Values, replaced: list[Announced], day: date, rivals: Iterable[str]
) -> None:
    alike = Change.objects.filter(
        Q(amendment=amendment) | Q(amendment__effective=day, amendment__state__in=rivals),
        kind_name=ACTION.name,
        new__underlying=terms["underlying"],
        new__type=terms["type"],
    )
    for twin in alike.exclude(key__in=[key, *(each.key for each in replaced)]):
        if any(each.replaced_by() for each in announced(key=twin.key)):
            continue
        if twin.amendment.is_open:
            message = _("“%(action)s” on %(day)s is drafted already, in %(reference)s. Edit or discard that.")
        else:
            message = _(
                "“%(action)s” on %(day)s is announced already, in %(reference)s. "
                "If its terms are wrong, choose Correct on its page."
            )
        words = {
            "action": ACTION.title(terms),
            "day": date_format(day),
            "reference": twin.amendment.reference,
        }
        raise Refusal(message % words)


def checked_cases(
    terms: Values, on_ex_date: Snapshot, eve: Snapshot | None = None, replaced: Collection[Announced] = ()
) -> list[tuple[Case, Outcome]]:
    """Refuses terms that make no sense under the rules of any product concerned."""
    found = cases(terms, on_ex_date, eve)
    if not found:
        message, typed = str(NO_PRODUCT), terms["underlying"]
        alike = {
            each["underlying"]
            for each in on_ex_date.records(PRODUCT).values()
            if typed == each["product_id"] or typed in each["name"].upper().split()
        } - {""}
        if alike:
            message += " " + _("Did you mean %(near)s?") % {"near": " / ".join(sorted(alike)[:5])}
        raise ValidationError({"underlying": message})
    try:
        return [(case, _checked(case, replaced)) for case in found]
    except RuleError as error:
        if error.field not in ACTION.attributes:
            raise Refusal(str(error)) from None
        label = ACTION.attributes[error.field].label
        raise ValidationError({error.field: str(error).replace(f"“{error.field}”", f"“{label}”")}) from None


def _checked(case: Case, replaced: Collection[Announced]) -> Outcome:
    action, halt = case.action, case.suspension()
    outcome, _steps = outcome_of(action, case.rules)
    if not case.calendar.is_open(case.ex_date):
        raise RuleError(
            _("%(day)s is no exchange day, so it cannot be an ex-date.") % {"day": date_format(case.ex_date)}
        )
    if action.new_expiry and not (
        action.new_expiry >= case.ex_date and case.calendar.is_open(action.new_expiry)
    ):
        raise RuleError(_("Give an exchange day on or after the ex-date."), "new_expiry")
    if (
        outcome == Outcome.END
        and case.family["instrument"] == "future"
        and not case.family["on_dividends"]
        and action.rate is None
    ):
        raise RuleError(_("A fair value needs the risk-free rate."), "rate")
    try:
        case.treatment()
        if outcome != Outcome.END:  # a fair value may wait for its dividends
            rework("", place_among(case.ex_date, list(replaced)), case.key, case, replaced)
    except MissingPrice:
        if not (halt and halt.price_days):
            treat(action, case.rules, lambda: _ANY_PRICE, lambda: action.other_price or Decimal(1))
    return outcome


def not_editable() -> Refusal:
    return Refusal(
        _(
            "An approved corporate action is not edited. Withdraw it before its ex-date, "
            "or choose Correct or Rescind on its page."
        )
    )


def require_sound(comparison: Comparison, eve: Snapshot | None = None) -> None:
    """At approval and postponement: the date or the rules may have changed since the terms were drafted."""
    drafted = list(comparison.of(ACTION).values())
    if any(each.old or not each.new for each in drafted):
        raise not_editable()
    for each in drafted:
        assert each.change and each.new
        amendment, after = each.change.amendment, comparison.after
        replaced = replacements(amendment, _actions(comparison))[each.key]
        outcomes = _checked_action(amendment, each.key, each.new, replaced, after, eve, [State.APPROVED])
        for key, wanted in product_changes(each.new, outcomes, replaced, after).items():
            product = after.get(PRODUCT, key)
            if (product and product["underlying"]) != (wanted and wanted["underlying"]):
                message = _(
                    "The draft does not leave %(product)s as the action does, which may end it, restore it "
                    "or replace its underlying. Save the action's terms again."
                )
                raise Refusal(message % {"product": PRODUCT.title(product or wanted or {})})
        if not replaced:
            _require_latest(outcomes)


def _require_latest(outcomes: list[tuple[Case, Outcome]]) -> None:
    """Only a correction may reach behind an adjustment that has been applied."""
    for case, _outcome in outcomes:
        if Adjustment.objects.filter(product=case.key, ex_date__gt=case.ex_date).exists():
            message = _(
                "%(product)s has been adjusted after this ex-date already, "
                "and adjustments build on each other."
            )
            raise Refusal(message % {"product": PRODUCT.title(case.product)})
