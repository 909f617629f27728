"""Each decision that writes versions is sealed with a hash chained to the one before."""

import hashlib
import json
from typing import Any

from amendments.models import Amendment, Seal
from products import clock


def digest_of(content: Any) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True, separators=(",", ":")).encode()).hexdigest()


def content_digest(amendment: Amendment) -> str:
    """The hash of what an approver approved, apart from the date, which a postponement moves."""
    changes = amendment.changes.values_list("kind_name", "key", "base", "new")
    return digest_of(
        [
            amendment.reference,
            amendment.title,
            amendment.reason,
            amendment.retroactive_reason,
            sorted(changes, key=lambda change: change[:2]),
        ]
    )


def chained(previous: str, number: int, act: dict[str, Any]) -> str:
    return digest_of([previous, number, act])


def seal(amendment: Amendment, decision: str, people: list[str]) -> Seal:
    """Call with the rulebook lock held, after the amendment was saved in its new state."""
    last = Seal.objects.last()
    previous, number = (last.digest, last.number + 1) if last else ("", 1)
    act = {
        "decision": decision,
        "amendment": amendment.reference,
        "state": str(amendment.state),
        "effective": amendment.effective.isoformat(),
        "sequence": amendment.sequence,
        "content": content_digest(amendment),
        "people": people,
        "at": clock.now().isoformat(),
    }
    return Seal.objects.create(
        number=number, amendment=amendment, act=act, previous=previous, digest=chained(previous, number, act)
    )
