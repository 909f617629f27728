"""A product's terms and rules as people read them."""

from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from products.attributes import Values
from products.contract_fields import contract_name, month_names
from products.contracts.calendars import calendar_name
from products.contracts.dating import Datings
from products.declarations import PRODUCT, TERMS
from products.forms.date_rules import RULE_FIELDS
from products.rule_field import sentence_of
from products.rules.expiries import ExpiryRule, Sentences
from products.rules.periods import DAY, WEEK
from products.rules.terms import EVERY_MONTH, DatingError, Terms


class Statement(NamedTuple):
    label: str
    text: str
    contracts: str = ""  # those for which it holds, if not for all


def statements(datings: Datings, product: Values) -> list[Statement]:
    if (dating := datings.of(product)) is None:
        return []
    found = [Statement(TERMS.label, terms_in_words(dating.terms))] if dating.terms else []
    for index, name in enumerate(RULE_FIELDS):
        found += _rule_statements(PRODUCT.attributes[name].label, dating.rule, index)
    names = [calendar_name(datings.snapshot, code) for code in datings.calendars.codes(product)]
    return [*found, Statement(PRODUCT.attributes["calendars"].label, ", ".join(names))]


def terms_in_words(terms: Terms) -> str:
    try:
        cycles = terms.cycles()
    except DatingError as error:
        return str(error)
    parts = []
    for count, months in cycles:
        if terms.period == WEEK:
            words = ngettext("%(count)d week", "%(count)d weeks", count)
        elif terms.period == DAY:
            words = ngettext("%(count)d business day", "%(count)d business days", count)
        elif months == EVERY_MONTH:
            words = ngettext("%(count)d month", "%(count)d consecutive months", count)
        else:
            words = _("%(count)d of %(months)s")
        parts.append(words % {"count": count, "months": month_names(months)})
    return _("; then ").join(parts)


def _rule_statements(label: str, rule: ExpiryRule, index: int) -> list[Statement]:
    """One of the three rules, and each that takes its place from a contract on."""
    stages = [("", Sentences(rule.last_day, rule.final_settlement, rule.first_notice)[index])]
    for first, sentences in rule.later:
        if sentences[index] != stages[-1][1]:
            stages.append((first, sentences[index]))
    found = []
    for first, stored in stages:
        contracts = ""
        if first:
            contracts = _("from %(contract)s on") % {"contract": contract_name(first)}
        elif len(stages) > 1:
            contracts = _("before %(contract)s") % {"contract": contract_name(stages[1][0])}
        if stored:
            found.append(Statement(label, sentence_of(stored, rule.days_before), contracts))
    return found
