"""The portal's circulars say once, under a table's header, that unchanged rows are left out."""

from dataclasses import replace

from amendments.imports.text.entries import Entry
from amendments.redline.items import split_row
from amendments.redline.visible import plain_text
from amendments.redlining.omissions import is_omission

_GAP_ROW = "| [...] |"


def with_gaps_spelled_out(old: Entry, new: Entry) -> tuple[Entry, Entry]:
    """Both sides with a gap before each row in force, and after the last. A new row follows its neighbour."""
    if any(len(each.places) != len(each.lines) for each in (old, new)):
        return old, new
    lines = dict(zip(new.places, new.lines, strict=True)) | dict(zip(old.places, old.lines, strict=True))
    remarks, gaps = set(), []  # a gap goes before the first line that comes at its place or later
    last_row = None
    for place in sorted(lines):
        cells = split_row(lines[place].strip())
        if cells and is_omission(plain_text(cells[0])):
            remarks.add(place)
            last_row = place
        elif last_row is not None and cells:
            if place in old.places:
                gaps.append(place)
            last_row = place
        elif last_row is not None:
            gaps.append(last_row + 1)
            last_row = None
    if last_row is not None:
        gaps.append(last_row + 1)
    return (_with_gaps(old, remarks, gaps), _with_gaps(new, remarks, gaps)) if remarks else (old, new)


def _with_gaps(entry: Entry, remarks: set[int], gaps: list[int]) -> Entry:
    lines: list[tuple[int, str]] = []
    starts, waiting = [], list(gaps)  # for each of the entry's lines, how many now come before it
    for place, line in zip(entry.places, entry.lines, strict=True):
        while waiting and waiting[0] <= place:
            lines.append((waiting.pop(0), _GAP_ROW))
        starts.append(len(lines))
        if place not in remarks:
            lines.append((place, line))
    lines += [(place, _GAP_ROW) for place in waiting]
    starts.append(len(lines))
    return replace(
        entry,
        places=[place for place, _line in lines],
        lines=[line for _place, line in lines],
        gaps=[starts[count] for count in entry.gaps],
    )
