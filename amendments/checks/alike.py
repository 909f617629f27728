"""Warnings that say the same of many records, as after a first load. They would bury the few that differ."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from amendments.checks.finding import WARNING, Finding

MANY = 10


@dataclass(frozen=True)
class Alike:
    message: str
    findings: list[Finding]

    @property
    def identities(self) -> str:
        """As one box sends them."""
        return " ".join(finding.identity for finding in self.findings)


def set_apart(findings: Iterable[Finding]) -> tuple[list[Finding], list[Alike]]:
    """The findings to be read one by one, in their order, and the warnings that are told once for all."""
    findings = list(findings)
    by_message = defaultdict(list)
    for finding in findings:
        if finding.severity == WARNING:
            by_message[finding.message].append(finding)
    common = {message: found for message, found in by_message.items() if len(found) >= MANY}
    single = [each for each in findings if each.severity != WARNING or each.message not in common]
    return single, [Alike(message, found) for message, found in common.items()]
