"""The signs by which rule text shows data: what stands between `{<` and `>}`.

    tick of product index-futures:FDAX
    table of products: name, tick; family = index-futures; group = DE01, CH01

Which kinds and fields exist is not known here.
"""

import re
from dataclasses import dataclass
from functools import lru_cache
from urllib.parse import quote, unquote

_NAME = r"[\w.-]+"
_VALUE = re.compile(rf"({_NAME})\s+of\s+({_NAME})\s+(\S.*)")
_TABLE = re.compile(rf"table\s+of\s+({_NAME})\s*:\s*({_NAME}(?:\s*,\s*{_NAME})*)\s*(?:;(.*))?")
_CONDITION = re.compile(rf"\s*({_NAME})\s*=(.*)")
# In a key or a value these would divide or end the sign, so they are written as in a web address: %2C.
_RESERVED = re.compile(r"[%,;{}|<>*\[\]\x00-\x1f]|[^\S ]|^ | $")


@dataclass(frozen=True)
class ValueOf:
    kind: str
    key: str
    field: str

    def __str__(self) -> str:
        return f"{self.field} of {self.kind} {_escaped(self.key)}"


@dataclass(frozen=True)
class TableOf:
    """A row is shown if each field under `where` has one of the values given for it."""

    kind: str
    columns: tuple[str, ...]
    where: tuple[tuple[str, tuple[str, ...]], ...] = ()

    def __str__(self) -> str:
        parts = [f"table of {self.kind}: {', '.join(self.columns)}"]
        for field, values in self.where:
            parts.append(f"{field} = {', '.join(map(_escaped, values))}".strip())
        return "; ".join(parts)


def sign_for(source: str) -> str:
    return f"{{<{source}>}}"


@lru_cache(maxsize=5_000)
def parsed(source: str) -> ValueOf | TableOf | None:
    """None if it is neither."""
    source = source.strip()
    if table := _TABLE.fullmatch(source):
        where = []
        for part in filter(str.strip, (table[3] or "").split(";")):
            if not (condition := _CONDITION.fullmatch(part)):
                return None
            where.append((condition[1], tuple(unquote(each.strip()) for each in condition[2].split(","))))
        return TableOf(table[1], tuple(re.findall(_NAME, table[2])), tuple(where))
    if value := _VALUE.fullmatch(source):
        return ValueOf(value[2], unquote(value[3]), value[1])
    return None


def is_table(source: str) -> bool:
    return isinstance(parsed(source), TableOf)


def _escaped(text: str) -> str:
    return _RESERVED.sub(lambda reserved: quote(reserved[0], safe=""), text)
