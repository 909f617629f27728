"""Imported at start-up, so that every process knows the jobs that these modules declare."""

from amendments.circulars import publishing, requesting

__all__ = ["publishing", "requesting"]
