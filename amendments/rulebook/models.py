from django.db import models
from django.utils.translation import gettext_lazy as _

from amendments.redline import formats
from products import fields
from products.timeline import Version


class Document(Version):
    """A book of rules, such as the contract specifications or the clearing conditions."""

    code = models.SlugField(_("key"), max_length=40, help_text=_("For example specifications."))
    title = fields.TranslatedField(_("title"), help_text=_("As other documents cite it."))
    mark = models.CharField(
        _("document code"), max_length=20, blank=True, help_text=_("Printed in the header of every page.")
    )
    chapter_name = fields.TranslatedField(
        _("word for a chapter"),
        blank=True,
        db_default={},
        help_text=_(
            "What this document calls each level, such as Title, Section, Article, Rule or §. It is printed "
            "before the number; “-” prints none. After a comma, add other words by which the text cites it."
        ),
    )
    part_name = fields.TranslatedField(_("word for a part"), blank=True, db_default={})
    subpart_name = fields.TranslatedField(_("word for a subpart"), blank=True, db_default={})
    provision_name = fields.TranslatedField(_("word for a provision"), blank=True, db_default={})
    annex_name = fields.TranslatedField(_("word for an annex"), blank=True, db_default={})

    class Meta(Version.Meta):
        verbose_name = _("document")
        verbose_name_plural = _("documents")


class Level(models.TextChoices):
    CHAPTER = "chapter", _("Chapter")
    PART = "part", _("Part")
    SUBPART = "subpart", _("Subpart")
    PROVISION = "provision", _("Provision")
    ANNEX = "annex", _("Annex")


class Provision(Version):
    """Any numbered unit of a document. Its key, and so its history, survives renumbering."""

    class Table(models.TextChoices):
        PRODUCTS = "products", _("Products and their groups")
        HOURS = "hours", _("Trading hours")

    document = models.CharField(_("document"), max_length=40, db_index=True)
    parent = models.CharField(_("stands under"), max_length=100, blank=True)
    level = models.CharField(_("level"), max_length=10, choices=Level, default=Level.PROVISION.value)
    number = models.CharField(_("number"), max_length=30, db_index=True)
    heading = fields.TranslatedField(_("heading"), blank=True)
    body = fields.TranslatedField(_("text"), blank=True, multiline=True)
    # An annex is a view of the product data, never a copy of it.
    table = models.CharField(_("shows the table"), max_length=10, choices=Table, blank=True)
    family = models.CharField(_("of the family"), max_length=40, blank=True)
    outstanding = fields.CodesField(_("needs translation"), blank=True)
    # Which signs its text is written in. Text in an earlier format is upgraded as it is read.
    markup = models.PositiveSmallIntegerField(_("format of the text"), default=formats.CURRENT)

    class Meta(Version.Meta):
        verbose_name = _("provision")
        verbose_name_plural = _("provisions")
