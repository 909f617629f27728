"""How own fields and tables are named where they are stored. This is part of the stored format."""

import re
from collections.abc import Mapping
from typing import Any

from products.folding import folded

FIELDS, TABLES = "own_field", "own_table"  # the kinds that define them
OF_TABLE = "table"
_OWN, _TABLE = "own_", "table."
TABLE_CODE = re.compile(r"[a-z0-9][a-z0-9-]{0,23}")
FIELD_CODE = re.compile(r"[a-z0-9][a-z0-9_]{0,29}")


def own_name(code: str) -> str:
    """A field's flat name. The prefix keeps it clear of fields that a later release builds in."""
    return _OWN + code


def is_own(name: str) -> bool:
    return name.startswith(_OWN)


def field_code(name: str) -> str:
    return name.removeprefix(_OWN)


def table_kind_name(code: str) -> str:
    return _TABLE + code


def table_code(kind_name: str) -> str:
    """Empty for a kind that is no own table."""
    code = kind_name.removeprefix(_TABLE)
    return code if code != kind_name and TABLE_CODE.fullmatch(code) else ""


def owner_of(field: Mapping[str, Any]) -> str:
    """The name of the kind that a field's definition belongs to."""
    return table_kind_name(field["table"]) if field["of"] == OF_TABLE else str(field["of"])


def field_key(kind_name: str, name: str) -> str:
    """The key of the definition of a kind's own field."""
    table = table_code(kind_name)
    return f"{OF_TABLE}:{table}:{field_code(name)}" if table else f"{kind_name}:{field_code(name)}"


def code_from(words: str, joiner: str, length: int) -> str:
    """A code for a name: "Minimum block size" gives minimum_block_size."""
    return joiner.join(re.findall(r"[a-z0-9]+", folded(words)))[:length].strip(joiner)
