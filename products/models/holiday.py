from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from products import fields
from products.timeline import Version


class Holiday(Version):
    """A closure (each year, relative to Easter, or once) or a one-off opening."""

    name = fields.TranslatedField(_("name"))
    date = models.DateField(
        _("once, on"),
        null=True,
        blank=True,
        help_text=_("Give this, or month and day, or the days from Easter."),
    )
    month = models.PositiveSmallIntegerField(_("each year: month"), null=True, blank=True)
    day = models.PositiveSmallIntegerField(_("each year: day"), null=True, blank=True)
    easter_offset = models.SmallIntegerField(
        _("days from Easter Sunday"),
        null=True,
        blank=True,
        validators=[MinValueValidator(-80), MaxValueValidator(200)],
        help_text=_("Good Friday is -2."),
    )
    opens = models.BooleanField(_("opens instead of closing"), default=False)
    groups = fields.CodesField(
        _("group IDs"), blank=True, help_text=_("Name no group, family or product for the whole exchange.")
    )
    family = models.CharField(_("family"), max_length=40, blank=True)
    products = fields.CodesField(_("product IDs"), blank=True, help_text=_("Products of the chosen family."))

    class Meta(Version.Meta):
        verbose_name = _("holiday")
        verbose_name_plural = _("holidays")
