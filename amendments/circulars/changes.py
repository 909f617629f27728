"""A circular's changes as JSON and CSV, for members' systems."""

import json
from collections.abc import Sequence

from amendments.circulars.models import Circular
from amendments.imports.tables.writing import to_csv
from amendments.models import Amendment
from amendments.timeline.standing import standing

_COLUMNS = ("amendment", "effective", "kind", "key", "action", "field", "old", "new")


def change_files(circular: Circular, amendments: Sequence[Amendment]) -> dict[str, bytes]:
    """By ending. A notice gives the new date (none for a withdrawal) instead of the changes."""
    listed, rows = [], []
    for amendment in amendments:
        effective = None if amendment.state == "withdrawn" else str(amendment.effective)
        changes = []
        for each in () if circular.motion else standing(amendment).differences:
            action = "add" if not each.old else "change" if each.new else "end"
            fields = {
                name: {"old": (each.old or {}).get(name), "new": (each.new or {}).get(name)}
                for name in each.fields
                if name not in each.kind.unprinted
            }
            changes.append(
                {
                    "kind": each.kind.name,
                    "key": each.key,
                    "title": each.title,
                    "action": action,
                    "fields": fields,
                }
            )
            for name, sides in fields.items():
                cells = (" ".join(value) if isinstance(value, list) else value for value in sides.values())
                rows.append([amendment.reference, effective, each.kind.name, each.key, action, name, *cells])
        if circular.motion:
            rows.append(
                [
                    amendment.reference,
                    effective,
                    "",
                    "",
                    circular.motion.aim,
                    "effective",
                    str(circular.motion.old_date),
                    effective,
                ]
            )
        listed.append({"reference": amendment.reference, "effective": effective, "changes": changes})
    content = {
        "circular": circular.number,
        "date": str(circular.date),
        "notice": circular.motion and circular.motion.aim,
        "amendments": listed,
    }
    return {"json": json.dumps(content, ensure_ascii=False, indent=1).encode(), "csv": to_csv(_COLUMNS, rows)}
