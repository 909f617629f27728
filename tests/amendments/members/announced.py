"""The small exchange with its rulebook released, and changes announced for May and June."""

from django.db import transaction
from pytest import MonkeyPatch

from amendments.circulars.covers import circular_of
from amendments.circulars.models import Letterhead
from amendments.circulars.publishing import publish, release
from amendments.jobs.running import run_due
from amendments.rulebook.declarations import DOCUMENT, PROVISION
from products.declarations import PRODUCT
from tests.exchange import ABBF, ALVF, JUNE, MAY, TODAY, Exchange, on

SIZE = f"{{<contract_size of product {ALVF}>}}"


def announce(exchange, amendment, motion=None):
    """Publishes its circular, or the motion's notice. Rendering the files is tested elsewhere."""
    with MonkeyPatch.context() as patch:
        patch.setattr("amendments.circulars.publishing.render", lambda *_, **__: "0" * 64)
        publish(exchange.publisher, *circular_of(amendment, motion))
        run_due()
    amendment.refresh_from_db()
    assert amendment.published_at
    return amendment


def with_announcements(exchange):
    Letterhead.objects.create(name="Example Exchange", place="Frankfurt")
    exchange.keys = {number: exchange.provision(number) for number in ("1.6", "1.6.1", "1.6.2", "1.6.3", "A")}
    fees = exchange.draft(TODAY, "Fees")
    exchange.add(fees, DOCUMENT, code="fees", title_en="Fee Schedule", title_de="Preisliste", mark="X02")
    exchange.keys["7"] = exchange.add(
        fees,
        PROVISION,
        document="fees",
        level="provision",
        number="7",
        heading_en="Charge",
        heading_de="Entgelt",
        body_en=f"It is due under number 1.6.3 of the Contract Specifications, per {SIZE} shares.",
        body_de=f"Es gilt Ziffer 1.6.3 der Kontraktspezifikationen, je {SIZE} Aktien.",
    )
    for each in (exchange.first, exchange.enact(fees)):
        release(exchange.publisher, each)
    may = exchange.draft(MAY, "Cash and names")
    exchange.change(may, PROVISION, exchange.keys["1.6.1"], heading_en="Scope", heading_de="Umfang")
    exchange.change(may, PRODUCT, ABBF, name="Announced AG")
    exchange.keys["1.6.4"] = exchange.add(
        may,
        PROVISION,
        document="specifications",
        parent=exchange.keys["1.6"],
        level="provision",
        number="1.6.4",
        heading_en="Delivery",
        heading_de="Lieferung",
        body_en="Nothing is delivered.",
        body_de="Nichts wird geliefert.",
    )
    exchange.may = announce(exchange, exchange.enact(may))
    june = exchange.change(exchange.draft(JUNE, "Larger contracts"), PRODUCT, ALVF, contract_size="500")
    exchange.end(june, PROVISION, exchange.keys["1.6.2"])
    exchange.change(june, PROVISION, exchange.keys["1.6.4"], number="1.6.5")
    exchange.june = announce(exchange, exchange.enact(june))
    return exchange


def shared(django_db_blocker):
    """The body of a fixture for a whole module."""
    with django_db_blocker.unblock(), transaction.atomic():
        with on(TODAY):
            exchange = with_announcements(Exchange().open())
        yield exchange
        transaction.set_rollback(True)
