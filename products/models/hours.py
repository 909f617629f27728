from django.db import models
from django.utils.translation import gettext_lazy as _

from products import fields
from products.timeline import Version


class TradingHours(Version):
    """The trading day of some groups, some products or, if it names neither, the rest of a family."""

    family = models.CharField(_("family"), max_length=40)
    groups = fields.CodesField(_("group IDs"), blank=True, help_text=_("Separate several with spaces."))
    products = fields.CodesField(
        _("product IDs"), blank=True, help_text=_("With no groups and no products, the whole family.")
    )
    pre_trading = fields.PeriodField(_("pre-trading"), blank=True)
    continuous = fields.PeriodField(
        _("continuous trading"),
        help_text=_("With a break: 09:15-12:00, 13:00-16:30. From the evening before: 17:00-16:00."),
    )
    post_trading = fields.PeriodField(_("post-trading"), blank=True)
    otc = fields.PeriodField(_("OTC trading"), blank=True)
    trading_until = fields.ClosingTimeField(_("last day: trading until"), null=True, blank=True)
    exercise_until = fields.ClosingTimeField(_("last day: exercise until"), null=True, blank=True)
    last_day_post_trading = fields.PeriodField(_("last day: post-trading"), blank=True)
    last_day_otc = fields.PeriodField(_("last day: OTC trading"), blank=True)
    exception_months = fields.CodesField(
        _("exception months"),
        blank=True,
        help_text=_("Expiry months, as numbers, whose last day closes at another time."),
    )
    exception_until = fields.ClosingTimeField(_("in those months: trading until"), null=True, blank=True)
    footnote = fields.TranslatedField(_("footnote"), blank=True)

    class Meta(Version.Meta):
        verbose_name = _("trading hours")
        verbose_name_plural = _("trading hours")
