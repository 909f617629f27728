from typing import TYPE_CHECKING, Any

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils import dates
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from products import fields
from products.attributes import Values
from products.holiday_words import OBSERVED, WEEKDAYS, WORDED, when
from products.rules.calendar import LAST
from products.timeline import Version

if TYPE_CHECKING:
    _Date = models.DateField[Any, Any]
else:
    _Date = models.DateField

_YEARS = [MinValueValidator(1970), MaxValueValidator(2199)]
_NTH = [
    (1, pgettext_lazy("weekday of a month", "first")),
    (2, pgettext_lazy("weekday of a month", "second")),
    (3, pgettext_lazy("weekday of a month", "third")),
    (4, pgettext_lazy("weekday of a month", "fourth")),
    (5, pgettext_lazy("weekday of a month", "fifth")),
    (LAST, pgettext_lazy("weekday of a month", "last")),
]


class WhenField(_Date):
    """A holiday's date. Tables print in its place, in words, all that says when the holiday falls."""

    stands_for = WORDED

    def show_in(self, values: Values, snapshot: object, language: str | None) -> str:
        return when(values)


class CalendarField(fields.CodeField):
    """A holiday's calendar. Among named ones, an empty cell would not say that it is the exchange's."""

    def show_in(self, values: Values, snapshot: object, language: str | None) -> str:
        return str(values["calendar"] or _("The exchange's own"))


class Weekend(models.TextChoices):
    """Each value names its days."""

    SATURDAY_SUNDAY = "saturday_sunday", _("Saturday and Sunday")
    FRIDAY_SATURDAY = "friday_saturday", _("Friday and Saturday")
    THURSDAY_FRIDAY = "thursday_friday", _("Thursday and Friday")
    FRIDAY_TO_SUNDAY = "friday_saturday_sunday", _("Friday to Sunday")
    FRIDAY = "friday", _("Friday only")
    SATURDAY = "saturday", _("Saturday only")
    SUNDAY = "sunday", _("Sunday only")
    NONE = "none", _("No weekend")


class Calendar(Version):
    """The business days of a market or a banking centre. Its holidays name it."""

    code = fields.CodeField(
        _("code"),
        max_length=30,
        help_text=_("For example US-BANKS. The code EXCHANGE stands for the exchange's own calendar."),
    )
    name = fields.TranslatedField(_("name"))
    weekend = models.CharField(
        _("weekend"), max_length=30, choices=Weekend, default=Weekend.SATURDAY_SUNDAY.value
    )
    known_until = models.PositiveSmallIntegerField(
        _("complete until (year)"),
        null=True,
        blank=True,
        validators=_YEARS,
        help_text=_(
            "Contracts dated later are flagged. If empty, a calendar with yearly holidays never runs out, "
            "and one of single dates holds for the years that have any."
        ),
    )

    class Meta(Version.Meta):
        verbose_name = _("calendar")
        verbose_name_plural = _("calendars")


class Holiday(Version):
    """A closure or an early close, once or each year, or a one-off opening."""

    name = fields.TranslatedField(_("name"))
    date = WhenField(
        _("when"),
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
    calendar = CalendarField(_("calendar"), max_length=30, blank=True, default="", db_default="")
    nth = models.SmallIntegerField(_("which in the month"), null=True, blank=True, choices=_NTH)
    weekday = models.CharField(
        _("weekday"),
        max_length=10,
        blank=True,
        default="",
        db_default="",
        choices=list(zip(WEEKDAYS, dates.WEEKDAYS.values(), strict=True)),
    )
    days_after = models.SmallIntegerField(
        _("days after that weekday"),
        null=True,
        blank=True,
        validators=[MinValueValidator(-6), MaxValueValidator(6)],
        help_text=_("1 gives the Friday after a Thursday, and -3 the Friday before a Monday."),
    )
    orthodox = models.BooleanField(_("Orthodox Easter"), default=False, db_default=False)
    observed = models.CharField(
        _("if on a weekend"), max_length=20, blank=True, default="", db_default="", choices=OBSERVED
    )
    first_year = models.PositiveSmallIntegerField(_("from (year)"), null=True, blank=True, validators=_YEARS)
    last_year = models.PositiveSmallIntegerField(_("until (year)"), null=True, blank=True, validators=_YEARS)
    closes_at = models.TimeField(
        _("closes early at"), null=True, blank=True, help_text=_("The day stays a business day.")
    )

    class Meta(Version.Meta):
        verbose_name = _("holiday")
        verbose_name_plural = _("holidays")
