"""Saying in a few sentences what an amendment changes for a member, the most pressing first."""

import re
from collections import defaultdict
from collections.abc import Callable

from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from amendments.checks.characters import has_no_font
from amendments.circulars.summarising import dates, products
from amendments.circulars.summarising.fields import changed_values
from amendments.circulars.summarising.phrases import joined
from amendments.circulars.summarising.records import added_and_ended, holidays, new_reaches
from amendments.circulars.summarising.text import renamed_levels, text_changes
from amendments.contracts.telling import apart_from_delistings
from amendments.corporate_actions.declarations import ACTION
from amendments.corporate_actions.notice import notice
from amendments.rulebook.declarations import DOCUMENT, PROVISION
from amendments.timeline.standing import Comparison, Difference
from products.declarations import (
    CALENDAR,
    CONTRACT_DATES,
    FAMILY,
    GROUP,
    HOLIDAY,
    HOURS,
    LATER_RULE,
    OWN_FIELD,
    OWN_TABLE,
    PRODUCT,
)
from products.kinds import Kind

# The kinds that word their own notice. Their circulars go into the series for such notices.
NOTICES: dict[Kind, Callable[[Difference, Comparison], list[str]]] = {ACTION: notice}
MOST_ON_A_SUBJECT = 10  # sentences
_MOST_IN_A_HEADLINE = 3
_SECOND_FULL_STOP = re.compile(r"(?<=\w\.)\.$")  # after "AXA S.A."

Changed = dict[Kind, list[Difference]]


def summarise(comparison: Comparison) -> list[str]:
    changed = _changed(comparison)
    sentences = []
    for kind, tell in NOTICES.items():  # never cut short: no attachment has what they say
        for each in changed.pop(kind, []):
            sentences += tell(each, comparison)
    for _subject, told in _by_subject(comparison, changed):
        sentences += [_SECOND_FULL_STOP.sub("", sentence) for sentence in told]
    return _printable(sentences, comparison)


def _printable(sentences: list[str], comparison: Comparison) -> list[str]:
    """A character without a font stops a cover, and an amendment must be able to take one out.

    So in an old value it goes by its code, as where the attachment strikes it.
    """
    codes = {}
    for character in filter(has_no_font, {each for each in "".join(sentences) if not each.isascii()}):
        for each in comparison.differences:
            if each.old and any(character in value for value in each.old.values() if isinstance(value, str)):
                codes[ord(character)] = f"[U+{ord(character):04X}]"
                break
    return [sentence.translate(codes) for sentence in sentences]


def headline(comparison: Comparison) -> str:
    """A title in the active language, for a circular whose amendment has none in it."""
    changed = _changed(comparison)
    subjects = []
    for kind in NOTICES:
        subjects += [each.title for each in changed.pop(kind, [])]
    subjects += [subject for subject, told in _by_subject(comparison, changed) if told]
    subjects = list(dict.fromkeys(subjects))
    if len(subjects) > _MOST_IN_A_HEADLINE:
        subjects = [*subjects[:_MOST_IN_A_HEADLINE], _("other changes")]
    return str(capfirst(joined(subjects)))


def _changed(comparison: Comparison) -> Changed:
    """By shaped kind, in printed order."""
    by_kind = defaultdict(list)
    for each in comparison.differences:
        if each.old != each.new:
            by_kind[each.kind].append(each)
    changed = {}
    for kind in map(comparison.shaped, comparison.kinds()):
        records = sorted(by_kind[kind], key=lambda each: kind.sort_key(each.values))
        if kind in (LATER_RULE, CONTRACT_DATES, HOURS, HOLIDAY):
            records = apart_from_delistings(comparison, records)
        changed[kind] = records
    return changed


def _by_subject(comparison: Comparison, changed: Changed) -> list[tuple[str, list[str]]]:
    """What bears on open positions comes first, and the wording of the rules last."""
    shaped = {kind: kind for kind in changed}
    told: set[Kind] = {PROVISION, HOURS, LATER_RULE, CONTRACT_DATES}

    def values(*kinds: Kind) -> list[str]:
        told.update(kinds)
        sentences = []
        for kind in kinds:
            sentences += changed_values(comparison, shaped[kind], changed[kind])
        return sentences

    def records(*kinds: Kind) -> list[str]:
        sentences = []
        for kind in kinds:
            sentences += added_and_ended(comparison, shaped[kind], _news(changed, kind))
        return sentences

    def families(*, new: bool) -> list[str]:
        return added_and_ended(
            comparison, FAMILY, [each for each in changed[FAMILY] if bool(each.new) == new]
        )

    listed = changed[PRODUCT]
    expiries = _bounded(dates.later_rules(comparison, changed[LATER_RULE]))
    expiries += dates.moved_by_hand(comparison, changed[CONTRACT_DATES]) + dates.moved_by_rules(comparison)
    closures = holidays(comparison, changed[HOLIDAY]) + new_reaches(comparison, changed[HOLIDAY])
    closures += records(CALENDAR) + values(HOLIDAY, CALENDAR)
    subjects = [
        (_("delistings"), _bounded(products.delistings(comparison, listed) + families(new=False))),
        (_("new products"), _bounded(families(new=True) + products.listings(comparison, listed))),
        (_("changed product groups"), _bounded(products.moves(comparison, listed) + records(GROUP))),
        (_("changed specifications"), _bounded(values(PRODUCT, FAMILY, GROUP))),
        (_("changed holidays"), _bounded(closures)),
        (_("new expiry dates"), expiries),
        (_("new trading hours"), _bounded(dates.hours(comparison, changed[HOURS]))),
        (_("renamed products"), _bounded(products.renamings(comparison, listed))),
    ]
    parameters = []
    for kind in [kind for kind in changed if kind not in told]:
        parameters += values(kind) + records(kind)
    text = text_changes(comparison, changed[PROVISION]) + renamed_levels(changed[DOCUMENT])
    return [*subjects, (_("changed parameters"), _bounded(parameters)), (_("amended rules"), _bounded(text))]


def _news(changed: Changed, kind: Kind) -> list[Difference]:
    """Less what only comes or goes with a whole table or family, which is named itself."""
    if kind in (GROUP, OWN_TABLE):
        return changed[kind]
    tables, families = (
        {each.key for each in changed[whole] if not (each.old and each.new)} for whole in (OWN_TABLE, FAMILY)
    )
    if kind.table:
        return [] if kind.table in tables else changed[kind]
    if kind == OWN_FIELD:
        return [each for each in changed[kind] if each.values["table"] not in tables]
    return [each for each in changed[kind] if each.values.get("family") not in families]


def _bounded(sentences: list[str]) -> list[str]:
    if len(sentences) <= MOST_ON_A_SUBJECT:
        return sentences
    more = len(sentences) - MOST_ON_A_SUBJECT + 1
    rest = ngettext(
        "The attachments show %(count)d more point of this sort.",
        "The attachments show %(count)d more points of this sort.",
        more,
    )
    return [*sentences[: MOST_ON_A_SUBJECT - 1], rest % {"count": more}]
