"""Versions are a replay of the approved changes, and a replay merges text.

So a merge that gives another result than it did in a release rewrites what was in force. If this fails,
mend the code: the files in `merges/` are never written again.
"""

import gzip
import json
from pathlib import Path

import pytest

from amendments.redline import merge_favouring
from amendments.redline.formats import upgraded
from amendments.rulebook.declarations import PROVISION
from amendments.timeline.merging import apply_change

RELEASES = ["0.1.0"]


@pytest.fixture(params=RELEASES)
def cases(request):
    with gzip.open(Path(__file__).parent / "merges" / f"{request.param}.jsonl.gz") as lines:
        return [json.loads(line) for line in lines]


def replayed(base, ours, theirs):
    """The text that a replay gives for a change as 0.1.0 stored it, or None for a conflict."""
    current = PROVISION.complete({"body_en": theirs})
    merged = apply_change(PROVISION, {"body_en": base}, {"body_en": ours}, current)
    return None if merged.conflicts else merged.values["body_en"]


def test_text_merges_or_conflicts_as_it_did(cases):
    for case in cases:
        base, ours, theirs = case["base"], case["ours"], case["theirs"]
        assert replayed(base, ours, theirs) == (case["merged"] and upgraded(case["merged"])), case
        other_way = case["merged_the_other_way"]
        assert replayed(base, theirs, ours) == (other_way and upgraded(other_way)), case


def test_resolving_a_conflict_starts_from_the_same_text(cases):
    for case in cases:
        base, ours, theirs = case["base"], case["ours"], case["theirs"]
        if "{$" not in base:  # a formula is now taken whole
            assert merge_favouring(base, ours, theirs) == case["favouring_ours"], case
            assert merge_favouring(base, theirs, ours) == case["favouring_theirs"], case


def test_the_cases_hold_both_true_merges_and_conflicts(cases):
    conflicts = [case for case in cases if case["merged"] is None]
    merges = [case for case in cases if case["merged"] not in (None, case["ours"], case["theirs"])]
    assert len(conflicts) > 150 and len(merges) > 150
