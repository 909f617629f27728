from functools import cached_property

from django.conf import settings
from django.db import models
from django.urls import reverse

from amendments.circulars import store
from amendments.models import Amendment
from products import clock

RULE_TEXT = "text"
HOLIDAY_LIST, FROM_PACKAGE = "holiday list", "holidays package"
OF_CALENDARS = (HOLIDAY_LIST, FROM_PACKAGE)


class Upload(models.Model):
    """An uploaded file, with the choices that its user has made in the preview so far."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    filename = models.CharField(max_length=255)
    sha256 = models.CharField(max_length=64)
    table = models.CharField(max_length=40)  # a kind, a register, RULE_TEXT, or one OF_CALENDARS
    amendment = models.ForeignKey(Amendment, models.PROTECT, null=True, related_name="+")
    effective = models.DateField(null=True)  # of the amendment still to be started
    choices = models.JSONField(default=dict)
    at = models.DateTimeField(default=clock.now)
    imported_at = models.DateTimeField(null=True)

    content: bytes | None = None  # of one that is only tried, and never saved

    def __str__(self) -> str:
        return self.filename

    def get_absolute_url(self) -> str:
        if self.table in OF_CALENDARS:
            return reverse("calendar-preview", args=[self.pk])
        return reverse("text-preview" if self.table == RULE_TEXT else "table-preview", args=[self.pk])

    @cached_property
    def readings(self) -> dict[str, bytes]:
        """What has been worked out from the `content` of one that is only tried."""
        return {}

    def read(self) -> bytes:
        return store.read(self.sha256) if self.content is None else self.content
