"""Files that support an amendment, such as the board's resolution. The file store holds their content."""

from django.conf import settings
from django.db import models
from django.urls import reverse

from amendments.models.amendment import Amendment
from amendments.models.former import FormerApproval
from products import clock


class SupportingFile(models.Model):
    name = models.CharField(max_length=150)
    sha256 = models.CharField(max_length=64)
    size = models.PositiveIntegerField()  # in bytes
    added_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    added_at = models.DateTimeField(default=clock.now)

    class Meta:
        abstract = True
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name

    def copied_fields(self) -> dict[str, object]:
        return {name: getattr(self, name) for name in ("name", "sha256", "size", "added_by_id", "added_at")}


class AttachedFile(SupportingFile):
    amendment = models.ForeignKey(Amendment, models.PROTECT, related_name="files")

    class Meta(SupportingFile.Meta):
        constraints = [models.UniqueConstraint(fields=["amendment", "name"], name="one_file_per_name")]

    def get_absolute_url(self) -> str:
        return reverse("attached-file", args=[self.amendment.reference, self.pk])


class FormerFile(SupportingFile):
    """One that was attached when the amendment was taken back to draft."""

    approval = models.ForeignKey(FormerApproval, models.PROTECT, related_name="files")
