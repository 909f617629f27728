from datetime import date
from typing import Any

from django.core.management.base import CommandParser

from amendments.imports.tables.destinations import Destination
from amendments.imports.tables.exporting import exported
from amendments.imports.tables.writing import csv_text
from portal.commands import PortalCommand, iso_date, known_family
from products import clock
from products.declarations import PRODUCT
from products.snapshot import Snapshot


class Command(PortalCommand):
    help = "Print a family's products on a date as CSV."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--family", required=True)
        parser.add_argument("--on", type=iso_date, help="default: today")

    def handle(self, *args: Any, family: str, on: date | None, **options: Any) -> None:
        snapshot = Snapshot(on or clock.today())
        keys = snapshot.where(PRODUCT, "family", [known_family(family)])
        self.stdout.write(csv_text(*exported(Destination(PRODUCT), snapshot, keys)), ending="")
