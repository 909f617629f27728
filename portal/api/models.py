from django.conf import settings
from django.db import models

from products import clock


class Token(models.Model):
    """Lets a program act as its owner. Only the hash is kept, and a revoked token stays on record."""

    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    name = models.CharField(max_length=100)
    beginning = models.CharField(max_length=12)  # enough to tell which token a program holds
    digest = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(default=clock.now)
    last_used_on = models.DateField(null=True)
    revoked_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"{self.name} ({self.beginning}…)"
