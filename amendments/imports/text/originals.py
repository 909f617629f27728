"""The place in the file that a row comes from: a PDF's page, or the paragraphs around it."""

import struct
from dataclasses import dataclass, field, replace

from amendments.imports import derived, files
from amendments.imports.models import Upload
from amendments.imports.text.correcting.left_out import left_out_keys
from amendments.imports.text.lines import Box, Line, Source
from amendments.imports.text.outlines import content_of
from amendments.imports.text.pdf.loading import PagePicture, page_picture
from amendments.redline import Block, read_blocks
from amendments.redline.items import split_row

_WIDTH = 1_200  # pixels
_SIZE = struct.Struct("dd")
_BEFORE, _AFTER, _LONGEST = 8, 8, 200  # paragraphs
_MARGIN = 2  # points around a marked box


@dataclass
class Passage:
    """Paragraphs, each with its blocks, whether it belongs to the row, and why it is left out if it is."""

    lines: list[tuple[Line, list[Block], bool, str]] = field(default_factory=list)
    earlier: int = 0  # where to go on reading; 0 at the file's beginning, or its end
    later: int = 0


def picture_of(upload: Upload, page: int) -> PagePicture:
    name = f"{upload.sha256}-{page}-{_WIDTH}.page"
    if (kept := derived.read(name)) and len(kept) > _SIZE.size:
        return PagePicture(kept[_SIZE.size :], *_SIZE.unpack_from(kept))
    picture = page_picture(upload.read(), page, _WIDTH)
    derived.keep(name, _SIZE.pack(picture.width, picture.height) + picture.png)
    return picture


def boxes_on(source: Source, page: int, first: int, end: int, left_out: str = "") -> list[Box]:
    """Of the paragraphs from line `first` up to `end`, or of what is left out under that key."""
    lines = [line for line in source.lines if first and first <= line.number < end]
    if left_out:
        listed = zip(left_out_keys(source), source.left_out, strict=True)
        lines = [line for key, (line, _why) in listed if key == left_out]
    boxes: list[Box] = []
    for line in lines:
        if not (line.box and line.page == page):
            continue
        left, top, right, bottom = line.box
        box = Box(left - _MARGIN, top - _MARGIN, right + _MARGIN, bottom + _MARGIN)
        if boxes and boxes[-1].top <= box.top < boxes[-1].bottom + 30:  # neighbours share a box
            last = boxes.pop()
            box = Box(
                min(last.left, box.left), last.top, max(last.right, box.right), max(last.bottom, box.bottom)
            )
        boxes.append(box)
    return boxes


def side_margin(source: Source, page: int, width: float) -> float:
    """What can be cut from both sides of the page, so that its type shows larger."""
    margin = width / 6
    for line in [*source.lines, *(line for line, _why in source.left_out)]:
        if line.box and line.page in (page - 1, page):  # a paragraph may go on from the page before
            margin = min(margin, line.box.left, width - line.box.right)
    return max(0, margin - 6 * _MARGIN)


def passage_at(upload: Upload, source: Source, first: int, end: int, start: int = 0) -> Passage:
    """Around the lines from `first` up to `end`, or with `start` from that line on."""
    lines = _paragraphs(upload, source)
    before = sum(line.number < (start or first) for line, _why in lines)
    own = sum(first <= line.number < end for line, _why in lines)
    low = before if start else max(0, before - _BEFORE)
    high = min(len(lines), low + (_LONGEST if start else min(_LONGEST, before - low + own + _AFTER)))
    passage = Passage()
    for line, why in _with_whole_tables(lines[low:high], source):
        blocks = [] if why or source.kind == "text" else read_blocks(line.text)
        passage.lines.append((line, blocks, first <= line.number < end, why))
    if low:
        passage.earlier = max(1, lines[max(0, low - _LONGEST // 2)][0].number)
    if high < len(lines):
        passage.later = lines[high][0].number
    return passage


def _with_whole_tables(lines: list[tuple[Line, str]], source: Source) -> list[tuple[Line, str]]:
    """Each row of a Word table is a line, but they show as one table."""
    joined: list[tuple[Line, str]] = []
    after_row = False
    for line, why in lines:
        is_row = source.kind != "text" and not why and split_row(line.text.strip()) is not None
        if is_row and after_row:
            table = joined.pop()[0]
            joined.append((replace(table, text=f"{table.text}\n{line.text}"), ""))
        else:
            joined.append((line, why))
        after_row = is_row
    return joined


def _paragraphs(upload: Upload, source: Source) -> list[tuple[Line, str]]:
    if source.kind == "text":  # as typed, since the reader respells it
        kept = {line.number for line in source.lines}
        reasons = {line.number: why for line, why in source.left_out if line.number not in kept}
        typed = enumerate(files.decode(content_of(upload))[0].split("\n"), 1)
        return [(Line(n, text, words=text), reasons.get(n, "")) for n, text in typed if text.strip()]
    listed = {(line.number, line.words) for line, _why in source.left_out}
    lines = [(line, "") for line in source.lines if (line.number, line.words) not in listed]
    lines += [(line, why) for line, why in source.left_out if line.number]
    return sorted(lines, key=lambda pair: pair[0].number)
