from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from products import contract_fields, fields, rule_field
from products.timeline import Version

LastTradingDay = rule_field.ReleasedRule


class Family(Version):
    """Products that share their contract specifications."""

    class Instrument(models.TextChoices):
        FUTURE = "future", _("Futures")
        OPTION = "option", _("Options")

    class Settlement(models.TextChoices):
        CASH = "cash", _("Cash")
        DELIVERY = "delivery", _("Delivery")

    code = models.SlugField(_("key"), max_length=40, help_text=_("For example share-futures."))
    name = fields.TranslatedField(_("name"))
    instrument = models.CharField(_("instrument"), max_length=10, choices=Instrument)
    expiry_rule = rule_field.last_trading_rule(
        blank=False, keeps_keys=True, default=LastTradingDay.THIRD_FRIDAY.value
    )
    final_settlement_rule = rule_field.final_settlement_rule()
    first_notice_rule = rule_field.first_notice_rule()
    days_before = models.PositiveSmallIntegerField(
        _("days before the option expiry"),
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(45)],
    )
    settlement = models.CharField(
        _("settlement"), max_length=10, choices=Settlement, default=Settlement.CASH.value
    )
    settlement_days = models.PositiveSmallIntegerField(
        _("exchange days to settlement"), default=1, validators=[MaxValueValidator(30)]
    )
    calendars = fields.calendars(
        _("A business day is open in all of these. Empty means the exchange's own, whose code is EXCHANGE.")
    )
    time_zone = fields.time_zone(_("Of its hours, such as America/Chicago. Leave empty for the exchange's."))
    on_dividends = models.BooleanField(_("settles on a share's dividends"), default=False)
    stated_in = fields.stated_in()
    own = fields.own_values()

    class Meta(Version.Meta):
        verbose_name = _("family")
        verbose_name_plural = _("families")


class Terms(Version):
    """Which contracts a family lists. Each count carries on from the one before it."""

    class Cycle(models.IntegerChoices):
        MARCH = 3, _("Mar, Jun, Sep, Dec")
        FEBRUARY = 2, _("Feb, May, Aug, Nov")
        JANUARY = 1, _("Jan, Apr, Jul, Oct")

    _count = [MaxValueValidator(60)]

    family = models.CharField(_("family"), max_length=40)
    max_term = models.PositiveSmallIntegerField(
        _("maximum term (months)"),
        null=True,
        blank=True,
        validators=fields.MONTHS_AHEAD,
        help_text=_("Leave empty unless these terms hold only for products with this maximum term."),
    )
    months = models.PositiveSmallIntegerField(_("consecutive months"), default=0, validators=_count)
    quarters = models.PositiveSmallIntegerField(_("quarter months"), default=0, validators=_count)
    quarter_start = models.PositiveSmallIntegerField(
        _("quarterly cycle"), choices=Cycle, default=Cycle.MARCH.value
    )
    half_years = models.PositiveSmallIntegerField(_("Junes and Decembers"), default=0, validators=_count)
    years = models.PositiveSmallIntegerField(_("Decembers"), default=0, validators=_count)
    contract_months = contract_fields.contract_months()
    contract_count = contract_fields.contract_count()
    stated_in = fields.stated_in()

    class Meta(Version.Meta):
        verbose_name = _("terms")
        verbose_name_plural = _("terms")
