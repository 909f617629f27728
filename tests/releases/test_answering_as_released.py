"""From 0.2.0 on, a release's backup comes with what that release said about it. See `write_backup.py`."""

import json
from pathlib import Path

import pytest

from tests.processes import Portal
from tests.releases.comparing import assert_same


@pytest.mark.parametrize("said", sorted(Path(__file__).parent.glob("*.json")), ids=lambda path: path.stem)
def test_records_words_and_contracts_are_as_the_release_gave_them(said, tmp_path):
    with Portal(tmp_path) as portal:
        portal.run("restore", said.with_suffix(".zip"))
        today = portal.python("from tests.releases.busy.answers import answers; result = answers()")
    assert_same(today, json.loads(said.read_text()), "answers")
