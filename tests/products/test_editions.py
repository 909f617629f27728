from django.db import transaction

from products.declarations import PRODUCT
from products.snapshot import Snapshot
from tests.exchange import ALVF, MAY


def name():
    return Snapshot(MAY).records(PRODUCT)[ALVF]["name"]


def test_what_is_kept_in_memory_follows_an_approval_and_its_rollback(exchange):
    before = name()
    with transaction.atomic():
        exchange.enact(exchange.change(exchange.draft(MAY), PRODUCT, ALVF, name="Rolled back"))
        assert name() == "Rolled back"
        transaction.set_rollback(True)
    assert name() == before
    exchange.enact(exchange.change(exchange.draft(MAY), PRODUCT, ALVF, name="Kept"))
    assert name() == "Kept"
