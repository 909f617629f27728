"""Drafting from the sample's files, through the operations that the browser uses."""

import csv
import tomllib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date, time, timedelta
from pathlib import Path
from typing import Any

from amendments.checks.gate import acknowledge
from amendments.drafting.records import add_records, change_many, change_record
from amendments.drafting.start import start_amendment
from amendments.jobs.running import run_job
from amendments.models import Amendment
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.outline import Outline
from amendments.timeline.standing import standing
from amendments.workflow.review import approve
from amendments.workflow.submit import submit
from portal.demo.staff import Staff
from products import clock
from products.kinds import Kind
from products.own.names import is_own
from products.snapshot import Snapshot

DATA = Path(__file__).parent / "data"
NOTICE = 14  # days from approval to effect


def script(name: str) -> dict[str, Any]:
    return tomllib.loads((DATA / f"{name}.toml").read_text(encoding="utf-8"))


def rows_of(name: str) -> list[dict[str, str]]:
    """Without the empty cells, so that defaults apply."""
    with (DATA / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return [{column: cell for column, cell in row.items() if cell} for row in csv.DictReader(file)]


@dataclass(frozen=True)
class Draft:
    staff: Staff
    amendment: Amendment

    @property
    def after(self) -> Snapshot:
        return standing(self.amendment).after

    def provision(self, number: str, document: str = "specifications", chapter: str = "") -> str:
        """The key of the provision with this number, or "" if there is none."""
        outline = Outline.of(self.after)
        wanted = (document, number, chapter)
        return next(
            (
                key
                for key, place in outline.places.items()
                if (place.document, place.number, outline.chapter(key)) == wanted
            ),
            "",
        )

    def add(self, kind: Kind, *rows: Mapping[str, Any]) -> list[str]:
        return add_records(self.staff.editor, self.amendment, kind, [known(kind, row) for row in rows])

    def add_file(self, kind: Kind, name: str) -> None:
        """A file gives `stated_in` as a number of the contract specifications."""
        rows = rows_of(name)
        self.add(
            kind,
            *(
                row | {"stated_in": self.provision(row["stated_in"])} if "stated_in" in row else row
                for row in rows
            ),
        )

    def change(self, kind: Kind, key: str, **typed: Any) -> None:
        change_record(self.staff.editor, self.amendment, kind, key, known(kind, typed))

    def change_all(self, kind: Kind, field: str, old: str, new: str) -> None:
        """As one does in the list: filter by what is in force, tick all, change the field."""
        keys = list(standing(self.amendment).before.where(kind, field, [old]))
        change_many(self.staff.editor, self.amendment, kind, keys, field, new)

    def write(self, entries: list[dict[str, Any]], **shared: str) -> None:
        """Add or change provisions, which the files name by number."""
        for entry in entries:
            entry = shared | entry
            within = entry["document"], entry.get("chapter", "")
            if "level" not in entry:
                self.change(PROVISION, self.provision(entry["number"], *within), **entry)
            else:
                self.add(
                    PROVISION,
                    entry | {"parent": self.provision(entry["parent"], *within) if "parent" in entry else ""},
                )


def known(kind: Kind, row: Mapping[str, Any]) -> dict[str, Any]:
    """Without the files' own keys, and without languages that this portal does not keep."""
    return {name: value for name, value in row.items() if name in kind.attributes or is_own(name)}


@contextmanager
def enacted(staff: Staff, effective: date, title: str, reason: str, notice: int = NOTICE) -> Iterator[Draft]:
    """Draft, submit and approve an amendment ahead of its date, with the clock put back."""
    decided = effective - timedelta(days=notice)
    with clock.stopped_at(clock.moment(decided, time(9, 15))):
        draft = Draft(staff, start_amendment(staff.editor, title, reason, effective))
        yield draft
    with clock.stopped_at(clock.moment(decided, time(11, 40))):
        acknowledge(staff.editor, draft.amendment, remark="Kept as in the real circular.")
        submit(staff.editor, draft.amendment)
    with clock.stopped_at(clock.moment(decided, time(14, 5))):
        approve(staff.approver, draft.amendment)
    with clock.stopped_at(clock.moment(effective, time(0, 1) if notice else time(14, 6))):
        run_job(draft.amendment.jobs.get(task="recompute").pk)
