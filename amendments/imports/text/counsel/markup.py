"""A Word file before its changes are settled: what its comments, bookmarks and underlining stand on."""

import io
import zipfile
from dataclasses import dataclass, field
from datetime import datetime
from functools import lru_cache
from typing import Any, NamedTuple

from amendments.circulars import store
from amendments.circulars.papers.model import Remark
from amendments.circulars.papers.word_comments import W14, W15
from amendments.circulars.papers.word_equations import M
from amendments.circulars.papers.word_package import OUTLINE
from amendments.circulars.papers.word_styles import NOTE_LINE, NOTE_MARK
from amendments.imports import files
from amendments.imports.text.tracking import ADDED, PLACE, REMOVED, W
from amendments.imports.text.word_fields import Fields
from amendments.imports.text.word_marks import BY_HAND, track_hand_marks
from amendments.imports.text.word_package import WordPackage
from amendments.imports.text.word_signs import NOTES, pieces_in
from products.inputs import printable

_NOTES = (f"{W}footnote", f"{W}endnote")
_SKIPPED = (f"{W}pPr", f"{W}rPr", f"{W}tblPr", f"{W}trPr", f"{W}tcPr", f"{W}sdtPr")
_BETWEEN = {f"{W}p": "\n", f"{W}tab": " ", f"{W}br": " ", f"{W}cr": " "}
_SIGNS = (f"{W}t", f"{W}delText", f"{W}sym", f"{W}noBreakHyphen", f"{M}oMath")
_YEARS = range(1971, 9000)  # a date outside them stands for none


@dataclass
class Passage:
    """A paragraph or table of the text, or a footnote."""

    place: int  # as `Line.number`
    is_note: bool = False
    bookmarks: list[str] = field(default_factory=list)
    style: str = ""


class Piece(NamedTuple):
    words: str
    passage: int  # its index
    deleted: bool = False
    inserted: bool = False
    underlined: bool = False  # by hand


@dataclass
class WordComment:
    remark: Remark
    start: int | None = None  # the pieces that it stands on
    end: int | None = None
    is_done: bool = False
    replies: list[Remark] = field(default_factory=list)
    is_heap: bool = False  # its remarks only share a place, and may be of several threads in any order


class Exported(NamedTuple):
    """A provision as the portal sent it out."""

    bookmark: str
    depth: int
    document: int  # its count in the file


@dataclass
class Markup:
    passages: list[Passage] = field(default_factory=list)
    pieces: list[Piece] = field(default_factory=list)
    comments: list[WordComment] = field(default_factory=list)
    outline: list[Exported] = field(default_factory=list)  # empty if the file has lost it


def has_comments(data: bytes) -> bool:
    """Told without reading the text."""
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        return any("comments" in name.lower() for name in package.namelist())


@lru_cache(2)
def markup_of(sha256: str) -> Markup:
    """Shared, so not to be changed."""
    try:
        package = _Unsettled(store.read(sha256))
        walk = _Walk(package)
        walk.markup.comments = _comments(package, walk)
        walk.markup.outline = _outline(package)
    except (*files.DAMAGE, RecursionError):
        raise files.damaged() from None
    return walk.markup


class _Unsettled(WordPackage):
    def _settle(self, root: Any) -> None:
        fields = Fields()
        fields.follow(root)
        track_hand_marks(root, self.styles, fields, spared="Legend" if self.is_own else "")


class _Walk:
    def __init__(self, package: WordPackage) -> None:
        self.package, self.markup = package, Markup()
        self.starts: dict[str, int] = {}
        self.ends: dict[str, int] = {}
        self._bookmarks: list[str] = []  # one between two paragraphs belongs to the second
        for name in ("document", "footnotes", "endnotes"):
            if (root := package.parts[name]) is not None:
                self._walk(root, Piece("", -1))

    def _walk(self, parent: Any, around: Piece) -> None:
        pieces = self.markup.pieces
        for child in parent:
            key, inside = child.get(f"{W}id"), around
            if around.passage < 0 and PLACE in child.attrib:
                style = self.package.styles.name_of(child)
                is_note = child.tag in _NOTES or style == NOTE_LINE
                self.markup.passages.append(Passage(int(child.get(PLACE)), is_note, self._bookmarks, style))
                inside, self._bookmarks = around._replace(passage=len(self.markup.passages) - 1), []
            if child.tag == f"{W}bookmarkStart":
                names = self.markup.passages[-1].bookmarks if inside.passage >= 0 else self._bookmarks
                names.append(child.get(f"{W}name", ""))
            elif child.tag == f"{W}commentRangeStart":
                self.starts.setdefault(key, len(pieces))
            elif child.tag in (f"{W}commentRangeEnd", f"{W}commentReference"):
                self.ends.setdefault(key, len(pieces))
            elif child.tag in _SIGNS and inside.passage >= 0:
                is_struck = inside.deleted or child.find(f"{W}del") is not None
                words = "".join(words for _element, words in pieces_in(child))
                pieces.append(inside._replace(words=words, deleted=is_struck))
            elif child.tag not in _SKIPPED and not self._is_note_mark(child):
                self._walk(child, _marked(inside, child))
                if child.tag in _BETWEEN and inside.passage >= 0:
                    pieces.append(Piece(_BETWEEN[child.tag], inside.passage))

    def _is_note_mark(self, run: Any) -> bool:
        if run.tag != f"{W}r" or run.find(f"{W}commentReference") is not None:
            return False
        if next(run.iterchildren(*NOTES), None) is not None:
            return True
        return self.package.styles.name_of(run) in (NOTE_MARK, "footnote reference")


