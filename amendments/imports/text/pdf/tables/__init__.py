"""Finds the tables of a PDF, joins them over pages and writes their rows."""

from amendments.imports.text.pdf.tables.finding import part_of_tables, tables_in
from amendments.imports.text.pdf.tables.grid import Table
from amendments.imports.text.pdf.tables.joining import join_tables
from amendments.imports.text.pdf.tables.writing import table_lines

__all__ = ["Table", "join_tables", "part_of_tables", "table_lines", "tables_in"]
