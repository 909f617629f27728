"""The chain of seals, and each seal against the amendment and the decisions that it stands for."""

from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta
from itertools import groupby, zip_longest
from typing import Any

from django.utils.translation import gettext as _

from amendments.models import Amendment, FormerApproval, LogSeal, Motion, Review, Seal, State
from amendments.seals import chained, content_digest, corrected_references, suggested_wording
from portal.audit.verification.files import check_sealed_files

# A decision's rows are written in one transaction, which ends with its seal.
_LONGEST_DECISION = timedelta(minutes=10)
_AIMS = {
    "postponed": Motion.Aim.POSTPONE,
    "withdrawn": Motion.Aim.WITHDRAW,
    "taken_back": Motion.Aim.TAKE_BACK,
}
Fact = tuple[Seal, str, Any, Any]  # a seal, a subject, what the seal says of it, and what is stored


def written_with(seal: Seal, at: datetime | None) -> bool:
    sealed = datetime.fromisoformat(seal.act["at"])
    return at is not None and sealed - _LONGEST_DECISION <= at <= sealed


def check_chain(seals: list[Seal]) -> Iterator[str]:
    number, digest = 0, ""
    for seal in seals:
        words = {"number": seal.number, "last": number}
        if seal.number != number + 1:
            yield _("Seals are missing between number %(last)s and number %(number)s.") % words
        elif seal.previous != digest:
            yield _("Seal %(number)s does not continue the seal before it.") % words
        if seal.digest != chained(seal.previous, seal.number, seal.act):
            yield _("Seal %(number)s no longer has its hash: it was altered.") % words
        number, digest = seal.number, seal.digest


def check_anchors(seals: Iterable[Seal | LogSeal], anchors: Iterable[str]) -> Iterator[str]:
    """A chain that was cut short or rebuilt is sound in itself. Only a hash noted earlier shows it."""
    for digest in sorted(set(anchors) - {seal.digest for seal in seals}):
        yield _("The seal %(digest)s, noted earlier, is not in the chain.") % {"digest": digest}


def check_amendment(amendment: Amendment, seals: list[Seal]) -> Iterator[str]:
    words: dict[str, Any] = {"reference": amendment.reference}
    is_sealed = bool(seals) and seals[-1].former_id is None
    looks_approved = amendment.state in (State.APPROVED, State.WITHDRAWN) or amendment.sequence is not None
    if looks_approved and not is_sealed:
        yield _("%(reference)s is stored as approved but has no seal.") % words
    if not seals:
        return
    facts = list(_motion_facts(amendment, seals))
    sealed_wording = seals[-1].act.get("suggested", [])
    for credit, stored_credit in zip_longest(sealed_wording, suggested_wording(amendment)):
        facts.append((seals[-1], _("suggested wording"), _spelled(credit), _spelled(stored_credit)))
    if is_sealed:
        facts += _present_facts(amendment, seals[-1])
    # Each approval has its own content: the amendment's, or what was kept when it was taken back.
    for former, group in groupby(seals, lambda seal: seal.former):
        approved, its_seals = former or amendment, list(group)
        facts += _approval_facts(amendment, approved, its_seals)
        yield from check_sealed_files(approved, its_seals)
        content = content_digest(approved)
        if altered := next((seal for seal in its_seals if seal.act["content"] != content), None):
            yield _("%(reference)s: its title, reasons or changes are not those under seal %(number)s.") % (
                words | {"number": altered.number}
            )
    for seal, what, sealed, stored in facts:
        if sealed != stored:
            yield _("%(reference)s, %(what)s: seal %(number)s says %(sealed)s, but %(stored)s is stored.") % {
                "reference": amendment.reference,
                "what": what,
                "number": seal.number,
                "sealed": sealed or _("nothing"),
                "stored": stored or _("nothing"),
            }


def _spelled(credit: dict[str, Any] | None) -> str:
    return ", ".join(f"{name} “{value}”" for name, value in sorted((credit or {}).items()))


def _present_facts(amendment: Amendment, last: Seal) -> Iterator[Fact]:
    yield last, _("state"), last.act["state"], amendment.state
    yield last, _("effective date"), last.act["effective"], amendment.effective.isoformat()
    yield last, _("order of approval"), last.act["sequence"], amendment.sequence


def _approval_facts(
    amendment: Amendment, approved: Amendment | FormerApproval, seals: list[Seal]
) -> Iterator[Fact]:
    """The first seal is the approval; motions follow."""
    first, last = seals[0], seals[-1]
    yield last, _("reference"), last.act["amendment"], amendment.reference
    if isinstance(approved, FormerApproval):
        yield last, _("decision"), last.act["decision"], "taken_back"
    if "corrects" in last.act:  # the seals of 0.1.0 do not say
        yield last, _("corrects"), ", ".join(last.act["corrects"]), ", ".join(corrected_references(approved))
    approvals = amendment.reviews.filter(revision=approved.revision, verdict=Review.Verdict.APPROVED)
    approvers = approvals.values_list("reviewer__username", flat=True)
    yield first, _("approvers"), ", ".join(sorted(first.act["people"])), ", ".join(sorted(approvers))
    if not written_with(first, approved.approved_at):
        yield first, _("time of approval"), first.act["at"], approved.approved_at


def _motion_facts(amendment: Amendment, seals: list[Seal]) -> Iterator[Fact]:
    of_motions = [seal for seal in seals if seal.act["decision"] != "approved"]
    motions = amendment.motions.filter(outcome=Motion.Outcome.CARRIED)
    for seal, motion in zip_longest(of_motions, motions):
        sealed = seal and ", ".join([seal.act["effective"], *seal.act["people"]])
        stored = motion and f"{motion.new_date or motion.old_date}, {motion.proposed_by}, {motion.decided_by}"
        yield seal or seals[-1], _("confirmed proposal"), sealed, stored
        if seal and motion:
            yield seal, _("decision"), _AIMS[seal.act["decision"]], motion.aim
