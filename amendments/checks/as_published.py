"""Text that was published before the portal kept it. Its slips are pointed out, and may stay."""

from dataclasses import replace

from amendments.checks.finding import ERROR, WARNING, Finding
from amendments.models import Amendment
from amendments.rulebook.declarations import PROVISION
from products.snapshot import Snapshot


def with_slips_allowed(findings: list[Finding], amendment: Amendment, snapshot: Snapshot) -> list[Finding]:
    """In a document that the draft took from a file, whole or by a past circular, they are warnings."""
    slips = [each for each in findings if each.severity == ERROR and each.is_of_wording]
    if not slips:
        return findings
    documents = set()
    for detail in amendment.events.filter(action="import.done").values_list("detail", flat=True):
        documents.update(detail.get("as_published", ()))
    provisions = snapshot.records(PROVISION)
    allowed = {each.identity for each in slips if provisions[each.key]["document"] in documents}
    return [replace(each, severity=WARNING) if each.identity in allowed else each for each in findings]
