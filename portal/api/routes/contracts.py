from datetime import date, datetime
from typing import Any

from ninja import Query, Router
from pydantic import BaseModel, Field

from amendments.contracts.listing import contracts_on, described_with_its_end
from amendments.web import Request
from portal.api.shapes import Dated, Page, Window, narrowed, or_error, paged
from products.contracts.hours import Timetables
from products.declarations import PRODUCT
from products.matching import in_code_order
from products.snapshot import Snapshot

router = Router(tags=["Contracts"])


class Contract(BaseModel):
    month: str = Field(description="The contract: 2009-06, an ISO week such as 2021-W01, or a day.")
    last_trading_day: date
    close: str = Field(description="When trading ends on that day: a time or an event.")
    final_settlement_day: date
    expiry_day: date
    settlement_day: date
    shifted_for: str = Field(description="Why the last trading day moved, if it did.")
    contract_size: str | None
    version: int = Field(description="Goes up by one with each adjustment.")
    first_notice_day: date | None = Field(None, description="Only where a rule or staff give one.")
    holidays_missing: str = Field("", description="Calendars that hold no holidays for its year yet.")
    time_zone: str = Field(description="Of `close`: an IANA name.")
    trading_ends: datetime | None = Field(
        description="Null where an event ends trading, or no hours say when."
    )


class ProductContracts(BaseModel):
    key: str
    contracts: list[Contract]
    problem: str = Field("", description="Why its contracts cannot be computed. The list is then empty.")


class ContractQuery(Window, Dated):
    family: str | None = None
    group: str | None = None
    product_id: str | None = None


def _listed(snapshot: Snapshot, keys: list[str]) -> list[dict[str, Any]]:
    listed, timetables, items = contracts_on(snapshot, keys), Timetables(snapshot), []
    for key in keys:
        if product := snapshot.get(PRODUCT, key):
            timetable = timetables.of(product)
            contracts = [described_with_its_end(each, timetable) for each in listed.get(key, ())]
            items.append({"key": key, "contracts": contracts, "problem": listed.troubles.get(key, "")})
    return items


@router.get("/contracts", response=or_error(Page[ProductContracts]))
def list_contracts(request: Request, query: Query[ContractQuery]) -> Any:
    """The contracts listed on a day. An item is one product."""
    lookups = query.model_dump(include={"family", "group", "product_id"})
    products = narrowed(PRODUCT.in_force(query.day), lookups)
    keys = in_code_order(products, "key").values_list("key", flat=True)
    return paged(query, keys, lambda page: _listed(Snapshot(query.day), page))
