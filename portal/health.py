"""Whether the parts that the portal needs are working."""

import logging
from datetime import timedelta

from django.conf import settings
from django.db import DatabaseError
from django.http import HttpRequest, JsonResponse
from django.utils import timezone
from django.views.decorators.cache import never_cache
from redis import Redis, RedisError

from amendments.jobs.running import last_sweep, ready
from portal.connections import REDIS_TIMEOUTS
from portal.storage.sharing import state_of_files, state_of_key, state_of_settings
from products import clock
from products.schema import is_migrated

logger = logging.getLogger(__name__)
OVERDUE = timedelta(minutes=10)


def sweep_age() -> float | None:
    """Seconds since the last sweep, or None if there has been none."""
    last = last_sweep()
    if last is None:
        return None
    return (timezone.now() - last).total_seconds()


def is_late(age: float | None) -> bool:
    return age is None or age > max(5 * settings.PORTAL_SWEEP, 60)


def overdue_jobs() -> int:
    """Jobs that have waited too long. One with a date in the past waits only since it was recorded."""
    since = clock.now() - OVERDUE
    return ready().filter(due__lt=since, created_at__lt=since).exclude(not_before__gte=since).count()


def _broker() -> str:
    if not settings.REDIS_URL:
        return "embedded"
    try:
        with Redis.from_url(settings.REDIS_URL, **REDIS_TIMEOUTS) as redis:
            redis.ping()
    except RedisError as error:
        logger.warning("Redis does not answer: %s", error)
        return "down"
    return "ok"


@never_cache
def health(request: HttpRequest) -> JsonResponse:
    database, age, overdue = "ok", None, None
    try:
        if is_migrated():
            age, overdue = sweep_age(), overdue_jobs()
        else:
            database = "not migrated"
    except DatabaseError:
        database = "down"
    broker = _broker()
    compare = database == "ok" and bool(settings.REDIS_URL)
    files = state_of_files(compare=compare, look_for_published=database == "ok")
    key, variables = state_of_key(compare=compare), state_of_settings(compare=compare)
    well = database == files == key == variables == "ok" and broker != "down" and not is_late(age)
    report = {
        "database": database,
        "broker": broker,
        "files": files,
        "secret_key": key,
        "settings": variables,
        "last_sweep_seconds": None if age is None else round(age),
        "overdue_jobs": overdue,
    }
    return JsonResponse({"status": "ok" if well else "unwell", **report}, status=200 if well else 503)
