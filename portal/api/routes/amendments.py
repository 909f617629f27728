from datetime import date, datetime
from typing import Annotated, Any, Literal

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _
from ninja import Query, Router, Status
from pydantic import BaseModel, ConfigDict, Field, field_validator

from amendments import models
from amendments.checks.finding import ERROR
from amendments.checks.gate import open_findings
from amendments.drafting.changes import drop_changes, fingerprint
from amendments.drafting.editing import drafting
from amendments.drafting.reasons import give_reason
from amendments.drafting.records import add_record, change_record, end_records, existing
from amendments.drafting.start import describe_amendment, discard_amendment, start_amendment
from amendments.forms import AmendmentForm, MotionForm, OwnReasonForm
from amendments.roles import INSIDERS, has_role, require
from amendments.timeline.planning import plan_approval
from amendments.timeline.standing import Difference, standing
from amendments.web import Request
from amendments.workflow.copying import copy_amendment
from amendments.workflow.motions import propose_taking_back
from amendments.workflow.reviewers import name_reviewers
from amendments.workflow.submit import submit
from portal.accounts.names import person_named
from portal.api.reading import as_typed, located
from portal.api.shapes import Body, Day, KindSlug, Page, Span, Values, Window, kind_at, one, or_error, paged
from products import limits
from products.kinds import Kind
from products.matching import in_code_order

router = Router(tags=["Amendments"])
State = Literal["draft", "review", "approved", "in_force", "withdrawn", "discarded"]
Title = Annotated[str, Field(min_length=1, max_length=200)]


class Amendment(BaseModel):
    model_config = ConfigDict(from_attributes=True)

    reference: str
    title: str
    reason: str
    effective: date
    retroactive_reason: str
    status: State
    revision: int
    approved_at: datetime | None
    published_at: datetime | None
    reviewers: list[str] = Field(description="The usernames of those named to review it.")
    review_due: date | None
    is_overdue: bool = Field(description="It is in review, and `review_due` has passed.")

    @field_validator("reviewers", mode="before")
    @classmethod
    def _usernames(cls, people: Any) -> list[str]:
        return sorted(map(str, people.all() if hasattr(people, "all") else people))


class Change(BaseModel):
    kind: str
    key: str
    before: Values | None = Field(description="Null where the amendment adds the record.")
    after: Values | None = Field(description="Null where the amendment ends the record.")
    conflicts: list[str] = Field(description="Fields that an approved amendment has changed meanwhile.")
    reason: str = Field(description="Its own. Where it is empty, the amendment's reason applies.")
    fingerprint: str = Field(description="Send it as `seen` so as not to overwrite someone else's edit.")


class Finding(BaseModel):
    check: str
    severity: str
    subject: str
    message: str


class AmendmentQuery(Span):
    status: State | None = None


class Reviewing(Body):
    reviewers: list[str] | None = Field(
        None, max_length=100, description="Usernames. They replace those named."
    )
    review_due: Day | None = Field(None, description="Null takes the due date away.")


class NewDraft(Reviewing):
    title: Title
    reason: str = Field(min_length=1)
    effective: Day
    retroactive_reason: str = Field("", description="Needed for a date in the past.")


class NewDetails(Reviewing):
    title: Title | None = None
    reason: str | None = None
    effective: Day | None = None
    retroactive_reason: str | None = None


class Proposal(Body):
    reason: str = Field(min_length=1)


class OwnReason(Body):
    reason: str = Field(description="Empty takes it away.")


class Addition(Body):
    values: Values


class Edit(Body):
    values: Values
    seen: str | None = Field(None, description="The change's fingerprint when you last read it.")


def visible_amendment(request: Request, reference: str) -> models.Amendment:
    visible = models.Amendment.objects.visible_to(request.user)
    found: models.Amendment = one(visible.filter(reference=reference), reference)
    return found


def _details(body: NewDraft | NewDetails, amendment: models.Amendment | None = None) -> dict[str, Any]:
    """Cleaned as the browser's form cleans them: a title goes into mail headers."""
    form = AmendmentForm.base_fields
    sent = body.model_dump(exclude_none=True, exclude=set(Reviewing.model_fields))
    details = {name: form[name].to_python(value) for name, value in sent.items()}
    for name in ("reason", "retroactive_reason"):
        with located(name):
            limits.check_length(details.get(name) or "", limits.REASON, getattr(amendment, name, ""))
    return details


