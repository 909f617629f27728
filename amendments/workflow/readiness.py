"""What would block an amendment's approval, so that its editor learns of it before submitting."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.conf import settings
from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from amendments.checks.alike import Alike, set_apart
from amendments.checks.finding import ERROR, Finding
from amendments.checks.gate import open_findings
from amendments.circulars.basis import needs_confirming
from amendments.circulars.covers import circular_of
from amendments.corporate_actions.announcing import require_sound
from amendments.drafting.start import check_details
from amendments.errors import Refusal
from amendments.models import Amendment, Comment
from amendments.roles import Role, holders
from amendments.rulebook.declarations import PROVISION
from amendments.timeline.overlaps import overlaps
from amendments.timeline.planning import Plan, plan_approval
from amendments.timeline.standing import Comparison, standing


@dataclass(frozen=True)
class Point:
    subject: str
    message: str
    url: str = ""  # where it is mended
    finding: str = ""  # the identity by which a warning is acknowledged


@dataclass(frozen=True)
class Readiness:
    refusals: list[Point]  # it cannot even be submitted
    blockers: list[Point]
    warnings: list[Point]  # they block until someone acknowledges them
    notes: list[Point]  # they block no approval
    alike: list[Alike]  # further warnings, each the same for many records

    @property
    def is_clear(self) -> bool:
        return not (self.refusals or self.blockers or self.warnings or self.alike or self.notes)


def readiness(submitter: User, amendment: Amendment) -> Readiness:
    comparison = standing(amendment)
    plan = plan_approval(amendment, comparison)
    blockers = list(_obstacles(amendment, comparison, plan))
    warnings = []
    findings, alike = set_apart(open_findings(amendment, comparison))
    for finding in findings:
        url = place_of(finding, amendment, comparison)
        if finding.severity == ERROR:
            blockers.append(Point(finding.subject, finding.message, url))
        else:
            warnings.append(Point(finding.subject, finding.message, url, finding.identity))
    blockers += _lack_of_approvers(submitter, amendment)
    notes = list(_notes(amendment, comparison, plan))
    return Readiness(list(_refusals(amendment, comparison)), blockers, warnings, notes, alike)


def _page(route: str, amendment: Amendment, *more: object) -> str:
    return reverse(route, args=[amendment.reference, *more])


def _refusals(amendment: Amendment, comparison: Comparison) -> Iterator[Point]:
    try:
        check_details(amendment)
    except ValidationError as error:
        for message in error.messages:
            yield Point(_("Details"), message, _page("describe", amendment))
    if all(each.old == each.new for each in comparison.differences):
        message = _("This amendment changes nothing yet. Add a change first.")
        yield Point(_("Changes"), message, amendment.get_absolute_url())


def _obstacles(amendment: Amendment, comparison: Comparison, plan: Plan) -> Iterator[Point]:
    for corrected in amendment.corrects.filter(sequence=None):
        message = _(
            "It corrects %(reference)s, which is no longer approved. Remove that under “Edit details”."
        )
        yield Point(_("Details"), message % {"reference": corrected.reference}, _page("describe", amendment))
    conflicts = _page("conflicts", amendment)
    for obstacle in plan.obstacles:
        yield Point(_("Conflict"), obstacle.message, conflicts)
    try:
        require_sound(comparison)
    except Refusal as refusal:
        for reason in refusal.reasons:
            yield Point(_("Corporate action"), reason, _page("amendment-impact", amendment))


def place_of(finding: Finding, amendment: Amendment, comparison: Comparison) -> str:
    if finding.kind is None:
        return _page("describe", amendment)
    values = comparison.after.get(finding.kind, finding.key)
    if values is None:
        return _page("change", amendment, finding.kind, finding.key)
    if finding.kind is PROVISION:
        return _page("draft-document", amendment, values["document"]) + f"?at={finding.key}#p-{finding.key}"
    return _page("edit-record", amendment, finding.kind, finding.key)


def _lack_of_approvers(submitter: User, amendment: Amendment) -> Iterator[Point]:
    left = holders(Role.APPROVER).exclude(edited_amendments=amendment).exclude(pk=submitter.pk).count()
    needed = settings.PORTAL_APPROVALS
    if left >= needed:
        return
    if left:
        lack = ngettext(
            "It needs %(needed)d approvals, and only %(left)d person may give one.",
            "It needs %(needed)d approvals, and only %(left)d people may give one.",
            left,
        ) % {"needed": needed, "left": left}
    else:
        lack = _("Nobody is left who may approve it.")
    advice = _("Whoever edits or submits it may not. An administrator can make someone else an approver.")
    yield Point(_("Approvers"), f"{lack} {advice}")


def _notes(amendment: Amendment, comparison: Comparison, plan: Plan) -> Iterator[Point]:
    if needs_confirming(*circular_of(amendment)):
        message = _(
            "Its own words were written before the latest changes. "
            "It cannot be published until someone edits or confirms it."
        )
        yield Point(_("The circular's cover"), message, _page("amendment-circular", amendment))
    conflicts = _page("conflicts", amendment)
    for overlap in overlaps(amendment, comparison, plan):
        if overlap.stage == "open":
            message = _("%(other)s changes the same place. Whichever is approved second has to resolve that.")
            yield Point(overlap.difference.title, message % {"other": overlap.other}, conflicts)
    for comment in amendment.comments.open().select_related("author"):
        yield Point(comment.subject, _open_comment(comment), comment.get_absolute_url())


def _open_comment(comment: Comment) -> str:
    words = {"person": comment.speaker, "text": comment.text, "old": comment.quote, "new": comment.suggestion}
    if not comment.suggests:
        return _("Open comment by %(person)s: %(text)s") % words
    if comment.suggestion:
        return _("Open suggestion by %(person)s: “%(new)s” instead of “%(old)s”.") % words
    return _("Open suggestion by %(person)s: delete “%(old)s”.") % words
