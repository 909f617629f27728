"""Random drafts, approvals, postponements and withdrawals, against a model that only overwrites fields."""

from dataclasses import dataclass, field
from datetime import timedelta

from django.db import transaction
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from amendments.errors import Refusal
from amendments.timeline.standing import standing
from amendments.workflow.motions import confirm, propose
from products.declarations import PRODUCT
from products.snapshot import Snapshot
from tests.exchange import ALVF, MAY, TODAY

DAYS = [MAY + timedelta(offset) for offset in range(4)]
KEYS = [ALVF, "share-futures:NEWF"]
EDITS = st.one_of(
    st.none(),
    st.fixed_dictionaries({"contract_size": st.sampled_from(["10", "50", "100"])}),
    st.fixed_dictionaries({"name": st.sampled_from(["One", "Two"])}),
)


@dataclass
class Planned:
    amendment: object
    day: object
    key: str
    saw: dict | None
    wants: dict | None  # only the fields that differ, or all of them for an addition
    rank: int = field(default=0)


def fits(planned, record):
    if record is None or planned.saw is None:
        return record == planned.saw
    return all(record[name] in (planned.saw[name], value) for name, value in (planned.wants or {}).items())


def play(opening, approved, until):
    """The products on a day, what each amendment found, and whether every one of them fitted."""
    records, found, sound = dict(opening), {}, True
    for each in sorted(approved, key=lambda each: (each.day, each.rank)):
        if each.day <= until:
            record = found[each.amendment.pk] = records.pop(each.key, None)
            sound = sound and fits(each, record)
            if each.wants is not None:
                records[each.key] = (record or {}) | each.wants
    return records, found, sound


def test_every_date_agrees_with_the_model(exchange):
    opening = dict(Snapshot(TODAY).records(PRODUCT))
    seen = set()

    class Rulebook(RuleBasedStateMachine):
        def __init__(self):
            super().__init__()
            self.savepoint = transaction.savepoint()
            self.drafts, self.approved, self.approvals = [], [], 0

        def teardown(self):
            transaction.savepoint_rollback(self.savepoint)

        def attempt(self, name, act, approved, possible=True):
            """The portal must refuse exactly what the model finds unsound."""
            possible = possible and play(opening, approved, DAYS[-1])[2]
            try:
                with transaction.atomic():
                    act()
            except Refusal:
                assert not possible
            else:
                assert possible
                self.approved = approved
            seen.add((name, possible))

        @precondition(lambda self: len(self.drafts) < 3)
        @rule(day=st.sampled_from(DAYS), key=st.sampled_from(KEYS), edit=EDITS)
        def draft(self, day, key, edit):
            saw, amendment = play(opening, self.approved, day)[0].get(key), exchange.draft(day)
            if saw is None:
                edit = opening[ALVF] | {"product_id": key[-4:]} | (edit or {})
                exchange.add(amendment, PRODUCT, **edit)
            elif edit is None:
                exchange.end(amendment, PRODUCT, key)
            elif saw | edit != saw:
                exchange.change(amendment, PRODUCT, key, **edit)
            else:
                return
            self.drafts.append(Planned(amendment, day, key, saw, edit))

        @precondition(lambda self: self.drafts)
        @rule(pick=st.integers(0, 2))
        def approve(self, pick):
            draft = self.drafts.pop(pick % len(self.drafts))
            now = play(opening, self.approved, draft.day)[0].get(draft.key)
            does_something = draft.wants is None or now is None or now | draft.wants != now
            possible = fits(draft, now) and does_something and (draft.wants is not None or now == draft.saw)
            self.approvals += 1
            draft.rank, draft.saw = self.approvals, now
            self.attempt(
                "approve", lambda: exchange.enact(draft.amendment), [*self.approved, draft], possible
            )

        @precondition(lambda self: self.approved)
        @rule(pick=st.integers(0, 9), day=st.sampled_from([None, *DAYS[1:]]))
        def postpone_or_withdraw(self, pick, day):
            chosen = self.approved[pick % len(self.approved)]
            if day and day <= chosen.day:
                return
            moved = [Planned(**vars(chosen) | {"day": day})] if day else []
            self.attempt(
                "postpone" if day else "withdraw",
                lambda: confirm(
                    exchange.approver, propose(exchange.editor, chosen.amendment, "Why not.", day)
                ),
                [each for each in self.approved if each is not chosen] + moved,
            )

        @invariant()
        def versions_and_redlines_agree(self):
            for day in (TODAY, *DAYS):
                records, found, _ = play(opening, self.approved, day)
                assert Snapshot(day).records(PRODUCT) == records
            for each in self.approved:
                assert standing(each.amendment).differences[0].old == found[each.amendment.pk]

    run_state_machine_as_test(Rulebook, settings=settings(max_examples=12, stateful_step_count=25))
    assert len(seen) == 6, f"each decision was both carried and refused, not only {seen}"
