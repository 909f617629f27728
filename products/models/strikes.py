from django.db import models
from django.utils.translation import gettext_lazy as _

from products import fields
from products.timeline import Version


class StrikeRules(Version):
    family = models.CharField(_("family"), max_length=40)
    each_side = fields.count(_("prices on each side of the money"), 3, 1, 50)
    closed_days = fields.count(_("no new series within (exchange days)"), 5, 0, 60)
    short_term = fields.count(_("short terms, up to (months)"), 3, 1, 120)
    medium_term = fields.count(_("medium terms, up to (months)"), 12, 1, 120)
    low_strike = fields.figure(_("exercise price of the low exercise price option"))
    stated_in = fields.stated_in()

    class Meta(Version.Meta):
        verbose_name = _("exercise price rules")
        verbose_name_plural = _("exercise price rules")


class StrikeBand(Version):
    family = models.CharField(_("family"), max_length=40)
    up_to = fields.figure(_("prices up to"), help_text=_("Included. Leave empty for the highest band."))
    short = fields.figure(_("interval for short terms"), required=True)
    medium = fields.figure(_("interval for medium terms"), required=True)
    long = fields.figure(_("interval for long terms"), required=True)
    stated_in = fields.stated_in()

    class Meta(Version.Meta):
        verbose_name = _("exercise price band")
        verbose_name_plural = _("exercise price bands")
