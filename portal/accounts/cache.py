"""Where rate limits and used one-time codes are kept."""

import logging
import time
from typing import Any

from django.conf import settings
from django.core.cache.backends.filebased import FileBasedCache
from django.core.cache.backends.redis import RedisCache
from redis import RedisError

logger = logging.getLogger(__name__)
PAUSE = 10  # seconds without Redis after a failure: one sign-in asks the cache a dozen times


class RedisOrFiles(RedisCache):
    """While Redis is down, files stand in, so people can sign in and one machine's workers share limits."""

    retry_at = 0.0

    def _ask(self, method: str, *args: Any, **kwargs: Any) -> Any:
        if time.monotonic() >= self.retry_at:
            try:
                return getattr(super(), method)(*args, **kwargs)
            except RedisError as error:
                logger.warning("Redis does not answer, so rate limits are kept in files: %s", error)
                self.retry_at = time.monotonic() + PAUSE
        files = FileBasedCache(str(settings.PORTAL_DATA / "cache"), {"OPTIONS": {"MAX_ENTRIES": 10_000}})
        return getattr(files, method)(*args, **kwargs)

    def add(self, *args: Any, **kwargs: Any) -> Any:
        return self._ask("add", *args, **kwargs)

    def get(self, *args: Any, **kwargs: Any) -> Any:
        return self._ask("get", *args, **kwargs)

    def set(self, *args: Any, **kwargs: Any) -> None:
        self._ask("set", *args, **kwargs)

    def delete(self, *args: Any, **kwargs: Any) -> Any:
        return self._ask("delete", *args, **kwargs)
