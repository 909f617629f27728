"""Changed provisions under their parent headings, with gaps for what is left out."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from django.utils import translation

from amendments.redline import Gap, Row
from amendments.redlining.model import DocumentRedline, RecordTable, Redline, Section
from amendments.redlining.repetition import shown_in_full
from amendments.redlining.tables import marked, record_tables
from amendments.rulebook.as_read import difference_as_read, read_anew, sources_of
from amendments.rulebook.declarations import DOCUMENT, PROVISION
from amendments.rulebook.models import Level, Provision
from amendments.rulebook.numbering import sort_key
from amendments.rulebook.sections import number_among_siblings, operation_of, printed_number, reworded_in
from amendments.rulebook.sections import section_of as section_of
from amendments.timeline.standing import Comparison, Difference
from products.attributes import Values
from products.declarations import FAMILY, GROUP, HOURS, OWN_FIELD, OWN_TABLE, PRODUCT
from products.kinds import Kind
from products.languages import languages, reading_language
from products.snapshot import Target

SHOWN_BY: dict[str, tuple[Kind, ...]] = {
    Provision.Table.PRODUCTS: (PRODUCT, GROUP),
    Provision.Table.HOURS: (HOURS,),
}


def build_redline(
    comparison: Comparison,
    language: str | None = None,
    *,
    whole_tables: bool = False,
    everything: bool = False,
    tables: bool = True,
    for_staff: bool = False,
    every_record: bool = False,
) -> Redline:
    """`whole_tables` prints a changed annex in full; `everything` leaves nothing out at all.

    Only `for_staff` has a provision that reads as before but takes other words from the data. With
    `every_record`, as approvers need it for their ticks, a record is listed even if a provision shows it.
    """
    language = reading_language(language)
    with translation.override(language):
        changed, elsewhere = _changed_provisions(comparison, for_staff)
        if not tables:
            return Redline(language, list(_documents(comparison, changed, {}, everything)), [])
        annexes = _with_changes(
            comparison, PROVISION, comparison.after.where(PROVISION, "level", [Level.ANNEX])
        )
        annexes = {key: annex for key, annex in annexes.items() if annex.values["table"]}
        shown = {
            key: annex_tables(comparison, annex, whole=everything, whole_if_changed=whole_tables)
            for key, annex in annexes.items()
        }
        shown = {key: each for key, each in shown.items() if each}
        documents = list(_documents(comparison, changed, shown, everything, whole_tables))
        covered = {pair for annex in annexes.values() for pair in _covered(comparison, annex.values)}
        loose = list(
            _loose_tables(comparison if every_record else _as_told(comparison), covered, whole_tables)
        )
        if not every_record and (told := shown_in_full(comparison, changed.values())):
            loose = [table for table in loose if not _repeats(comparison, table, told)]
        return Redline(language, documents, loose, _changed_elsewhere(comparison, elsewhere))


def excerpt_redline(comparison: Comparison, language: str | None = None) -> Redline:
    """Of some of an amendment's changes. It leaves out texts that show data, which the others may alter."""
    language = reading_language(language)
    with translation.override(language):
        changed = {}
        for key, each in comparison.of(PROVISION).items():
            if sources_of(each.old) or sources_of(each.new):
                no_text = {f"body_{code}": "" for code in languages()}
                each = replace(each, old=each.old and each.old | no_text, new=each.new and each.new | no_text)
            if each.old or each.new:
                changed[key] = each
        documents = list(_documents(comparison, changed, {}, False))
        tables = list(_loose_tables(comparison, set(), False))
        for table in tables:  # a gap may not say here that what it leaves out is unchanged
            table.rows = [Row("gap") if row.op == "gap" else row for row in table.rows]
        return Redline(language, documents, tables)


def _changed_provisions(
    comparison: Comparison, for_staff: bool
) -> tuple[dict[str, Difference], list[Difference]]:
    """Those that change in this language, and the others, which may change in another."""
    changed, others = {}, []
    for key, stored in (comparison.of(PROVISION) | read_anew(comparison)).items():
        read = difference_as_read(comparison, stored)
        if operation_of(read) == "equal" and not (for_staff and operation_of(stored) != "equal"):
            others.append(stored if for_staff and reworded_in(stored) else read)
        elif stored.old or stored.new:
            changed[key] = stored
    return changed, others


def _as_told(comparison: Comparison) -> Comparison:
    """Without the definition of a table that comes or goes with rows, which show its name and columns."""
    with_rows = {each.kind.table for each in comparison.differences}
    whole = {key for key, each in comparison.of(OWN_TABLE).items() if not (each.old and each.new)} & with_rows
    if not whole:
        return comparison
    told = []
    for each in comparison.differences:
        table = {OWN_TABLE: each.key, OWN_FIELD: each.values.get("table")}.get(each.kind)
        if table not in whole:
            told.append(each)
    return replace(comparison, differences=told)


def _repeats(comparison: Comparison, table: RecordTable, told: set[Target]) -> bool:
    """Whether provisions have shown all its changes. Half a table would look like all of them."""
    changed = {(each.kind, each.key) for each in comparison.differences if each.old != each.new}
    return changed.intersection(table.targets.values()) <= told


