"""What the members' reader adds to the staff's: coming changes, annex tables and a provision's history."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date

from amendments.members.changing import Turn, provision_turns
from amendments.members.redlines import GLIMPSE, annex_pages, with_product_links
from amendments.redlining import RecordTable, Section
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.sections import section_of
from amendments.timeline.standing import Comparison, Difference
from products.editions import per_edition
from products.snapshot import Snapshot
from products.versions import Held, all_versions

MOST_COMING = 3  # notes on one provision; its own page has them all


@dataclass(frozen=True)
class Coming:
    """The changes of a document after the day that is being read, soonest first."""

    days: list[date]
    turns: dict[str, list[Turn]]
    # Provisions still to come, with their titles, by their parent's key; "" for the document itself.
    additions: dict[str, list[tuple[Turn, str]]]


@dataclass(frozen=True)
class Extras:
    """What stands with one provision in the reader."""

    turns: list[Turn]
    additions: list[tuple[Turn, str]]
    tables: list[RecordTable]
    has_more_rows: bool = False


@per_edition(32)
def coming_in(document: str, on: date, language: str) -> Coming:
    """Call it with that language active. Callers share the result."""
    snapshot = Snapshot(on)
    later, in_force = [], snapshot.records(PROVISION)
    for of_one in provision_turns(language).values():
        later += [each for each in of_one if each.day > on]
    days, turns, additions = set(), defaultdict(list), defaultdict(list)
    for turn in sorted(later, key=lambda each: (each.day, PROVISION.sort_key(each.values))):
        if in_force.get(turn.key, turn.values)["document"] != document:
            continue
        days.add(turn.day)
        parent = turn.values["parent"]
        if turn.key in in_force:
            turns[turn.key].append(turn)
        elif turn.op == "insert" and (parent in in_force or not parent):  # else its parent is announced
            additions[parent].append((turn, snapshot.title(PROVISION, turn.values)))
    return Coming(sorted(days), dict(turns), dict(additions))


def extras_of(provision: Difference, coming: Coming, on: date, language: str, query: str) -> Extras:
    turns = coming.turns.get(provision.key, [])[:MOST_COMING]
    additions = coming.additions.get(provision.key, [])
    if not provision.values["table"]:
        return Extras(turns, additions, [])
    first, *further = annex_pages(provision.key, on, language, GLIMPSE)
    return Extras(turns, additions, [with_product_links(table, query) for table in first], bool(further))


def versions_of(key: str) -> list[Held]:
    """A provision's, oldest first."""
    found = [each for each in all_versions(PROVISION).values() if each.key == key]
    return sorted(found, key=lambda each: each.valid_from)


def redline_of(turn: Turn) -> Section:
    """The provision's own words against the day before. Its tables are left to the comparison."""
    before, after = Snapshot(turn.eve), Snapshot(turn.day)
    provision = Difference(
        PROVISION, turn.key, before.get(PROVISION, turn.key), after.get(PROVISION, turn.key)
    )
    return section_of(Comparison(before, after, [provision]), provision, whole=False)
