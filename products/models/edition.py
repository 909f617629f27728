from uuid import uuid4

from django.db import models


class Edition(models.Model):
    """A row for each time that versions were written. See `products.editions`."""

    # Random, since a rollback or a restored backup hands out the same primary key again.
    token = models.UUIDField(unique=True, default=uuid4)

    def __str__(self) -> str:
        return str(self.token)
