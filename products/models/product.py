from django.core.validators import MaxValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from products import contract_fields, fields, rule_field
from products.timeline import Version

_POSITIVE = [fields.validate_positive]
_CURRENCY = [fields.validate_currency]


class Product(Version):
    """Identified by family and product ID together: real annexes use one ID in two families."""

    family = models.CharField(_("family"), max_length=40)
    product_id = fields.CodeField(_("product ID"), max_length=20)
    name = models.CharField(_("name"), max_length=200)
    group = fields.CodeField(_("group ID"), max_length=12, blank=True)
    cash_market = fields.CodeField(_("cash market ID"), max_length=12, blank=True)
    contract_size = fields.FigureField(_("contract size"), null=True, blank=True, validators=_POSITIVE)
    tick = fields.FigureField(_("minimum price change"), null=True, validators=_POSITIVE)
    currency = fields.CodeField(_("currency"), max_length=3, validators=_CURRENCY)
    price_unit = fields.price_unit(_("Of its tick and prices. Only where it differs from the group's."))
    price_per = fields.price_per()
    max_term = models.PositiveSmallIntegerField(
        _("maximum term (months)"), null=True, blank=True, validators=fields.MONTHS_AHEAD
    )
    contract_months = contract_fields.contract_months()
    contract_count = contract_fields.contract_count()
    consecutive_months = contract_fields.consecutive_months()
    underlying = fields.CodeField(
        _("underlying"),
        max_length=20,
        blank=True,
        help_text=_("One code for all products on the same share; a corporate action covers them all."),
    )
    point_value = fields.FigureField(_("value per point"), null=True, blank=True, validators=_POSITIVE)
    tick_value = fields.FigureField(_("tick value"), null=True, blank=True, validators=_POSITIVE)
    tick_currency = fields.CodeField(
        _("tick value's currency"), max_length=3, blank=True, validators=_CURRENCY
    )
    last_day_close = fields.ClosingTimeField(_("close on the last day"), null=True, blank=True)
    last_day_event = models.CharField(
        _("closing event on the last day"),
        max_length=200,
        blank=True,
        help_text=_("Where trading ends with an event instead of at a time."),
    )
    time_zone = fields.time_zone(_("Of its hours. Only where it differs from the group's or family's."))
    settlement_days = models.PositiveSmallIntegerField(
        _("exchange days to settlement"),
        null=True,
        blank=True,
        validators=[MaxValueValidator(30)],
        help_text=_("Only where it differs from the family's."),
    )
    calendars = fields.calendars(_("Only where they differ from the group's or family's."))

    dividend_bars_exercise = models.BooleanField(_("no exercise on the day before a payout"), default=False)
    expiry_rule = rule_field.last_trading_rule(db_default="")
    final_settlement_rule = rule_field.final_settlement_rule()
    first_notice_rule = rule_field.first_notice_rule()
    own = fields.own_values()

    class Meta(Version.Meta):
        verbose_name = _("product")
        verbose_name_plural = _("products")
        indexes = [models.Index(fields=["product_id", "family"], name="product_by_id")]
