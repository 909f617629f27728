import pytest
from django.core.cache import cache


@pytest.fixture(autouse=True)
def fresh_rate_limits(settings):
    """Not the run's Redis, which other tests share."""
    settings.CACHES = {"default": {"BACKEND": "django.core.cache.backends.locmem.LocMemCache"}}
    cache.clear()
    yield
    cache.clear()
