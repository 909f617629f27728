"""All that members may know of one product, on any day."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from django.utils.formats import date_format
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from amendments.circulars.models import Circular
from amendments.members import specifications
from amendments.members.changed_by import Told
from amendments.members.disclosure import public_rulebook, published_rulebook
from amendments.members.finding import way_of
from amendments.members.moved_expiries import moved_expiries
from amendments.members.reach import Reach, Touch
from amendments.members.told_adjustments import Sizes, ToldAdjustment, told_adjustments
from amendments.members.told_datings import told_datings
from amendments.timeline.replay import values_on
from products.attributes import Values, plain
from products.contract_fields import contract_name
from products.contracts.hours import Timetables
from products.contracts.listing import Contract
from products.declarations import CONTRACT_DATES, PRODUCT
from products.languages import text_in
from products.rules.figures import RuleError
from products.snapshot import Snapshot

MOST_COMING = 6  # days of change that a page spells out; the list of circulars has them all


class ContractRow(NamedTuple):
    contract: Contract
    close: str
    note: str


class Line(NamedTuple):
    label: str
    old: str
    new: str


@dataclass
class Coming:
    """What changes for the product on one day."""

    day: date
    circulars: list[Circular]
    lines: list[Line] = field(default_factory=list)


class ProductSheet:
    def __init__(self, reach: Reach, key: str, on: date) -> None:
        self.key, self.on = key, on
        self._reach, self._datings = reach, told_datings(reach.records, get_language())
        self._touches, self._told = reach.of_product(key), published_rulebook().told
        self.snapshot, self._spans = public_rulebook(on), reach.records.spans(PRODUCT, key)
        self.product = values_on(self._spans, on)  # None while it is not listed
        self.trouble = ""
        self.rows: list[ContractRow] = []
        if self.product:
            try:
                self.rows = self._rows(self.product)
            except RuleError as error:
                self.trouble = str(error)

    @cached_property
    def adjustments(self) -> list[tuple[ToldAdjustment, Told]]:
        """The latest first, each with its notice."""
        found = told_adjustments(self._datings, self.key, self._touches)
        return [(each, self._told[each.amendment_id]) for each in reversed(found)]

    @property
    def sizes_are_open(self) -> bool:
        """Whether an adjustment up to this day still waits for its R."""
        return any(each.awaits_r and each.ex_date <= self.on for each, _told in self.adjustments)

    def _rows(self, product: Values) -> list[ContractRow]:
        sizes: Sizes = next((each.sizes for each, _told in self.adjustments if each.ex_date <= self.on), {})
        standard = Decimal(product["contract_size"]) if product["contract_size"] else None
        timetable, rows = Timetables(self.snapshot).of(product), []
        by_hand = self.snapshot.records(CONTRACT_DATES)
        for expiry in self._datings.listed(self.key, self.on):
            contract = Contract(expiry, *sizes.get(expiry.month, (standard, 0)))
            note = text_in(by_hand.get(f"{self.key}:{expiry.month}", {}), "note")
            rows.append(ContractRow(contract, timetable.close(expiry.month, expiry.last_trading_day), note))
        return rows

    @property
    def delisted_on(self) -> date | None:
        ends = [span.valid_to for span in self._spans]
        return max((end for end in ends if end and end <= self.on), default=None)

    @property
    def last_listed(self) -> date | None:
        return self.delisted_on and self.delisted_on - timedelta(1)

    @cached_property
    def _touches_and_holidays(self) -> list[Touch]:
        """Where an amendment reaches the product anyway, it need not be its holiday that moves an expiry."""
        reaching, found = {touch.place for touch in self._touches}, list(self._touches)
        for touch in moved_expiries(self._reach).of_product(self.key):
            if touch.place not in reaching:
                found.append(touch)
        return sorted(found, key=lambda touch: touch.place)

    @cached_property
    def circulars(self) -> list[tuple[Told, list[str]]]:
        """The latest first, each with what it changes."""
        ways = defaultdict(list)
        for touch in reversed(self._touches_and_holidays):
            ways[touch.amendment_id].append(self._way(touch))
        told = [(self._told[pk], list(filter(None, dict.fromkeys(named)))) for pk, named in ways.items()]
        return [pair for pair in told if pair[0].circular]

    def _way(self, touch: Touch) -> str:
        if touch.kind != PRODUCT:
            return way_of(self._reach, touch)
        if not (touch.old and touch.new):
            return _("Listed") if touch.new else _("Delisted")
        altered = [name for name in touch.old | touch.new if touch.old.get(name) != touch.new.get(name)]
        attributes = public_rulebook(touch.day).shaped(PRODUCT).attributes
        return ", ".join(dict.fromkeys(attributes[name].heading for name in altered if name in attributes))

    @cached_property
    def coming(self) -> list[Coming]:
        by_day = defaultdict(list)
        for touch in self._touches_and_holidays:
            told = self._told[touch.amendment_id]
            if told.effective and told.effective > self.on:
                by_day[told.effective].append((touch, told))
        found = []
        for day in sorted(by_day)[: 4 * MOST_COMING]:
            lines, circulars = self._lines(day), []
            for touch, told in by_day[day]:
                if touch.scopes or lines:  # a holiday may move only a contract that is not listed yet
                    circulars += [told.circular, *told.notices[-1:]]
            if circulars:
                found.append(Coming(day, list(filter(None, dict.fromkeys(circulars))), lines))
            if len(found) == MOST_COMING:
                break
        return found

    def _lines(self, day: date) -> list[Line]:
        eve, then = public_rulebook(day - timedelta(1)), public_rulebook(day)
        old, new = self._in_words(eve), self._in_words(then)
        if not (old and new):
            return [Line(_("Listed") if new else _("Delisted"), "", "")] if old or new else []
        lines = [Line(label, old.get(label, ""), new.get(label, "")) for label in old | new]
        for each, _told in self.adjustments:
            if each.ex_date == day:
                lines.append(Line(_("Corporate action"), "", each.name))
                for was, size in each.changes:
                    lines.append(Line(_("Size of the listed contracts"), _size(was), _size(size)))
        return [line for line in (*lines, *self._moves(day)) if line.old != line.new]

    def _in_words(self, snapshot: Snapshot) -> dict[str, str]:
        found: dict[str, str] = {}
        if product := values_on(self._spans, snapshot.on):
            for section in (specifications.specifications, specifications.hours, specifications.rules):
                for each in section(snapshot, product):
                    label = f"{each.label} ({each.contracts})" if each.contracts else each.label
                    found[label] = f"{found[label]}; {each.text}" if label in found else each.text
        return found

    def _moves(self, day: date) -> list[Line]:
        try:
            before = {each.month: each for each in self._datings.listed(self.key, day - timedelta(1))}
            after = self._datings.listed(self.key, day)
        except RuleError:  # the page of that day names the cause
            return []
        lines = []
        for new in after:
            old = before.get(new.month, new)
            for label, was, now in (
                (_("First notice day"), old.first_notice_day, new.first_notice_day),
                (_("Last trading day"), old.last_trading_day, new.last_trading_day),
            ):
                if was and now and was != now:
                    label = f"{label}, {contract_name(new.month)}"
                    lines.append(Line(label, date_format(was), date_format(now)))
        return lines


def _size(size: Decimal) -> str:
    return PRODUCT.attributes["contract_size"].show(plain(size))
