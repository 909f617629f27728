from django.conf import settings
from django.contrib.auth.models import User
from django.db import models
from django.urls import reverse

from amendments.models.amendment import Amendment
from products import clock
from products.attributes import Values
from products.kinds import Kind, kind_named
from products.snapshot import Target


class Change(models.Model):
    """What an amendment does to one record. No `base` adds it, no `new` ends it."""

    amendment = models.ForeignKey(Amendment, models.PROTECT, related_name="changes")
    kind_name = models.CharField(max_length=30)
    key = models.CharField(max_length=100)
    base = models.JSONField(null=True)  # the values it was drafted against
    new = models.JSONField(null=True)
    reason = models.TextField(blank=True, default="", db_default="")  # its own, beside the amendment's
    drafted_for = (
        models.DateField()
    )  # the effective date at its last edit: with `edited_at`, what its editor saw
    edited_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    edited_at = models.DateTimeField(default=clock.now)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["amendment", "kind_name", "key"], name="one_change_per_record")
        ]
        indexes = [models.Index(fields=["kind_name", "key"], name="change_by_record")]

    def __str__(self) -> str:
        return self.kind.title(self.kind.complete(self.new or self.base))

    def get_absolute_url(self) -> str:
        return reverse("change", args=[self.amendment.reference, self.kind, self.key])

    @classmethod
    def draft(
        cls, user: User, amendment: Amendment, target: Target, base: Values | None, new: Values | None
    ) -> "Change":
        return cls(
            amendment=amendment,
            kind_name=target[0].name,
            key=target[1],
            base=base,
            new=new,
            drafted_for=amendment.effective,
            edited_by=user,
        )

    @property
    def kind(self) -> Kind:
        return kind_named(self.kind_name)

    @property
    def target(self) -> Target:
        return self.kind, self.key
