"""What all commands share: ISO dates in, JSON out, and a refusal as one line with exit status 1."""

import json
from datetime import date
from typing import Any, NoReturn

from django.core.exceptions import ValidationError
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import OperationalError, connection

from amendments.errors import Refusal
from amendments.models import Amendment
from amendments.web.dates import parse_date
from products.models import Family
from products.schema import NOT_MIGRATED, is_migrated


def iso_date(text: str) -> date:
    try:
        return parse_date(text)
    except ValueError as error:
        raise CommandError(str(error)) from None


def known_family(code: str) -> str:
    known = sorted(set(Family.objects.values_list("key", flat=True)))
    if code not in known:
        raise Refusal(f"There is no family “{code}”. The families are: {', '.join(known) or 'none yet'}.")
    return code


def require_portal() -> None:
    if Amendment._meta.db_table not in connection.introspection.table_names():
        raise Refusal(
            "There is no portal here yet. Set PORTAL_DATA or DATABASE_URL, or run `serve` or `demo`."
        )
    if not is_migrated():
        raise Refusal(NOT_MIGRATED)


class PortalCommand(BaseCommand):
    requires_system_checks: list[str] = []
    needs_portal = True  # refuses to run before `serve`, `demo` or `migrate` has made the database

    def create_parser(self, prog_name: str, subcommand: str, **kwargs: Any) -> CommandParser:
        parser = super().create_parser(prog_name, subcommand, **kwargs)
        parser.error = _refuse  # type: ignore[method-assign]  # argparse would print usage and exit with 2
        return parser

    def run_from_argv(self, argv: list[str]) -> None:
        try:
            super().run_from_argv(argv)
        except CommandError as error:  # raised while the arguments are parsed
            self.stderr.write(f"CommandError: {error}")
            raise SystemExit(1) from None

    def execute(self, *args: Any, **options: Any) -> Any:
        try:
            if self.needs_portal:
                require_portal()
            return super().execute(*args, **options)
        except ValidationError as error:
            raise CommandError(" ".join(error.messages)) from None
        except (Refusal, OperationalError, OSError) as error:
            raise CommandError(" ".join(str(error).split())) from None

    def print_json(self, content: Any) -> None:
        """Dates and decimals become strings."""
        self.stdout.write(json.dumps(content, default=str, ensure_ascii=False, indent=2))


def _refuse(message: str) -> NoReturn:
    raise CommandError(message)
