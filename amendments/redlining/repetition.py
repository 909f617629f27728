"""Which changed records a provision's table has shown in full, so that they need no table of their own."""

from collections.abc import Iterable

from amendments.redline.data_signs import TableOf, parsed
from amendments.redline.filling import sources_in
from amendments.rulebook.shown_data import kind_called, rows_of
from amendments.timeline.standing import Comparison, Difference
from products.languages import reading_language, text_in
from products.snapshot import Target


def shown_in_full(comparison: Comparison, provisions: Iterable[Difference]) -> set[Target]:
    """`provisions` are those that the redline prints."""
    found: set[Target] = set()
    for provision in provisions:
        old = list(sources_in(text_in(provision.old or {}, "body")))
        for source in sources_in(text_in(provision.new or {}, "body")):
            table = parsed(source)
            if isinstance(table, TableOf):
                found |= _shown_by(comparison, table, is_new=source not in old)
    return found


def _shown_by(comparison: Comparison, table: TableOf, *, is_new: bool) -> set[Target]:
    kind = kind_called(comparison.after, table.kind)
    if kind is None or not comparison.of(kind):
        return set()
    # A table that is new itself cannot show what a record said before.
    before = {} if is_new else rows_of(comparison.before, kind, table)
    after = rows_of(comparison.after, kind, table)
    found = set()
    for key, record in comparison.of(kind).items():
        is_on_both_sides = (not record.old or key in before) and (not record.new or key in after)
        if is_on_both_sides and _tells_all(table, record):
            found.add((kind, key))
    return found


def _tells_all(table: TableOf, record: Difference) -> bool:
    """Whether its row says which record it is, and has every field that changes."""
    kind = record.kind
    columns = {*table.columns, *(f"{name}_{reading_language()}" for name in table.columns)}
    columns |= {
        name.partition(".")[0] for name in columns if name.endswith((".name", ".product_id", ".code"))
    }
    implied = {name for name, values in table.where if len(values) == 1}
    naming = {name for name in kind.key or kind.unique if record.values.get(name)}
    if columns.isdisjoint(("name", "product_id")) and not naming <= columns | implied:
        return False
    if not record.new:
        return True
    return set(record.fields) - set(kind.unprinted) <= (columns if record.old else columns | implied)
