"""A backup taken in the middle of the work says what it said in its release, and the work goes on.

`busy/write_backup.py` shows what it holds.
"""

import json
from pathlib import Path

import pytest

from amendments.redline.formats import upgraded
from tests.processes import Portal
from tests.releases.comparing import assert_same

FOLDER = Path(__file__).parent / "busy"
RELEASES = ["0.1.0"]


@pytest.fixture(scope="module", params=RELEASES)
def restored(request, tmp_path_factory):
    """The portal, what it answered once restored, and what the release had answered."""
    with Portal(tmp_path_factory.mktemp("restored")) as portal:
        portal.run("restore", FOLDER / f"{request.param}.zip")
        assert "Nothing differs" in portal.run("verify").stdout
        today = portal.python("from tests.releases.busy.answers import answers; result = answers()")
        yield portal, today, json.loads((FOLDER / f"{request.param}.json").read_text())


def test_it_answers_as_the_release_did(restored):
    _, today, released = restored
    # Braces are now spelled as literal text; "words" shows the same.
    assert_same(today, released, "answers", respelled=upgraded)
    for topic in ("versions", "contracts"):
        for name, records in released[topic].items():
            assert today[topic][name].keys() == records.keys(), name


def test_the_draft_is_approved_and_the_waiting_job_finishes(restored):
    portal, _, released = restored
    assert [job["task"] for job in released["jobs"] if job["state"] == "waiting"] == ["adjust"]
    after = portal.python("""
        from datetime import date
        from decimal import Decimal

        from django.contrib.auth.models import User

        from amendments.jobs.running import run_due
        from amendments.market_data.recording import record_prices
        from amendments.models import Amendment
        from amendments.workflow.review import approve
        from tests.exchange import on
        from tests.releases.busy.answers import answers

        with on(date(2009, 4, 7)):
            approve(User.objects.get(username="approver"), Amendment.objects.get(title="In review"))
            price = {"code": "BAS", "day": date(2009, 4, 6), "basis": "close", "month": ""}
            record_prices(User.objects.get(username="editor"), [price | {"price": Decimal(10)}])
            run_due()
        result = answers()
    """)
    assert [job["state"] for job in after["jobs"] if job["task"] == "adjust"] == ["done", "done"]
    assert [job for job in after["jobs"] if job["state"] in ("failed", "waiting")] == []
    # R = (10 − 2) ÷ 10
    assert float(after["contracts"]["2009-04-07"]["share-futures:BASF"][0]["contract_size"]) == 125

    # June's version now holds the edits of three amendments, though it was approved before the others.
    markets = after["versions"]["group"]["DE01 from 2009-06-02"]["values"]["cash_markets"]
    assert markets == ["XETR", "XFRA", "XMUN", "XSTU"]
    june = [words["en"] for name, words in after["words"].items() if name.endswith("2009-06-02")]
    first, second, *_ = next(lines for lines in june if lines[0][1].startswith("The fee is"))
    assert first == ["(1)", "The fee is 2 * 3 units, or ** by notice, for A | B."]
    assert second[1].startswith("Write {_y_} for the size, {$b$} for the price")
    assert "Nothing differs" in portal.run("verify").stdout


def test_two_people_whose_names_differ_only_in_case_both_sign_in(restored):
    portal, _, _ = restored
    signed_in = portal.python("""
        from django.test import Client

        from tests.portal.accounts.signing_in import sign_in, signed_in

        result = []
        for name, password in (("Ämter", "offices"), ("ämter", "other.offices"), ("ämter", "offices")):
            client = Client(SERVER_NAME="localhost")
            sign_in(client, name, password)
            result.append(signed_in(client))
    """)
    assert signed_in == ["Ämter", "ämter", ""]
