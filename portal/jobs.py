"""Imported at start-up, so that every process knows the jobs that these modules declare."""

from portal.storage import pruning, sharing

__all__ = ["pruning", "sharing"]
