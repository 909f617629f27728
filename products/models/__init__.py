from products.models.adjustment_rules import AdjustmentRules
from products.models.contract_dates import ContractDates, LaterRule
from products.models.edition import Edition
from products.models.family import Family, Terms
from products.models.group import Group
from products.models.holiday import Calendar, Holiday
from products.models.hours import TradingHours
from products.models.own import OwnField, OwnTable, TableRow
from products.models.product import Product
from products.models.strikes import StrikeBand, StrikeRules

__all__ = [
    "AdjustmentRules",
    "Calendar",
    "ContractDates",
    "Edition",
    "Family",
    "Group",
    "Holiday",
    "LaterRule",
    "OwnField",
    "OwnTable",
    "Product",
    "StrikeBand",
    "StrikeRules",
    "TableRow",
    "Terms",
    "TradingHours",
]
