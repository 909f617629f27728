"""Whether the parts that the portal needs are working."""

from datetime import timedelta

from django.conf import settings
from django.db import DatabaseError
from django.http import HttpRequest, JsonResponse
from django.utils import timezone
from django.views.decorators.cache import never_cache
from redis import Redis, RedisError

from amendments.jobs.running import last_sweep, ready
from products import clock

OVERDUE = timedelta(minutes=10)


def sweep_age() -> float | None:
    return (timezone.now() - last).total_seconds() if (last := last_sweep()) else None


def is_late(age: float | None) -> bool:
    return age is None or age > max(5 * settings.PORTAL_SWEEP, 60)


def overdue_jobs() -> int:
    """Due for some time, and on record for that long: a retroactive job is due from the start."""
    since = clock.now() - OVERDUE
    return ready().filter(due__lt=since, created_at__lt=since).exclude(not_before__gte=since).count()


def _broker() -> str:
    if not settings.REDIS_URL:
        return "embedded"
    try:
        with Redis.from_url(settings.REDIS_URL, socket_connect_timeout=2, socket_timeout=2) as redis:
            redis.ping()
    except RedisError:
        return "down"
    return "ok"


@never_cache
def health(request: HttpRequest) -> JsonResponse:
    database, age, overdue = "ok", None, None
    try:
        age, overdue = sweep_age(), overdue_jobs()
    except DatabaseError:
        database = "down"
    broker = _broker()
    well = database == "ok" and broker != "down" and not is_late(age)
    report = {
        "database": database,
        "broker": broker,
        "last_sweep_seconds": age and round(age),
        "overdue_jobs": overdue,
    }
    return JsonResponse({"status": "ok" if well else "unwell", **report}, status=200 if well else 503)
