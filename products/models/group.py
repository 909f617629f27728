from django.core.validators import MaxValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from products import contract_fields, fields, rule_field
from products.timeline import Version


class Group(Version):
    """Products of one family that share a cash market, trading hours and exceptions."""

    code = fields.CodeField(_("group ID"), max_length=12)
    family = models.CharField(_("family"), max_length=40)
    market = models.CharField(_("relevant cash market"), max_length=200)
    cash_markets = fields.CodesField(
        _("cash market IDs"), blank=True, help_text=_("Separate several with spaces.")
    )
    currency = fields.CodeField(
        _("currency"), max_length=3, blank=True, validators=[fields.validate_currency]
    )
    price_unit = fields.price_unit(
        _("Of its products' ticks and prices. Leave empty for the currency itself.")
    )
    price_per = fields.price_per()
    time_zone = fields.time_zone(_("Only where it differs from the family's."))
    expiry_rule = rule_field.last_trading_rule(keeps_keys=True)
    final_settlement_rule = rule_field.final_settlement_rule()
    first_notice_rule = rule_field.first_notice_rule()
    contract_months = contract_fields.contract_months()
    contract_count = contract_fields.contract_count()
    consecutive_months = contract_fields.consecutive_months()
    settlement_days = models.PositiveSmallIntegerField(
        _("exchange days to settlement"),
        null=True,
        blank=True,
        validators=[MaxValueValidator(30)],
        help_text=_("Only where it differs from the family's."),
    )
    calendars = fields.calendars(_("Only where they differ from the family's."))
    own = fields.own_values()

    class Meta(Version.Meta):
        verbose_name = _("group")
        verbose_name_plural = _("groups")
