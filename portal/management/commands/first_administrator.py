from typing import Any

from portal.accounts.founding import founding_link
from portal.commands import PortalCommand


class Command(PortalCommand):
    help = "Print the one-time link that creates the first administrator."

    def handle(self, *args: Any, **options: Any) -> None:
        self.stdout.write(founding_link())
