import time
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from itertools import product
from threading import Barrier

from django.core.management.color import no_style
from django.db import connection, transaction

from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.outline import Outline
from amendments.workflow.motions import confirm, propose
from products import clock
from products.declarations import PRODUCT
from products.editions import per_edition
from products.snapshot import Snapshot
from products.versions import per_version
from tests.exchange import ABBF, ALVF, JULY, JUNE, MAY, TODAY, on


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


def test_a_primary_key_handed_out_again_after_a_rollback_is_read_again(exchange):
    name()
    with transaction.atomic():
        exchange.enact(exchange.change(exchange.draft(MAY), PRODUCT, ALVF, name="Rolled back"))
        name()
        transaction.set_rollback(True)
    exchange.enact(exchange.change(exchange.draft(MAY), PRODUCT, ALVF, name="Kept"))
    assert name() == "Kept"


def test_versions_in_memory_agree_with_the_database_at_both_times(exchange):
    moments = []
    for number, day in enumerate((JUNE, MAY, MAY, JULY)):  # ends, splits and replaces versions
        with on(TODAY + timedelta(number + 1)):
            amendment = exchange.change(
                exchange.draft(day),
                PRODUCT,
                ALVF,
                **{"name": f"A{number}"} if day == MAY else {"tick": str(number + 1)},
            )
            exchange.enact(exchange.end(amendment, PRODUCT, ABBF) if day == JULY else amendment)
            moments.append(clock.now())
        for asked, known_at in product((TODAY, MAY, JUNE, JULY), (None, *moments)):
            stored = {row.key: PRODUCT.values_of(row) for row in PRODUCT.in_force(asked, known_at)}
            assert Snapshot(asked, known_at).records(PRODUCT) == stored
    assert Snapshot(MAY, moments[1]).records(PRODUCT)[ALVF]["name"] == "A1"


def test_what_follows_from_a_version_is_worked_out_once_for_all_dates_and_approvals(exchange):
    seen = []
    look = per_version(lambda values: seen.append(values["name"]))
    for day in (TODAY, MAY):
        list(map(look, Snapshot(day).records(PRODUCT).values()))
    exchange.enact(exchange.change(exchange.draft(MAY), PRODUCT, ALVF, name="New"))
    for day in (TODAY, MAY):
        list(map(look, Snapshot(day).records(PRODUCT).values()))
    assert sorted(seen) == ["ABB Ltd.", "Allianz SE", "BASF SE", "New", "Siemens AG"]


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


def test_a_snapshot_keeps_its_order_and_outline_when_an_approval_comes_in_between(exchange):
    snapshot = Snapshot(MAY)
    products, provisions = snapshot.records(PRODUCT), snapshot.records(PROVISION)
    amendment = exchange.end(exchange.draft(MAY), PRODUCT, ABBF)
    exchange.add(
        amendment, PROVISION, document="specifications", level="part", number="2", heading_en="Options"
    )
    exchange.enact(amendment)
    assert set(snapshot.in_order(PRODUCT)) == products.keys() != Snapshot(MAY).records(PRODUCT).keys()
    assert Outline.of(snapshot).places.keys() == provisions.keys() != Outline.of(Snapshot(MAY)).places.keys()


def test_a_withdrawn_version_keeps_its_id_when_the_database_forgets_having_given_it(exchange):
    with on(TODAY + timedelta(1)):
        amendment = exchange.enact(exchange.change(exchange.draft(MAY), PRODUCT, ALVF, name="Withdrawn"))
        before = clock.now()
    with on(TODAY + timedelta(2)):
        confirm(exchange.approver, propose(exchange.editor, amendment, "A mistake."))
        with connection.cursor() as cursor:  # as a restore does, or a migration that rebuilds the table
            if connection.vendor == "sqlite":
                cursor.execute("DELETE FROM sqlite_sequence WHERE name = 'products_product'")
            for statement in connection.ops.sequence_reset_sql(no_style(), [PRODUCT.model]):
                cursor.execute(statement)
        exchange.enact(exchange.change(exchange.draft(MAY), PRODUCT, ABBF, name="Later"))
    known = Snapshot(MAY, before).records(PRODUCT)
    assert (known[ALVF]["name"], known[ABBF]["name"]) == ("Withdrawn", "ABB Ltd.")


def test_sifting_reads_a_stored_record_once_and_follows_a_draft(exchange):
    read = []

    def initial(product):
        read.append(product["name"])
        return product["name"].startswith("Z") and product["name"]

    exchange.enact(exchange.change(exchange.draft(MAY), PRODUCT, ALVF, name="Zeta"))
    stored = Snapshot(MAY)
    assert stored.sifted(PRODUCT, "Z", initial) == {ALVF: "Zeta"}
    read.clear()
    renamed = stored.get(PRODUCT, ABBF) | {"name": "Zug"}
    drafted = stored.overlaid({(PRODUCT, ALVF): None, (PRODUCT, ABBF): renamed})
    assert drafted.sifted(PRODUCT, "Z", initial) == {ABBF: "Zug"}
    assert Snapshot(MAY).sifted(PRODUCT, "Z", initial) == {ALVF: "Zeta"}
    assert read == ["Zug"]
