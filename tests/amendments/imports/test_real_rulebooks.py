import pytest

from amendments.imports.text.corrections import corrected
from amendments.imports.text.matcher import Matcher
from amendments.imports.text.outline import read_outline
from amendments.imports.text.structure.levels import level_words
from amendments.rulebook.declarations import DOCUMENT, PROVISION
from amendments.rulebook.outline import Outline
from products.forms import validated
from products.snapshot import Snapshot
from tests.amendments.imports.real_rulebooks import accuracy
from tests.exchange import TODAY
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

    empty = Snapshot(TODAY)
    document = validated(DOCUMENT, {"code": "book", "title_en": "Book", **level_words(entries, "en")}, empty)
    snapshot, matches = empty.overlaid({(DOCUMENT, "book"): document}), corrected(entries, {})
    Matcher(snapshot, "book", "en", {}, source).match(matches)
    assert [(match.entry.number, match.problem) for match in matches if match.problem] == []
    parents = ["" if entry.parent is None else matches[entry.parent].key for entry in entries]
    assert [match.new["parent"] for match in matches] == parents
    records = {(PROVISION, match.key): match.new for match in matches}
    order = [key for key, _depth in Outline.of(snapshot.overlaid(records)).order("book")]
    # The portal prints annexes last.
    in_annex = []
    for entry in entries:
        in_annex.append(entry.level == "annex" if entry.parent is None else in_annex[entry.parent])
    assert order == [matches[index].key for index in sorted(range(len(matches)), key=in_annex.__getitem__)]
