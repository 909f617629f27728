"""Redlines as others make them."""

import io
import re

import docx

_MARKS = re.compile(r"(\[-.*?-\]|\[\+.*?\+\])")


def marked_by_hand(*paragraphs):
    """A Word file in which [-these-] words are struck through and [+these+] underlined."""
    document = docx.Document()
    for text in paragraphs:
        if isinstance(text, list):
            table = document.add_table(len(text), len(text[0]))
            for row, cells in zip(table.rows, text, strict=True):
                for cell, words in zip(row.cells, cells, strict=True):
                    _write(cell.paragraphs[0], words)
        else:
            _write(document.add_paragraph(), text)
    document.save(content := io.BytesIO())
    return content.getvalue()


def _write(paragraph, text):
    for part in filter(None, _MARKS.split(text)):
        run = paragraph.add_run(part[2:-2] if _MARKS.fullmatch(part) else part)
        run.font.strike, run.font.underline = part.startswith("[-") or None, part.startswith("[+") or None
