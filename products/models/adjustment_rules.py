from django.db import models
from django.utils.translation import gettext_lazy as _

from products import fields
from products.rules.adjustments import Regime
from products.timeline import Version

REGIMES = [
    (Regime.STANDARD.value, _("Closing price; special dividends are adjusted for")),
    (Regime.VOLUME_WEIGHTED.value, _("Volume-weighted price; late announcements suspend trading")),
    (Regime.EXCESS.value, _("Official price; late dividends, or the excess over a threshold")),
    (Regime.ISSUER.value, _("Official price; as the company classes the dividend")),
    (Regime.MARKET.value, _("Official price; as the home market classes the dividend")),
]


class AdjustmentRules(Version):
    """How corporate actions are treated in a family or, instead, in one of its groups."""

    family = models.CharField(_("family"), max_length=40)
    group = fields.CodeField(
        _("group ID"), max_length=12, blank=True, help_text=_("Leave empty for the whole family.")
    )
    regime = models.CharField(_("method"), max_length=30, choices=REGIMES, default=Regime.STANDARD.value)
    r_decimals = fields.count(_("decimals of R"), 8, 1, 10)
    size_decimals = fields.count(_("decimals of sizes"), 4, 0, 6)
    strike_decimals = fields.count(_("decimals of exercise prices"), 2, 0, fields.PLACES)
    price_decimals = fields.count(_("decimals of settlement prices"), 4, 0, fields.PLACES)
    most_cash = fields.percentage(_("most cash in an offer (%)"), required=True, default="67")
    dividend_threshold = fields.percentage(_("dividend threshold (%)"))
    takeover_threshold = fields.percentage(
        _("bidder must hold more than (%)"), help_text=_("Where this is set, partial offers do not count.")
    )
    price_tolerance = fields.figure(
        _("price tolerance (%)"),
        required=True,
        default="20",
        help_text=_("An approver must confirm a price that is further than this from the one before."),
    )
    stated_in = fields.stated_in()

    class Meta(Version.Meta):
        verbose_name = _("adjustment rules")
        verbose_name_plural = _("adjustment rules")
