from typing import Any

from django.core.management.base import CommandParser

from portal.commands import PortalCommand
from portal.storage.copying import copy_files


class Command(PortalCommand):
    help = "Copy the stored files from PORTAL_DATA into the bucket of STORAGE_URL, or back. Deletes nothing."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--to", choices=["bucket", "folder"], required=True)

    def handle(self, *args: Any, to: str, **options: Any) -> None:
        copied, present = copy_files(to_bucket=to == "bucket")
        self.stdout.write(f"Every file is in the {to}. Copied: {copied}, there already: {present}.")
