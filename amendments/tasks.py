"""The two Celery tasks. What a job does is declared with `amendments.jobs.registry.task`."""

from celery import shared_task

from amendments.jobs import running


@shared_task(name="amendments.run_job")
def run_job(pk: int) -> None:
    running.run_job(pk)


@shared_task(name="amendments.sweep")
def sweep() -> None:
    for pk in running.sweep():
        run_job.delay(pk)
