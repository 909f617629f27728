"""Shorthand for own fields and tables."""

from amendments.drafting.own_tables import add_table
from products.declarations import OWN_FIELD

ALLIANZ, ABB = "DE0008404005", "CH0012221716"


def field(exchange, draft, name, type, of="product", **typed):
    return exchange.add(draft, OWN_FIELD, name_en=name, type=type, of=of, **typed)


def block_sizes(exchange, draft):
    columns = [
        {"name_en": "Product", "name_de": "Produkt", "type": "product", "is_key": True},
        {"name_en": "Minimum size", "name_de": "Mindestgröße", "type": "figure"},
    ]
    return add_table(exchange.editor, draft, {"name_en": "Block sizes", "name_de": "Blockgrößen"}, columns)


def fees(exchange, draft):
    columns = [
        {
            "name_en": "Account",
            "type": "choice",
            "options_en": "Own; Client / agent",
            "options_de": "Eigen; Kunde",
            "is_key": True,
        },
        {"name_en": "Lots up to", "type": "figure", "is_key": True},
        {"name_en": "Fee (€)", "type": "figure", "decimals": 2},
        {"name_en": "Fee (%)", "type": "figure"},
    ]
    return add_table(exchange.editor, draft, {"name_en": "Fees"}, columns)
