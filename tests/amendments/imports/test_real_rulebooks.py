import pytest

from amendments.imports.text.outline import read_outline
from amendments.rulebook.outline import Outline
from tests.amendments.imports.real_rulebooks import accuracy, into_empty_portal
from tests.reference import shared

NAMES = (
    "adgm-market-infrastructure-rules.txt",
    "cme-ila-schedule-5-2026.pdf",
    "cme-rulebook-152-excerpt.txt",
    "cme-subscriber-addendum.pdf",
    "ercot-planning-guide-2025-12.pdf",
    "fia-sporting-2023-issue6-redline.pdf",
    "finos-ip-policy.pdf",
    "nvca-model-coi.docx",
)


@pytest.mark.django_db
@pytest.mark.parametrize("name", NAMES)
def test_a_real_rulebook_is_found_and_keeps_its_order_and_parents_in_an_empty_portal(name):
    path = shared(f"rulebooks/{name}")
    entries, source = read_outline(path.read_bytes())
    measured = accuracy(path, entries, source)
    assert measured.is_good, measured

    matches, snapshot = into_empty_portal(entries, source)
    assert [(match.entry.number, match.problem) for match in matches if match.problem] == []
    parents = ["" if entry.parent is None else matches[entry.parent].key for entry in entries]
    assert [match.new["parent"] for match in matches] == parents
    order = [key for key, _depth in Outline.of(snapshot).order("book")]
    # The portal prints annexes last.
    in_annex = []
    for entry in entries:
        in_annex.append(entry.level == "annex" if entry.parent is None else in_annex[entry.parent])
    assert order == [matches[index].key for index in sorted(range(len(matches)), key=in_annex.__getitem__)]
