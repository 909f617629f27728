"""`check_expiries` tries rules against known dates. No test here may touch the database."""

import json
import os
import subprocess
import sys
from io import StringIO

import pytest
from django.conf import settings
from django.core.management import CommandError, call_command

from tests.reference import shared

HEADER = "product,contract,last_trading_day,calendars,rule\n"
FRIDAY = '"Start at the 3rd Friday of the contract month; if closed, take the business day before."'
FIFTH = "Start at the 5th Friday of the contract month."
HOLIDAYS = "calendar,date\nUS,2008-03-21\nUK,2008-05-05\n"


@pytest.fixture
def files(tmp_path):
    def write(known, holidays=HOLIDAYS, encoding="utf-8"):
        (tmp_path / "known.csv").write_text(known, encoding)
        (tmp_path / "holidays.csv").write_text(holidays, encoding)
        return [str(tmp_path / "known.csv"), "--holidays", str(tmp_path / "holidays.csv")]

    return write


def check(*arguments):
    call_command("check_expiries", *arguments, stdout=(printed := StringIO()))
    return printed.getvalue()


@pytest.mark.parametrize(("name", "count"), [("known-dates", 1587), ("known-dates-eurex", 69)])
def test_the_real_dates_all_agree(name, count):
    printed = check(shared(f"expiries/{name}.csv"), "--holidays", shared("expiries/holidays.csv"))
    assert printed == f"Dates that agree: all {count}.\n"


def test_it_lists_the_rows_that_differ_and_makes_no_data_folder(files, tmp_path):
    rows = f"A,2008-03,2008-03-20,US,{FRIDAY}\nB,2008-03,2008-03-20,UK,{FRIDAY}\n"
    rows += f"C,2008-03,2008-03-28,US,{FIFTH}\nD,2008-03,,US,{FIFTH}\n"
    command = [sys.executable, settings.BASE_DIR / "manage.py", "check_expiries", *files(HEADER + rows)]
    environment = os.environ | {"PORTAL_DATA": str(tmp_path / "data")}
    run = subprocess.run([*command, "--json"], env=environment, capture_output=True, text=True)
    assert (run.returncode, run.stderr) == (1, "CommandError: Dates that differ: 2 of 4.\n")
    assert json.loads(run.stdout) == [
        {"product": "B", "contract": "2008-03", "last_trading_day": "2008-03-20", "computed": "2008-03-21"},
        {"product": "C", "contract": "2008-03", "last_trading_day": "2008-03-28", "computed": None},
    ]
    assert not (tmp_path / "data").exists()


def test_it_reads_what_a_spreadsheet_saves(files):
    known = (
        f"Dates\n\nRule;Product;Contract;Last trading day;Calendars\n{FRIDAY};A;01.03.2008;20.03.2008;us\n"
    )
    assert check(*files(known, "Date;Calendar\n21.03.2008;US\n", "utf-16"), "--json") == "[]\n"


def test_an_early_close_is_a_business_day_and_a_closure_may_last(files):
    holidays = "calendar,date,to,closes at\nUS,2008-03-21,,13:00\nUK,2008-03-19,2008-03-21,\n"
    rows = f"A,2008-03,2008-03-21,US,{FRIDAY}\nB,2008-03,2008-03-18,UK,{FRIDAY}\n"
    assert check(*files(HEADER + rows, holidays), "--json") == "[]\n"


@pytest.mark.parametrize(
    ("known", "holidays", "named"),
    [
        ("", HOLIDAYS, "known.csv: The file is empty"),
        (HEADER, HOLIDAYS, "no rows"),
        ("product,contract\nA,2008-03\n", HOLIDAYS, "one column “last_trading_day”"),
        (f"{HEADER}A,2008-03,2008-03-20,US,{FRIDAY[1:-1]}", HOLIDAYS, "line 2: The row has more cells"),
        (f"{HEADER}A,2008-03,2008-02-30,US,{FRIDAY}", HOLIDAYS, "line 2: “2008-02-30” is no date"),
        (f"{HEADER}A,2008-03,03/04/2008,US,{FRIDAY}", HOLIDAYS, "either number could be the month"),
        (f"{HEADER}A,2008-13,2008-03-20,US,{FRIDAY}", HOLIDAYS, "“2008-13” is no contract"),
        (f"{HEADER}A,2008-W12,2008-03-20,US,{FRIDAY}", HOLIDAYS, "“2008-W12” does not fit the rule"),
        (
            f"{HEADER}A,2008-03,2008-03-20,USA,{FRIDAY}",
            HOLIDAYS,
            "no calendar “USA”. Their calendars: UK, US",
        ),
        (f"{HEADER}A,2008-03,,US,{FIFTH[:-1]}; go back to a Monday (open in X)", HOLIDAYS, "calendar “X”"),
        (f"{HEADER}A,2008-03,2008-03-20,US,Start at the end", HOLIDAYS, "line 2: “end” is not understood"),
        (f"{HEADER}A,2008-03,2008-03-20,US,{FRIDAY}", "calendar,date\nUS,soon\n", "holidays.csv, line 2"),
    ],
)
def test_a_bad_file_is_refused_with_its_line(files, known, holidays, named):
    with pytest.raises(CommandError, match=named):
        check(*files(known, holidays))
