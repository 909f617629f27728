"""Rulebooks of several traditions give the same outline as plain text, as Word file and as PDF.

In `rulebooks/`, each line is a paragraph. One that begins a provision has its place and heading before "::".
"""

import html
import io
import re
import textwrap
from pathlib import Path

import docx
import pytest
from weasyprint import HTML

from amendments.imports.text.outline import read_outline

BOOKS = sorted((Path(__file__).parent / "rulebooks").glob("*.txt"))


def paragraphs_of(book):
    return [line.rpartition(" :: ")[2] for line in book.read_text(encoding="utf-8").splitlines()]


def expected_in(book):
    lines = book.read_text(encoding="utf-8").splitlines()
    return [line.partition(" :: ")[0] for line in lines if " :: " in line]


def outline(entries):
    places = []
    for entry in entries:
        places.append(entry.number if entry.parent is None else f"{places[entry.parent]}/{entry.number}")
    return [f"{place} «{entry.heading}»" for place, entry in zip(places, entries, strict=True)]


def as_text(paragraphs, width, between):
    wrapped = [textwrap.fill(each.replace("**", ""), width, break_on_hyphens=False) for each in paragraphs]
    return between.join(wrapped).encode()


def as_word(paragraphs):
    document = docx.Document()
    for text in paragraphs:
        paragraph = document.add_paragraph()
        for index, words in enumerate(text.split("**")):
            paragraph.add_run(words).bold = bool(index % 2)
    document.save(content := io.BytesIO())
    return content.getvalue()


def as_pdf(paragraphs):
    page = "@page { size: A5; margin: 18mm; @bottom-center { content: 'Rules, page ' counter(page) } }"
    body = "".join("<p>" + re.sub(r"\*\*(.+?)\*\*", r"<b>\1</b>", html.escape(each)) for each in paragraphs)
    return HTML(string=f"<style>{page} html {{ font: 10pt serif }}</style>{body}").write_pdf()


def texts(entries):
    return [entry.body.replace("**", "") for entry in entries]


@pytest.mark.parametrize("book", BOOKS, ids=lambda book: book.stem)
@pytest.mark.parametrize("write", [as_word, as_pdf])
def test_word_and_pdf_give_the_outline(book, write):
    entries, source = read_outline(write(paragraphs_of(book)))
    assert outline(entries) == expected_in(book)
    assert source.remainder == source.surplus == []


@pytest.mark.parametrize("book", BOOKS, ids=lambda book: book.stem)
@pytest.mark.parametrize("between", ["\n", "\n\n"], ids=["close", "spaced"])
def test_plain_text_gives_the_outline_wherever_its_lines_break(book, between):
    paragraphs = paragraphs_of(book)
    whole, _source = read_outline(as_word(paragraphs))
    for width in (*range(56, 110, 6), 1_000):
        entries, source = read_outline(as_text(paragraphs, width, between))
        assert outline(entries) == expected_in(book), width
        assert source.remainder == source.surplus == [], width
        if between == "\n\n":
            assert texts(entries) == texts(whole), width
