from collections.abc import Iterable
from dataclasses import replace

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from amendments.checks import (
    calendars,
    characters,
    contract_dates,
    languages,
    own_data,
    parameters,
    product_data,
    structure,
    terms,
    trading_hours,
    wording,
)
from amendments.checks.actions import doubtful_actions
from amendments.checks.as_published import with_slips_allowed
from amendments.checks.finding import CHECKS, ERROR, WARNING, Finding, naturally
from amendments.checks.presumed import presumed_rules
from amendments.checks.shown_data import data_findings, new_data_findings
from amendments.checks.typed_figures import figures_left_behind
from amendments.models import Amendment
from amendments.timeline.standing import Comparison
from products.contracts.calendars import exchange_calendar
from products.snapshot import Snapshot

# Importing them registers their checks.
MODULES = (
    product_data,
    trading_hours,
    terms,
    wording,
    structure,
    languages,
    parameters,
    characters,
    own_data,
    calendars,
    contract_dates,
)


def check_rulebook(snapshot: Snapshot) -> list[Finding]:
    found = [finding for check in CHECKS for finding in check.run(snapshot)]
    return _ordered([*found, *data_findings(snapshot)], snapshot)


def check_draft(comparison: Comparison, amendment: Amendment | None = None) -> list[Finding]:
    """The findings that a draft causes. Those that the rulebook has without it are left out."""
    found = [*parameters.changed_apart(comparison), *structure.paragraphs_left_behind(comparison)]
    found += [*structure.former_words_for_levels(comparison), *doubtful_actions(comparison)]
    found += [*presumed_rules(comparison), *trading_hours.overruled_closes(comparison)]
    found += [*new_data_findings(comparison), *figures_left_behind(comparison)]
    for check in CHECKS:
        keys = check.scope(comparison)
        if keys is not None and not keys:
            continue
        if after := list(check.run(comparison.after, keys)):
            inherited = {finding.identity for finding in check.run(comparison.before, keys)}
            found += [finding for finding in after if finding.identity not in inherited]
    day = comparison.after.on
    if not exchange_calendar(comparison.after).is_open(day):
        found.append(
            Finding(
                "effective-date",
                WARNING,
                date_format(day),
                _("The effective date is no exchange day."),
                about=str(day),
            )
        )
    if amendment:
        found = with_slips_allowed(found, amendment, comparison.after)
    return _ordered(found, comparison.after)


def _ordered(findings: Iterable[Finding], snapshot: Snapshot) -> list[Finding]:
    distinct: dict[str, Finding] = {}
    for finding in findings:
        if finding.identity not in distinct:  # several languages may have the same fault
            distinct[finding.identity] = _in_its_documents_words(finding, snapshot)
        elif finding.words:
            distinct[finding.identity] = distinct[finding.identity].at(*finding.words)
    return sorted(
        distinct.values(),
        key=lambda each: (each.severity != ERROR, each.check, naturally(each.subject), each.about),
    )


def _in_its_documents_words(finding: Finding, snapshot: Snapshot) -> Finding:
    kind = finding.kind
    if kind and kind.titled_by and (values := snapshot.records(kind).get(finding.key)):
        return replace(finding, subject=snapshot.title(kind, values))
    return finding
