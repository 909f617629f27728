"""Where each provision stands in a returned file, as against where it stood when the file was sent."""

from bisect import bisect, bisect_left
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from amendments.imports.text.counsel.bookmarks import key_of
from amendments.imports.text.counsel.markup import Exported
from amendments.imports.text.matcher import JOIN, TAKE, Match
from amendments.imports.text.round_trip import digest_in
from amendments.rulebook.declarations import DOCUMENT, PROVISION
from amendments.rulebook.levels import level_names
from amendments.rulebook.models import Level
from amendments.rulebook.numbering import extends
from amendments.rulebook.outline import Outline, Place, series_of
from products.snapshot import Snapshot

_RANKS: dict[str, int] = {Level.PART: 1, Level.SUBPART: 2, Level.PROVISION: 3}  # under a chapter or annex
_DEEPEST = 8  # the last heading style, which a provision without a heading also counts as


@dataclass
class Row:
    """A provision of the file."""

    match: Match
    place: Place
    depth: int  # by its heading's style; without one, as it was sent
    title: int  # the count of the title that it stands under
    order: int | None = None  # as sent. None if it is new
    sent_under: str = ""
    sent_in: int = 0
    seems_under: str = ""  # by its place in the file, though it keeps its parent
    is_taken: bool = False  # its place in the file counts
    is_restyled: bool = False
    is_renumbered: bool = False
    is_displaced: bool = False  # out of the order in which it was sent

    @property
    def key(self) -> str:
        return self.match.key

    @property
    def rank(self) -> int:
        return _RANKS.get(self.place.level, 0)


def placed_rows(
    matches: list[Match], sent: list[Exported], titles: Sequence[int], snapshot: Snapshot, language: str
) -> list[Row]:
    """The file's provisions in its order, each in the place that the file gives it."""
    rows = _rows(matches, sent or _as_it_would_be_sent(snapshot), titles)
    _mark_displaced(rows)
    documents = _documents(rows)
    outline = _FileOutline(rows, snapshot, language)
    for index, row in enumerate(rows):
        match = row.match
        if match.action != TAKE or match.problem:
            continue
        # Without the outline as it was sent, a move made in the portal since would be turned back.
        if match.old and not sent and _has_changed_since(match, snapshot, language):
            continue
        row.is_taken = True
        document, count = documents.get(row.title, (row.place.document, row.sent_in))
        if not match.old or (row.order is not None and count != row.sent_in):
            row.place = row.place._replace(document=document, parent="" if match.old else row.place.parent)
        if match.old and not series_of(row.place.level):
            outline.place(index)
    return rows


def _has_changed_since(match: Match, snapshot: Snapshot, language: str) -> bool:
    exported = match.entry.bookmark.rpartition("_")[2]
    return bool(exported and match.old and exported != digest_in(match.old, language, snapshot))


def _as_it_would_be_sent(snapshot: Snapshot) -> list[Exported]:
    outline, found = Outline.of(snapshot), []
    for count, code in enumerate(snapshot.in_order(DOCUMENT)):
        found += [Exported(f"p_{key}_", depth, count) for key, depth in outline.order(code)]
    return found


def _rows(matches: list[Match], sent: list[Exported], titles: Sequence[int]) -> list[Row]:
    known: dict[str, tuple[int, Exported, str]] = {}
    above: list[str] = []
    for order, each in enumerate(sent):
        del above[each.depth :]
        known[key_of(each.bookmark)] = order, each, above[-1] if above else ""
        above.append(key_of(each.bookmark))
    rows = []
    for match in matches:
        entry, values = match.entry, match.new if match.action == TAKE and match.new else match.old
        if not (entry.line and values) or match.action == JOIN:
            continue
        depth = entry.styled - 1 if entry.heading and entry.styled else _DEEPEST
        row = Row(match, Place.of(values), depth, bisect(titles, entry.line))
        if match.old and match.key in known:
            row.order, exported, row.sent_under = known[match.key]
            row.sent_in, row.is_renumbered = exported.document, values["number"] != match.old["number"]
            row.is_restyled = depth < _DEEPEST and depth != exported.depth
            row.depth = depth if row.is_restyled else exported.depth
        rows.append(row)
    return rows


def _mark_displaced(rows: list[Row]) -> None:
    """All but a longest run that is still in order. Of two that swapped, the one sent first has stayed."""
    known = [(row.order, row) for row in rows if row.order is not None]
    tails: list[int] = []
    lengths = []
    for order, _row in known:
        length = bisect_left(tails, order)
        tails[length : length + 1] = [order]
        lengths.append(length)
    wanted = len(tails) - 1
    for length, (_order, row) in reversed(list(zip(lengths, known, strict=True))):
        row.is_displaced = length != wanted
        wanted -= length == wanted


def _documents(rows: list[Row]) -> dict[int, tuple[str, int]]:
    """For each title, the document and its count as sent: those of most provisions under it."""
    counts: dict[int, Counter[tuple[str, int]]] = defaultdict(Counter)
    for row in rows:
        if row.order is not None:
            counts[row.title][row.place.document, row.sent_in] += 1
    found = {title: each.most_common(1)[0][0] for title, each in counts.items()}
    sent = {row.sent_in for row in rows if row.order is not None}
    # If a title was deleted, two documents seem one. Nothing has moved between them for that.
    return found if len({count for _document, count in found.values()}) == len(sent) else {}


