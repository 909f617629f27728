"""From two states of the rulebook to what a reader sees: one model for pages, PDF and Word."""

from amendments.redlining.documents import build_redline
from amendments.redlining.model import Column, DocumentRedline, RecordTable, Redline, Section

__all__ = ["Column", "DocumentRedline", "RecordTable", "Redline", "Section", "build_redline"]
