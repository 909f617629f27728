from typing import Any

from django.core.management.base import CommandParser

from portal import serving
from portal.commands import PortalCommand


class Command(PortalCommand):
    help = "Migrate, then serve on loopback with the embedded worker."
    needs_portal = False

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--port", type=int, default=8000)

    def handle(self, *args: Any, port: int, **options: Any) -> None:
        serving.migrate()
        serving.serve(port, self.announce)

    def announce(self, address: str) -> None:
        self.stdout.write(f"The portal is at {address}/ (Ctrl-C stops it)")
        self.stdout.flush()
