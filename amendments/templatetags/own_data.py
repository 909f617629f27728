"""The rows of own tables that name a record, for that record's page."""

from typing import Any

from django import template

from products.kinds import Kind
from products.snapshot import Snapshot

register = template.Library()
_MOST_ROWS = 20


@register.inclusion_tag("own_data/rows_naming.html")
def own_rows_naming(snapshot: Snapshot, kind: Kind, key: str) -> dict[str, Any]:
    tables = []
    for table in map(snapshot.shaped, snapshot.tables()):
        fields = [link.field for link in table.links if link.kind == kind.name]
        if not fields:
            continue
        records, rows = snapshot.records(table), []
        columns = [each for each in table.own if [each.name] != fields] or list(table.own)
        for row in map(records.__getitem__, snapshot.in_order(table)):
            if any(row.get(field) == key for field in fields):
                rows.append([(each, snapshot.show(table, row, each.name)) for each in columns])
        if rows:
            tables.append({"kind": table, "columns": columns, "rows": rows[:_MOST_ROWS], "count": len(rows)})
    return {"tables": tables, "day": snapshot.on}
