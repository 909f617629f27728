import io
import os
import sys


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")  # CSV and JSON, whatever the locale or Windows' code page
    from django.core.management import execute_from_command_line

    execute_from_command_line(sys.argv)
