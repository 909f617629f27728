from amendments.checks.running import check_draft
from amendments.timeline.standing import standing
from products.contracts.hours import HoursIndex
from products.declarations import HOURS, PRODUCT
from tests.exchange import ALVF


def test_a_new_close_on_the_last_day_names_the_products_that_keep_their_own(exchange):
    draft = exchange.change(exchange.draft(), PRODUCT, ALVF, last_day_close="12:30")
    after = standing(draft).after
    exchange.change(draft, HOURS, HoursIndex(after).key_of(after.get(PRODUCT, ALVF)), trading_until="12:01")
    (finding,) = [each for each in check_draft(standing(draft)) if each.check == "close-overruled"]
    assert "12:01" in finding.message and "ALVF (12:30)" in finding.message
