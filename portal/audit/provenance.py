"""Who changed each field and sentence of a record, when, why, who approved, and which circular told."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date

from django.db.models import Prefetch, prefetch_related_objects
from django.urls import reverse
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from amendments.circulars.models import Circular
from amendments.drafting.reasons import EXPLAINED
from amendments.models import Amendment, Comment, Event, Review
from amendments.rulebook.as_read import sources_of
from amendments.rulebook.declarations import PROVISION
from amendments.timeline.history import with_ended_links
from amendments.timeline.replay import Step, approved_entries, replay
from portal.audit.answer import Answer, Cell, Edit, Line, Part, cell, rule_text, stamp
from portal.audit.sentences import Sentence, paired, sentences
from portal.audit.shown_data import steps_as_read
from portal.audit.suggested import suggesters
from products.attributes import Attribute
from products.kinds import Kind
from products.own.shaping import as_ever_approved
from products.snapshot import Snapshot


@dataclass(frozen=True)
class Origin:
    """A value or a sentence, and the edit in an amendment that gave it."""

    field: str
    wording: Line | Edit
    amendment: Amendment
    edit: Event | None
    reason: str = ""  # the change's own
    suggested_by: tuple[str, ...] = ()


def provenance_answer(kind: Kind, key: str, on: date) -> Answer:
    steps = replay(kind, approved_entries([(kind, key)])[kind, key])
    data_edits: dict[int | None, list[Event]] = {}
    if kind == PROVISION and any(sources_of(step.after) for step in steps):
        steps, data_edits = steps_as_read(key)
    prefetch_related_objects(
        [step.entry.amendment for step in steps],
        Prefetch(
            "reviews", Review.objects.filter(verdict=Review.Verdict.APPROVED).select_related("reviewer")
        ),
        Prefetch("comments", Comment.objects.taken().filter(kind_name=kind.name, key=key)),
        Prefetch("circulars", Circular.objects.published().order_by("published_at")),
    )
    edits = defaultdict(list, data_edits)
    drafting = Event.objects.filter(kind_name=kind.name, key=key, action__startswith="draft.")
    for event in drafting.exclude(action=EXPLAINED).select_related("actor"):  # newest first
        edits[event.amendment_id].append(event)
    for step in steps:  # what a copy took over was written in its original
        original = step.entry.amendment.copied_from
        while original:
            edits[step.entry.amendment.pk] += edits[original.pk]
            original = original.copied_from
    title, kind = key, as_ever_approved(kind)
    origins: dict[str, list[Origin]] = defaultdict(list)
    standing: list[Origin] = []
    changes: list[Origin] = []
    for step in steps:
        made: list[Origin] = []
        for name, attribute in kind.attributes.items():
            if name == "markup":
                continue
            trace = _trace_text if attribute.is_prose else _trace_value
            made += trace(_Turn(kind, attribute, step, edits[step.entry.amendment.pk]), origins[name])
        changes[:0] = made
        if step.entry.effective <= on or title == key:
            title = Snapshot(step.entry.effective).title(kind, step.after) if step.after else title
        if step.entry.effective <= on:
            standing = [origin for name in kind.attributes for origin in origins[name]]
    return Answer(
        _("Who changed %(title)s?") % {"title": title},
        [_("Field"), _("Wording"), _("In force from"), _("Why"), _("Drafted"), _("Approved"), _("Circular")],
        [
            Part(standing, _row, _("As it reads on %(day)s") % {"day": date_format(on)}),
            Part(changes, _row, _("Every approved change, the latest first")),
        ],
        _("It is not in force on that day."),
        shared=5,
    )


@dataclass(frozen=True)
class _Turn:
    """What one amendment did to one field."""

    kind: Kind
    attribute: Attribute
    step: Step
    edits: list[Event]

    @property
    def sides(self) -> list[str]:
        name = self.attribute.name
        shown = Snapshot(self.step.entry.effective)
        if any(link.field == name for link in self.kind.links):
            shown = with_ended_links(shown, self.kind, self.step.before)
        return [
            shown.show(self.kind, side, name) if side else "" for side in (self.step.before, self.step.after)
        ]

    def origin(self, wording: Line | Edit, sentence: Sentence | None = None, gained: bool = True) -> Origin:
        """Credits the wording to the field's last edit; a sentence to the last that wrote or removed it."""
        name = self.attribute.name
        touching = [each for each in self.edits if name in each.detail.get("fields", {})]

        def did_it(event: Event, words: str) -> bool:
            old, new = event.detail["fields"][name]
            before, after = _occurrences(words, old), _occurrences(words, new)
            return after > before if gained else after < before

        edit = None
        if sentence:
            edit = next((each for each in touching if did_it(each, sentence.words)), None)
        if edit is None:
            edit = next(iter(touching or self.edits), None)
        return Origin(self.attribute.label, wording, self.step.entry.amendment, edit, self.step.entry.reason)


def _occurrences(words: str, text: str | None) -> int:
    return [each.words for each in sentences(text or "")].count(words)


def _trace_value(turn: _Turn, origins: list[Origin]) -> Iterator[Origin]:
    """Yields what the amendment changed, and brings `origins` up to date."""
    before = (turn.step.before or {}).get(turn.attribute.name)
    after = (turn.step.after or {}).get(turn.attribute.name)
    if before != after and any(sides := turn.sides):
        change = turn.origin(Edit(sides[0], sides[1]))
        change = replace(change, suggested_by=suggesters(turn.step, turn.attribute.name))
        yield change
        origins[:] = [replace(change, wording=Line(sides[1] or "–"))] if turn.step.after else []
    elif not turn.step.after:
        origins.clear()


def _trace_text(turn: _Turn, origins: list[Origin]) -> Iterator[Origin]:
    """As `_trace_value`, but sentence by sentence: `origins` has one entry for each."""
    old, new = map(sentences, turn.sides)
    traced = []
    for before, after in paired(old, new):
        was = origin = None
        if before is not None:
            was, origin = old[before], origins[before]
        now = None if after is None else new[after]
        if was != now:
            change = turn.origin(
                Edit(str(was or ""), str(now or ""), is_rule_text=True), now or was, gained=bool(now)
            )
            change = replace(change, suggested_by=suggesters(turn.step, turn.attribute.name, (was, now)))
            yield change
            only_renumbered = was and now and was.words == now.words
            if not only_renumbered:
                origin = change
        if now and origin:
            traced.append(replace(origin, wording=rule_text(str(now))))
    origins[:] = traced


def _row(origin: Origin) -> list[Cell]:
    amendment, edit = origin.amendment, origin.edit
    approved: Cell = []
    for review in amendment.reviews.all():
        if review.revision == amendment.revision:
            approved += cell(review.reviewer) + cell(stamp(review.at), style="time")
    told: Cell = [
        Line(each.number, reverse("circular", args=[each.pk])) for each in amendment.circulars.all()
    ]
    drafted = cell(edit.actor) + cell(stamp(edit.at), style="time") if edit else cell(_("Not in the log"))
    for person in origin.suggested_by:
        drafted += cell(_("Wording suggested by %s") % person, style="muted")
    return [
        cell(origin.field),
        [origin.wording],
        cell(amendment.effective, style="nowrap"),
        cell(amendment, amendment.get_absolute_url())
        + cell(origin.reason or amendment.reason, style="muted")
        + cell(amendment.retroactive_reason, style="muted"),
        drafted,
        approved,
        told or cell(_("None published"), style="muted"),
    ]
