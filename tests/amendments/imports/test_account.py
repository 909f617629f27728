"""The account must notice what a reader gets wrong, so these readers are made to."""

import io

import docx
import pytest
from weasyprint import HTML

from amendments.imports.text import outline

LINES = [
    "1.1 Scope",
    "The fee is due within 30 days of the invoice.",
    "1.2 Fees",
    "The fee is due within 10 days, less −2 points.",
]


def as_text():
    return "\n".join(LINES).encode()


def as_word():
    document = docx.Document()
    for line in LINES:
        document.add_paragraph(line)
    document.save(content := io.BytesIO())
    return content.getvalue()


def as_pdf():
    page = "<h2 style='break-before: page'>{}</h2><p>{}</p>"
    return HTML(string=page.format(*LINES[:2]) + page.format(*LINES[2:])).write_pdf()


@pytest.fixture(scope="module", params=[(as_text, 4), (as_word, 4), (as_pdf, 2)], ids=["text", "word", "pdf"])
def file(request):
    make, place_of_the_last_line = request.param
    return make(), place_of_the_last_line


def misread(monkeypatch, data, old, new, excuse=None):
    find_entries = outline.find_entries

    def faulty(source):
        entries = find_entries(source)
        entries[-1].lines = [line.replace(old, new) for line in entries[-1].lines]
        source.respelled += [excuse] if excuse else []
        return entries

    monkeypatch.setattr(outline, "find_entries", faulty)
    return outline.read_outline(data)[1]


def test_a_file_that_is_read_whole_leaves_nothing(file):
    source = outline.read_outline(file[0])[1]
    assert (source.remainder, source.surplus) == ([], [])
    assert source.characters == len("".join(LINES).replace(" ", ""))


@pytest.mark.parametrize(
    ("old", "new", "lost"),
    [("−2", "2", "−2"), ("10 ", "", "10"), ("The fee is due within", "", "The fee is due within")],
)
def test_what_is_lost_is_listed_at_its_own_place(monkeypatch, file, old, new, lost):
    source = misread(monkeypatch, file[0], old, new)
    assert [(line.text, line.page or line.number) for line in source.remainder] == [(lost, file[1])]
    assert source.remainder[0] in [line for line, _why in source.left_out]


def test_what_is_doubled_is_shown(monkeypatch, file):
    assert [line.text for line in misread(monkeypatch, file[0], "points", "points 300").surplus] == ["300."]


def test_a_reader_cannot_excuse_a_figure_as_a_sign(monkeypatch, file):
    assert misread(monkeypatch, file[0], "10 ", "", excuse=("10", "")).remainder
