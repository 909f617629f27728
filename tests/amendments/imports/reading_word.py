"""Reads a Word file and holds the reader to the account."""

from amendments.imports.text.account import account_for
from amendments.imports.text.entries import Entry
from amendments.imports.text.reading import read_source
from tests.word_xml import docx


def accounted(data, *, accept=True):
    source = read_source(data, accept=accept)
    account_for(data, [Entry(line.number, "", "", "", [line.text]) for line in source.lines], source)
    assert (source.remainder, source.surplus) == ([], []), (source.remainder, source.surplus)
    return source


def read(*body, accept=True, **parts):
    return accounted(docx(*body, **parts), accept=accept)


def texts(*body, **parts):
    lines = read(*body, **parts).lines
    return [line.text if line.depth is None else f"{{>{line.depth}}} {line.text}" for line in lines]


def listed(source):
    return [(line.number, line.text, why) for line, why in source.left_out]
