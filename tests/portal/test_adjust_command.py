import csv
import json
from decimal import Decimal
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from tests.reference import shared

OPTIONS = {
    "contract_size": ("--size", "sizes"),
    "strike": ("--strike", "strikes"),
    "settlement_price": ("--settlement", "settlements"),
}


def adjust(*arguments):
    call_command("adjust", *arguments, "--json", stdout=(output := StringIO()))
    return json.loads(output.getvalue())


def rows(name):
    return list(csv.DictReader(shared(f"adjustments/{name}.csv").read_text().splitlines()))


def test_every_published_figure_is_reproduced():
    events, values = {event.pop("event"): event for event in rows("events")}, rows("values")
    assert len(values) > 100
    for value in values:
        event = dict(events[value["event"]])
        kind, r, _url = event.pop("type"), event.pop("r_published"), event.pop("url")
        terms = [f"--{name.replace('_', '-')}={figure}" for name, figure in event.items() if figure]
        if kind == "r_only":
            terms.append(f"--r={r}")
        if value["kind"] == "settlement_price":
            terms.append(f"--price-decimals={len(value['new_published'].partition('.')[2])}")
        option, key = OPTIONS[value["kind"]]
        result = adjust(kind, *terms, option, value["old"])
        assert (Decimal(result["r"]), result[key]) == (Decimal(r), [value["new_published"]]), value


def test_two_strikes_may_round_to_one():
    result = adjust("split", "--held=1", "--new=3", "--strike=0.05", "--strike=0.06", "--size=100")
    assert result == {
        "r": "0.33333333",
        "sizes": ["300.0000"],
        "strikes": ["0.02", "0.02"],
        "settlements": [],
    }


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["special_dividend", "--close=10", "--special=11"], "not below the price of 10"),
        (["special_dividend", "--special=1"], "needs a value for --close"),
        (["r_only", "--r=0"], "--r must be above zero"),
        (["split", "--held=1", "--new=1,5"], "not a number"),
        (["split", "--held=1", "--new=2", "--cash=3"], "takes no --cash"),
        (["mixed_offer", "--ratio=1", "--cash=90", "--other-close=10"], "end at fair value"),
    ],
)
def test_nonsense_is_refused_with_the_cause(arguments, cause):
    with pytest.raises(CommandError, match=cause):
        adjust(*arguments)
