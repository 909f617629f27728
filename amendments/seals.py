"""Each decision that writes versions is sealed with a hash chained to the one before.

The log has a chain of its own, and each decision's seal names the end of that.
"""

from typing import Any

from django.db import transaction

from amendments import locks
from amendments.models import Amendment, Event, FormerApproval, LogSeal, Seal
from amendments.models.digests import digest_of as digest_of
from amendments.models.digests import log_seal_digest, runs_of
from products import clock


def content_digest(amendment: Amendment | FormerApproval) -> str:
    """The hash of what an approver approved, apart from the date, which a postponement moves."""
    changes = []
    for *change, reason in amendment.changes.values_list("kind_name", "key", "base", "new", "reason"):
        changes.append([*change, reason] if reason else change)  # without one, as 0.1.0 hashed it
    return digest_of(
        [
            amendment.reference,
            amendment.title,
            amendment.reason,
            amendment.retroactive_reason,
            sorted(changes, key=lambda change: change[:2]),
        ]
    )


def suggested_wording(amendment: Amendment) -> list[dict[str, Any]]:
    return [comment.credit() for comment in amendment.comments.taken()]


def corrected_references(amendment: Amendment | FormerApproval) -> list[str]:
    return sorted(amendment.corrects.values_list("reference", flat=True))


def file_digests(amendment: Amendment | FormerApproval) -> dict[str, str]:
    return dict(amendment.files.values_list("name", "sha256"))


def chained(previous: str, number: int, act: dict[str, Any]) -> str:
    return digest_of([previous, number, act])


def seal(amendment: Amendment, decision: str, people: list[str]) -> Seal:
    """Call with the rulebook lock held, once the amendment is saved in its new state and that is logged."""
    last = Seal.objects.last()
    previous, number = (last.digest, last.number + 1) if last else ("", 1)
    act: dict[str, Any] = {
        "decision": decision,
        "amendment": amendment.reference,
        "state": str(amendment.state),
        "effective": amendment.effective.isoformat(),
        "sequence": amendment.sequence,
        "content": content_digest(amendment),
        "corrects": corrected_references(amendment),
        "log": seal_log(),
        "people": people,
        "at": clock.now().isoformat(),
    }
    if files := file_digests(amendment):
        act["files"] = files
    if suggested := suggested_wording(amendment):
        act["suggested"] = suggested
    return Seal.objects.create(
        number=number, amendment=amendment, act=act, previous=previous, digest=chained(previous, number, act)
    )


@transaction.atomic
def seal_log() -> str:
    """Seal the lines of the log that have no seal yet, and return the hash of the last log seal.

    It may be called in any transaction and waits for nobody: while another is sealing, the lines are
    left to the next call, at the latest that of the next sweep.
    """
    unsealed = Event.objects.filter(sealed_in=None)
    if unsealed.exists() and locks.hold_if_free(locks.LOG):
        lines = sorted(unsealed.order_by().values_list("pk", "digest"))
        for start in range(0, len(lines), LogSeal.MOST_LINES):
            _seal_lines(dict(lines[start : start + LogSeal.MOST_LINES]))
    return LogSeal.objects.values_list("digest", flat=True).last() or ""


def _seal_lines(digests: dict[int, str]) -> None:
    last = LogSeal.objects.last()
    log_seal = LogSeal(
        number=last.number + 1 if last else 1,
        lines=runs_of(list(digests)),
        content=digest_of(list(digests.values())),
        previous=last.digest if last else "",
    )
    log_seal.digest = log_seal_digest(log_seal)
    log_seal.save()
    for run in log_seal.lines:
        Event.objects.filter(pk__range=run).update(sealed_in=log_seal.number)
