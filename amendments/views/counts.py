"""The numbers on an amendment's tabs."""

from dataclasses import dataclass

from django.contrib.auth.models import User
from django.utils.translation import ngettext

from amendments.drafting.comments import open_threads
from amendments.models import Amendment
from amendments.roles import INSIDERS, has_role
from amendments.workflow.outlook import Checked, Conflicts, checked, conflicts


@dataclass(frozen=True)
class Count:
    number: int
    words: str  # with a place for the number
    tone: str = ""  # "error" or "warning"

    def __str__(self) -> str:
        return self.words % {"count": self.number}


def tab_counts(
    user: User,
    amendment: Amendment,
    findings: Checked | None = None,
    found: Conflicts | None = None,
    *,
    unchecked: bool = False,
) -> dict[str, list[Count]]:
    """By the name of the tab. A page passes the findings and conflicts that it has worked out anyway.

    `unchecked` leaves out the numbers for which the whole draft has to be read.
    """
    changes = amendment.changes.count()
    counts = {"changes": [Count(changes, ngettext("%(count)d change", "%(count)d changes", changes))]}
    if has_role(user, *INSIDERS):
        counts["activity"] = comment_counts(amendment)
    if amendment.is_open and not unchecked:
        findings = findings or checked(amendment)
        counts["checks"] = finding_counts(findings)
        counts["conflicts"] = _conflict_counts(found or conflicts(amendment))
        if products := findings.products:
            words = ngettext("%(count)d product affected", "%(count)d products affected", products)
            counts["impact"] = [Count(products, words)]
    return {tab: _above_zero(each) for tab, each in counts.items()}


def comment_counts(amendment: Amendment) -> list[Count]:
    number = open_threads(amendment)
    return _above_zero([Count(number, ngettext("%(count)d open comment", "%(count)d open comments", number))])


def finding_counts(findings: Checked) -> list[Count]:
    errors, warnings = findings.errors, len(findings.open_warnings)
    counts = [
        Count(errors, ngettext("%(count)d error", "%(count)d errors", errors), "error"),
        Count(warnings, ngettext("%(count)d open warning", "%(count)d open warnings", warnings), "warning"),
    ]
    return _above_zero(counts)


def _conflict_counts(found: Conflicts) -> list[Count]:
    blocking = ngettext("%(count)d conflict", "%(count)d conflicts", found.blocking)
    with_drafts = ngettext(
        "%(count)d overlap with another draft", "%(count)d overlaps with other drafts", found.with_drafts
    )
    return [Count(found.blocking, blocking, "error"), Count(found.with_drafts, with_drafts, "warning")]


def _above_zero(counts: list[Count]) -> list[Count]:
    return [each for each in counts if each.number]
