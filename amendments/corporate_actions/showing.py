"""An action as its page shows it: as applied, or as it would be applied now."""

from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from amendments.corporate_actions.inputs import MissingPrice, cases
from amendments.corporate_actions.models import Adjustment
from amendments.corporate_actions.working import work_out
from amendments.errors import Refusal
from amendments.models import Job
from amendments.rulebook.declarations import PROVISION
from products.attributes import Values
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


def show_action(key: str, terms: Values, on_ex_date: Snapshot) -> list[Shown]:
    done = Job.objects.filter(task="adjust", result__action=key).values_list("result", flat=True).first()
    if done and "replaced_by" in done:
        return [Shown(problem=_("Never applied: %(replaced_by)s took its place.") % done)]
    applied = {each.product: each for each in Adjustment.objects.filter(action=key)}
    try:
        concerned = cases(terms, on_ex_date)
    except Refusal as error:
        return [Shown(problem=str(error))]
    found = []
    for case in concerned:
        shown = Shown(case.key, f"{PRODUCT.title(case.product)} · {FAMILY.title(case.family)}")
        shown.is_option = case.family["instrument"] == "option"
        try:
            shown.adjustment = applied.get(case.key) or work_out(key, case)
        except MissingPrice as lack:
            shown.problem, shown.wanted = str(lack), lack.wanted
        except RuleError as error:
            shown.problem = str(error)
        stating = shown.adjustment.provision if shown.adjustment else case.provision
        if provision := on_ex_date.get(PROVISION, stating):
            shown.provision = stating, PROVISION.title(provision)
        found.append(shown)
    return found
