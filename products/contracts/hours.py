from dataclasses import fields

from products.attributes import Values
from products.declarations import HOURS
from products.rules.hours import Hours
from products.snapshot import Snapshot


class HoursIndex:
    """A product trades by the hours that name it, else its group, else nothing but its family."""

    def __init__(self, snapshot: Snapshot) -> None:
        self._found: dict[tuple[str, str, str], Hours] = {}
        for _, values in sorted(snapshot.records(HOURS).items()):
            times = {each.name: values[each.name] or "" for each in fields(Hours)}
            times["exception_months"] = frozenset(map(int, values["exception_months"]))
            scopes = [(field, code) for field in ("products", "groups") for code in values[field]]
            for scope in scopes or [("", "")]:
                self._found[values["family"], *scope] = Hours(**times)  # type: ignore[arg-type]

    def of(self, product: Values) -> Hours | None:
        family, get = product["family"], self._found.get
        return (
            get((family, "products", product["product_id"]))
            or get((family, "groups", product["group"]))
            or get((family, "", ""))
        )


def last_day_close(product: Values, hours: Hours | None, month: str) -> str:
    """A time, or the event that ends trading."""
    exception = hours.exception_until if hours and int(month[5:]) in hours.exception_months else ""
    usual = hours and (hours.trading_until or hours.continuous[6:])
    return str(exception or product["last_day_close"] or product["last_day_event"] or usual or "")
