"""Imported at start-up, so that every worker can render the Word file of a draft's text."""

from amendments.imports.text import round_trip

__all__ = ["round_trip"]
