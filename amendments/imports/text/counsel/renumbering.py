"""Provisions are ordered by their numbers, so one that was moved but not renumbered needs a new one."""

from collections import defaultdict
from collections.abc import Mapping

from amendments.imports.text.counsel.moving import Row
from amendments.rulebook.numbering import are_run_together, extends, sort_key
from amendments.rulebook.outline import Outline, Place, series_of
from amendments.rulebook.rearranging import Rearrangement


def fitted_numbers(rows: list[Row], before: Outline, after: Outline) -> dict[str, str]:
    """The numbers that change, as after the same moves in the portal. `after` has the file's places."""
    siblings: dict[tuple[str, str, str], list[Row]] = defaultdict(list)
    for row in rows:
        siblings[row.place.document, row.place.parent, series_of(row.place.level)].append(row)
    misfits: dict[str, str | None] = {}  # each with the sibling that it stands behind
    for alike in siblings.values():
        misfits |= _misfits(alike, before, after)
    if not misfits:
        return {}
    places = dict(after.places)
    for key in misfits:  # so that each count is read from those that belong to it
        was = before.places[key]
        if was.parent in places and key not in (was.parent, *after.with_places(places).above(was.parent)):
            places[key] = was
    work = Rearrangement(after.with_places(places))
    for row in rows:
        if row.key in misfits:
            _move(work, row.key, row.place, misfits[row.key])
    return {key: each.number for key, each in work.places.items() if each.number != after.places[key].number}


def _misfits(rows: list[Row], before: Outline, after: Outline) -> dict[str, str | None]:
    loose = {row.key for row in rows if _has_kept_its_number(row, before)}
    found: dict[str, str | None] = {}
    last = None  # of those whose numbers stand
    for index, row in enumerate(rows):
        if row.key in loose:
            following = next((each for each in rows[index + 1 :] if each.key not in loose), None)
            neighbours = [each for each in (last, row, following) if each]
            order = [sort_key(row.place.level, each.place.number) for each in neighbours]
            if order != sorted(set(order)) or _has_another_prefix(row, neighbours, before, after.places):
                found[row.key] = rows[index - 1].key if index else None
                continue
        last = row
    return found


def _has_kept_its_number(row: Row, before: Outline) -> bool:
    """Although the file moves it."""
    was = before.places.get(row.key)
    if was is None or row.is_renumbered or not row.is_taken:
        return False
    return row.place != was or (row.is_displaced and row.place.parent == row.sent_under)


def _has_another_prefix(
    row: Row, neighbours: list[Row], before: Outline, places: Mapping[str, Place]
) -> bool:
    was = before.places[row.key]
    if row.place[:2] == was[:2] or _goes_on_from(was.number, places.get(row.place.parent)):
        return False
    if _goes_on_from(was.number, before.places.get(was.parent)):
        return True
    return any(_goes_on_from(each.place.number, places.get(row.place.parent)) for each in neighbours)


def _goes_on_from(number: str, parent: Place | None) -> bool:
    """By one step: 1.7.2 goes on from 1.7, but not from 1."""
    if parent and extends(number, parent.number):
        return number[len(parent.number) + 1 :].isalnum()
    return bool(parent and are_run_together([number], parent.number))


def _move(work: Rearrangement, key: str, place: Place, after: str | None) -> None:
    old = work.places[key]
    if old.number not in work.counted_with(old, but=key):  # else the file has closed the gap
        work.close_gap(old, but=key)
    place = place._replace(number=work.next_number(place, after, shift=True, but=key))
    work.make_room(place, but=key)
    work.put(key, place)
    work.recount_under(key)
