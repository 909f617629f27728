from datetime import timedelta

from django.conf import settings
from django.db import models

from products import clock

KEPT_FOR = timedelta(days=30)


class Sitting(models.Model):
    """One browser tab's work on one provision in one language.

    It remembers what that tab saved last. So a save may be repeated, lose its answer or overtake another,
    and is still merged against the right text.
    """

    token = models.CharField(max_length=40, primary_key=True)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    subject = models.CharField(max_length=160)  # the amendment, provision and language
    serial = models.PositiveIntegerField(default=0)  # of its last save
    opened_at = models.PositiveIntegerField(default=0)  # the serial at which it last took up the draft's text
    heading = models.TextField()
    body = models.TextField()
    lines = models.JSONField()  # by the id of each paragraph and row, its line in `body`
    translations = models.JSONField()  # the provision's `translations.wording` before the first edit
    has_edited = models.BooleanField(default=False)
    at = models.DateTimeField(default=clock.now, db_index=True)

    def __str__(self) -> str:
        return self.subject
