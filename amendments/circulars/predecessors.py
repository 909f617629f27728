"""Whatever a circular prints must be published, or carried by it.

So it is composed twice, on the rulebook as it is and as members know it. If the two differ, it gives
something away, by whichever path that reached the page.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from django.db.models import Q
from django.utils import translation

from amendments.circulars.models import Circular
from amendments.circulars.notices import date_announced, unannounced_motions
from amendments.circulars.summary import summarise
from amendments.corporate_actions.corrections import is_superseded
from amendments.corporate_actions.declarations import ACTION
from amendments.models import Amendment, Change, Job, State
from amendments.redline import Gap
from amendments.redlining import Section, build_redline
from amendments.rulebook.as_read import comparison_as_read
from amendments.timeline.replay import Entry, approved_entries, replay
from amendments.timeline.standing import Comparison, standing
from products.attributes import Values
from products.declarations import ADJUSTMENT_RULES, PRODUCT
from products.languages import languages
from products.snapshot import Snapshot, Target

# Amendments of which members lack news, with the effective date they were told, if any.
Untold = dict[Amendment, date | None]
_MOST_NAMED = 5  # finding each one means composing the circular again


def unpublished_predecessors(circular: Circular, amendments: Sequence[Amendment]) -> list[str]:
    """The references of amendments whose unpublished changes, postponement or withdrawal it would show."""
    untold = _untold(amendments)
    found: set[Amendment] = set()
    for amendment in amendments:
        earlier = {}
        for other, told in untold.items():
            if _precedes(other, other.effective, amendment) or _precedes(other, told, amendment):
                earlier[other] = told
        if earlier:
            found.update(_given_away(amendment, earlier, circular.whole_tables))
        if earlier and (shares := _shares(amendment)):
            # A notice's sizes come from the contracts, which the rulebook of one day does not hold.
            found.update(_adjusting(shares, earlier), _resizing(shares, earlier))
    return sorted(each.reference for each in found)


def _untold(carried: Sequence[Amendment]) -> Untold:
    # What is already queued for publishing goes out first.
    ordered = Job.objects.filter(task="publish", state__in=[Job.State.DUE, Job.State.RUNNING])
    queued = Circular.objects.filter(pk__in=[job.arguments["circular"] for job in ordered])
    unpublished = Amendment.objects.approved().filter(published_at=None).exclude(circulars__in=queued)
    untold: Untold = dict.fromkeys(unpublished)
    for motion in unannounced_motions().exclude(circulars__in=queued):
        untold[motion.amendment] = date_announced(motion)
    return {amendment: told for amendment, told in untold.items() if amendment not in carried}


def _precedes(other: Amendment, day: date | None, amendment: Amendment) -> bool:
    """Whether `other`, taking effect on that day, would apply before `amendment`."""
    if day == amendment.effective and amendment.sequence:
        return (other.sequence or 0) < amendment.sequence
    return day is not None and day <= amendment.effective


def _given_away(amendment: Amendment, untold: Untold, whole_tables: bool) -> list[Amendment]:
    actual = standing(amendment)
    printed = _printed(actual, whole_tables)

    def shows(suspects: list[Amendment]) -> bool:
        before = _as_members_know(amendment, actual.before, {each: untold[each] for each in suspects})
        if any(before.get(each.kind, each.key) != each.old for each in actual.differences):
            return True
        after = before.overlaid({(each.kind, each.key): each.new for each in actual.differences})
        try:
            return _printed(Comparison(before, after, actual.differences), whole_tables) != printed
        except KeyError:  # it needs a record that members do not know
            return True

    return _narrowed(list(untold), shows)


def _narrowed(suspects: list[Amendment], shows: Callable[[list[Amendment]], bool]) -> list[Amendment]:
    """The first few that show, found by halving. Those that show only together are all named."""
    if not suspects or not shows(suspects):
        return []
    if len(suspects) == 1:
        return suspects
    half = len(suspects) // 2
    found = _narrowed(suspects[:half], shows)
    if len(found) < _MOST_NAMED:
        found += _narrowed(suspects[half:], shows)
    return found or suspects


def _as_members_know(amendment: Amendment, before: Snapshot, untold: Untold) -> Snapshot:
    """The rulebook just before the amendment, replayed from what members were told."""
    changes = list(Change.objects.filter(amendment__in=untold))
    entries: dict[Target, list[Entry]] = defaultdict(list)
    for target, approved in approved_entries({change.target for change in changes}).items():
        entries[target] = [each for each in approved if each.amendment not in untold]
    by_id = {each.pk: each for each in untold}
    for change in changes:
        other = by_id[change.amendment_id]
        if told := untold[other]:
            entries[change.target].append(Entry(other, told, other.sequence or 0, change.base, change.new))
    known: dict[Target, Values | None] = {}
    for (kind, key), timeline in entries.items():
        steps = replay(
            kind, [each for each in timeline if _precedes(each.amendment, each.effective, amendment)]
        )
        known[kind, key] = steps[-1].after if steps else None
    return _with_first_rules(before.overlaid(known), before)


def _with_first_rules(known: Snapshot, actual: Snapshot) -> Snapshot:
    """A notice applies adjustment rules and prints none, so a family's first ones need not be published."""
    ruled = {rules["family"] for rules in known.records(ADJUSTMENT_RULES).values()}
    first: dict[Target, Values | None] = {}
    for key, rules in actual.records(ADJUSTMENT_RULES).items():
        if rules["family"] not in ruled:
            first[ADJUSTMENT_RULES, key] = rules
    return known.overlaid(first)


def _printed(comparison: Comparison, whole_tables: bool) -> list[Any]:
    """All that a circular takes from the rulebook, in every language. Gaps tell nothing and are left out."""
    printed: list[Any] = []
    for code in languages():
        with translation.override(code):
            printed.append(summarise(comparison_as_read(comparison)))
        redline = build_redline(comparison, code, whole_tables=whole_tables)
        tables = list(redline.tables)
        for document in redline.documents:
            printed.append((document.title, document.mark))
            for item in document.items:
                if isinstance(item, Section):
                    blocks = [block for block in item.blocks if not isinstance(block, Gap)]
                    printed.append((item.number, item.heading, blocks))
                    tables += item.tables
        for table in tables:
            printed.append(replace(table, rows=[row for row in table.rows if row.op != "gap"]))
    return printed


def _resizing(shares: set[str], untold: Collection[Amendment]) -> list[Amendment]:
    found = []
    for change in Change.objects.filter(amendment__in=untold, kind_name=PRODUCT.name):
        old, new = change.base, change.new
        if old and new and new["underlying"] in shares and old["contract_size"] != new["contract_size"]:
            found.append(change.amendment)
    return found


def _adjusting(shares: set[str], untold: Collection[Amendment]) -> list[Amendment]:
    actions = Q(changes__kind_name=ACTION.name) | Q(corrects__changes__kind_name=ACTION.name)
    earlier = Amendment.objects.filter(actions, pk__in=[each.pk for each in untold])
    # A corrected action counts as its correction has it, so nobody has to publish the mistake.
    earlier = earlier.exclude(corrected_by__state=State.APPROVED).distinct()
    found = []
    for other in earlier:
        if shares & _shares(other, *other.corrects.all()) and not is_superseded(other):
            found.append(other)
    return found


def _shares(*amendments: Amendment) -> set[str]:
    shares = set()
    for change in Change.objects.filter(amendment__in=amendments, kind_name=ACTION.name):
        for terms in (change.base, change.new):
            if terms:
                shares.add(terms["underlying"])
    return shares
