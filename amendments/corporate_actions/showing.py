"""An action as its page shows it: as applied, or as it would be applied now."""

from contextlib import suppress
from dataclasses import dataclass, field
from datetime import timedelta
from typing import Any

from django.utils.translation import gettext as _

from amendments.corporate_actions.applying import application_of
from amendments.corporate_actions.corrections import Announced, announced, position, with_predecessors
from amendments.corporate_actions.inputs import NO_PRODUCT, MissingPrice, cases
from amendments.corporate_actions.models import RESCISSION, Adjustment
from amendments.corporate_actions.reworking import rework
from amendments.errors import Refusal
from amendments.market_data.confirming import Doubt
from amendments.rulebook.declarations import PROVISION
from products.attributes import Values
from products.contracts.prices import quotation_of
from products.declarations import FAMILY, PRODUCT
from products.rules.figures import RuleError
from products.snapshot import Snapshot


@dataclass
class Shown:
    key: str = ""
    title: str = ""
    provision: tuple[str, str] | None = None
    adjustment: Adjustment | None = None
    is_option: bool = False
    problem: str = ""
    wanted: dict[str, Any] | None = None  # the price that is missing
    unit: str = ""  # of its prices, where that is not the currency


@dataclass
class Course:
    """How an action stands to others, and what holds it up."""

    replaces: list[Announced] = field(default_factory=list)
    replaced_by: Announced | None = None
    doubts: list[Doubt] = field(default_factory=list)
    contradictions: list[str] = field(default_factory=list)
    undone: list[Shown] = field(default_factory=list)  # its workings that no longer stand


def show_action(key: str, terms: Values, on_ex_date: Snapshot) -> list[Shown]:
    applied = {each.product: each for each in Adjustment.objects.filter(action=key)}
    if applied:
        return [_applied(each, on_ex_date) for each in applied.values()]
    for action in announced(key=key):
        if successor := action.replaced_by():
            words = {"replaced_by": successor.amendment.reference}
            if Adjustment.on_record.filter(action=key).exists():
                return []  # its workings are among those that were undone
            return [Shown(problem=_("Never applied: %(replaced_by)s took its place.") % words)]
    try:
        place, replaced = position(key, terms, on_ex_date.on)
        concerned = cases(terms, on_ex_date)
    except Refusal as error:
        return [Shown(problem=str(error))]
    if not concerned and terms["type"] != RESCISSION:
        return [Shown(problem=str(NO_PRODUCT))]
    found = []
    for case in concerned:
        shown = _heading(case.key, case.provision, on_ex_date)
        try:
            shown.adjustment = rework(key, place, case.key, case, with_predecessors(replaced)).own
        except MissingPrice as lack:
            shown.problem, shown.wanted = str(lack), lack.wanted
        except (RuleError, Refusal) as error:
            shown.problem = str(error)
        found.append(shown)
    return found


def course_of(key: str, terms: Values, on_ex_date: Snapshot) -> Course:
    course = Course()
    undone = Adjustment.on_record.filter(action=key).exclude(undone_at=None).order_by("-pk")
    course.undone = [_applied(each, on_ex_date) for each in undone]
    with suppress(MissingPrice, RuleError, Refusal):  # `show_action` names these
        course.replaces = position(key, terms, on_ex_date.on)[1]
        for action in announced(key=key):
            course.replaced_by = action.replaced_by()
            application = application_of(action)
            course.doubts, course.contradictions = application.doubts, application.contradictions
    return course


def _applied(adjustment: Adjustment, on_ex_date: Snapshot) -> Shown:
    shown = _heading(adjustment.product, adjustment.provision, on_ex_date)
    shown.adjustment = adjustment
    return shown


def _heading(product: str, provision: str, on_ex_date: Snapshot) -> Shown:
    shown, eve = Shown(product, product), Snapshot(on_ex_date.on - timedelta(1))
    if values := eve.get(PRODUCT, product):
        family = eve.records(FAMILY)[values["family"]]
        shown.title = f"{PRODUCT.title(values)} · {FAMILY.title(family)}"
        shown.is_option = family["instrument"] == "option"
        if not (quotation := quotation_of(eve, values)).is_plain:
            shown.unit = quotation.words
    if stating := on_ex_date.get(PROVISION, provision):
        shown.provision = provision, PROVISION.title(stating)
    return shown
