"""A long redline cut into pages. Together they have each of its provisions and rows, in its order."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import partial

from amendments.redline import Gap, Row, Run
from amendments.redlining.model import DocumentRedline, RecordTable, Redline, Section


@dataclass
class RedlinePage:
    redline: Redline
    opens_with: str = ""  # the heading or row that it begins with
    provisions: set[str] = field(default_factory=set)


def in_pages(redline: Redline, size: int) -> list[RedlinePage]:
    """`size` counts provisions and rows. A page repeats the headings that its first one stands under."""
    cutter = _Cutter(redline, size)
    for document in redline.documents:
        cutter.open_document(document)
        for item in document.items:
            cutter.add_item(item)
    cutter.open_document(None)
    for table in redline.tables:
        cutter.add_table(table)
    return cutter.pages


class _Cutter:
    def __init__(self, whole: Redline, size: int) -> None:
        self.whole, self.size = whole, size
        self.pages = [RedlinePage(replace(whole, documents=[], tables=[]))]
        self.room = size
        self.document: DocumentRedline | None = None
        self.headings: list[Section] = []  # from the outermost to the provision last added

    def open_document(self, document: DocumentRedline | None) -> None:
        self.document, self.headings = None, []
        if document:
            self._turn_if_full()
            self.pages[-1].redline.documents.append(replace(document, items=[]))
        self.document = document

    def add_item(self, item: Section | Gap) -> None:
        if isinstance(item, Gap):
            self._items().append(item)
            return
        del self.headings[item.depth :]
        self._turn_if_full()
        self._count(lambda: _name_of(item) + self._in_document())
        self._items().append(replace(item, tables=[]))
        self.pages[-1].provisions.add(item.key)
        self.headings.append(item)
        for table in item.tables:
            self.add_table(table)

    def add_table(self, table: RecordTable) -> None:
        """It is cut only where a record begins, since some take several rows."""
        self._turn_if_full()
        part = self._begin_part(table)
        for index, row in enumerate(table.rows):
            if target := table.targets.get(index):
                if self._turn_if_full():
                    part = self._begin_part(table)
                self._count(partial(_name_of_row, table, row))
                part.targets[len(part.rows)] = target
            part.rows.append(row)
            if table.notes:
                _take_notes(table, row, part)

    def _begin_part(self, table: RecordTable) -> RecordTable:
        part = replace(table, rows=[], notes=[], targets={})
        if self.document:
            section = self._items()[-1]
            assert isinstance(section, Section)
            section.tables.append(part)
        else:
            self.pages[-1].redline.tables.append(part)
        return part

    def _items(self) -> list[Section | Gap]:
        return self.pages[-1].redline.documents[-1].items

    def _in_document(self) -> str:
        """Several documents may have the same numbers."""
        if self.document and len(self.whole.documents) > 1:
            return f" · {_words(self.document.title)}"
        return ""

    def _count(self, name: Callable[[], str]) -> None:
        self.room -= 1
        self.pages[-1].opens_with = self.pages[-1].opens_with or name()

    def _turn_if_full(self) -> bool:
        if self.room > 0:
            return False
        page = replace(self.whole, documents=[], tables=[])
        if self.document:
            page.documents.append(replace(self.document, items=list(map(_as_heading, self.headings))))
        self.pages.append(RedlinePage(page))
        self.room = self.size
        return True


def _as_heading(section: Section) -> Section:
    return replace(section, op="equal", blocks=[], tables=[], data_notes=[])


def _name_of(section: Section) -> str:
    return f"{_words(section.number)} {_words(section.heading)}".strip()


def _name_of_row(table: RecordTable, row: Row) -> str:
    """Its first cell alone may be the same in all rows, as that of holidays without a name is."""
    return f"{table.caption}: " + ", ".join(filter(None, map(_words, row.cells[:3])))


def _words(runs: Iterable[Run]) -> str:
    """As they will read, or as they read if all are struck."""
    runs = [run for run in runs if not run.note]
    kept = [run for run in runs if run.op != "delete"] or runs
    return "".join(run.text for run in kept)


def _take_notes(table: RecordTable, row: Row, part: RecordTable) -> None:
    """A footnote goes on each page that has its mark."""
    for cell in row.cells:
        for run in cell:
            if run.note:
                for note in table.notes:
                    if note.label[0].text == run.text and note not in part.notes:
                        part.notes.append(note)
