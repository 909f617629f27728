"""The amendable kinds of product data."""

from decimal import Decimal

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from products import assumed, models
from products.attributes import Values
from products.contract_fields import contract_name
from products.folding import folded
from products.forms import RecordForm, contract_dates, reference_data
from products.forms.date_rules import RULE_FIELDS
from products.holiday_words import holiday_title
from products.kinds import Found, Kind, Link, declare
from products.languages import text_in
from products.own.forms import FieldForm, TableForm
from products.own.names import FIELDS, TABLES, owner_of
from products.rules.calendar import EXCHANGE
from products.rules.expiry_rules import as_rule
from products.rules.periods import in_order
from products.rules.terms import OwnTerms


class _CalendarLink(Link):
    """The exchange's own calendar is always in force, with or without a record."""

    def keys(self, values: Values) -> list[str]:
        return [code for code in super().keys(values) if code != EXCHANGE]


class RuleLink(Link):
    """The calendars that a rule names in "(open in …)"."""

    def keys(self, values: Values) -> list[str]:
        names = as_rule(values[self.field]).calendar_names if values[self.field] else ()
        return [code for code in names if code != EXCHANGE]


IN_RULES = tuple(RuleLink(field, "calendar", in_words=True) for field in RULE_FIELDS)
# Both may show a name that leads to no record, so pages print them as words.
_OF_CALENDAR = _CalendarLink("calendar", "calendar", by_title=True, in_words=True)
_ON_CALENDARS = _CalendarLink("calendars", "calendar", in_words=True)
OF_FAMILY = Link("family", "family", by_title=True)
STATED_IN = Link("stated_in", "provision", by_title=True)
_FOR_GROUPS = Link("groups", "group", attached=True)
_FOR_PRODUCTS = Link("products", "product", within="family", attached=True)
_OF_PRODUCT = Link("product_id", "product", within="family", attached=True)


def _family_name(values: Values, family: Values | None = None) -> str:
    return FAMILY.title(family) if family else str(values["family"])


def _hours_title(hours: Values, family: Values | None = None) -> str:
    return " ".join(hours["groups"] + hours["products"]) or _family_name(hours, family)


def _band_title(band: Values, family: Values | None = None) -> str:
    return f"{_family_name(band, family)} ≤ {STRIKE_BAND.attributes['up_to'].show(band['up_to']) or '∞'}"


def _adjustment_title(rules: Values, family: Values | None = None) -> str:
    return f"{_family_name(rules, family)} {rules['group']}".strip()


def _terms_title(terms: Values, family: Values | None = None) -> str:
    name = _family_name(terms, family)
    if terms["max_term"]:
        return _("%(family)s, up to %(max_term)s months") % {"family": name, "max_term": terms["max_term"]}
    return name


def _later_rule_title(rule: Values, family: Values | None = None) -> str:
    scope = rule["product_id"] or rule["group"] or _family_name(rule, family)
    return _("%(scope)s from %(contract)s on") % {
        "scope": scope,
        "contract": contract_name(rule["first_contract"]),
    }


def _by_calendar(holiday: Values) -> list[str]:
    when = [str(holiday[field] or "").zfill(3) for field in ("date", "month", "day", "easter_offset")]
    return [holiday["calendar"], *when]


def _by_name(product: Values) -> tuple[str, str, str]:
    return product["family"], folded(product["name"]), product["product_id"]


PRODUCT = declare(
    Kind(
        name="product",
        slug="products",
        model=models.Product,
        assumed=assumed.PRODUCT,
        form=reference_data.ProductForm,
        key=("family", "product_id"),
        columns=("product_id", "name", "family", "group", "cash_market", "contract_size", "tick", "currency"),
        title=lambda product: f"{product['product_id']} {product['name']}",
        ordering=("product_id", "family"),
        printed_order=_by_name,
        links=(OF_FAMILY, Link("group", "group"), _ON_CALENDARS, *IN_RULES),
        filters=("family", "group", "currency"),
        search=("product_id", "name", "underlying"),
        found=Found(lambda product: [product["product_id"]], ("name",), facts=("family", "group"), rank=20),
        notes=("last_day_event", *OwnTerms._fields, *RULE_FIELDS),
        panel="contracts/product_panel.html",
        end_verb=gettext_lazy("Delist"),
    )
)

