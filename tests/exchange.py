"""A small exchange for tests, made through the portal's own operations."""

from datetime import date, time
from functools import cache

from django.contrib.auth.hashers import get_hasher, make_password
from django.contrib.auth.models import User

from amendments.checks.gate import acknowledge
from amendments.drafting.records import add_record, change_record, end_records
from amendments.drafting.start import start_amendment
from amendments.roles import Role, assign
from amendments.rulebook.declarations import DOCUMENT, PROVISION
from amendments.rulebook.outline import Outline
from amendments.timeline.standing import standing
from amendments.workflow.review import approve
from amendments.workflow.submit import submit
from portal.demo.drafting import known
from products import clock
from products.declarations import FAMILY, GROUP, HOLIDAY, HOURS, PRODUCT, TERMS
from products.snapshot import Snapshot

OPENING = date(2009, 1, 2)
TODAY = date(2009, 4, 1)
MAY, JUNE, JULY = date(2009, 5, 4), date(2009, 6, 2), date(2009, 7, 1)
ALVF, ABBF = "share-futures:ALVF", "share-futures:ABBF"

TEXT = [
    ("1", "", "part", "Futures", "Futures", "", ""),
    ("1.6", "1", "subpart", "Share Futures", "Aktien-Futures", "", ""),
    (
        *("1.6.1", "1.6", "provision", "Subject", "Gegenstand"),
        "(1) A share future is a contract on one share.\n(2) Annex A lists the products.",
        "(1) Ein Aktien-Future ist ein Kontrakt auf eine Aktie.\n(2) Annex A nennt die Produkte.",
    ),
    (
        *("1.6.2", "1.6", "provision", "Term", "Laufzeit"),
        "Contracts run until the day named in number 1.6.3 paragraph 2.",
        "Kontrakte laufen bis zu dem Tag nach Ziffer 1.6.3 Absatz 2.",
    ),
    (
        *("1.6.3", "1.6", "provision", "Last Trading Day", "Letzter Handelstag"),
        "(1) Trading ends on the day named in paragraph 2.\n(2) That day is the third Friday.\n"
        "(3) Settlement is in cash.",
        "(1) Der Handel endet am Tag nach Absatz 2.\n(2) Dieser Tag ist der dritte Freitag.\n"
        "(3) Erfüllt wird in bar.",
    ),
]


@cache
def _hashed_secret(hasher):
    """Once for everyone: outside the tests' settings a hash takes a third of a second."""
    return make_password("secret", hasher=hasher)


def person(name, *roles):
    password = _hashed_secret(get_hasher().algorithm)
    user = User.objects.create(username=name, email=f"{name}@exchange.example", password=password)
    assign(user, *roles)
    return user


def on(day):
    """`with on(MAY):` runs as if it were noon of that day."""
    return clock.stopped_at(clock.moment(day, time(12)))


def in_force(kind, key, day):
    return Snapshot(day).get(kind, key)


class Exchange:
    """Its staff, and shorthand for drafting as `editor` and approving as `approver`."""

    def __init__(self):
        for role in Role:
            setattr(self, role.value, person(role.value, role))

    def draft(self, effective=MAY, title="Test amendment", **details):
        return start_amendment(self.editor, title, "For a test.", effective, **details)

    def add(self, amendment, kind, **typed):
        return add_record(self.editor, amendment, kind, known(kind, typed))

    def change(self, amendment, kind, key, **typed):
        change_record(self.editor, amendment, kind, key, typed)
        return amendment

    def end(self, amendment, kind, *keys):
        end_records(self.editor, amendment, kind, list(keys))
        return amendment

    def submit(self, amendment):
        acknowledge(self.editor, amendment)
        if amendment.state == "draft":
            submit(self.editor, amendment)
        return amendment

    def enact(self, amendment):
        approve(self.approver, self.submit(amendment))
        return amendment

    def provision(self, number, amendment=None, day=TODAY):
        outline = Outline.of(standing(amendment).after if amendment else Snapshot(day))
        return next(key for key, place in outline.places.items() if place.number == number)

    def open(self):
        with on(OPENING):
            first = self.draft(OPENING, "First rulebook")
            self.add(
                first,
                DOCUMENT,
                code="specifications",
                title_en="Contract Specifications",
                title_de="Kontraktspezifikationen",
                mark="X01",
            )
            keys = {"": ""}
            for number, parent, level, *texts in TEXT:
                words = dict(zip(("heading_en", "heading_de", "body_en", "body_de"), texts, strict=True))
                keys[number] = self.add(
                    first,
                    PROVISION,
                    document="specifications",
                    parent=keys[parent],
                    level=level,
                    number=number,
                    **words,
                )
            family = self.add(
                first,
                FAMILY,
                code="share-futures",
                name_en="Share futures",
                name_de="Aktien-Futures",
                instrument="future",
            )
            self.add(
                first,
                PROVISION,
                document="specifications",
                level="annex",
                number="A",
                heading_en="Share Futures",
                heading_de="Aktien-Futures",
                table="products",
                family=family,
            )
            self.add(first, TERMS, family=family, months=13, years=2)
            self.add(first, HOLIDAY, name_en="Good Friday", name_de="Karfreitag", easter_offset=-2)
            for code, market, currency in (
                ("DE01", "XETR", "EUR"),
                ("CH01", "XSWX", "CHF"),
                ("CH02", "XVTX", "CHF"),
            ):
                self.add(
                    first,
                    GROUP,
                    code=code,
                    family=family,
                    market=f"Market {market}",
                    cash_markets=market,
                    currency=currency,
                )
            for product_id, name, group, market, currency in (
                ("ABBF", "ABB Ltd.", "CH02", "XVTX", "CHF"),
                ("ALVF", "Allianz SE", "DE01", "XETR", "EUR"),
                ("BASF", "BASF SE", "DE01", "XETR", "EUR"),
                ("SIEF", "Siemens AG", "DE01", "XETR", "EUR"),
            ):
                self.add(
                    first,
                    PRODUCT,
                    family=family,
                    product_id=product_id,
                    name=name,
                    group=group,
                    cash_market=market,
                    contract_size="100",
                    tick="0.01",
                    currency=currency,
                    underlying=product_id[:3],
                )
            self.hours = self.add(
                first,
                HOURS,
                family=family,
                pre_trading="07:30-08:55",
                continuous="08:55-17:45",
                post_trading="17:45-19:35",
                trading_until="17:45",
            )
            self.first = self.enact(first)
        return self
