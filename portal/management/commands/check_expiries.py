from pathlib import Path
from typing import Any

from django.core.management.base import CommandError, CommandParser

from amendments.imports.known_dates import HOLIDAY_COLUMNS, KNOWN_COLUMNS, Trial, read_calendars, try_rules
from portal.commands import PortalCommand


class Command(PortalCommand):
    help = "Try expiry rules against known last trading days, and list those that differ. Needs no database."
    needs_portal = False

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, help=f"columns: {', '.join(KNOWN_COLUMNS)}")
        parser.add_argument(
            "--holidays",
            type=Path,
            required=True,
            metavar="FILE",
            help=f"columns: {', '.join(HOLIDAY_COLUMNS)}",
        )
        parser.add_argument("--json", action="store_true")

    def handle(self, *args: Any, file: Path, holidays: Path, json: bool, **options: Any) -> None:
        trials = try_rules(Path(file), read_calendars(Path(holidays)))
        differing = [trial for trial in trials if trial.differs]
        if json:
            self.print_json([_as_json(trial) for trial in differing])
        else:
            for trial in differing:
                self.stdout.write(_as_line(trial))
        if differing:
            raise CommandError(f"Dates that differ: {len(differing)} of {len(trials)}.")
        if not json:
            self.stdout.write(f"Dates that agree: all {len(trials)}.")


def _as_json(trial: Trial) -> dict[str, Any]:
    return {
        "product": trial.product,
        "contract": trial.contract,
        "last_trading_day": trial.known,
        "computed": trial.computed,
    }


def _as_line(trial: Trial) -> str:
    known, computed = (day or "no such contract" for day in (trial.known, trial.computed))
    line = f"{trial.product} {trial.contract}: known {known}, computed {computed}"
    if trial.without_holidays:
        line += f" (no holidays that year for {', '.join(trial.without_holidays)})"
    return line
