import gc

from portal.celery import app as celery_app

# Python's default of 700 spends a quarter of the time of large drafts and imports on collecting.
gc.set_threshold(50_000)

__all__ = ["celery_app"]
