"""A file whose numbers begin again finds the right provisions when it comes a second time."""

import pytest

from amendments.imports.text.matching import import_text, preview_text
from amendments.imports.uploads import receive
from amendments.rulebook.declarations import PROVISION
from amendments.timeline.standing import standing
from tests.exchange import TODAY

BOOK = (
    "I. Trading\n1. Scope\nIt binds traders.\n2. Hours\nThey are long.\n"
    "II. Clearing\n1. Scope\nIt binds clearers.\n2. Margin\nIt is due.\n2.1 Calls\nThey are daily.\n"
)


@pytest.fixture
def changes(exchange):
    """Imports the book. For a later file, gives each change: the parent's number, its own, the old text."""
    upload = receive(exchange.editor, "book.txt", BOOK.encode(), "text", None, TODAY)
    import_text(exchange.editor, upload)
    draft = upload.amendment

    def of(text):
        later = receive(exchange.editor, "later.txt", text.encode(), "text", draft, None, document="book")
        preview = preview_text(later)
        known = {
            **standing(draft).after.records(PROVISION),
            **{each.key: each.new for each in preview.matches},
        }
        found = []
        for match in preview.matches:
            if match.new != match.old:
                parent = known.get(match.new["parent"], {"number": ""})["number"]
                found.append((parent, match.new["number"], match.old and match.old["body_en"]))
        return preview.problems or found

    return of


def test_a_later_file_finds_each_provision_by_its_parent(changes):
    assert changes(BOOK) == []
    assert changes(BOOK.replace("binds clearers", "binds all")) == [("II", "1", "It binds clearers.")]
    assert changes(f"{BOOK}III. Fees\n1. Scope\nAll pay.\n2. Amount\nLow.") == [
        ("", "III", None),
        ("III", "1", None),
        ("III", "2", None),
    ]
    # An excerpt needs no headings above a number that is given once, or whose heading tells.
    assert changes("2.1 Calls\nThey are weekly.\n2.2 Returns\nNone.") == [
        ("2", "2.1", "They are daily."),
        ("2", "2.2", None),
    ]
    assert changes("2. Margin\nIt is high.") == [("II", "2", "It is due.")]
    (problem,) = changes("1. Scope\nIt binds nobody.")
    assert "Several provisions have the number 1." in problem
    (problem,) = changes("2.1 Calls\nOne.\n2.1 Other Calls\nTwo.")
    assert "The number 2.1 is given twice." in problem
