from django.conf import settings

from amendments.editor.data_picking import Choice, offered
from amendments.grid.closing import move_close
from amendments.models import Amendment
from amendments.redlining import build_redline
from amendments.rulebook.shown_data import ShownData
from amendments.timeline.planning import plan_approval
from amendments.timeline.standing import standing
from products import clock
from products.declarations import GROUP, LATER_RULE, PRODUCT
from tests.amendments.rulebook.test_shown_data import TEXT, found, printed, write
from tests.exchange import ABBF, ALVF, JULY, JUNE, MAY


def test_a_product_shows_what_its_group_or_family_states(exchange):
    draft = exchange.change(
        exchange.draft(), GROUP, "CH02", price_unit="hundredths", time_zone="Europe/London"
    )
    exchange.change(draft, GROUP, "CH02", settlement_days=0, price_per_en="share")
    later = {"family": "share-futures", "group": "CH02", "first_contract": "2010-03"}
    exchange.add(draft, LATER_RULE, **later, expiry_rule="Start at the 2nd Friday of the contract month.")
    data = ShownData(standing(draft).after)

    def both(field):
        return [data.words(f"{field} of product {key}") for key in (ALVF, ABBF)]

    assert both("time_zone") == [settings.TIME_ZONE, "Europe/London"]
    assert both("settlement_days") == ["1", "0"]
    assert both("price_unit") == ["The currency itself", "Pence or cents"]
    assert both("price_per") == ["–", "share"]
    assert both("calendars") == ["The exchange's own"] * 2
    assert both("last_day_close") == ["17:45"] * 2
    assert both("terms") == ["13 consecutive months; then 2 of Dec"] * 2
    usual, changing = both("expiry_rule")
    assert "3rd Friday" in usual
    assert changing.startswith(f"Before Mar 2010: {usual} From Mar 2010 on: Start at the 2nd Friday")
    assert data.words("expiry_rule of group CH02") == changing
    assert data.words("expiry_rule of family share-futures") == usual
    table = data.grid("table of products: tick, hours.continuous; time_zone = Europe/London")
    assert list(table.rows.values()) == [("0.01 CHF cents per share", "08:55-17:45 (Europe/London)")]


def test_hours_follow_their_group_or_product_out_of_a_row(exchange):
    snapshot = standing(exchange.draft()).after
    source = offered(snapshot, Choice(kind="hours", q="DE01", selected="17:45"), "en")["source"]
    assert source == "hours.close of group DE01"
    text = (
        f"(1) It closes at {{<{source}>}}.\n(2) ABB trades {{<hours.continuous of product {ABBF}>}}.\n"
        "(3) DE01 closes at 17:45.\n{<table of hours: groups, continuous; groups = DE01>}"
    )
    exchange.enact(write(exchange, MAY, text, text))
    draft = exchange.draft(JUNE)
    move_close(exchange.editor, draft, GROUP, "DE01", "18:00")
    marked = printed(build_redline(standing(draft)))
    assert "<del>17:45</del><ins>18:00</ins>" in marked and "ABB" not in marked
    assert "<del>08:55-17:45</del> <ins>08:55-18:00</ins>" in marked and ">DE01</td>" in marked
    move_close(exchange.editor, draft, PRODUCT, ALVF, "19:00")
    for condition, rows in (
        ("groups = DE01", {("DE01", "", "08:55-18:00"), ("", "ALVF", "08:55-19:00")}),
        ("products = BASF", {("", "BASF", "08:55-18:00")}),
    ):
        grid = ShownData(standing(draft).after).grid(
            f"table of hours: groups, products, continuous; {condition}"
        )
        assert set(grid.rows.values()) == rows
    ((_warning, message),) = found(draft, "typed-figure")
    assert "still says 17:45, but “Trading hours: Close of trading of DE01” becomes 18:00" in message
    by_row = f"{{<continuous of hours {exchange.hours}>}}"
    assert "particular row" in found(write(exchange, JUNE, by_row, by_row), "shown-data")[0][1]


def test_an_earlier_change_of_data_cannot_make_a_published_provision_untrue(exchange):
    exchange.enact(write(exchange, MAY, TEXT, TEXT))
    later = exchange.enact(write(exchange, JULY, *[TEXT.replace("moves", "trades")] * 2))

    def obstacles(draft):
        return [each.other for each in plan_approval(draft, standing(draft)).obstacles]

    tick = exchange.change(exchange.draft(JUNE), PRODUCT, ALVF, tick="0.5")
    assert obstacles(tick) == []
    Amendment.objects.approved().update(published_at=clock.now())
    assert obstacles(tick) == [later.reference]
    assert obstacles(exchange.change(exchange.draft(JULY), PRODUCT, ALVF, tick="0.5")) == []
    # The circular left the table out.
    assert obstacles(exchange.change(exchange.draft(JUNE), PRODUCT, ALVF, contract_size="10")) == []
    tick.corrects.add(later)
    assert obstacles(tick) == []