class _FileOutline:
    def __init__(self, rows: list[Row], snapshot: Snapshot, language: str) -> None:
        self.rows, self.snapshot, self.language = rows, snapshot, language
        self.by_key = {row.key: row for row in rows}

    def place(self, index: int) -> None:
        row = self.rows[index]
        assert row.match.old is not None
        if row.order is None:
            return
        is_abroad = row.place.document != row.match.old["document"]
        parent = self._named_by_number(index) if row.is_renumbered else None
        if parent is None:
            is_left_alone = not (row.is_displaced or row.is_restyled or is_abroad)
            if is_left_alone and row.sent_under and self._follows(row):
                return
            parent = self._standing_above(index)
            if is_left_alone and not row.is_renumbered and self._is_new_branch(parent):
                row.seems_under = parent
                return
        if (parent != row.sent_under or is_abroad) and row.key not in self._line_of(parent):
            row.place = row.place._replace(parent=parent)
            row.place = row.place._replace(level=self._level(row))

    def _is_new_branch(self, key: str) -> bool:
        """A new heading that comes with new provisions may only have been typed in too early."""
        if key not in self.by_key or self.by_key[key].match.old:
            return False
        return any(each.place.parent == key and not each.match.old for each in self.rows)

    def _follows(self, row: Row) -> bool:
        """Whether its parent's heading has left, alone. That is no reason to stand under another."""
        parent = self.by_key.get(row.sent_under)
        if parent is None:
            return not row.is_renumbered
        index = self.rows.index(parent) + 1 if parent.is_displaced else 0
        return bool(index) and all(each.sent_under != parent.key for each in self.rows[index : index + 1])

    def _named_by_number(self, index: int) -> str | None:
        """1.7 for 1.7.3: the nearest above it, or else the only one in its document."""
        row = self.rows[index]
        number, former = row.place.number, self.by_key.get(row.sent_under)
        former_number = former.match.old["number"] if former and former.match.old else ""
        if former and former.is_renumbered and number.rpartition(".")[0] == former_number:
            return None  # it may only have missed its parent's new number
        others = [each for each in self.rows if each.title == row.title and each.place.level != Level.ANNEX]
        others = [each for each in others if extends(number, each.place.number)]
        longest = max((len(each.place.number) for each in others), default=0)
        others = [each for each in others if len(each.place.number) == longest]
        above = [each for each in others if each.match.entry.line < row.match.entry.line]
        if not others or len(number.replace("-", ".").split(".")) > others[0].place.number.count(".") + 2:
            return None
        if others[0].place.level == Level.CHAPTER:  # "14.01" may well stand under a part of chapter 14
            return None
        if above:
            return above[-1].key
        return others[0].key if len(others) == 1 else None

    def _standing_above(self, index: int) -> str:
        row = self.rows[index]
        is_loose = row.is_displaced and not row.is_restyled
        if is_loose and (between := self._among_siblings(index)):
            return between
        for earlier in range(index - 1, -1, -1):
            other = self.rows[earlier]
            if other.title != row.title:
                break
            if other.key == row.sent_under and not (row.is_restyled or other.is_restyled):
                return other.key
            # Without a heading it has no style that shows a depth.
            is_deeper = other.depth < row.depth or (is_loose and not row.match.entry.heading)
            if is_deeper and self._may_hold(other, row):
                return other.key
        return ""

    def _among_siblings(self, index: int) -> str:
        """The parent of the next provision, if that has stayed and is of its level."""
        row = self.rows[index]
        for other in self.rows[index + 1 : index + 200]:
            if not other.is_displaced and other.order is not None:
                parent = self.by_key.get(other.sent_under)
                is_alike = other.place.level == row.place.level and other.depth > row.depth
                if parent and is_alike and not parent.is_displaced and parent.rank < row.rank:
                    return parent.key if parent.match.entry.line < row.match.entry.line else ""
                break
        return ""

    def _may_hold(self, other: Row, row: Row) -> bool:
        if other.rank < row.rank or other.key == row.sent_under or row.is_restyled or other.is_restyled:
            return True
        # Provisions under provisions, as 15202.A is under 15202.
        former = self.by_key.get(row.sent_under)
        if former is None or former.place.level != other.place.level or other.depth != former.depth:
            return False
        return row.is_displaced or not other.is_displaced

    def _line_of(self, key: str) -> list[str]:
        """It and those above it."""
        line: list[str] = []
        while key and key not in line:
            line.append(key)
            if key in self.by_key:
                key = self.by_key[key].place.parent
            else:
                key = (self.snapshot.get(PROVISION, key) or {}).get("parent", "")
        return line

    def _level(self, row: Row) -> str:
        """That of a word newly put before its number, or after a change of style that of its siblings."""
        document, word = self.snapshot.get(DOCUMENT, row.place.document), row.match.entry.word.lower()
        for level in (row.place.level, *_RANKS):
            names = level_names(document, level, self.language) or [level]
            if word in (name.lower() for name in names) and (level != row.place.level or not row.is_restyled):
                return str(level)
        if not row.is_restyled:
            return row.place.level
        siblings = set()
        for each in self.rows:
            if each.place[:2] == row.place[:2] and each.rank and not each.is_restyled:
                siblings.add(each.place.level)
        if len(siblings) == 1:
            return siblings.pop()
        parent = self.by_key.get(row.place.parent)
        return Level.PROVISION.value if parent and parent.rank >= row.rank else row.place.level
