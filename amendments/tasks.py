"""The two Celery tasks. What a job does is declared with `amendments.jobs.registry.task`."""

import logging

from celery import shared_task
from celery.signals import worker_ready

from amendments.jobs import running
from products.schema import NOT_MIGRATED, is_migrated

logger = logging.getLogger(__name__)


@shared_task(name="amendments.run_job")
def run_job(pk: int) -> None:
    if is_migrated():  # else it would fail for a missing column, and stay failed after `migrate`
        running.run_job(pk)


@shared_task(name="amendments.sweep")
def sweep() -> None:
    if not is_migrated():
        logger.warning("No job is run. %s", NOT_MIGRATED)
        return
    for pk in running.sweep():
        run_job.delay(pk)


@worker_ready.connect
def sweep_at_start(**_: object) -> None:
    """Beat sends its first sweep only after a whole interval, and /health would be unwell until then."""
    sweep.delay()
