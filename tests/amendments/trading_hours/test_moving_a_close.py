import pytest
from django.utils import translation

from amendments.checks.running import check_draft
from amendments.circulars.summary import summarise
from amendments.errors import Overtaken, Refusal
from amendments.grid.closing import move_close
from amendments.grid.entering import Block, paste_block
from amendments.grid.placing import Cursor
from amendments.grid.undoing import receipt_for, undo_step
from amendments.redlining import build_redline
from amendments.timeline.standing import standing
from products.declarations import GROUP, HOURS, PRODUCT
from tests.exchange import ABBF, ALVF, TODAY

SIGNS = {"equal": "{}", "delete": "[-{}]", "insert": "[+{}]"}
USUAL = {"family": "share-futures", "pre_trading": "07:30-08:55", "trading_until": "17:45"}
LATER = USUAL | {"continuous": "08:55-18:00", "post_trading": "18:00-19:35", "trading_until": "18:00"}
TOLD = (
    "The trading hours for CH01 change: close of trading from 17:45 to 18:00; "
    "post-trading from 17:45-19:35 to 18:00-19:35; "
    "close on the last day from 17:45 to 18:00."
)
MOVED = "[-08:55-17:45][+08:55-18:00]"


@pytest.fixture
def draft(exchange):
    """The three groups share one row."""
    exchange.enact(exchange.change(exchange.draft(TODAY), HOURS, exchange.hours, groups="CH01 CH02 DE01"))
    return exchange.draft()


def printed(draft):
    """Who is in each line of the redline's table, and their continuous trading."""
    table = next(each for each in build_redline(standing(draft)).tables if "hours" in each.caption)
    place = [column.label for column in table.columns].index("Continuous trading")
    lines = []
    for row in table.rows:
        cells = ["".join(SIGNS[run.op].format(run.text) for run in cell if run.text) for cell in row.cells]
        if cells:
            lines.append(("".join(cells[: place - 1]).replace(" ", ""), cells[place]))
    return sorted(lines)


def test_a_shared_row_is_split_and_joined_again(exchange, draft):
    def move(code, close, **seen):
        return " ".join(move_close(exchange.editor, draft, GROUP, code, close, **seen).notes)

    said = move("CH01", "18.00")
    assert "Post-trading 17:45-19:35 → 18:00-19:35" in said
    assert "CH01 now has a row of its own" in said
    assert check_draft(standing(draft)) == []
    assert summarise(standing(draft)) == [TOLD]
    with translation.override("de"):
        assert "Handelsschluss von 17:45 auf 18:00" in summarise(standing(draft))[0]
    assert printed(draft) == [("CH01", MOVED), ("[-CH01]CH02DE01", "08:55-17:45")]

    with pytest.raises(Refusal, match="already"):
        move("CH01", "18:00")
    with pytest.raises(Overtaken, match="now closes at 18:00"):
        move("CH01", "19:00", seen="an earlier state")

    assert "CH02 now shares a row with CH01" in move("CH02", "18:00")
    assert printed(draft) == [("CH01CH02", MOVED), ("[-CH01CH02]DE01", "08:55-17:45")]
    move("DE01", "18:00")
    assert summarise(standing(draft)) == [TOLD.replace("CH01", "CH01, CH02 and DE01")]
    assert "19:35 → 20:00-21:50" in move("CH01", "20:00")  # which pushes the end of post-trading
    for code in ("CH02", "DE01", "CH01"):
        move(code, "17:45")
    assert not draft.changes.exists()


