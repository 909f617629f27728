from pathlib import Path
from typing import Any

from portal.backups import restore
from portal.management.commands import backup


class Command(backup.Command):
    help = "Restore a backup into an empty database, SQLite or PostgreSQL."
    needs_portal = False

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        restore(file)
        self.stdout.write(f"Restored {file}. Run `verify` to check it.")
