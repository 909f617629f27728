"""Imported at start-up, so that every process knows the jobs and files that these modules declare."""

from portal.audit import evidence, exporting
from portal.audit.verification import running

__all__ = ["evidence", "exporting", "running"]
