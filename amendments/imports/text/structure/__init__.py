"""Finds the provisions among the lines of plain text, a Word file or a PDF."""
