from typing import Any

from django.core.management.base import CommandParser

from amendments.models import Amendment
from portal.commands import PortalCommand


class Command(PortalCommand):
    help = "List the amendments by effective date."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--json", action="store_true")

    def handle(self, *args: Any, json: bool, **options: Any) -> None:
        rows = [
            {
                "reference": each.reference,
                "title": each.title,
                "effective": each.effective,
                "state": each.status,
            }
            for each in Amendment.objects.order_by("effective", "pk")
        ]
        if json:
            self.print_json(rows)
        else:
            for row in rows:
                self.stdout.write("{reference}  {effective}  {state:10} {title}".format(**row))