def _name_reviewers(request: Request, amendment: models.Amendment, body: Reviewing) -> None:
    """What is left out stays as it is."""
    people = []
    for name in body.reviewers or ():
        if not (person := person_named(name)):
            raise ValidationError({"reviewers": _("“%(asked)s” was not found.") % {"asked": name}})
        people.append(person)
    with drafting(request.user, amendment):
        if body.reviewers is None:
            people = list(amendment.reviewers.all())
        due = body.review_due if "review_due" in body.model_fields_set else amendment.review_due
        name_reviewers(request.user, amendment, people, due)


def _typed(amendment: models.Amendment, kind: Kind, values: dict[str, Any]) -> dict[str, Any]:
    kind = standing(amendment, only=[(kind, "")]).after.shaped(kind)
    return as_typed(values, {name: each.field for name, each in kind.attributes.items()})


def _changes(request: Request, amendment: models.Amendment, targets: list[tuple[Kind, str]]) -> list[Change]:
    """A record that the amendment leaves alone is the same before and after."""
    comparison = standing(amendment, only=targets)
    drafted = {(each.kind, each.key): each for each in comparison.differences}
    changes = []
    for target in targets:
        old = comparison.before.get(*target)
        each = drafted.get(target) or Difference(*target, old, old)
        changes.append(
            Change(
                kind=each.kind.slug,
                key=each.key,
                before=each.old,
                after=each.new,
                conflicts=list(each.conflicts),
                reason=each.change.reason if each.change and has_role(request.user, *INSIDERS) else "",
                fingerprint=fingerprint(each.new),
            )
        )
    return changes


@router.get("/amendments", response=or_error(Page[Amendment]))
def list_amendments(request: Request, query: Query[AmendmentQuery]) -> Any:
    """Amendments by effective date. Readers see only those that were approved."""
    visible = models.Amendment.objects.visible_to(request.user).prefetch_related("reviewers")
    rows = visible.with_status(query.status) if query.status else visible
    return paged(query, query.of(rows, "effective").order_by("effective", "pk"), list)


@router.post("/amendments", response=or_error(Amendment, 201))
def start_draft(request: Request, body: NewDraft) -> Any:
    """Start an empty draft. Like every edit, this needs the role editor."""
    with transaction.atomic():
        amendment = start_amendment(request.user, **_details(body))
        _name_reviewers(request, amendment, body)
    return Status(201, amendment)


@router.get("/amendments/{reference}", response=or_error(Amendment))
def read_amendment(request: Request, reference: str) -> Any:
    """One amendment, without its changes."""
    return visible_amendment(request, reference)


@router.patch("/amendments/{reference}", response=or_error(Amendment))
def describe_draft(request: Request, reference: str, body: NewDetails) -> Any:
    """Change a draft's title, reason or effective date. Naming its reviewers or due date is no edit."""
    amendment = visible_amendment(request, reference)
    with drafting(request.user, amendment):
        details = _details(body, amendment)
        if details or not body.model_fields_set & Reviewing.model_fields.keys():
            describe_amendment(request.user, amendment, **details)
        _name_reviewers(request, amendment, body)
    return amendment


@router.get("/amendments/{reference}/changes", response=or_error(Page[Change]))
def list_changes(request: Request, reference: str, query: Query[Window]) -> Any:
    """Each changed record on the effective date, without and with the amendment."""
    amendment = visible_amendment(request, reference)
    rows = in_code_order(amendment.changes.defer("base", "new"), "kind_name", "key")
    return paged(query, rows, lambda page: _changes(request, amendment, [each.target for each in page]))


@router.delete("/amendments/{reference}/changes/{kind}/{key}", response=or_error(Change))
def drop_change(request: Request, reference: str, kind: KindSlug, key: str) -> Any:
    """Take a change out of the draft, leaving the record as it is in force."""
    amendment, declared = visible_amendment(request, reference), kind_at(kind)
    with drafting(request.user, amendment):
        one(amendment.changes.filter(kind_name=declared.name, key=key), key)
        drop_changes(request.user, amendment, [(declared, key)])
        return _changes(request, amendment, [(declared, key)])[0]


