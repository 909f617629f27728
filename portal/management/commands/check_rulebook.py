from datetime import date
from typing import Any

from django.core.management.base import CommandParser

from amendments.checks.finding import ERROR
from amendments.checks.running import check_rulebook
from amendments.errors import Refusal
from portal.commands import PortalCommand, iso_date
from products import clock
from products.snapshot import Snapshot


class Command(PortalCommand):
    help = "Check the rulebook in force on a date. The exit status is 1 if there is an error."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--on", type=iso_date, help="default: today")
        parser.add_argument("--json", action="store_true")

    def handle(self, *args: Any, on: date | None, json: bool, **options: Any) -> None:
        findings = check_rulebook(Snapshot(on or clock.today()))
        if json:
            self.print_json(
                [
                    {name: getattr(each, name) for name in ("check", "severity", "subject", "message")}
                    for each in findings
                ]
            )
        else:
            for each in findings:
                self.stdout.write(f"{each.severity}: {each.subject}: {each.message}")
        if errors := sum(each.severity == ERROR for each in findings):
            raise Refusal(f"Errors found: {errors}.")
