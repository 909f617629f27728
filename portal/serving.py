"""The embedded portal: waitress for the pages, with a Celery worker and the sweep in threads."""

import logging
import os
import signal
import sys
import threading
import time
from collections.abc import Callable
from typing import NoReturn

from django.conf import settings
from django.core.management import call_command
from django.core.wsgi import get_wsgi_application
from django.db import connection
from waitress.server import create_server

from amendments.errors import Refusal
from amendments.models import Job
from portal.celery import app
from portal.turns import InTurns
from portal.warming import is_large, warm_up
from products.schema import is_migrated

logger = logging.getLogger(__name__)
_SECONDS_TO_FINISH = 3  # for running jobs at a stop: enough for a mail, so that it is not sent twice


def migrate() -> None:
    if not is_migrated():
        call_command("migrate", verbosity=0, skip_checks=True)


def require_port(port: int) -> None:
    """0 asks for any free port. The system would take a number above 65535 for a smaller one."""
    if not 0 <= port <= 65535:
        raise Refusal(f"There is no port {port}. Give --port a number from 1 to 65535.")


def serve(port: int, announce: Callable[[str], None]) -> None:
    """Serves until interrupted. `announce` is given the address once the port is open."""
    require_port(port)
    try:
        server = create_server(
            InTurns(get_wsgi_application()),
            host="127.0.0.1",
            port=port,
            threads=8,
            # As under gunicorn, the settings decide how far X-Forwarded-Proto and -For are believed.
            clear_untrusted_proxy_headers=False,
        )
    except OSError as error:
        raise Refusal(f"Cannot listen on port {port} ({error}). Choose another with --port.") from None
    address = f"http://127.0.0.1:{server.effective_port}"  # type: ignore[union-attr]
    if settings.PORTAL_URL == settings.DEFAULT_PORTAL_URL:
        settings.PORTAL_URL = address
    if not settings.REDIS_URL:
        # Without Redis this process has the only worker, so a job marked as running was cut off.
        Job.objects.filter(state=Job.State.RUNNING).update(state=Job.State.DUE)
    if is_large():
        # As under gunicorn, before anyone is served. Beside it, each visitor would read the same once more.
        warm_up()
    else:
        threading.Thread(target=warm_up, name="warm-up", daemon=True).start()
    threading.Thread(target=_work, name="worker", daemon=True).start()
    threading.Thread(target=_sweep, name="sweep", daemon=True).start()
    announce(address)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    server.run()


def end_process() -> NoReturn:
    """Python would wait for a long PDF with the port still held. A job that is cut off runs again."""
    deadline = time.monotonic() + _SECONDS_TO_FINISH
    try:
        while time.monotonic() < deadline and Job.objects.filter(state=Job.State.RUNNING).exists():
            time.sleep(0.1)
        if connection.vendor == "sqlite":  # other threads' connections stay open, so none would do it
            connection.cursor().execute("PRAGMA wal_checkpoint(PASSIVE)")
    finally:  # also at a second Ctrl-C
        sys.stdout.flush()
        os._exit(0)


def _work() -> None:
    app.loader.import_default_modules()
    app.WorkController(
        pool_cls="threads", concurrency=2, without_mingle=True, without_gossip=True, without_heartbeat=True
    ).start()


def _sweep() -> None:
    while True:
        try:
            app.send_task("amendments.sweep", retry=False)
        except Exception as error:  # the next round must come, whatever the broker does
            logger.warning("The sweep could not be queued: %s", error)
        time.sleep(settings.PORTAL_SWEEP)
