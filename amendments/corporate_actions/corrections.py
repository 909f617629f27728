"""Which approved action a correction takes the place of.

It is settled at approval and kept with the correction's job, under "replaces".
"""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _

from amendments.corporate_actions.declarations import ACTION
from amendments.corporate_actions.models import RESCISSION, Adjustment
from amendments.errors import Refusal
from amendments.models import Amendment, Change, Job, State
from products.attributes import Values

ADJUST = "adjust"
Place = tuple[date, float]  # the ex-date, and the order on that day


@dataclass(frozen=True)
class Announced:
    """An approved action."""

    key: str
    terms: Values
    amendment: Amendment

    @property
    def title(self) -> str:
        return ACTION.title(self.terms)

    def get_absolute_url(self) -> str:
        return reverse("action", args=[self.amendment.reference, self.key])

    @property
    def job(self) -> Job | None:
        return _jobs().filter(amendment=self.amendment, arguments__action=self.key).last()

    @property
    def has_run(self) -> bool:
        """Its job is done, and no correction has taken its place."""
        job = self.job
        return bool(job and job.state == Job.State.DONE and not self.replaced_by())

    @property
    def replaces(self) -> list["Announced"]:
        keys = job.arguments.get("replaces", []) if (job := self.job) else []
        return announced(key__in=keys)

    @property
    def place(self) -> Place:
        """A correction on the same ex-date stands where the action that it corrects stood."""
        job = self.job
        return place_among(self.amendment.effective, self.replaces, job.pk if job else float("inf"))

    def replaced_by(self, ignoring: Amendment | None = None) -> "Announced | None":
        corrections = _jobs().filter(amendment__corrects__isnull=False)
        if ignoring:
            corrections = corrections.exclude(amendment=ignoring)
        for job in corrections.distinct():
            if self.key in job.arguments.get("replaces", ()) or self._replaced_as_in_0_1_0(job):
                return announced(key=job.arguments["action"])[0]
        return None

    def _replaced_as_in_0_1_0(self, job: Job) -> bool:
        """Its corrections took the place only of an action on the same share that was not yet applied."""
        return (
            "replaces" not in job.arguments
            and job.arguments["shares"][0] == self.terms["underlying"]
            and self.amendment.corrected_by.filter(jobs=job).exists()
            and not Adjustment.on_record.filter(action=self.key).exists()
        )


def _jobs() -> QuerySet[Job]:
    jobs = Job.objects.filter(task=ADJUST, amendment__state=State.APPROVED)
    return jobs.exclude(state=Job.State.CANCELLED).order_by("pk")


def announced(**lookup: object) -> list[Announced]:
    """`lookup` narrows the changes that added them."""
    changes = Change.objects.filter(kind_name=ACTION.name, amendment__state=State.APPROVED, **lookup)
    found = changes.select_related("amendment").order_by("pk")
    return [Announced(each.key, ACTION.complete(each.new), each.amendment) for each in found]


def open_after(share: str, day: date, replaced: list[Announced]) -> list[Announced]:
    """The approved actions on a share that go ex after this day and are still to be applied."""
    found = []
    for each in announced(new__underlying=share, amendment__effective__gt=day):
        stands = each.terms["type"] != RESCISSION and each not in replaced and not each.replaced_by()
        if stands and not each.has_run:
            found.append(each)
    return found


def is_superseded(amendment: Amendment) -> bool:
    """Whether it announced actions, and corrections have taken the place of them all."""
    actions = announced(amendment=amendment)
    return bool(actions) and all(each.replaced_by() for each in actions)


def replaced_keys() -> set[str]:
    keys = set()
    for arguments in _jobs().filter(arguments__has_key="replaces").values_list("arguments", flat=True):
        keys.update(arguments["replaces"])
    return keys


def replaced_by_each() -> dict[str, set[str]]:
    """For each correction ever approved, the actions that it takes the place of, also by way of others."""
    found: dict[str, set[str]] = {}
    jobs = Job.objects.filter(task=ADJUST, arguments__has_key="replaces").order_by("pk")
    for arguments in jobs.values_list("arguments", flat=True):
        replaced = set(arguments["replaces"])
        for key in arguments["replaces"]:
            replaced |= found.get(key, set())
        found[arguments["action"]] = replaced
    return {key: replaced for key, replaced in found.items() if replaced}


def place_among(ex_date: date, replaced: list[Announced], own: float = float("inf")) -> Place:
    same_day = [each.place for each in replaced if each.amendment.effective == ex_date]
    return min([*same_day, (ex_date, own)])


def with_predecessors(replaced: list[Announced]) -> list[Announced]:
    """With those that they replace in turn: a correction may be corrected before it has run."""
    found = list(replaced)
    for each in replaced:
        found += with_predecessors(each.replaces)
    return found


def replacements(amendment: Amendment, actions: Mapping[str, Values]) -> dict[str, list[Announced]]:
    """For each of the amendment's actions, by key, the actions that it takes the place of."""
    found: dict[str, list[Announced]] = {key: [] for key in actions}
    if not actions:
        return found
    for corrected in amendment.corrects.approved():
        unmatched, left = dict(actions), []
        for old in announced(amendment=corrected):
            naming = [key for key, terms in unmatched.items() if terms["replaces"] == old.key]
            if naming:
                found[naming[0]].append(_latest(old, amendment))
                del unmatched[naming[0]]
            else:
                left.append(_latest(old, amendment))
        left = list({each.key: each for each in left}.values())
        # Alike in share and type, then in the share, then whatever is left: the share itself may be the slip.
        for fields in (("underlying", "type"), ("underlying",), ()):
            for key, terms in list(unmatched.items()):
                alike = [each for each in left if _agree(each.terms, terms, fields)]
                rivals = [each for each in unmatched.values() if _agree(each, terms, fields)]
                if alike and (len(alike), len(rivals)) != (1, 1):
                    raise _ambiguous(corrected, terms)
                if alike:
                    left.remove(alike[0])
                    del unmatched[key]
                    if alike[0] not in found[key]:
                        found[key].append(alike[0])
    return found


def position(
    key: str, terms: Values, ex_date: date, amendment: Amendment | None = None
) -> tuple[Place, list[Announced]]:
    """Where an action stands, or a drafted one would, and which actions it replaces."""
    if approved := announced(key=key):
        return approved[0].place, approved[0].replaces
    changes = Change.objects.filter(kind_name=ACTION.name)
    if amendment is None:
        change = changes.filter(key=key).last()
        amendment = change.amendment if change else None
    replaced = []
    if amendment and amendment.is_open:
        drafted = {each.key: ACTION.complete(each.new) for each in changes.filter(amendment=amendment)}
        replaced = replacements(amendment, drafted | {key: terms})[key]
    return place_among(ex_date, replaced), replaced


def _agree(one: Values, other: Values, fields: tuple[str, ...]) -> bool:
    return all(one[name] == other[name] for name in fields)


def _latest(action: Announced, correction: Amendment) -> Announced:
    """Whoever corrects an action that was corrected before means the one that now stands for it."""
    while successor := action.replaced_by(ignoring=correction):
        action = successor
    return action


def _ambiguous(corrected: Amendment, terms: Values) -> Refusal:
    message = _(
        "It is not clear whether “%(action)s” corrects an action of %(reference)s, or which. "
        "Correct or rescind each action from its own page, and announce any other by itself."
    )
    return Refusal(message % {"action": ACTION.title(terms), "reference": corrected.reference})
