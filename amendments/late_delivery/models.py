from django.db import models
from django.utils.translation import gettext_lazy as _

from products import fields
from products.timeline import Version


class BuyInRules(Version):
    """Days are business days after the delivery day."""

    auctions = fields.CodesField(_("auctions on days"), help_text=_("Separate several with spaces."))
    cash_from = fields.count(_("cash settlement from day"), 30, 1, 250)
    cash_until = fields.count(_("cash settlement until day"), 36, 1, 250)
    repeat_auction = fields.count(_("further auction on day"), 37, 1, 250)
    repeat_cash_from = fields.count(_("further cash settlement from day"), 40, 1, 250)
    repeat_cash_until = fields.count(_("further cash settlement until day"), 46, 1, 250)
    repeat_every = fields.count(_("these repeat every (days)"), 10, 1, 250)
    premium = fields.figure(_("premium on the settlement price (%)"), required=True)
    auction_fee = fields.percentage(_("auction fee (%)"), required=True)
    default_fee = fields.percentage(_("default fee a day (%)"), required=True)
    stated_in = fields.stated_in()

    class Meta(Version.Meta):
        verbose_name = _("buy-in rules")
        verbose_name_plural = _("buy-in rules")


class Penalty(Version):
    """A penalty is charged for as long as its record is in force."""

    class Occasion(models.TextChoices):
        DIVIDEND = "dividend", _("Dividend penalty")
        OFFER = "offer", _("Offer penalty")

    occasion = models.CharField(_("penalty"), max_length=10, choices=Occasion)
    shares = fields.CodesField(
        _("shares in scope"), blank=True, help_text=_("Codes of underlyings. Leave empty for all.")
    )
    tax_rate = fields.percentage(_("tax withheld (%)"), help_text=_("For the dividend penalty."))
    stated_in = fields.stated_in()

    class Meta(Version.Meta):
        verbose_name = _("late delivery penalty")
        verbose_name_plural = _("late delivery penalties")


class CurrencyLimits(Version):
    currency = fields.CodeField(_("currency"), max_length=3, validators=[fields.validate_currency])
    threshold = fields.figure(_("penalties charged from"))
    fee_floor = fields.figure(_("auction fee at least"), required=True)
    fee_cap = fields.figure(_("auction fee at most"), required=True)
    stated_in = fields.stated_in()

    class Meta(Version.Meta):
        verbose_name = _("thresholds and fee limits")
        verbose_name_plural = _("thresholds and fee limits")


class Waiver(Version):
    shares = fields.CodesField(_("shares"), help_text=_("Codes of underlyings."))
    first_day = models.DateField(_("first day"))
    last_day = models.DateField(_("last day"))
    grounds = fields.TranslatedField(_("grounds"))

    class Meta(Version.Meta):
        verbose_name = _("waiver of penalties")
        verbose_name_plural = _("waivers of penalties")
