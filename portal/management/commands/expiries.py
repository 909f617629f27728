from datetime import date
from typing import Any

from django.core.management.base import CommandParser

from amendments.contracts.listing import contracts_on, described_with_its_end
from amendments.errors import Refusal
from portal.commands import PortalCommand, iso_date
from products import clock
from products.contracts.hours import Timetables
from products.declarations import PRODUCT
from products.snapshot import Snapshot


class Command(PortalCommand):
    help = "List a product's contracts on a date."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("product")
        parser.add_argument("--on", type=iso_date, help="default: today")
        parser.add_argument("--family", help="where the product ID occurs in several")
        parser.add_argument("--json", action="store_true")

    def handle(
        self, *args: Any, product: str, on: date | None, family: str | None, json: bool, **options: Any
    ) -> None:
        snapshot = Snapshot(on or clock.today())
        found = snapshot.where(PRODUCT, "product_id", [product.strip().upper()])
        found = {key: values for key, values in found.items() if family in (None, values["family"])}
        if not found:
            raise Refusal(f"No product {product} is in force on {snapshot.on} in {family or 'any family'}.")
        if len(found) > 1:
            families = " and ".join(sorted(values["family"] for values in found.values()))
            raise Refusal(f"{product} is a product of {families}. Choose one with --family.")
        ((key, values),) = found.items()
        timetable = Timetables(snapshot).of(values)
        listed = contracts_on(snapshot, [key])
        if cause := listed.troubles.get(key):
            raise Refusal(f"The contracts of {values['product_id']} cannot be computed. {cause}")
        rows = [described_with_its_end(contract, timetable) for contract in listed[key]]
        if json:
            self.print_json(rows)
            return
        for row in rows:
            line = "{month}  ends {last_trading_day}"
            if row["close"]:
                line += ", {close}"
            if timetable.own_zone and row["trading_ends"]:
                line += " {time_zone}"
            if row["first_notice_day"]:
                line += "  first notice {first_notice_day}"
            if row["final_settlement_day"] != row["last_trading_day"]:
                line += "  final settlement {final_settlement_day}"
            line += "  settles {settlement_day}  {shifted_for}"
            if row["holidays_missing"]:
                line += "  (no holidays for that year in {holidays_missing})"
            self.stdout.write(line.format(**row).rstrip())
