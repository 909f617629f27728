import io
import os
import sys
from tempfile import TemporaryDirectory

from django.core.management import execute_from_command_line
from django.db import OperationalError

from portal.environment import load_settings


def main() -> None:
    if sys.argv[1:2] != ["check_expiries"]:
        _run()
        return
    # Loading the settings makes a data folder, for which this command has no use and perhaps no right.
    with TemporaryDirectory() as scratch:
        os.environ["PORTAL_DATA"] = scratch
        _run()


def _run() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")  # CSV and JSON, whatever the locale or Windows' code page
    # Django reads these two options itself, and must do so before any settings are loaded.
    if not any(argument.startswith(("--settings", "--pythonpath")) for argument in sys.argv):
        load_settings()
    try:
        execute_from_command_line(sys.argv)
    except OperationalError as error:  # from one of Django's own commands, such as `migrate`
        if "--traceback" in sys.argv:
            raise
        raise SystemExit(f"The database cannot be used: {' '.join(str(error).split())}") from None
