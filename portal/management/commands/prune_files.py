from datetime import timedelta
from typing import Any

from django.core.management.base import CommandParser

from amendments.errors import Refusal
from portal.commands import PortalCommand
from portal.storage.pruning import KEPT_FOR, prune

MOST_DAYS = 3650


class Command(PortalCommand):
    help = "Remove old previews and files that nothing refers to, as the daily job does."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--days", type=int, default=KEPT_FOR.days, help="keep what is younger")
        parser.add_argument(
            "--take-over", action="store_true", help="prune although another database has used these files"
        )

    def handle(self, *args: Any, days: int, take_over: bool, **options: Any) -> None:
        if not 0 <= days <= MOST_DAYS:
            raise Refusal(f"--days must be from 0 to {MOST_DAYS}.")
        counts = prune(timedelta(days), take_over=take_over)
        self.stdout.write(
            f"Set aside: {counts['set_aside']}, deleted: {counts['deleted']}, "
            f"put back: {counts['put_back']}, readings of uploads: {counts['derived']}, "
            f"render jobs: {counts['jobs']}."
        )
