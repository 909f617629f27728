from django.conf import settings
from django.db import models
from django.urls import reverse
from simple_history.models import HistoricalRecords

from products import clock
from products.contracts.prices import quoted
from products.rules.prices import CURRENCY


class ListedContract(models.Model):
    """The register that the jobs keep: what was listed and retired on which day.

    Pages do not read it. They compute from the rules in force, and so are right even if no worker runs.
    """

    product = models.CharField(max_length=100)
    month = models.CharField(max_length=10)  # the contract: a month, a week or a day
    last_trading_day = models.DateField()
    final_settlement_day = models.DateField(null=True)  # only where it is not the last trading day
    first_notice_day = models.DateField(null=True)
    settlement_day = models.DateField()
    size = models.CharField(max_length=40, blank=True)
    version = models.PositiveSmallIntegerField()
    listed_on = models.DateField()
    retired_on = models.DateField(null=True, db_index=True)

    history = HistoricalRecords()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["product", "month"], condition=models.Q(retired_on=None), name="listed_once"
            )
        ]

    def __str__(self) -> str:
        return f"{self.product} {self.month}"


class FinalSettlement(models.Model):
    """A dividend future's final settlement price. A restatement is a further row: none is ever changed."""

    product = models.CharField(max_length=100)
    month = models.CharField(max_length=10)
    restatement = models.PositiveSmallIntegerField(default=0)  # 0 for the price that the job froze
    first_day = models.DateField()  # of the period
    day = models.DateField()
    shares = models.JSONField()  # whose dividends count
    currency = models.CharField(max_length=3)
    price_unit = models.CharField(max_length=12, default=CURRENCY, db_default=CURRENCY)
    price = models.CharField(max_length=40)  # as text, to keep its decimals
    working = models.JSONField()  # for each dividend of the period: ex_date, currency, amount, counted, why
    dividends_seen = models.PositiveBigIntegerField()  # the newest entry then in the dividends' history
    reason = models.TextField(blank=True)
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    at = models.DateTimeField(default=clock.now)

    class Meta:
        ordering = ["product", "month", "restatement"]
        constraints = [
            models.UniqueConstraint(fields=["product", "month", "restatement"], name="settled_once")
        ]

    def __str__(self) -> str:
        return f"{self.product.partition(':')[2]} {self.month}"

    def get_absolute_url(self) -> str:
        return f"{reverse('final-settlement', args=[self.product])}?month={self.month}"

    @property
    def quoted(self) -> str:
        return quoted(self.price, self.currency, self.price_unit)
