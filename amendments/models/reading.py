"""What an approver has read. It helps them find their place again, and is no part of any decision."""

from django.conf import settings
from django.db import models

from amendments.models.amendment import Amendment
from amendments.models.decision import Review


class ReviewedDraft(models.Model):
    """The changes as a review saw them. The last approval needs none: what it saw is sealed."""

    review = models.OneToOneField(Review, models.PROTECT, related_name="+")
    changes = models.JSONField()  # each with "kind", "key", "old", "new" and "reason"

    def __str__(self) -> str:
        return str(self.review)


class ReadMark(models.Model):
    """One person's tick. The stamp names one state of one change, so an edit leaves the tick behind."""

    amendment = models.ForeignKey(Amendment, models.PROTECT, related_name="+", db_index=False)
    reader = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    stamp = models.CharField(max_length=20)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["amendment", "reader", "stamp"], name="read_once")]

    def __str__(self) -> str:
        return self.stamp
