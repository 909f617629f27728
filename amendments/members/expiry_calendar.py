"""The expiry calendar that members subscribe to: of some products, some families, or the whole exchange."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from datetime import date
from urllib.parse import urlencode, urlsplit

from django.conf import settings
from django.urls import reverse
from django.utils.formats import date_format
from django.utils.text import Truncator
from django.utils.translation import get_language, ngettext
from django.utils.translation import gettext as _

from amendments.contracts.ics import Event, write_calendar
from amendments.errors import Refusal
from amendments.members.expiry_events import ExpiryEvent, events_of, expiry_history
from amendments.members.expiry_history import LAST_TRADING, Cohort, ExpiryHistory
from amendments.members.product_list import keys_named
from products import clock
from products.contract_fields import contract_name
from products.declarations import FAMILY, PRODUCT
from products.editions import per_edition

MOST_PRODUCTS = 50  # in one address
MOST_EVENTS = 10_000
MOST_NAMED = 1_000  # product IDs in one event


class Unknown(Refusal):
    """No such product or family has been published."""


def expiry_calendar(issuer: str, products: Sequence[str] = (), families: Sequence[str] = ()) -> bytes:
    """Each product asked for has events of its own. Otherwise the products of a family share theirs."""
    if max(len(set(products)), len(set(families))) > MOST_PRODUCTS:
        message = _("A calendar takes at most %(most)d products or families. Subscribe to several.")
        raise Refusal(message % {"most": MOST_PRODUCTS})
    history = expiry_history()
    codes = _family_codes(history, families)
    keys = _product_keys(history, products, codes)
    month = clock.today().replace(day=1)
    return _written(history, month, issuer, keys, codes, get_language(), settings.PORTAL_URL)


def _family_codes(history: ExpiryHistory, asked: Sequence[str]) -> tuple[str, ...]:
    known = {
        code.casefold(): code for code in history.records.of(FAMILY) if history.records.naming(FAMILY, code)
    }
    for name in asked:
        if name.casefold() not in known:
            raise Unknown(_("There is no family “%(name)s”.") % {"name": Truncator(name).chars(60)})
    return tuple(sorted({known[name.casefold()] for name in asked}))


def _product_keys(history: ExpiryHistory, asked: Sequence[str], families: Sequence[str]) -> tuple[str, ...]:
    found: set[str] = set()
    for name in asked:
        keys = keys_named(history.records, name)
        if families:
            keys = [key for key in keys if key.partition(":")[0] in families]
        if not keys:
            words = {"name": Truncator(name).chars(60)}
            if families:
                raise Unknown(_("The families asked for have no product “%(name)s”.") % words)
            raise Unknown(_("There is no product “%(name)s”.") % words)
        found.update(keys)
    return tuple(sorted(found))


@per_edition(16)
def _written(
    history: ExpiryHistory,
    month: date,
    issuer: str,
    keys: tuple[str, ...],
    families: tuple[str, ...],
    language: str | None,
    site: str,
) -> bytes:
    scopes = defaultdict(list)  # by the key of a product or family
    for cohort in history.cohorts:
        for key in set(keys).intersection(cohort.products):
            scopes[key].append(cohort)
        if not keys and (cohort.family in families or not families):
            scopes[cohort.family].append(cohort)
    events: list[Event] = []
    for scope, cohorts in sorted(scopes.items()):
        writer = _Writer(history, scope, site)
        events += map(writer.event, events_of(cohorts, history.records.told, month))
        events += writer.troubles(cohorts, month)
        if len(events) > MOST_EVENTS:
            message = _(
                "This calendar would hold more than %(most)d events. Ask for fewer products or families."
            )
            raise Refusal(message % {"most": MOST_EVENTS})
    names = [key.partition(":")[2] for key in keys] or [
        _family_name(history, code, month) for code in families
    ]
    title = ": ".join(filter(None, [issuer, _("Expiry calendar"), Truncator(", ".join(names)).chars(80)]))
    return write_calendar(sorted(events, key=lambda event: (event.start, event.uid)), title)


def _family_name(history: ExpiryHistory, code: str, day: date) -> str:
    family = history.records.naming(FAMILY, code, day)
    return FAMILY.title(family) if family else code


class _Writer:
    """Words the events of one product, or of one family."""

    def __init__(self, history: ExpiryHistory, scope: str, site: str) -> None:
        self._history, self._scope, self._site = history, scope, site
        self._family, _colon, self._product_id = scope.partition(":")

    def event(self, event: ExpiryEvent) -> Event:
        contract, which = event.occasion
        name = _family_name(self._history, self._family, event.day)
        keys = self._keys(event.cohorts)
        products = {key: self._history.records.naming(PRODUCT, key, event.day) or {} for key in keys}
        if len(keys) == 1:
            lines = [f"{PRODUCT.title(products[keys[0]])} · {name}"]
            name = PRODUCT.title(products[keys[0]]) if self._product_id else f"{name} ({_ids(keys)})"
        else:
            lines = [_ids(keys)]
        if event.former_days and not event.is_cancelled:
            lines.append(_("Moved from %(day)s.") % {"day": date_format(event.former_days[-1])})
        barred = [key for key, product in products.items() if product["dividend_bars_exercise"]]
        if barred and which == LAST_TRADING:
            message = _("A dividend payout can end trading one business day sooner: %(products)s")
            lines.append(message % {"products": _ids(barred)})
        label = _("Last trading day") if which == LAST_TRADING else _("First notice day")
        summary = f"{label}: {name}, {contract_name(contract)}"
        if event.is_cancelled:  # some calendars show such an event like any other
            summary = _("Cancelled: %(event)s") % {"event": summary}
        uid = self._uid(f"{contract}/{which}/{event.number}")
        text = "\n".join(lines)
        return Event(
            uid, event.stamp, event.day, summary, text, event.sequence, event.is_cancelled, self._url()
        )

    def troubles(self, cohorts: list[Cohort], month: date) -> Iterator[Event]:
        if keys := self._keys([cohort for cohort in cohorts if cohort.is_troubled]):
            summary = f"{_('Contracts cannot be computed')}: {Truncator(_ids(keys)).chars(80)}"
            stamp = clock.moment(month)
            yield Event(self._uid(f"{month}/trouble"), stamp, month, summary, _ids(keys), 0, url=self._url())

    def _keys(self, cohorts: Collection[Cohort]) -> list[str]:
        if self._product_id:
            return [self._scope] if cohorts else []
        return sorted(key for cohort in cohorts for key in cohort.products)

    def _uid(self, name: str) -> str:
        return f"{self._scope}/{name}@{urlsplit(self._site).hostname}"

    def _url(self) -> str:
        if self._product_id:
            return self._site + reverse("public-product", args=[self._scope])
        return f"{self._site}{reverse('public-products')}?{urlencode({'family': self._family})}"


def _ids(keys: list[str]) -> str:
    ids = " ".join(key.partition(":")[2] for key in keys[:MOST_NAMED])
    if (rest := len(keys) - MOST_NAMED) > 0:
        ids += " " + ngettext("and %(count)d more", "and %(count)d more", rest) % {"count": rest}
    return ids
