"""What a field is taken to be in a stored change that lacks it. Add lines; never alter one."""

from products.attributes import Values

PRODUCT: Values = {
    "family": "",
    "product_id": "",
    "name": "",
    "group": "",
    "cash_market": "",
    "expiry_rule": "",
    "final_settlement_rule": "",
    "first_notice_rule": "",
    "contract_size": None,
    "tick": None,
    "currency": "",
    "price_unit": "",
    "time_zone": "",
    "max_term": None,
    "contract_months": "",
    "contract_count": None,
    "consecutive_months": None,
    "underlying": "",
    "calendars": [],
    "point_value": None,
    "tick_value": None,
    "tick_currency": "",
    "last_day_close": None,
    "last_day_event": "",
    "settlement_days": None,
    "dividend_bars_exercise": False,
}

GROUP: Values = {
    "code": "",
    "family": "",
    "market": "",
    "contract_months": "",
    "contract_count": None,
    "consecutive_months": None,
    "cash_markets": [],
    "price_unit": "",
    "time_zone": "",
    "calendars": [],
    "currency": "",
    "expiry_rule": "",
    "final_settlement_rule": "",
    "first_notice_rule": "",
    "settlement_days": None,
}

HOURS: Values = {
    "family": "",
    "groups": [],
    "products": [],
    "pre_trading": "",
    "continuous": "",
    "post_trading": "",
    "otc": "",
    "trading_until": None,
    "exercise_until": None,
    "last_day_post_trading": "",
    "last_day_otc": "",
    "exception_months": [],
    "exception_until": None,
}

FAMILY: Values = {
    "code": "",
    "instrument": "",
    "time_zone": "",
    "expiry_rule": "third_friday",
    "final_settlement_rule": "",
    "first_notice_rule": "",
    "days_before": None,
    "settlement": "cash",
    "settlement_days": 1,
    "calendars": [],
    "on_dividends": False,
    "stated_in": "",
}

TERMS: Values = {
    "family": "",
    "max_term": None,
    "months": 0,
    "quarters": 0,
    "quarter_start": 3,
    "half_years": 0,
    "years": 0,
    "contract_months": "",
    "contract_count": None,
    "stated_in": "",
}

LATER_RULE: Values = {
    "family": "",
    "group": "",
    "product_id": "",
    "first_contract": "",
    "expiry_rule": "",
    "final_settlement_rule": "",
    "first_notice_rule": "",
    "stated_in": "",
}

CONTRACT_DATES: Values = {
    "family": "",
    "product_id": "",
    "contract": "",
    "last_trading_day": None,
    "final_settlement_day": None,
    "first_notice_day": None,
}

HOLIDAY: Values = {
    "date": None,
    "month": None,
    "day": None,
    "easter_offset": None,
    "opens": False,
    "groups": [],
    "family": "",
    "products": [],
    "calendar": "",
    "nth": None,
    "weekday": "",
    "days_after": None,
    "orthodox": False,
    "observed": "",
    "first_year": None,
    "last_year": None,
    "closes_at": None,
}

CALENDAR: Values = {
    "code": "",
    "weekend": "saturday_sunday",
    "known_until": None,
}

STRIKE_RULES: Values = {
    "family": "",
    "each_side": 3,
    "closed_days": 5,
    "short_term": 3,
    "medium_term": 12,
    "low_strike": None,
    "stated_in": "",
}

STRIKE_BAND: Values = {
    "family": "",
    "up_to": None,
    "short": None,
    "medium": None,
    "long": None,
    "stated_in": "",
}

ADJUSTMENT_RULES: Values = {
    "family": "",
    "group": "",
    "regime": "standard",
    "r_decimals": 8,
    "size_decimals": 4,
    "strike_decimals": 2,
    "price_decimals": 4,
    "most_cash": "67",
    "dividend_threshold": None,
    "takeover_threshold": None,
    "stated_in": "",
    "price_tolerance": "20",
}

OWN_TABLE: Values = {
    "code": "",
}

OWN_FIELD: Values = {
    "of": "",
    "table": "",
    "type": "",
    "decimals": None,
    "is_key": False,
    "listed": True,
    "position": None,
    "code": "",
}
