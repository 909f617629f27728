"""Cash markets go by their market identifier code (ISO 10383)."""

import re

from django.utils.translation import gettext as _

from products.attributes import Values


def markets_of(record: Values) -> list[str]:
    """Of a product or a group."""
    return [record["cash_market"]] if record.get("cash_market") else list(record.get("cash_markets", ()))


def doubt_about_market(code: str) -> str:
    if re.fullmatch(r"[A-Z0-9]{4}", code):
        return ""
    return _("“%(code)s” is no four-character code of a cash market, such as XETR.") % {"code": code}
