"""Errors block approval; a warning needs an acknowledgement."""

from collections.abc import Collection

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from amendments.checks.finding import ERROR, Finding
from amendments.checks.models import Acknowledgement
from amendments.checks.running import check_draft
from amendments.drafting.editing import lock
from amendments.errors import Refusal
from amendments.log import describe
from amendments.models import Amendment, Event
from amendments.roles import Role, require
from amendments.timeline.standing import Comparison, standing

ACKNOWLEDGERS = (Role.EDITOR, Role.APPROVER)
describe({"review.acknowledged": gettext_lazy("Acknowledged a warning")})


def open_findings(amendment: Amendment, comparison: Comparison) -> list[Finding]:
    seen = set(Acknowledgement.objects.filter(amendment=amendment).values_list("finding", flat=True))
    return [
        finding
        for finding in check_draft(comparison, amendment)
        if finding.severity == ERROR or finding.identity not in seen
    ]


def require_passed(amendment: Amendment, comparison: Comparison) -> None:
    if findings := open_findings(amendment, comparison):
        lines = [f"{finding.subject}: {finding.message}" for finding in findings[:5]]
        if more := len(findings) - len(lines):
            lines.append(_("And %(count)d more. The Checks tab has them all.") % {"count": more})
        raise Refusal(
            _("The checks stand in the way. Mend the errors, and mend or acknowledge the warnings:"), *lines
        )


@transaction.atomic
def acknowledge(
    user: User, amendment: Amendment, identities: Collection[str] | None = None, remark: str = ""
) -> int:
    """Acknowledges the warnings with these identities, or all open ones, and returns how many.

    This is not an edit: reviews stay valid, and the user may still approve the amendment.
    """
    require(user, *ACKNOWLEDGERS)
    lock(amendment)
    if not amendment.is_open:
        raise Refusal(_("This amendment is closed, and so are its checks."))
    warnings = [each for each in open_findings(amendment, standing(amendment)) if each.severity != ERROR]
    chosen = [each for each in warnings if identities is None or each.identity in identities]
    Acknowledgement.objects.bulk_create(
        Acknowledgement(
            amendment=amendment,
            finding=each.identity,
            subject=each.subject,
            message=each.message,
            remark=remark,
            by=user,
        )
        for each in chosen
    )
    Event.objects.bulk_create(
        Event(
            actor=user,
            action="review.acknowledged",
            amendment=amendment,
            kind_name=each.kind.name if each.kind else "",
            key=each.key,
            subject=each.subject,
            detail={"reason": f"{each.message} {remark}".strip()},
        )
        for each in chosen
    )
    return len(chosen)
