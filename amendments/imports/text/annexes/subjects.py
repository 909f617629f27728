"""What a table is about: its kind of record, its family, and the field in each column."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from django.utils import translation

from amendments.imports.tables.columns import Headings, in_every_language, normal
from amendments.imports.tables.destinations import KEY, Destination
from amendments.imports.tables.grid import Line
from amendments.imports.tables.reading import headings_of
from amendments.imports.text.annexes.printed import PrintedTable
from amendments.rulebook.declarations import PROVISION
from products.declarations import FAMILY, GROUP, HOLIDAY, HOURS, PRODUCT
from products.folding import folded
from products.kinds import Kind
from products.languages import languages
from products.rules.hours import PERIODS
from products.snapshot import Snapshot

_REMARK = re.compile(r"\s*(?:[(\[]([^()\[\]]*)[)\]]|\b(?:in)\s+(\S.*))\W*$")
# A table of another publisher is of a kind only if it has one of these columns.
_TELLING = {PRODUCT: ("product_id",), GROUP: ("market", "cash_markets"), HOURS: PERIODS, HOLIDAY: ("date",)}


@dataclass
class Subject:
    kind: Kind
    family: str = ""
    columns: list[str] = field(default_factory=list)  # "" where no field is known
    remarks: list[str] = field(default_factory=list)  # what a heading adds to its field's name: "(EUR)"
    is_ours: bool = False  # it is captioned as the portal prints it, so its spelling is known
    fixed: dict[str, str] = field(default_factory=dict)  # what holds for every row without being printed

    @property
    def lacks_family(self) -> bool:
        """Whether its records need a family, for which it has no column."""
        family = self.kind.built_in.get("family")
        return bool(family and not family.field.blank and "family" not in self.columns)


def named_kind(caption: str, snapshot: Snapshot) -> tuple[Kind, str] | None:
    """For "Terms", "Share futures: Products" and "Family: Bond futures": the kind, and the family's name."""
    lead, _colon, rest = caption.rpartition(": ")
    for kind in snapshot.kinds():
        if kind == PROVISION:
            continue
        for label, plural in in_every_language(lambda kind=kind: (kind.label, kind.plural)):  # type: ignore[misc]
            if normal(caption) == normal(plural):
                return kind, ""
            if lead and normal(rest) == normal(plural) and kind in (PRODUCT, GROUP, HOURS):
                return kind, lead
            if lead and not kind.table and normal(caption.partition(": ")[0]) == normal(label):
                return kind, ""
    return None


def family_called(name: str, *snapshots: Snapshot) -> str:
    for snapshot in snapshots:
        for code, family in snapshot.records(FAMILY).items():
            if normal(name) and normal(name) in _names_of(family):
                return code
    return ""


def family_within(texts: Iterable[str], snapshot: Snapshot) -> str:
    """The one whose name the first of these texts has. "Index dividend futures" beats "Dividend futures"."""
    for text in texts:
        named = {}
        for code, family in snapshot.records(FAMILY).items():
            for name in _names_of(family):
                if name in normal(text):
                    named[name] = code
        longest = {
            code for name, code in named.items() if not any(name in other for other in named.keys() - {name})
        }
        if len(longest) == 1:
            return longest.pop()
    return ""


def _names_of(family: dict[str, str]) -> set[str]:
    return {normal(family[f"name_{code}"]) for code in languages()} - {""}


def likeliest_kind(table: PrintedTable, snapshot: Snapshot, language: str) -> Kind | None:
    """By its headings, of which at least half must be known."""
    best, most = None, 1
    for kind in (*_TELLING, *snapshot.tables()):
        kind = snapshot.shaped(kind)
        known = [name for name in subject_of(table, kind, snapshot, language).columns if name]
        telling = _TELLING.get(kind) or kind.key or list(kind.own_by_name)
        if len(known) > most and 2 * len(known) >= len(table.header) and set(telling) & set(known):
            best, most = kind, len(known)
    return best


def subject_of(table: PrintedTable, kind: Kind, snapshot: Snapshot, language: str) -> Subject:
    """The headings that the portal prints come first, and then all that a table's import knows."""
    kind = snapshot.shaped(kind)
    printed = snapshot.derived(
        ("printed headings", kind, language), lambda: _printed_headings(kind, language)
    )
    known: Headings = snapshot.derived(("headings", kind), lambda: headings_of(Destination(kind), snapshot))
    lines = [Line(index, row.shown.cells) for index, row in enumerate(table.rows)]
    bare = [_REMARK.sub("", heading) or heading for heading in table.header]
    whole, shortened = known.mapping(list(table.header), lines), known.mapping(list(bare), lines)
    subject = Subject(kind)
    exact = [printed.get(_spelling(heading), "") for heading in table.header]
    for index, heading in enumerate(table.header):
        name, remark = exact[index], ""
        if whole[index] == "max_term" and name == "contract_months":
            name = "max_term"
        if not name:
            name = _in_language(kind, whole[index] or shortened[index], language)
            if not whole[index] and (found := _REMARK.search(heading)):
                remark = found[1] or found[2] or ""
            if name in exact:
                name = ""
        subject.columns.append("" if name in (KEY, *subject.columns) else name)
        subject.remarks.append(remark)
    return subject


def _spelling(heading: str) -> str:
    return re.sub(r"[\s\-\u2010]", "", folded(heading))


def _printed_headings(kind: Kind, language: str) -> dict[str, str]:
    found = {}
    for code in (*languages(), language):
        with translation.override(code):
            for name, attribute in kind.attributes.items():
                found[_spelling(attribute.label)] = name
                if attribute.language in ("", language):
                    found[_spelling(attribute.heading)] = name
    return found


def _in_language(kind: Kind, name: str, language: str) -> str:
    """A column "Name" is in the file's language."""
    attribute = kind.built_in.get(name)
    return f"{attribute.field.name}_{language}" if attribute and attribute.language else name
