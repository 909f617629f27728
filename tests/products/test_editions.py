import time
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

from django.db import connection, transaction

from products.declarations import PRODUCT
from products.editions import per_edition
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


def test_of_many_who_ask_at_once_one_computes(transactional_db):
    calls, together = [], Barrier(4)

    @per_edition(1)
    def slow():
        calls.append(time.sleep(0.2))

    def ask(_):
        together.wait()
        slow()
        connection.close()

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(ask, range(4)))
    assert len(calls) == 1
