from django.db import models
from simple_history.models import HistoricalRecords


class ListedContract(models.Model):
    """The register that the jobs keep: what was listed and retired on which day.

    Pages do not read it. They compute from the rules in force, and so are right even if no worker runs.
    """

    product = models.CharField(max_length=100)
    month = models.CharField(max_length=7)
    last_trading_day = models.DateField()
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
