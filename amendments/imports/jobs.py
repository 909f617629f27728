"""Imported at start-up, so that every worker can read a long file, and render a draft's text for Word."""

from amendments.imports.text import reading_job, round_trip

__all__ = ["reading_job", "round_trip"]
