from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from portal.backups import back_up
from portal.commands import PortalCommand


class Command(PortalCommand):
    help = "Write the database and the published files into one ZIP file. The portal may be running."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        back_up(file)
        self.stdout.write(f"Backed up to {file}.")
