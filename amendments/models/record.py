"""What auditors rely on: the log, and the chain of seals."""

from django.conf import settings
from django.db import models

from amendments.models.amendment import Amendment
from products import clock


class Event(models.Model):
    """One line of the log. Rows are only ever added."""

    at = models.DateTimeField(default=clock.now, db_index=True)
    actor = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", db_index=False
    )
    action = models.CharField(max_length=40)  # "topic.verb", such as "draft.changed"
    amendment = models.ForeignKey(Amendment, models.PROTECT, null=True, related_name="events", db_index=False)
    kind_name = models.CharField(max_length=30, blank=True)
    key = models.CharField(max_length=100, blank=True)
    subject = models.TextField(blank=True)
    detail = models.JSONField(default=dict)

    class Meta:
        ordering = ["-at", "-pk"]
        indexes = [
            models.Index(fields=["kind_name", "key"], name="event_by_record"),
            models.Index(fields=["actor", "at"], name="event_by_person"),
            models.Index(fields=["action", "at"], name="event_by_action"),
            models.Index(fields=["amendment", "at"], name="event_by_amendment"),
        ]

    def __str__(self) -> str:
        return f"{self.action} {self.subject}"


class Seal(models.Model):
    """The hash of an approval, postponement or withdrawal, chained to the one before."""

    number = models.PositiveIntegerField(unique=True)
    amendment = models.ForeignKey(Amendment, models.PROTECT, related_name="seals")
    act = models.JSONField()  # what was decided, by whom and when, with a hash of the changes
    previous = models.CharField(max_length=64, blank=True)
    digest = models.CharField(max_length=64)

    class Meta:
        ordering = ["number"]

    def __str__(self) -> str:
        return self.digest


class Lock(models.Model):
    """A row to lock, where work must happen one at a time across processes."""

    name = models.CharField(max_length=40, primary_key=True)
    last_held = models.DateTimeField(null=True)  # kept for the sweep, whose age shows whether jobs run

    def __str__(self) -> str:
        return self.name
