from products.models.family import Family, Terms
from products.models.group import Group
from products.models.holiday import Holiday
from products.models.hours import TradingHours
from products.models.product import Product

__all__ = ["Family", "Group", "Holiday", "Product", "Terms", "TradingHours"]
