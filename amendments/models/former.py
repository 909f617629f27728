"""What an amendment said when it was taken back to draft. Its earlier seals are checked against this."""

from django.db import models

from amendments.models.amendment import Amendment


class FormerApproval(models.Model):
    amendment = models.ForeignKey(Amendment, models.PROTECT, related_name="former_approvals")
    revision = models.PositiveIntegerField()  # the one that was approved
    approved_at = models.DateTimeField(null=True)
    title = models.CharField(max_length=200)
    reason = models.TextField()
    retroactive_reason = models.TextField(blank=True)
    corrects = models.ManyToManyField(Amendment, related_name="+")

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.reference} {self.title}"

    @property
    def reference(self) -> str:
        return self.amendment.reference


class FormerChange(models.Model):
    approval = models.ForeignKey(FormerApproval, models.PROTECT, related_name="changes")
    place = models.BigIntegerField()  # the ID that the change had, which cursors of the feed name
    kind_name = models.CharField(max_length=30, db_index=True)
    key = models.CharField(max_length=100)
    base = models.JSONField(null=True)
    new = models.JSONField(null=True)
    reason = models.TextField(blank=True, default="", db_default="")

    def __str__(self) -> str:
        return f"{self.kind_name} {self.key}"
