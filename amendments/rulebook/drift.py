"""References that one amendment writes while another renumbers what they point at.

Renumbering mends the references that its draft can see. These are the ones it cannot.
"""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping
from datetime import date
from functools import cache

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from amendments.models import Amendment, Change, State
from amendments.rulebook.cross_references.course import Course
from amendments.rulebook.cross_references.explaining import moved_provision, once_for_all_languages
from amendments.rulebook.cross_references.grammar.words import vocabulary
from amendments.rulebook.cross_references.lineage import Lineage, Save
from amendments.rulebook.cross_references.meaning import RuleText, citations_in
from amendments.rulebook.cross_references.offer import review
from amendments.rulebook.cross_references.stale import Stale, stale_references
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.outline import moves
from amendments.timeline.obstacle import Obstacle
from amendments.timeline.replay import Span, rulebook_with
from amendments.timeline.standing import Comparison
from products.languages import languages
from products.snapshot import Snapshot, Target


def renumbered_since_drafting(amendment: Amendment, comparison: Comparison) -> Iterator[Obstacle]:
    """A reference in the draft meant something else when it was written."""
    changes = [each.change for each in comparison.of(PROVISION).values() if each.change and each.new]
    drafted = {(PROVISION, key): values for key, values in comparison.after.laid_over(PROVISION).items()}
    for alike in _by_what_was_seen(amendment, changes):
        as_saved = {each.target: PROVISION.complete(each.new) for each in alike if each.new}
        seen = Snapshot(alike[0].drafted_for, alike[0].edited_at).overlaid(drafted | as_saved)
        now = RuleText.of(comparison.after)
        for change, stale in _drifted(alike, RuleText.of(seen), now):
            words = {"title": change, "words": stale.citation.words}
            if meant := moved_provision(stale, now):
                message = _(
                    "%(title)s: “%(words)s” was written for what is now %(number)s, since another amendment "
                    "renumbered or deleted it. Edit the reference."
                )
                words["number"] = now.outline.places[meant].number if meant in now.provisions else _("gone")
            else:
                message = _(
                    "%(title)s: another amendment has since renumbered the paragraph "
                    "that “%(words)s” was written for. Edit the reference."
                )
            yield Obstacle(PROVISION, change.key, message % words)


def left_behind(comparison: Comparison) -> Iterator[Obstacle]:
    """The draft renumbers a provision, and a reference to it does not follow. The rest are findings."""
    course, stale = review(comparison)
    message = _("%(title)s: “%(words)s” would no longer point at the same provision. Edit the reference.")
    for each, _about in once_for_all_languages(stale):
        is_certain = each.verdict.why not in ("replaced", "captured", "doubtful", "unsure")
        if course and is_certain and moved_provision(each, course.now):
            title = comparison.after.title(PROVISION, course.now.provisions[each.key])
            yield Obstacle(PROVISION, each.key, message % {"title": title, "words": each.citation.words})


def renumbered_around(
    amendment: Amendment, timelines: Mapping[Target, list[Span]], takes_effect: date | None
) -> Iterator[Obstacle]:
    """The amendment and others approved for later days must not renumber each other's references."""
    own = {target: spans for target, spans in timelines.items() if target[0] is PROVISION}
    if not own:
        return
    texts = Change.objects.filter(kind_name=PROVISION.name).select_related("amendment")
    others = texts.filter(amendment__state=State.APPROVED, amendment__effective__gt=amendment.effective)
    later: dict[date, list[Change]] = defaultdict(list)
    for change in others.exclude(amendment=amendment):
        later[change.amendment.effective].append(change)

    @cache
    def rules(day: date, planned: bool) -> RuleText:
        return RuleText.of(rulebook_with(own, day) if planned else Snapshot(day))

    message = _("%(title)s: from %(day)s, “%(words)s” would point at the wrong place because of %(other)s.")

    def obstacle(change: Change, day: date, stale: Stale, other: Amendment, culprit: Amendment) -> Obstacle:
        words = stale.citation.words
        filled = {"title": change, "day": date_format(day), "words": words, "other": culprit.reference}
        return Obstacle(PROVISION, change.key, message % filled, other.reference)

    drafted = list(texts.filter(amendment=amendment, key__in=[key for _kind, key in own]))
    if later and any(map(_renumbers, drafted)):
        for day, changes in later.items():
            for change, stale in _drifted(changes, rules(day, False), rules(day, True)):
                yield obstacle(change, day, stale, change.amendment, amendment)
    if takes_effect is None:
        return
    for turn, changes in sorted(later.items()):
        if other := next((change.amendment for change in changes if _renumbers(change)), None):
            day, meaning = (
                max(turn, takes_effect),
                rules(amendment.effective, takes_effect == amendment.effective),
            )
            for change, stale in _drifted(drafted, meaning, rules(day, True)):
                yield obstacle(change, day, stale, other, other)
                drafted = [each for each in drafted if each is not change]  # said once is enough


def _by_what_was_seen(amendment: Amendment, changes: list[Change]) -> Collection[list[Change]]:
    """Those that were saved against another rule text than today's, grouped by that text."""
    if not changes:
        return []
    history = PROVISION.model.history.filter(history_date__gt=min(each.edited_at for each in changes))
    learned = sorted(set(history.values_list("history_date", flat=True)))
    groups = defaultdict(list)
    for change in changes:
        known = bisect_right(learned, change.edited_at)
        if change.drafted_for != amendment.effective or known < len(learned):
            groups[change.drafted_for, known].append(change)
    return groups.values()


def _renumbers(change: Change) -> bool:
    if not (change.base and change.new) or moves(change.base, change.new):
        return True
    base, new = PROVISION.complete(change.base), PROVISION.complete(change.new)
    for name in (f"body_{code}" for code in languages()):
        if Lineage([Save(0, base[name]), Save(1, new[name])], vocabulary()).has_moved(0):
            return True
    return False


def _drifted(changes: list[Change], then: RuleText, now: RuleText) -> Iterator[tuple[Change, Stale]]:
    """The references that these changes brought in, and that mean something else now than then."""
    stale = stale_references(Course.between(then, now), {change.key for change in changes})
    by_key = defaultdict(list)
    for each in stale:
        by_key[each.key].append(each)
    for change in changes:
        brought_in = [each for each in by_key[change.key] if _brings_in(change, each, now)]
        for each, _about in once_for_all_languages(brought_in):
            yield change, each


def _brings_in(change: Change, stale: Stale, now: RuleText) -> bool:
    name = stale.citation.seat.field

    def count(values: dict[str, str] | None) -> int:
        text = PROVISION.complete(values)[name] if values else ""
        found = Counter(each.words for each in citations_in(change.key, name, text, now.words(change.key)))
        return found[stale.citation.words]

    return count(change.new) > count(change.base)
