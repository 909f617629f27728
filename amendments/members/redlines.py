"""The costly parts of the public rulebook, in pages. Dates with the same rulebook share them."""

from dataclasses import fields, replace
from datetime import date
from threading import BoundedSemaphore

from django.urls import reverse
from django.utils import translation

from amendments.members.changing import between
from amendments.members.disclosure import published_rulebook
from amendments.redline import Run
from amendments.redlining import RecordTable, Redline, build_redline
from amendments.redlining.documents import annex_tables
from amendments.redlining.pages import RedlinePage, in_pages
from amendments.rulebook.cross_references.linking import LinkedRun
from amendments.rulebook.reading import provision_in
from amendments.timeline.history import unchanged
from products.declarations import PRODUCT
from products.editions import per_edition
from products.inputs import EARLIEST
from products.snapshot import Snapshot

PAGE = 150  # provisions and rows
GLIMPSE = 25  # rows of an annex within its document
_comparing = BoundedSemaphore(2)  # a process keeps its other threads for the staff


class Busy(Exception):
    """Visitors have asked for more than the portal does for them at once."""


def first_alike(on: date) -> date:
    """The first day with the same published rulebook."""
    return published_rulebook().unchanged_since(on) or EARLIEST


def comparison_pages(first: date, second: date, language: str) -> list[RedlinePage]:
    return _comparison_pages(first_alike(first), first_alike(second), language)


@per_edition(16)
def _comparison_pages(first: date, second: date, language: str) -> list[RedlinePage]:
    if not _comparing.acquire(blocking=False):
        raise Busy
    try:
        return in_pages(build_redline(between(first, second), language), PAGE)
    finally:
        _comparing.release()


def annex_pages(key: str, on: date, language: str, size: int | None = None) -> list[list[RecordTable]]:
    return _annex_pages(key, first_alike(on), language, size or PAGE)


@per_edition(128)
def _annex_pages(key: str, on: date, language: str, size: int) -> list[list[RecordTable]]:
    whole = Redline(language, [], _annex(key, on, language))
    return [page.redline.tables for page in in_pages(whole, size)]


@per_edition(64)
def _annex(key: str, on: date, language: str) -> list[RecordTable]:
    comparison = unchanged(Snapshot(on))
    with translation.override(language):
        return annex_tables(comparison, provision_in(comparison, key), whole=True)


def with_product_links(table: RecordTable, query: str) -> RecordTable:
    """A copy in which each product's first cell leads to its page."""
    rows = list(table.rows)
    for index, (kind, key) in table.targets.items():
        if kind == PRODUCT and rows[index].cells:
            href = reverse("public-product", args=[key]) + query
            first, *others = rows[index].cells
            rows[index] = replace(rows[index], cells=(tuple(_linked(run, href) for run in first), *others))
    return replace(table, rows=rows)


def _linked(run: Run, href: str) -> Run:
    if run.note:
        return run
    return LinkedRun(**{each.name: getattr(run, each.name) for each in fields(Run)}, href=href)
