from django.db import models


class Edition(models.Model):
    """One row, whose token changes whenever versions are written. See `products.editions`."""

    token = models.UUIDField()

    def __str__(self) -> str:
        return str(self.token)
