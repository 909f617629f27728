"""Two made-up amendments of 2012, which use expiry sentences, a calendar, an own field and an own table."""

from collections.abc import Callable
from datetime import date

from amendments.drafting.own_tables import add_table
from portal.demo.drafting import Draft, known
from portal.demo.history import Script
from products.declarations import CALENDAR, FAMILY, HOLIDAY, HOURS, OWN_FIELD, OWN_TABLE, PRODUCT, TERMS
from products.own.shaping import table_kind


def new_markets(draft: Draft, text: Script) -> None:
    draft.add(OWN_FIELD, {"of": "product", "type": "isin", "name_en": "ISIN", "name_de": "ISIN"})
    for key, isin in text["isins"].items():
        draft.change(PRODUCT, key, own_isin=isin)
    columns = [known(OWN_FIELD, column) for column in text["column"]]
    sizes = add_table(draft.staff.editor, draft.amendment, known(OWN_TABLE, text["table"]), columns)
    draft.write(text["provision"])
    for kind in (CALENDAR, HOLIDAY, FAMILY, TERMS, PRODUCT, HOURS):
        draft.add_file(kind, f"{kind.slug}-2012-03-05")
    draft.add_file(sizes, "block-sizes-2012-03-05")


def smaller_blocks(draft: Draft, text: Script) -> None:
    for product, contracts in text["contracts"].items():
        draft.change(table_kind("block-sizes"), f"block-sizes:{product}", own_contracts=str(contracts))


AMENDMENTS: dict[date, Callable[[Draft, Script], None]] = {
    date(2012, 3, 5): new_markets,
    date(2012, 9, 3): smaller_blocks,
}
