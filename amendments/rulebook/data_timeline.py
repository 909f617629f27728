"""The data that provisions show, through time: it must be in force on every day, and it has a history."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from amendments.models import Amendment
from amendments.rulebook.as_read import provision_as_read, showing_data, sources_of
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.shown_data import lacks
from amendments.rulebook.shown_records import shown_if_touched
from amendments.timeline.history import Stage, history_of
from amendments.timeline.kind_rules import Timelines
from amendments.timeline.obstacle import Obstacle
from amendments.timeline.replay import rulebook_with
from amendments.timeline.standing import Comparison, Difference, standing
from products.snapshot import Snapshot


def data_left_missing(
    amendment: Amendment, timelines: Timelines, takes_effect: date | None
) -> Iterator[Obstacle]:
    """A decision must not leave any provision, on any day, showing what is not in force."""
    if not (shown := shown_if_touched(timelines)):
        return
    later = Amendment.objects.approved().filter(effective__gt=amendment.effective)
    turns = {amendment.effective, takes_effect or amendment.effective}
    turns.update(each.effective for each in shown.touched_by(later))
    turns.update(later.order_by("effective").values_list("effective", flat=True)[:1])
    if amendment.is_open:
        turns.remove(amendment.effective)  # the checks say what is missing on a draft's own day
    told = set()
    for day in sorted(turns):
        planned = rulebook_with(timelines, day)
        missing = _missing(planned)
        already = _missing(Snapshot(day)) if missing else {}
        for (key, about), lack in missing.items():
            if (key, about) in told or (key, about) in already:
                continue
            told.add((key, about))
            title = planned.title(PROVISION, planned.records(PROVISION)[key])
            words = {"title": title, "day": date_format(day), "lack": lack}
            other = _maker(key, day) if (PROVISION, key) not in timelines else ""
            yield Obstacle(PROVISION, key, _("%(title)s, on %(day)s: %(lack)s") % words, other)


def _missing(snapshot: Snapshot) -> dict[tuple[str, str], str]:
    found = {}
    for key, provision in showing_data(snapshot).items():
        for source in sources_of(provision):
            for lack in lacks(snapshot, source):
                if lack.is_error:
                    found[key, lack.about] = lack.message
    return found


def _maker(key: str, day: date) -> str:
    return PROVISION.in_force(day).filter(key=key).values_list("made_by", flat=True).first() or ""


def provision_history(key: str) -> list[Stage]:
    """As `history_of`, and also the amendments that changed only the data which the provision shows."""
    own = history_of(PROVISION, key)
    showing = [stage for stage in own if sources_of(stage.difference.new)]
    if not showing:
        return own
    first = showing[0].amendment.effective
    stages = [stage for stage in own if stage.amendment.effective < first]
    edits = {stage.amendment: stage for stage in own}
    by_day = defaultdict(list)
    for amendment in (
        Amendment.objects.approved().filter(effective__gte=first).order_by("effective", "sequence")
    ):
        by_day[amendment.effective].append(amendment)
    text = stages[-1].difference.new if stages else None
    for day, amendments in by_day.items():
        for amendment in amendments:
            edit = edits.get(amendment)
            if not (edit or sources_of(text)):
                continue
            difference = edit.difference if edit else Difference(PROVISION, key, text, text)
            before, after = Snapshot(day - timedelta(1)), Snapshot(day)
            if len(amendments) > 1:  # only then is the slower way needed to tell them apart
                alone = standing(amendment)
                before, after = alone.before, alone.after
            if edit or (text and provision_as_read(text, before) != provision_as_read(text, after)):
                reason = edit.reason if edit else ""
                stages.append(Stage(amendment, None, Comparison(before, after, [difference]), reason))
            text = difference.new
    ends = [*(stage.amendment.effective for stage in stages[1:]), None]
    return [replace(stage, until=end) for stage, end in zip(stages, ends, strict=True)]
