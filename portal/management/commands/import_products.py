from datetime import date
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from amendments.errors import Refusal
from amendments.imports import code_pages
from amendments.imports.files import check_size
from amendments.imports.tables.destinations import Destination
from amendments.imports.tables.importing import import_table
from amendments.imports.tables.preview import UNCHANGED, preview_table
from amendments.imports.tables.reading import grid_for
from amendments.imports.uploads import receive
from amendments.roles import Role, holders
from portal.commands import PortalCommand, iso_date, known_family
from products import clock
from products.declarations import PRODUCT
from products.snapshot import Snapshot


class Command(PortalCommand):
    help = "Read a product list into a new draft amendment."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument("--family", help="default: as each row or its group says")
        parser.add_argument("--effective", type=iso_date, help="default: today")
        parser.add_argument("--user", help="the editor who drafts it; default: the first")
        parser.add_argument("--complete", action="store_true", help="delist what the file lacks")
        parser.add_argument("--take-suggestions", action="store_true")
        parser.add_argument(
            "--unspecified", action="store_true", help="new products may lack tick, currency and size"
        )
        parser.add_argument("--make-fields", action="store_true", help="unknown columns become own fields")
        parser.add_argument("--decimal-sign", choices=".,", help="where a figure reads two ways")
        parser.add_argument("--sheet", help="default: the first with a header of products")
        parser.add_argument(
            "--encoding",
            type=code_pages.named,
            choices=code_pages.NAMES,
            help="of a text that is not Unicode",
        )
        parser.add_argument("--dry-run", action="store_true")
        parser.add_argument("--json", action="store_true")

    def handle(
        self, *args: Any, file: Path, family: str | None, effective: date | None, **options: Any
    ) -> None:
        check_size(file.stat().st_size)
        data, day = file.read_bytes(), effective or clock.today()
        choices = {
            "family": known_family(family) if family else "",
            "complete": options["complete"],
            "suggestions": options["take_suggestions"],
            "unspecified": options.get("unspecified", False),
            "make_fields": options.get("make_fields", False),
            "decimal_sign": options["decimal_sign"] or "",
            "sheet": options.get("sheet") or "",
            "encoding": options.get("encoding") or "",
        }
        grid = grid_for(data, Destination(PRODUCT), Snapshot(day), choices)
        if choices["sheet"] not in ("", grid.sheet):
            raise Refusal(f"The file has no sheet “{choices['sheet']}”.")
        preview = preview_table(grid, Destination(PRODUCT), Snapshot(day), choices)
        reading, reference = preview.reading, None
        if not (options["dry_run"] or reading.problems or preview.counts.keys() <= {UNCHANGED}):
            editors = holders(Role.EDITOR).order_by("pk")
            if options["user"]:
                editors = editors.filter(username=options["user"])
            user = editors.first()
            if user is None:
                raise Refusal("A draft needs an active editor. Name one with --user.")
            upload = receive(user, file.name, data, PRODUCT.name, None, day, **choices)
            import_table(user, upload)
            reference = upload.amendment and upload.amendment.reference
        if options["json"]:
            rows = []
            for outcome in preview.outcomes:
                if outcome.new:
                    values = {name: "" if value is None else value for name, value in outcome.new.items()}
                    rows.append(values | {"status": outcome.status})
            self.print_json(
                {
                    "rows": rows,
                    "problems": [vars(problem) for problem in reading.problems],
                    "delisted": [each.key for each in preview.outcomes if not each.new],
                    "left_out": [{"line": line.number, "why": why} for line, why in reading.left_out],
                    "notes": reading.warnings + reading.notes,
                    "amendment": reference,
                }
            )
        else:
            for problem in reading.problems:
                self.stdout.write(f"line {problem.line}, {problem.column or 'row'}: {problem.message}")
            counts = ", ".join(f"{count} {status}" for status, count in sorted(preview.counts.items()))
            for note in reading.warnings + reading.notes:
                self.stdout.write(note)
            self.stdout.write(f"Rows: {counts or 'none'}. Lines left out: {len(reading.left_out)}.")
            if reference:
                self.stdout.write(f"Drafted as {reference}.")
        if reading.problems and not options["dry_run"]:
            raise Refusal(
                f"Nothing was imported: the file has {len(reading.problems)} problem(s), "
                f"the first in line {reading.problems[0].line}."
            )
