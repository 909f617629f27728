import csv
from datetime import date
from typing import Any

from django.core.management.base import CommandParser

from amendments.errors import Refusal
from portal.commands import PortalCommand, iso_date
from products import clock
from products.declarations import FAMILY, PRODUCT
from products.snapshot import Snapshot


class Command(PortalCommand):
    help = "Print a family's products on a date as CSV."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--family", required=True)
        parser.add_argument("--on", type=iso_date, help="default: today")

    def handle(self, *args: Any, family: str, on: date | None, **options: Any) -> None:
        if family not in (known := sorted(set(FAMILY.model.objects.values_list("key", flat=True)))):
            raise Refusal(
                f"There is no family “{family}”. The families are: {', '.join(known) or 'none yet'}."
            )
        products = Snapshot(on or clock.today()).where(PRODUCT, "family", [family]).values()
        columns = [name for name in PRODUCT.attributes if name != "family"]
        writer = csv.DictWriter(self.stdout, columns, extrasaction="ignore", lineterminator="\n")
        writer.writeheader()
        ordered = sorted(products, key=PRODUCT.sort_key)
        writer.writerows(ordered)
