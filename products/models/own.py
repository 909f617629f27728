from django.core.validators import MaxValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from products import fields
from products.timeline import Version

_CODE = _("For programs. Left empty, it is made from the name.")


class OwnTable(Version):
    """A table that the exchange defines, such as its fees. Its columns are own fields."""

    name = fields.TranslatedField(_("name"))
    code = models.CharField(
        _("key"),
        max_length=24,
        blank=True,
        help_text=_CODE,
    )

    class Meta(Version.Meta):
        verbose_name = _("own table")
        verbose_name_plural = _("own tables")


class FieldType(models.TextChoices):
    TEXT = "text", _("Text")
    FIGURE = "figure", _("Figure")
    DATE = "date", _("Date")
    TIME = "time", _("Time")
    YES_NO = "yes_no", _("Yes or no")
    CHOICE = "choice", _("Choice")
    ISIN = "isin", _("ISIN")
    PRODUCT = "product", _("Product")
    GROUP = "group", _("Group")
    FAMILY = "family", _("Family")


class OwnField(Version):
    """A field that the exchange adds to its products, groups or families, or a column of an own table."""

    class Of(models.TextChoices):
        PRODUCTS = "product", _("Products")
        GROUPS = "group", _("Groups")
        FAMILIES = "family", _("Families")
        TABLE = "table", _("An own table")

    name = fields.TranslatedField(_("name"))
    of = models.CharField(_("belongs to"), max_length=10, choices=Of)
    table = models.CharField(_("table"), max_length=24, blank=True)
    type = models.CharField(_("type"), max_length=10, choices=FieldType)
    options = fields.TranslatedField(
        _("options"),
        blank=True,
        help_text=_("Separate them with semicolons, in the same order in each language."),
    )
    decimals = models.PositiveSmallIntegerField(
        _("decimals shown at least"),
        null=True,
        blank=True,
        validators=[MaxValueValidator(12)],
        help_text=_("With 2, a fee of 0.1 is printed 0.10. Nothing is rounded."),
    )
    is_key = models.BooleanField(
        _("key column"), default=False, help_text=_("No two rows may agree in all of a table's key columns.")
    )
    listed = models.BooleanField(_("shown in lists and annexes"), default=True)
    position = models.PositiveSmallIntegerField(
        _("position"),
        null=True,
        blank=True,
        help_text=_("Lower numbers come first. Left empty, it goes last."),
    )
    code = models.CharField(
        _("key"),
        max_length=30,
        blank=True,
        help_text=_CODE,
    )

    class Meta(Version.Meta):
        verbose_name = _("own field")
        verbose_name_plural = _("own fields")


class TableRow(Version):
    """A row of any own table. Its key begins with the table's."""

    own = fields.own_values()

    class Meta(Version.Meta):
        verbose_name = _("row")
        verbose_name_plural = _("rows")
