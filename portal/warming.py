"""Filling what a web process keeps in memory, so that its first visitors do not wait for that."""

import gc
import logging

from django.conf import settings
from django.db import connection
from django.urls import get_resolver
from django.utils import translation

from amendments.checks.running import check_rulebook
from amendments.contracts.calendar import expiring_in
from amendments.listing import Listing, Selection
from amendments.members.changing import provision_turns
from amendments.members.disclosure import as_published
from amendments.members.finding import Search
from amendments.members.redlines import first_alike
from amendments.rulebook.declarations import PROVISION
from amendments.timeline.history import unchanged
from portal.search.finding import index
from portal.search.public import search_public
from products import clock
from products.declarations import PRODUCT
from products.kinds import kinds
from products.languages import languages
from products.snapshot import Snapshot
from products.versions import all_versions

logger = logging.getLogger(__name__)
_READ_IN_A_MOMENT = 5_000  # versions of products and provisions


def is_large() -> bool:
    """Whether reading ahead takes long enough to hold up those who arrive meanwhile."""
    return PRODUCT.versions().count() + PROVISION.versions().count() > _READ_IN_A_MOMENT


def warm_up() -> None:
    get_resolver().check()  # imports every view
    try:
        index.build(clock.today())
        for code, _name in settings.LANGUAGES:
            with translation.override(code):
                for kind in kinds():
                    versions = {pk: each.values for pk, each in all_versions(kind).items()}
                    Snapshot(clock.today()).titles(kind, versions)
                    kind.sort_keys(versions)
                Listing(PRODUCT, unchanged(Snapshot(clock.today())), Selection("", {}, ""))
                check_rulebook(Snapshot(clock.today()))
                expiring_in(clock.today().replace(day=1))
        if settings.PORTAL_PUBLIC:
            _read_what_is_public()
    except Exception as error:  # even without its database the process must start, and tell /health
        logger.warning("Nothing was read ahead: %s", error)
    finally:
        connection.close()  # gunicorn's --preload forks after this
    gc.collect()
    gc.freeze()  # else each full collection would walk all of it, in the middle of a page


def _read_what_is_public() -> None:
    with as_published():
        Search("any words")  # what each circular reaches
        search_public("any words", first_alike(clock.today()))
        for code in languages():
            provision_turns(code)
