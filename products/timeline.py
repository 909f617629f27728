"""The two times of the rulebook: when a version is in force, and when the portal learned of it."""

from datetime import date
from typing import Any, ClassVar

from django.conf import settings
from django.db import models
from django.db.models import F, Q
from simple_history.models import HistoricalRecords

from products.constraints import NoOverlap
from products.editions import current_extract


def in_force_on(day: date) -> Q:
    return Q(valid_from__lte=day) & (Q(valid_to__isnull=True) | Q(valid_to__gt=day))


class VersionManager(models.Manager[Any]):
    def get_queryset(self) -> models.QuerySet[Any]:
        if current_extract():
            raise RuntimeError(f"{self.model.__name__} holds more than the extract. Ask `all_versions`.")
        return super().get_queryset()


class Version(models.Model):
    """One state of an amendable record, in force from `valid_from` up to but not on `valid_to`.

    Records name each other by key, not by foreign key: a draft may put a product into a group that
    does not exist yet, and whether a reference holds depends on the date.
    """

    key = models.CharField(max_length=100, editable=False, db_index=True)  # the index is for the history
    valid_from = models.DateField(editable=False)
    valid_to = models.DateField(null=True, editable=False)
    made_by = models.CharField(max_length=20, editable=False)  # the amendment's reference

    objects: ClassVar[models.Manager[Any]] = VersionManager()
    history = HistoricalRecords(
        inherit=True,
        history_change_reason_field=models.TextField(null=True),
        user_model=settings.AUTH_USER_MODEL,
    )

    class Meta:
        abstract = True
        constraints = [
            models.UniqueConstraint(fields=["key", "valid_from"], name="%(class)s_one_a_day"),
            models.CheckConstraint(
                condition=Q(valid_to__isnull=True) | Q(valid_to__gt=F("valid_from")),
                name="%(class)s_ends_after_start",
            ),
            models.UniqueConstraint(fields=["key"], condition=Q(valid_to=None), name="%(class)s_one_open"),
            NoOverlap(name="%(class)s_no_overlap"),
        ]

    def __str__(self) -> str:
        return f"{self.key} from {self.valid_from}"