GROUP = declare(
    Kind(
        name="group",
        slug="groups",
        model=models.Group,
        assumed=assumed.GROUP,
        form=reference_data.GroupForm,
        key=("code",),
        columns=("code", "family", "market", "cash_markets", "currency", "price_unit"),
        title=lambda group: str(group["code"]),
        ordering=("code",),
        links=(OF_FAMILY, _ON_CALENDARS, *IN_RULES),
        notes=(*OwnTerms._fields, *RULE_FIELDS),
        filters=("family", "currency"),
        search=("code", "market"),
        found=Found(lambda group: [group["code"]], facts=("family", "cash_markets"), rank=30),
        panel="trading_hours/group_panel.html",
        end_verb=gettext_lazy("Abolish"),
    )
)

HOURS = declare(
    Kind(
        name="hours",
        slug="hours",
        model=models.TradingHours,
        assumed=assumed.HOURS,
        form=reference_data.HoursForm,
        key=(),
        columns=(
            *("family", "groups", "products", "pre_trading", "continuous", "post_trading", "otc"),
            *("trading_until", "exercise_until"),
        ),
        title=_hours_title,
        titled_by="family",
        ordering=("family", "continuous"),
        printed_order=lambda hours: (hours["family"], hours["groups"], hours["products"]),
        links=(OF_FAMILY, _FOR_GROUPS, _FOR_PRODUCTS),
        unique=("family", "groups", "products"),
        filters=("family",),
        search=("groups", "products"),
        found=Found(facts=("family", "continuous")),
        notes=("last_day_post_trading", "last_day_otc", "exception_months", "exception_until", "footnote"),
    )
)

FAMILY = declare(
    Kind(
        name="family",
        slug="families",
        model=models.Family,
        assumed=assumed.FAMILY,
        form=reference_data.FamilyForm,
        key=("code",),
        columns=("name", "instrument", "expiry_rule", "settlement", "settlement_days"),
        title=lambda family: text_in(family, "name"),
        ordering=("code",),
        links=(STATED_IN, _ON_CALENDARS, *IN_RULES),
        notes=("final_settlement_rule", "first_notice_rule"),
        filters=("instrument",),
        search=("code", "name"),
    )
)

TERMS = declare(
    Kind(
        name="terms",
        slug="terms",
        model=models.Terms,
        assumed=assumed.TERMS,
        form=reference_data.TermsForm,
        key=("family", "max_term"),
        columns=(
            *("family", "max_term", "months", "quarters", "quarter_start", "half_years", "years"),
            *("contract_months", "contract_count"),
        ),
        title=_terms_title,
        titled_by="family",
        ordering=("family", "max_term"),
        links=(OF_FAMILY, STATED_IN),
        filters=("family",),
    )
)

LATER_RULE = declare(
    Kind(
        name="later_rule",
        slug="later-rules",
        model=models.LaterRule,
        assumed=assumed.LATER_RULE,
        form=contract_dates.LaterRuleForm,
        key=("family", "group", "product_id", "first_contract"),
        columns=("first_contract", "family", "group", "product_id", *RULE_FIELDS),
        title=_later_rule_title,
        titled_by="family",
        ordering=("family", "group", "product_id", "first_contract"),
        printed_order=lambda rule: (
            (rule["family"], rule["group"], rule["product_id"], in_order(rule["first_contract"]))
        ),
        links=(OF_FAMILY, Link("group", "group", attached=True), _OF_PRODUCT, STATED_IN, *IN_RULES),
        filters=("family",),
        search=("group", "product_id"),
    )
)

CONTRACT_DATES = declare(
    Kind(
        name="contract_dates",
        slug="contract-dates",
        model=models.ContractDates,
        assumed=assumed.CONTRACT_DATES,
        form=contract_dates.ContractDatesForm,
        key=("family", "product_id", "contract"),
        columns=(
            *("product_id", "contract", "family"),
            *("last_trading_day", "final_settlement_day", "first_notice_day", "note"),
        ),
        title=lambda dates: f"{dates['product_id']} {contract_name(dates['contract'])}",
        ordering=("product_id", "family", "contract"),
        printed_order=lambda dates: (dates["product_id"], dates["family"], in_order(dates["contract"])),
        links=(OF_FAMILY, _OF_PRODUCT),
        filters=("family",),
        search=("product_id", "note"),
    )
)

