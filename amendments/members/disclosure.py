"""The rulebook as the public may know it. What is unpublished moves markets, even once it is in force."""

from amendments.models import Change, State
from amendments.timeline.replay import approved_entries, replay
from products import clock
from products.attributes import Values
from products.snapshot import Snapshot, Target


def public_rulebook() -> Snapshot:
    """Today's, replayed without the amendments that are neither published nor released."""
    today = clock.today()
    secret = Change.objects.filter(
        amendment__state=State.APPROVED, amendment__published_at=None, amendment__effective__lte=today
    )
    records: dict[Target, Values | None] = {}
    for target, entries in approved_entries(
        change.target for change in secret.only("kind_name", "key")
    ).items():
        steps = replay(
            target[0], [each for each in entries if each.amendment.published_at and each.effective <= today]
        )
        # A published change that builds on an unpublished one would give that away.
        records[target] = steps[-1].after if steps and not any(step.conflicts for step in steps) else None
    return Snapshot(today).overlaid(records)
