import threading

from django.db import connection

from portal.audit.verification import verifying
from portal.audit.verification.verifying import verify
from products.declarations import PRODUCT
from tests.exchange import ALVF, TODAY, Exchange, on


def test_an_approval_during_a_verification_neither_waits_nor_counts(transactional_db, monkeypatch):
    with on(TODAY):
        exchange = Exchange().open()
        amendment = exchange.submit(exchange.change(exchange.draft(), PRODUCT, ALVF, contract_size="10"))

    def approve():
        with on(TODAY):
            exchange.enact(amendment)
        connection.close()

    def meanwhile():
        (approver := threading.Thread(target=approve)).start()
        approver.join(10)
        assert not approver.is_alive()
        return []

    with monkeypatch.context() as patched:
        patched.setattr(verifying, "check_kinds", meanwhile)
        report = verify()
    assert (report.differences, report.seals) == ([], 1)
    assert (verify().differences, verify().seals) == ([], 2)
