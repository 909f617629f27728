from dataclasses import asdict
from typing import Any

from django.core.management.base import CommandParser

from amendments.errors import Refusal
from portal.audit.verification.verifying import verify
from portal.commands import PortalCommand
from portal.storage.kept import wrong_place


class Command(PortalCommand):
    help = "Check the stored record against its seals, and name what differs."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--seal",
            action="append",
            default=[],
            metavar="HASH",
            help="a seal noted elsewhere, such as on a member's circular, that must be in the chain",
        )
        parser.add_argument("--json", action="store_true")

    def handle(self, *args: Any, **options: Any) -> None:
        report = verify(seal.strip().lower() for seal in options["seal"])
        if options["json"]:
            self.print_json(asdict(report))
        elif report.differences:
            self.stdout.write("\n".join(" ".join(line.split()) for line in report.differences))
        else:
            self.stdout.write(
                f"Nothing differs. Seals: {report.seals}, versions: {report.versions}, "
                f"files: {report.files}, lines of the log: {report.lines}. Last seal: {report.head or 'none'}"
            )
        if report.differences:
            count = len(report.differences)
            raise Refusal(f"The record differs from its seals. Differences: {count}. {wrong_place()}")
