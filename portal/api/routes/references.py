from typing import Any

from ninja import Router
from pydantic import BaseModel, Field

from amendments.roles import INSIDERS, require
from amendments.rulebook.cross_references.offer import Offer, offer_for, update_references
from amendments.rulebook.cross_references.preview import preview_of
from amendments.timeline.standing import standing
from amendments.web import Request
from portal.api.routes.amendments import visible_amendment
from portal.api.shapes import Body, or_error
from products.snapshot import Snapshot

router = Router(tags=["Amendments"])


class Renumbered(BaseModel):
    key: str = Field(description="Of the provision in which it stands.")
    title: str
    language: str = Field(description="Empty for the provision's own number.")
    old: str = Field(description="Empty for a paragraph that is added.")
    new: str = Field(description="Empty for a paragraph that is deleted.")


class ReferenceUpdate(BaseModel):
    name: str = Field(description="Send it under `leave` to keep this reference as it reads.")
    key: str = Field(description="Of the provision in which it stands.")
    title: str
    language: str
    old: str
    new: str


class StaleReference(BaseModel):
    key: str
    title: str
    message: str


class ReferenceUpdates(BaseModel):
    count: int = Field(description="Of the references. One and its translation count once.")
    references: list[ReferenceUpdate]
    numbering: list[Renumbered] = Field(
        description="Of other languages, and of provisions under a new number."
    )
    left: list[StaleReference] = Field(description="What cannot be rewritten safely. Each is a finding too.")
    fingerprint: str = Field(description="Send it as `seen` so that only what you have read is done.")


class Acceptance(Body):
    seen: str | None = Field(None, description="The offer's fingerprint when you last read it.")
    leave: list[str] = Field([], description="The names of updates that are not to be made.")


def _shaped(offer: Offer, snapshot: Snapshot) -> dict[str, Any]:
    preview = preview_of(offer, snapshot)
    return {
        "count": offer.count,
        "references": [each._asdict() for each in preview.references],
        "numbering": [each._asdict() for each in preview.numbering],
        "left": [each._asdict() for each in preview.left],
        "fingerprint": preview.fingerprint,
    }


@router.get("/amendments/{reference}/references", response=or_error(ReferenceUpdates))
def read_reference_updates(request: Request, reference: str) -> Any:
    """The edits that follow from what the draft has renumbered, by whatever route."""
    require(request.user, *INSIDERS)
    amendment = visible_amendment(request, reference)
    comparison = standing(amendment)
    return _shaped(offer_for(comparison) if amendment.is_open else Offer(), comparison.after)


@router.post("/amendments/{reference}/references", response=or_error(ReferenceUpdates))
def make_reference_updates(request: Request, reference: str, body: Acceptance) -> Any:
    """Make those edits in one step. The answer lists what was done, which a second time is nothing."""
    amendment = visible_amendment(request, reference)
    done = update_references(request.user, amendment, seen=body.seen, leave=body.leave)
    return _shaped(done, standing(amendment).after)
