"""A published circular has printed provisions with their data. An earlier change must not make it untrue."""

from collections.abc import Iterator
from datetime import date, timedelta

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from amendments.models import Amendment
from amendments.redline import Block, Gap, Row, Table, elide
from amendments.rulebook.as_read import compared_texts, read_anew, showing_data, sources_of
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.shown_records import shown_if_touched
from amendments.timeline.kind_rules import Timelines
from amendments.timeline.obstacle import Obstacle
from amendments.timeline.replay import values_on
from amendments.timeline.standing import Comparison, Difference, standing
from products.attributes import Values
from products.languages import languages
from products.snapshot import Snapshot, Target


def circulars_made_untrue(amendment: Amendment, timelines: Timelines, day: date | None) -> Iterator[Obstacle]:
    """The timeline guards what a circular printed of the changed records. This guards the data they show."""
    if not (shown := shown_if_touched(timelines)):
        return
    since = min(amendment.effective, day or amendment.effective)
    published = Amendment.objects.approved().filter(effective__gt=since).exclude(published_at=None)
    published = published.exclude(pk=amendment.pk)
    if amendment.is_open:
        published = published.exclude(pk__in=amendment.corrects.all())
    for later in shown.touched_by(published):
        if not (showing_data(Snapshot(later.effective)) or showing_data(Snapshot(since))):
            continue
        told = standing(later)
        planned = _as_planned(told, timelines, later.effective)
        for key, provision in (told.of(PROVISION) | read_anew(told)).items():
            if (PROVISION, key) in timelines or not (sources_of(provision.old) or sources_of(provision.new)):
                continue
            printed = _printed(told, provision)
            if printed and printed != _printed(planned, provision):
                words = {
                    "title": provision.title,
                    "other": later.reference,
                    "day": date_format(later.effective),
                }
                yield Obstacle(PROVISION, key, _message(amendment) % words, later.reference)


def _as_planned(told: Comparison, timelines: Timelines, day: date) -> Comparison:
    eve = Snapshot(day - timedelta(1))
    own = {(each.kind, each.key) for each in told.differences}
    before: dict[Target, Values | None] = {}
    after: dict[Target, Values | None] = {}
    for target, spans in timelines.items():
        values = values_on(spans, eve.on)
        if values != eve.records(target[0]).get(target[1]):
            before[target] = values
            after[target] = values_on(spans, day) if target in own else values
    return Comparison(told.before.overlaid(before), told.after.overlaid(after), told.differences)


def _printed(comparison: Comparison, provision: Difference) -> list[Block | Row]:
    """What an excerpt has of it, in all languages. Gaps tell nothing."""
    printed: list[Block | Row] = []
    for code in languages():
        old, new = ((values or {}).get(f"body_{code}", "") for values in (provision.old, provision.new))
        for block in elide(compared_texts(comparison, old, new, code)):
            if isinstance(block, Table):
                printed += [row for row in block.rows if row.op != "gap"]
            elif not isinstance(block, Gap):
                printed.append(block)
    return printed


def _message(amendment: Amendment) -> str:
    if amendment.is_open:
        return _(
            "%(title)s: the circular of %(other)s has printed this for %(day)s with data that would change. "
            "Take effect on or after that day, or name %(other)s under “Corrects”."
        )
    return _(
        "%(title)s: the circular of %(other)s has printed this for %(day)s with data that would change. "
        "Draft a correcting amendment instead."
    )
