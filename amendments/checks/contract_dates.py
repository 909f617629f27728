"""Checks that terms and rules give contracts, and that the exceptions from them make sense."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from django.utils.formats import date_format
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from amendments.checks.finding import Finding, Place, check
from products.contract_fields import contract_name
from products.contracts.by_hand import DAYS, ContractByHand
from products.contracts.changeovers import DATING_KINDS
from products.contracts.dating import Dating, Datings, set_by_hand
from products.declarations import CONTRACT_DATES, FAMILY, LATER_RULE, PRODUCT, TERMS
from products.naming import first_few
from products.rules.expiries import BY_HAND, Expiry, expiry_if_any, listed, third_friday
from products.rules.expiry_rules import as_rule
from products.rules.figures import RuleError
from products.rules.periods import contracts_from, first_day
from products.rules.terms import DatingError
from products.snapshot import Snapshot

_AHEAD = timedelta(5 * 366)  # a fault in some months only is better found now than on the day of listing
_FAR = 14  # days between a rule's date and one set by hand; more looks like a slip in the month


class _Fault(NamedTuple):
    about: str
    message: str
    is_error: bool = False


@check(PRODUCT, TERMS, *DATING_KINDS)
def contracts_can_be_dated(snapshot: Snapshot, places: Iterable[Place]) -> Iterator[Finding]:
    """Products of a family that share a fault share its finding."""
    datings, families, language = Datings(snapshot), snapshot.records(FAMILY), get_language()
    alike = defaultdict(list)
    for place in places:
        alike[datings.likeness(place.values)].append(place)
    sharing: dict[tuple[str, _Fault], list[Place]] = defaultdict(list)
    for products in alike.values():
        if dating := datings.of(products[0].values):
            family = families[products[0].values["family"]]
            if fault := _fault_of(dating, snapshot.on, family["on_dividends"], language):
                sharing[family["code"], fault] += products
    for (_family, fault), products in sharing.items():
        first, *others = sorted(products, key=lambda place: place.key)
        message = fault.message
        if others:
            names = first_few(place.values["product_id"] for place in others)
            message += " " + _("The same goes for %(products)s.") % {"products": names}
        yield (first.error if fault.is_error else first.warning)("contracts", message, fault.about)


@lru_cache(maxsize=1024)
def _fault_of(dating: Dating, day: date, on_dividends: bool, language: str | None) -> _Fault | None:
    try:
        expiries = _coming(dating, day)
    except DatingError as error:
        return _Fault(error.field, f"{_('Contracts cannot be computed')}. {error}", is_error=True)
    except RuleError:  # the calendar's fault, not the rule's
        return None
    for each in expiries:
        words = {"contract": contract_name(each.month), "day": date_format(each.last_trading_day)}
        if each.shifted_for != BY_HAND and not dating.calendar.is_open(each.last_trading_day):
            message = _("%(contract)s would end on %(day)s, a closed day. The rule lacks a step “if closed”.")
            return _Fault("closed", message % words)
        if closed := _closed_by_rule(each, dating):
            name, closed_day = closed
            words |= {"field": CONTRACT_DATES.attributes[name].label, "day": date_format(closed_day)}
            message = _(
                "%(field)s of %(contract)s: %(day)s is a closed day. The rule lacks a step “if closed”."
            )
            return _Fault(f"closed {name}", message % words)
        if on_dividends and _leaves_the_dividend_year(each, dating):
            message = _(
                "Dividends count from one December's third Friday to the next, but %(contract)s settles "
                "on another day. Some would count twice, or not at all."
            )
            return _Fault("dividends", message % words)
    return None


def _closed_by_rule(expiry: Expiry, dating: Dating) -> tuple[str, date] | None:
    """Its final settlement or first notice day, if a rule of its own puts that on a closed day."""
    by_hand = dating.rule.set_by_hand(expiry.month)
    for name, sentence in zip(DAYS[1:], dating.rule.sentences(expiry.month)[1:], strict=True):
        if sentence and not getattr(by_hand, name) and not as_rule(sentence).calendar_names:
            day = getattr(expiry, name)
            if not dating.calendar.is_open(day):
                return name, day
    return None


def _coming(dating: Dating, day: date) -> list[Expiry]:
    """The contracts that are listed now or in the coming years. Raises what listing them would."""
    rule, calendar, _share, terms = dating
    if terms is None:
        return []
    found = list(listed(day, terms, rule, calendar))
    for start, span in ((day, _AHEAD), *((first_day(first), _AHEAD / 5) for first, _rules in rule.later)):
        for contract in contracts_from(max(start, day), terms.period):
            if first_day(contract) > start + span:
                break
            if terms.includes(contract) and (each := expiry_if_any(contract, rule, calendar)):
                found.append(each)
    return [each for each in found if each.last_trading_day >= day]


def _leaves_the_dividend_year(expiry: Expiry, dating: Dating) -> bool:
    start = first_day(expiry.month)
    usual = dating.calendar.on_or_before(third_friday(start.year, 12))
    return start.month == 12 and expiry.final_settlement_day != usual


@check(LATER_RULE, PRODUCT, *DATING_KINDS)
def later_rules_apply(snapshot: Snapshot, places: Iterable[Place]) -> Iterator[Finding]:
    """A product's or group's own rule goes before any of the level above."""
    for place in places:
        values, first = place.values, place.values["first_contract"]
        scope = {name: values[name] for name in ("group", "product_id") if values[name]}
        of_family = snapshot.where(PRODUCT, "family", [values["family"]]).values()
        products = [each for each in of_family if scope.items() <= each.items()]
        datings, without = Datings(snapshot), Datings(snapshot.overlaid({(LATER_RULE, place.key): None}))
        rules = {(datings.of(each), without.of(each)) for each in products}
        if rules and all(a and b and a.rule.sentences(first) == b.rule.sentences(first) for a, b in rules):
            message = _("It changes nothing: its products have this rule already, or one of their own.")
            yield place.warning("contracts", message)


@check(CONTRACT_DATES, PRODUCT, TERMS, *DATING_KINDS)
def dates_set_by_hand(snapshot: Snapshot, places: Iterable[Place]) -> Iterator[Finding]:
    datings = None
    for place in places:
        datings = datings or Datings(snapshot)
        contract = ContractByHand.named_in(place.values, datings)
        if contract is None:
            continue
        # The form refuses these too, but the effective date or the rules may have changed since.
        for name, message in contract.faults(place.values).items():
            yield place.error("contracts", message, name)
        by_hand = set_by_hand(place.values)
        days = {name: getattr(by_hand, name) for name in DAYS if place.values[name]}
        coming = {name: day for name, day in days.items() if day >= snapshot.on}
        if coming and (why_not := contract.why_not_trading()):
            yield place.warning("contracts", why_not, "contract")
        for name, day in coming.items():
            yield from _doubts(place, contract, name, day)


def _doubts(place: Place, contract: ContractByHand, name: str, day: date) -> Iterator[Finding]:
    words = {"field": CONTRACT_DATES.attributes[name].label, "day": date_format(day)}
    if not contract.dating.calendar.is_open(day):
        yield place.warning(
            "contracts", _("%(field)s: %(day)s is a closed day.") % words, ("closed", name, day)
        )
    usual = getattr(contract.by_the_rules(), name, None)
    if usual and abs((day - usual).days) > _FAR:
        words |= {"days": str(abs((day - usual).days)), "usual": date_format(usual)}
        message = _("%(field)s: %(day)s is %(days)s days away from the rule's %(usual)s.")
        yield place.warning("contracts", message % words, ("far", name, day))