CALENDAR = declare(
    Kind(
        name="calendar",
        slug="calendars",
        model=models.Calendar,
        assumed=assumed.CALENDAR,
        form=RecordForm,
        key=("code",),
        columns=("code", "name", "weekend", "known_until"),
        title=lambda calendar: text_in(calendar, "name"),
        ordering=("code",),
        printed_order=lambda calendar: calendar["code"],
        panel="calendars/panel.html",
        search=("code", "name"),
    )
)

HOLIDAY = declare(
    Kind(
        name="holiday",
        slug="holidays",
        model=models.Holiday,
        assumed=assumed.HOLIDAY,
        form=reference_data.HolidayForm,
        key=(),
        columns=("name", "calendar", "date", "groups", "family", "products"),
        title=holiday_title,
        ordering=("calendar", "date", "month", "day", "easter_offset"),
        printed_order=_by_calendar,
        links=(OF_FAMILY, _FOR_GROUPS, _FOR_PRODUCTS, _OF_CALENDAR),
        unique=(
            *("calendar", "date", "month", "day", "easter_offset", "nth", "weekday", "days_after"),
            *("orthodox", "first_year", "groups", "family", "products"),
        ),
        filters=("calendar",),
        search=("name", "calendar", "date"),
        panel="calendars/holiday_panel.html",
        found=None,  # words are matched in part, and "day" or "Tag" would list them all
    )
)

STRIKE_RULES = declare(
    Kind(
        name="strike_rules",
        slug="exercise-price-rules",
        model=models.StrikeRules,
        assumed=assumed.STRIKE_RULES,
        form=RecordForm,
        key=("family",),
        columns=("family", "each_side", "closed_days", "short_term", "medium_term", "low_strike"),
        title=_family_name,
        titled_by="family",
        ordering=("family",),
        links=(OF_FAMILY, STATED_IN),
    )
)

STRIKE_BAND = declare(
    Kind(
        name="strike_band",
        slug="exercise-price-bands",
        model=models.StrikeBand,
        assumed=assumed.STRIKE_BAND,
        form=RecordForm,
        key=("family", "up_to"),
        columns=("family", "up_to", "short", "medium", "long"),
        title=_band_title,
        titled_by="family",
        ordering=("family", "up_to"),
        printed_order=lambda band: (band["family"], Decimal(band["up_to"] or "Infinity")),
        links=(OF_FAMILY, STATED_IN),
        filters=("family",),
    )
)

ADJUSTMENT_RULES = declare(
    Kind(
        name="adjustment_rules",
        slug="adjustment-rules",
        model=models.AdjustmentRules,
        assumed=assumed.ADJUSTMENT_RULES,
        form=reference_data.AdjustmentRulesForm,
        key=("family", "group"),
        columns=("family", "group", "regime", "r_decimals", "dividend_threshold", "takeover_threshold"),
        title=_adjustment_title,
        titled_by="family",
        ordering=("family", "group"),
        links=(OF_FAMILY, Link("group", "group"), STATED_IN),
        filters=("family",),
        notes=("size_decimals", "strike_decimals", "price_decimals", "most_cash", "price_tolerance"),
    )
)

OWN_TABLE = declare(
    Kind(
        name=TABLES,
        slug="own-tables",
        model=models.OwnTable,
        assumed=assumed.OWN_TABLE,
        form=TableForm,
        key=("code",),
        columns=("name",),
        title=lambda table: text_in(table, "name"),
        ordering=("name",),
        search=("name",),
        unprinted=("code",),
        panel="own_data/table_panel.html",
    )
)

OWN_FIELD = declare(
    Kind(
        name=FIELDS,
        slug="own-fields",
        model=models.OwnField,
        assumed=assumed.OWN_FIELD,
        form=FieldForm,
        key=("of", "table", "code"),
        columns=("name", "of", "table", "type", "options", "is_key"),
        title=lambda field: text_in(field, "name"),
        ordering=("of", "table", "position"),
        printed_order=lambda field: (owner_of(field), not field["is_key"], field["position"] or 0),
        links=(Link("table", TABLES, by_title=True),),
        filters=("of", "table"),
        search=("name",),
        found=None,
        unprinted=("code", "position"),
    )
)
