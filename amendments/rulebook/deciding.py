"""No decision may leave a reference pointing at the wrong place, or a provision without its data."""

from datetime import date

from amendments.models import Amendment
from amendments.rulebook.data_timeline import data_left_missing
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.drift import left_behind, renumbered_around, renumbered_since_drafting
from amendments.rulebook.told_data import circulars_made_untrue
from amendments.timeline.kind_rules import KIND_RULES, KindRules, Timelines
from amendments.timeline.obstacle import Obstacle
from amendments.timeline.standing import Comparison


def _stale_references(amendment: Amendment, comparison: Comparison) -> list[Obstacle]:
    return [*renumbered_since_drafting(amendment, comparison), *left_behind(comparison)]


def _on_other_days(amendment: Amendment, timelines: Timelines, takes_effect: date | None) -> list[Obstacle]:
    return [
        *renumbered_around(amendment, timelines, takes_effect),
        *data_left_missing(amendment, timelines, takes_effect),
        *circulars_made_untrue(amendment, timelines, takes_effect),
    ]


KIND_RULES[PROVISION] = KindRules(draft_obstacles=_stale_references, timeline_obstacles=_on_other_days)
