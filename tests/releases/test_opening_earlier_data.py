"""Each release leaves a backup here, which every later one must restore and migrate, whole.

It holds a corporate action, an amendment with its mailed circular, a postponed one, and a draft.
"""

import json
from pathlib import Path

import pytest

from tests.processes import Portal


@pytest.mark.parametrize("backup", sorted(Path(__file__).parent.glob("*.zip")), ids=lambda path: path.stem)
def test_a_backup_of_a_release_opens_and_verifies(backup, tmp_path):
    with Portal(tmp_path) as portal:
        portal.run("restore", backup)
        assert "Nothing differs" in portal.run("verify").stdout
        listed = json.loads(portal.run("list_amendments", "--json").stdout)
        assert [(each["title"], each["effective"], each["state"]) for each in listed][-3:] == [
            ("Renamed", "2009-05-04", "in_force"),
            ("Postponed", "2009-07-01", "in_force"),
            ("Open", "2009-07-01", "draft"),
        ]
        contract, *_ = json.loads(portal.run("expiries", "ALVF", "--on", "2009-04-02", "--json").stdout)
        assert (contract["contract_size"], contract["version"]) == ("200", 1)
        portal.run("circular", "001/09", "-o", tmp_path / "circular.pdf")
        assert (tmp_path / "circular.pdf").read_bytes().startswith(b"%PDF")
