from django.core.validators import MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from products import fields
from products.constraints import one_of
from products.rules import dividends


class Price(models.Model):
    class Basis(models.TextChoices):
        CLOSE = "close", _("Closing price")
        OFFICIAL = "official", _("Official price")
        VOLUME_WEIGHTED = "vwap", _("Volume-weighted average price")
        SETTLEMENT = "settlement", _("Settlement price")

    day = models.DateField(_("date"))
    code = fields.CodeField(
        _("underlying or product ID"),
        max_length=20,
        help_text=_("For a settlement price, the future's product ID."),
    )
    basis = models.CharField(_("kind of price"), max_length=12, choices=Basis, default=Basis.CLOSE.value)
    month = models.CharField(
        _("contract month"),
        max_length=10,
        blank=True,
        help_text=_("For a settlement price: 2009-06, 2021-W01 or 2021-01-04."),
    )
    price = fields.figure(_("price"), required=True, validators=[MinValueValidator(0)])
    note = models.CharField(_("note"), max_length=200, blank=True)

    history = HistoricalRecords()

    class Meta:
        verbose_name = _("price")
        verbose_name_plural = _("prices")
        ordering = ["-day", "code", "basis", "month"]
        constraints = [
            models.UniqueConstraint(fields=["code", "day", "basis", "month"], name="one_price_a_day"),
            one_of("basis", ["close", "official", "vwap", "settlement"]),
        ]
        indexes = [models.Index(fields=["-day", "code"], name="price_by_day")]

    def __str__(self) -> str:
        return " ".join(filter(None, (self.code, self.month, str(self.day), self.basis)))


class Dividend(models.Model):
    """Paid, declared or, for a fair value, expected."""

    class Form(models.TextChoices):
        CASH = dividends.CASH, _("Cash")
        CHOICE = dividends.CHOICE, _("Cash or shares, by choice")
        SCRIP = dividends.SCRIP, _("Scrip")

    underlying = fields.CodeField(_("underlying"), max_length=20)
    ex_date = models.DateField(_("ex-date"))
    amount = fields.figure(
        _("gross amount"),
        validators=[MinValueValidator(0)],
        help_text=_("For scrip, the issuer's figure if there is one."),
    )
    currency = fields.CodeField(_("currency"), max_length=3, validators=[fields.validate_currency])
    pay_date = models.DateField(_("payout date"), null=True, blank=True)
    special = models.BooleanField(_("special dividend"), default=False)
    form = models.CharField(_("paid in"), max_length=10, choices=Form, default=Form.CASH.value)
    scrip_ratio = fields.figure(_("new shares per share"))
    price_before = fields.figure(_("price before the ex-day"))
    issuer_rate = fields.figure(
        _("issuer's exchange rate"), help_text=_("Contract currency per unit of the dividend's.")
    )
    clearing_rate = fields.figure(_("clearing house's exchange rate"))
    paid = fields.figure(_("amount paid, if it differs"), validators=[MinValueValidator(0)])
    note = models.CharField(_("note"), max_length=200, blank=True)

    history = HistoricalRecords()

    class Meta:
        verbose_name = _("dividend")
        verbose_name_plural = _("dividends")
        ordering = ["-ex_date", "underlying", "special"]
        constraints = [
            models.UniqueConstraint(fields=["underlying", "ex_date", "special"], name="one_dividend_a_day"),
            one_of("form", [dividends.CASH, dividends.CHOICE, dividends.SCRIP]),
        ]

    def __str__(self) -> str:
        return f"{self.underlying} {self.ex_date}{' special' if self.special else ''}"
