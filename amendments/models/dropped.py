from django.conf import settings
from django.db import models

from amendments.models.amendment import Amendment
from products import clock
from products.kinds import Kind, kind_named
from products.snapshot import Target


class DroppedChange(models.Model):
    """A change that has left its draft, kept as it was so that the drop can be undone."""

    OF_THE_CHANGE = ("kind_name", "key", "base", "new", "reason", "drafted_for", "edited_by_id", "edited_at")

    amendment = models.ForeignKey(Amendment, models.PROTECT, related_name="dropped_changes")
    revision = models.PositiveIntegerField()  # the last that had it; shared by those dropped together
    subject = models.TextField()
    dropped_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    dropped_at = models.DateTimeField(default=clock.now)
    # Edited back to what is in force. There is no drop to undo, but its reason returns with the next edit.
    lapsed = models.BooleanField(default=False)

    kind_name = models.CharField(max_length=30)
    key = models.CharField(max_length=100)
    base = models.JSONField(null=True)
    new = models.JSONField(null=True)
    reason = models.TextField(blank=True)
    drafted_for = models.DateField()
    edited_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    edited_at = models.DateTimeField()

    class Meta:
        ordering = ["-revision", "pk"]

    def __str__(self) -> str:
        return self.subject

    @property
    def kind(self) -> Kind:
        return kind_named(self.kind_name)

    @property
    def target(self) -> Target:
        return self.kind, self.key
