import pytest

from amendments.circulars.covers import circular_of
from amendments.circulars.publishing import publish
from amendments.jobs.running import run_due
from products.declarations import PRODUCT
from tests.exchange import ALVF, JUNE


@pytest.fixture
def announced(exchange, quick_pdfs):
    """An amendment that makes ALVF smaller from June, with its circular 001/09."""
    amendment = exchange.enact(exchange.change(exchange.draft(JUNE), PRODUCT, ALVF, contract_size="10"))
    publish(exchange.publisher, *circular_of(amendment))
    run_due()
    return amendment
