from pathlib import Path
from typing import Any

from django.core.files.storage import default_storage

from portal.backups import restore
from portal.management.commands import backup
from portal.storage.pruning import awaits_take_over


class Command(backup.Command):
    help = "Restore a backup into an empty database, SQLite or PostgreSQL."
    needs_portal = False

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        restore(file)
        self.stdout.write(f"Restored {file}. Run `verify` to check it.")
        if awaits_take_over():
            self.stdout.write(
                f"{default_storage} held files already, so nothing there is pruned. "
                "If no other portal uses it, run `prune_files --take-over`."
            )
