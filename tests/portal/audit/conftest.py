from copy import deepcopy

import pytest
from django.db import transaction

from amendments.circulars.covers import circular_of
from amendments.circulars.publishing import publish
from amendments.jobs.running import run_due
from products.declarations import PRODUCT
from tests.exchange import ALVF, JUNE, TODAY, Exchange, on


@pytest.fixture(scope="module")
def opened(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock(), transaction.atomic():
        with on(TODAY):
            exchange = Exchange().open()
        yield exchange
        transaction.set_rollback(True)


@pytest.fixture
def exchange(opened, db):
    """The usual one, opened once per module."""
    with on(TODAY):
        yield deepcopy(opened)


@pytest.fixture
def announced(exchange, quick_pdfs):
    """An amendment that makes ALVF smaller from June, with its circular 001/09."""
    amendment = exchange.enact(exchange.change(exchange.draft(JUNE), PRODUCT, ALVF, contract_size="10"))
    publish(exchange.publisher, *circular_of(amendment))
    run_due()
    return amendment