def _marked(piece: Piece, element: Any) -> Piece:
    if element.tag in REMOVED:
        return piece._replace(deleted=True)
    if element.tag in ADDED:
        return piece._replace(inserted=True, underlined=BY_HAND in element.attrib)
    return piece


def _comments(package: WordPackage, walk: _Walk) -> list[WordComment]:
    """The threads, in the order of the text."""
    if package.parts["comments"] is None:
        return []
    settings = _extended(package)
    knows_replies = any(each.get(f"{{{W15}}}paraIdParent") for each in settings.values())
    elements = list(package.parts["comments"].iter(f"{W}comment"))
    elements.sort(key=lambda each: (walk.ends.get(each.get(f"{W}id"), 0), each.get(f"{W}id", "").zfill(12)))
    comments: list[WordComment] = []
    parents, named = [], {}
    for element in elements:
        key = element.get(f"{W}id")
        end = walk.ends.get(key, walk.starts.get(key))
        comment = WordComment(_remark(element), walk.starts.get(key, end), end)
        parent = ""
        for paragraph in element.iter(f"{W}p"):
            if name := paragraph.get(f"{{{W14}}}paraId", "").upper():
                named[name] = len(comments)
            if name in settings:
                comment.is_done = settings[name].get(f"{{{W15}}}done") in ("1", "true", "on")
                parent = settings[name].get(f"{{{W15}}}paraIdParent", "").upper()
        comments.append(comment)
        parents.append(parent)
    if package.is_from_libreoffice and not knows_replies:
        return _as_heaps(comments)
    return _as_threads(comments, [named.get(parent) for parent in parents])


def _as_heaps(comments: list[WordComment]) -> list[WordComment]:
    """LibreOffice 7.4 does not save what a reply answers, only that it stands in the same place."""
    threads: list[WordComment] = []
    for comment in sorted(comments, key=lambda each: each.remark.at or datetime.min):
        for thread in threads:
            if thread.end is not None and comment.end == thread.end and _has_no_other_words(comment, thread):
                thread.replies.append(comment.remark)
                thread.is_heap = True
                thread.start = min(thread.start or 0, comment.start or 0)
                break
        else:
            threads.append(comment)
    return sorted(threads, key=lambda each: each.end or 0)


def _has_no_other_words(one: WordComment, other: WordComment) -> bool:
    return one.start in (one.end, other.start) or other.start == other.end


def _as_threads(comments: list[WordComment], above: list[int | None]) -> list[WordComment]:
    threads = []
    for index, comment in enumerate(comments):
        line = [index]
        while (parent := above[line[-1]]) is not None and parent not in line:
            line.append(parent)
        if parent is not None or len(line) == 1:  # replies that answer each other in a circle stand alone
            threads.append(comment)
        elif comment.remark.text:
            comments[line[-1]].replies.append(comment.remark)
    return threads


def _extended(package: WordPackage) -> dict[str, Any]:
    """Whether a comment is done and what it answers, by the name of its last paragraph."""
    root = package.read((package.related("commentsExtended") or ["word/commentsExtended.xml"])[0])
    if root is None:
        return {}
    return {each.get(f"{{{W15}}}paraId", "-").upper(): each for each in root}


def _remark(comment: Any) -> Remark:
    lines = []
    for paragraph in comment.iter(f"{W}p"):
        line = ""
        for element in paragraph.iter(*_SIGNS, f"{W}tab", f"{W}br"):
            if next(element.iterancestors(f"{W}pPr", *REMOVED), None) is None:
                words = "".join(words for _element, words in pieces_in(element))
                line += {f"{W}tab": " ", f"{W}br": "\n"}.get(element.tag, words)
        lines.append(line)
    author = " ".join(printable(comment.get(f"{W}author", "")).split())[:255]
    return Remark(author or "?", _moment(comment.get(f"{W}date", "")), printable("\n".join(lines)).strip())


def _moment(written: str) -> datetime | None:
    """Word writes the time on the writer's clock, though with a Z."""
    try:
        at = datetime.fromisoformat(written)
    except ValueError:
        return None
    return at.replace(second=0, microsecond=0, tzinfo=None) if at.year in _YEARS else None


def _outline(package: WordPackage) -> list[Exported]:
    found = []
    for name in package.related("customXml"):
        if name.endswith(".xml") and (root := package.read(name)) is not None:
            for each in root.iter(f"{{{OUTLINE}}}provision"):
                depth, document = int(each.get("depth", "0")), int(each.get("document", "0"))
                found.append(Exported(each.get("bookmark", ""), depth, document))
    return found
