"""The stages by which a PDF becomes lines."""

from amendments.imports.text.lines import Box, Line, Source
from amendments.imports.text.pdf.extracting import pages_of
from amendments.imports.text.pdf.pages import Word
from amendments.redline import Paragraph, Run, write_blocks


def read_pdf(data: bytes, *, accept: bool = True) -> Source:
    pages = pages_of(data)
    source = Source([], page_texts=[page.text for page in pages], wrapped=True)
    for page in pages:
        rows: list[list[Word]] = []
        for word in page.words:
            if not rows or abs(word.baseline - rows[-1][0].baseline) > word.size / 2:
                rows.append([])
            rows[-1].append(word)
        for row in rows:
            runs = tuple(Run("equal", " " * word.after_space + word.text, word.bold) for word in row)
            text = write_blocks([Paragraph("equal", 0, (), runs)]).strip()
            box = Box(row[0].left, row[0].baseline - row[0].size, row[-1].right, row[0].baseline)
            source.lines.append(
                Line(len(source.lines) + 1, text, page=page.number, box=box, size=row[0].size)
            )
    return source