@router.patch("/amendments/{reference}/changes/{kind}/{key}", response=or_error(Change))
def explain_change(request: Request, reference: str, kind: KindSlug, key: str, body: OwnReason) -> Any:
    """Give a change its own reason."""
    amendment, declared = visible_amendment(request, reference), kind_at(kind)
    reason = OwnReasonForm.base_fields["reason"].to_python(body.reason) or ""
    with drafting(request.user, amendment):
        one(amendment.changes.filter(kind_name=declared.name, key=key), key)
        give_reason(request.user, amendment, [(declared, key)], reason)
        return _changes(request, amendment, [(declared, key)])[0]


@router.post("/amendments/{reference}/records/{kind}", response=or_error(Change, 201))
def draft_addition(request: Request, reference: str, kind: KindSlug, body: Addition) -> Any:
    """Add a record in the draft. Fields left out take their defaults."""
    amendment, declared = visible_amendment(request, reference), kind_at(kind)
    with drafting(request.user, amendment), located("values"):
        key = add_record(request.user, amendment, declared, _typed(amendment, declared, body.values))
        return Status(201, _changes(request, amendment, [(declared, key)])[0])


@router.patch("/amendments/{reference}/records/{kind}/{key}", response=or_error(Change))
def draft_change(request: Request, reference: str, kind: KindSlug, key: str, body: Edit) -> Any:
    """Change a record in the draft. Fields left out stay as they are."""
    amendment, declared = visible_amendment(request, reference), kind_at(kind)
    with drafting(request.user, amendment), located("values"):
        change_record(
            request.user, amendment, declared, key, _typed(amendment, declared, body.values), seen=body.seen
        )
        return _changes(request, amendment, [(declared, key)])[0]


@router.delete("/amendments/{reference}/records/{kind}/{key}", response=or_error(Change))
def draft_removal(request: Request, reference: str, kind: KindSlug, key: str) -> Any:
    """End a record in the draft: delist a product, abolish a group, delete a provision."""
    amendment, declared = visible_amendment(request, reference), kind_at(kind)
    with drafting(request.user, amendment):
        existing(standing(amendment, only=[(declared, key)]).after, declared, key)
        end_records(request.user, amendment, declared, [key])
        return _changes(request, amendment, [(declared, key)])[0]


@router.get("/amendments/{reference}/findings", response=or_error(list[Finding]))
def list_findings(request: Request, reference: str) -> Any:
    """The errors and unacknowledged warnings that stand in the way of a draft's approval."""
    require(request.user, *INSIDERS)
    amendment = visible_amendment(request, reference)
    if not amendment.is_open:
        return []
    comparison = standing(amendment)
    obstacles = [
        {"check": "obstacle", "severity": ERROR, "subject": amendment.reference, "message": each.message}
        for each in plan_approval(amendment, comparison).obstacles
    ]
    found = open_findings(amendment, comparison)
    return obstacles + [{name: str(getattr(each, name)) for name in Finding.model_fields} for each in found]


@router.post("/amendments/{reference}/submit", response=or_error(Amendment))
def submit_draft(request: Request, reference: str) -> Any:
    """Ask for review. A second person approves in the browser."""
    submit(request.user, amendment := visible_amendment(request, reference))
    return amendment


@router.post("/amendments/{reference}/discard", response=or_error(Amendment))
def discard_draft(request: Request, reference: str) -> Any:
    """Close a draft for good. It stays on record."""
    discard_amendment(request.user, amendment := visible_amendment(request, reference))
    return amendment


@router.post("/amendments/{reference}/take-back", response=or_error(Amendment, 202))
def propose_take_back(request: Request, reference: str, body: Proposal) -> Any:
    """Propose taking an unpublished amendment back to draft. An approver confirms in the browser."""
    reason = MotionForm.base_fields["reason"].to_python(body.reason) or ""
    propose_taking_back(request.user, amendment := visible_amendment(request, reference), reason)
    return Status(202, amendment)


@router.post("/amendments/{reference}/copy", response=or_error(Amendment, 201))
def copy_to_draft(request: Request, reference: str) -> Any:
    """Start a draft from a withdrawn or discarded amendment. It keeps the date, also one that has passed."""
    return Status(201, copy_amendment(request.user, visible_amendment(request, reference)))