def test_moved_closes_are_undone_whole_and_in_their_order(exchange, draft):
    def undo(saved):
        return undo_step(exchange.editor, draft, HOURS, receipt_for(draft, HOURS, saved))

    exchange.enact(exchange.change(exchange.draft(TODAY), PRODUCT, ALVF, last_day_close="17:45"))
    first = move_close(exchange.editor, draft, GROUP, "DE01", "18:00")
    second = move_close(exchange.editor, draft, GROUP, "CH02", "18:00")
    with pytest.raises(Refusal, match="changed since"):
        undo(first)
    undo(second)
    undone = undo(first)
    assert not draft.changes.exists()
    undo(undone)
    assert TOLD.replace("CH01", "DE01") in summarise(standing(draft))
    assert standing(draft).after.get(PRODUCT, ALVF)["last_day_close"] == "18:00"


def test_a_pasted_row_takes_its_group_out_of_a_shared_one(exchange, draft):
    block = Block("Group IDs\tContinuous trading\nch01\t09:00-17:45", {})
    saved = paste_block(exchange.editor, draft, HOURS, block, Cursor(["family"]), {})
    assert summarise(standing(draft)) == [
        "The trading hours for CH01 change: continuous trading from 08:55-17:45 to 09:00-17:45."
    ]
    assert sorted(row["groups"] for row in standing(draft).after.records(HOURS).values()) == [
        ["CH01"],
        ["CH02", "DE01"],
    ]
    undo_step(exchange.editor, draft, HOURS, receipt_for(draft, HOURS, saved))
    assert not draft.changes.exists()


def test_a_newcomer_to_a_row_is_announced_with_its_times(exchange, draft):
    exchange.enact(exchange.change(exchange.draft(TODAY), HOURS, exchange.hours, groups="CH01 DE01"))
    exchange.change(draft, HOURS, exchange.hours, groups="CH01 CH02 DE01")
    assert summarise(standing(draft)) == ["Continuous trading for CH02 runs 08:55-17:45."]
    exchange.change(draft, PRODUCT, ALVF, time_zone="Chicago")
    assert "“Time zone” changes from Europe/Berlin to America/Chicago for ALVF." in summarise(standing(draft))


def test_a_product_leaves_its_groups_row_with_its_own_last_day(exchange, draft):
    exchange.enact(exchange.change(exchange.draft(TODAY), PRODUCT, ALVF, last_day_close="17:45"))
    move_close(exchange.editor, draft, PRODUCT, ALVF, "18:00")
    assert standing(draft).after.get(PRODUCT, ALVF)["last_day_close"] == "18:00"
    assert printed(draft) == [("ALVF", MOVED)]
    said = move_close(exchange.editor, draft, GROUP, "DE01", "17:00").notes
    assert said[-1] == "Not moved, because of their own hours: ALVF."
    move_close(exchange.editor, draft, GROUP, "DE01", "17:45")
    move_close(exchange.editor, draft, PRODUCT, ALVF, "17:45")
    assert not draft.changes.exists()


def test_the_times_are_told_however_the_rows_were_rearranged(exchange, draft):
    exchange.change(draft, HOURS, exchange.hours, groups="CH02 DE01")
    later = exchange.add(draft, HOURS, groups="CH01", **LATER)
    assert summarise(standing(draft)) == [TOLD]
    exchange.enact(draft)

    moving = exchange.change(exchange.draft(), HOURS, exchange.hours, groups="DE01")
    exchange.change(moving, HOURS, later, groups="CH01 CH02")
    assert summarise(standing(moving)) == [TOLD.replace("CH01", "CH02")]
    assert printed(moving) == [("CH01", "08:55-18:00"), ("CH02", MOVED), ("[-CH02]DE01", "08:55-17:45")]

    regrouping = exchange.change(exchange.draft(), PRODUCT, ABBF, group="CH01")
    assert TOLD.replace("CH01", "ABBF") in summarise(standing(regrouping))

    parting = exchange.change(exchange.draft(), HOURS, exchange.hours, groups="DE01")
    exchange.add(parting, HOURS, groups="CH02", continuous="08:55-17:45", post_trading="17:45-19:35", **USUAL)
    assert summarise(standing(parting)) == ["Rows of trading hours are regrouped. No times change."]
