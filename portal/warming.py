"""Filling what a web process keeps in memory, so that its first visitors do not wait for that."""

import gc
import logging

from django.conf import settings
from django.db import connection
from django.urls import get_resolver
from django.utils import translation

from amendments.checks.running import check_rulebook
from portal.search.finding import index
from products import clock
from products.kinds import kinds
from products.snapshot import Snapshot
from products.versions import all_versions

logger = logging.getLogger(__name__)


def warm_up() -> None:
    get_resolver().check()  # imports every view
    try:
        for code, _name in settings.LANGUAGES:
            with translation.override(code):
                for kind in kinds():
                    versions = {str(pk): each.values for pk, each in all_versions(kind).items()}
                    kind.titles(versions)
                    kind.in_order(versions)
                check_rulebook(Snapshot(clock.today()))
        index.build(clock.today())
    except Exception as error:  # even without its database the process must start, and tell /health
        logger.warning("Nothing was read ahead: %s", error)
    finally:
        connection.close()  # gunicorn's --preload forks after this
    gc.collect()
    gc.freeze()  # else each full collection would walk all of it, in the middle of a page
