"""Dates set by hand and rules from a contract on go with their product or group, and come back with it."""

from collections.abc import Mapping

from amendments.models import Amendment
from amendments.timeline.standing import Comparison, standing
from products.attributes import Values
from products.declarations import CONTRACT_DATES, GROUP, LATER_RULE, PRODUCT
from products.snapshot import Target

EXCEPTIONS = (LATER_RULE, CONTRACT_DATES)


def holder_of(exception: Values) -> Target:
    """Its product, else its group. For a whole family's rule, no record has this key."""
    if exception["product_id"]:
        return PRODUCT, PRODUCT.key_for(exception)
    return GROUP, exception["group"]


def exceptions_following(
    amendment: Amendment, records: Mapping[Target, Values | None], now: Comparison
) -> dict[Target, Values | None]:
    """`now` is the draft's standing for `records`, before they are saved."""
    ending, returning = set(), set()
    for target, new in records.items():
        if target[0] not in (PRODUCT, GROUP):
            continue
        if new is None:
            ending.add(target)
        elif now.after.get(*target) is None and now.before.get(*target):
            returning.add(target)
    if not (ending or returning):
        return {}
    whole = standing(amendment)
    following: dict[Target, Values | None] = {}
    for kind in EXCEPTIONS:
        drafted = whole.after.records(kind)
        for key, values in drafted.items():
            if holder_of(values) in ending:
                following[kind, key] = None
        for key, values in whole.before.records(kind).items():
            if holder_of(values) in returning and key not in drafted:
                following[kind, key] = values
    return following