def _changed_elsewhere(comparison: Comparison, hidden: list[Difference]) -> dict[str, list[str]]:
    found = {
        code: [
            printed_number(each.values, comparison.after.get(DOCUMENT, each.values["document"]))
            for each in hidden
            if code in reworded_in(each)
        ]
        for code in languages()
    }
    return {code: numbers for code, numbers in found.items() if numbers}


def annex_tables(
    comparison: Comparison, annex: Difference, *, whole: bool, whole_if_changed: bool = False
) -> list[RecordTable]:
    tables = []
    for kind, family in _covered(comparison, annex.values):
        changed = whole_if_changed and any(
            each.values["family"] == family for each in comparison.of(kind).values()
        )
        tables += record_tables(comparison, kind, family, whole=whole or changed or not annex.old)
    return tables


def _with_changes(comparison: Comparison, kind: Kind, records: dict[str, Values]) -> dict[str, Difference]:
    changed = comparison.of(kind)
    return {key: changed.get(key) or Difference(kind, key, values, values) for key, values in records.items()}


def _covered(comparison: Comparison, annex: Values) -> list[tuple[Kind, str]]:
    families = [annex["family"]]
    if not annex["family"]:
        families = sorted({*comparison.before.records(FAMILY), *comparison.after.records(FAMILY)})
    return [(kind, family) for kind in SHOWN_BY.get(annex["table"], ()) for family in families]


def _loose_tables(
    comparison: Comparison, covered: set[tuple[Kind, str]], whole: bool
) -> Iterator[RecordTable]:
    for kind in comparison.kinds():
        changed = comparison.of(kind).values()
        if kind in (PRODUCT, GROUP, HOURS):
            for family in sorted({each.values["family"] for each in changed}):
                if (kind, family) not in covered:
                    yield from record_tables(comparison, kind, family, whole=whole)
        elif kind is not PROVISION:
            yield from record_tables(comparison, kind, None, whole=False)


def _documents(
    comparison: Comparison,
    changed: dict[str, Difference],
    tables: dict[str, list[RecordTable]],
    everything: bool,
    whole_data: bool = False,
) -> Iterator[DocumentRedline]:
    wanted = {*changed, *tables, *(comparison.after.records(PROVISION) if everything else ())}
    shown: dict[str, Difference] = {}
    while wanted:
        comparison.after.prefetch(PROVISION, wanted)
        for key in wanted:
            values = comparison.after.get(PROVISION, key)
            if provision := changed.get(key) or (values and Difference(PROVISION, key, values, values)):
                shown[key] = provision
        wanted = {shown[key].values["parent"] for key in wanted if key in shown} - {"", *shown}
    siblings = _with_changes(comparison, PROVISION, comparison.after.where(PROVISION, "parent", ["", *shown]))
    children: dict[tuple[str, str], list[Difference]] = defaultdict(list)
    for provision in (siblings | shown).values():
        parent = provision.values["parent"]
        children[provision.values["document"], parent if parent in shown else ""].append(provision)

    def walk(document: str, parent: str, depth: int) -> Iterator[Section | Gap]:
        for provision in sorted(children[document, parent], key=lambda each: _place(comparison, each)):
            if provision.key not in shown:
                yield Gap()
                continue
            section = section_of(comparison, provision, depth, whole=everything, whole_data=whole_data)
            if section.data_notes and all(isinstance(block, Gap) for block in section.blocks):
                section = section_of(comparison, provision, depth)  # no word is marked, so none would show
            section.tables = tables.get(provision.key, [])
            yield section
            yield from walk(document, provision.key, depth + 1)

    titles = {**comparison.before.records(DOCUMENT), **comparison.after.records(DOCUMENT)}
    for code in sorted(
        {each.values["document"] for each in shown.values()} & titles.keys(),
        key=lambda code: DOCUMENT.sort_key(titles[code]),
    ):
        old, new = (each.get(DOCUMENT, code) for each in (comparison.before, comparison.after))
        title = marked(*(DOCUMENT.title(values) if values else None for values in (old, new)))
        yield DocumentRedline(code, title, titles[code]["mark"], _without_double_gaps(walk(code, "", 0)))


def _place(comparison: Comparison, provision: Difference) -> tuple[object, bool, object]:
    """Where two share a number, the one deleted comes before the one that takes its place."""
    number = number_among_siblings(comparison, provision)
    level, own = provision.values["level"], provision.values["number"]
    return sort_key(level, number), provision.new is not None, sort_key(level, own)


def _without_double_gaps(items: Iterator[Section | Gap]) -> list[Section | Gap]:
    kept: list[Section | Gap] = []
    for item in items:
        last = kept[-1] if kept else None
        if isinstance(last, Section) and last.blocks and not last.tables:
            last = last.blocks[-1]  # type: ignore[assignment]
        if not (isinstance(item, Gap) and isinstance(last, Gap)):
            kept.append(item)
    return kept
