"""The portal behind a TLS proxy and PgBouncer, and with a Redis that is silent or speaks TLS."""

import csv
import io

import psycopg
import pytest
import requests

from tests.faults.site import QUICK, Site
from tests.processes import Portal
from tests.services import PgBouncer, Postgres, Redis, wait_for
from tests.tls import Certificate, TlsProxy

AWKWARD = "p/a#s@s?w:o%r;d,+ [ü]"
PATIENCE = 60  # seconds: a request that takes longer hangs


@pytest.fixture(scope="module")
def certificate(tmp_path_factory):
    return Certificate(tmp_path_factory.mktemp("certificate"))


@pytest.fixture(scope="module")
def postgres():
    with Postgres() as postgres:
        with psycopg.connect(postgres.url) as connection:
            connection.execute("ALTER ROLE portal SET timezone = 'Asia/Tokyo'")
        yield postgres


def sign_in(url, authority=None, headers=None):
    with requests.Session() as browser:
        browser.trust_env, browser.verify = False, str(authority)
        form = browser.get(f"{url}/", timeout=PATIENCE)
        typed = {"login": "editor", "password": "secret", "csrfmiddlewaretoken": browser.cookies["csrftoken"]}
        page = browser.post(form.url, typed, headers={"Origin": url, **(headers or {})}, timeout=PATIENCE)
    assert (page.status_code, page.url) == (200, f"{url}/")


def test_signing_in_behind_a_tls_proxy(tmp_path, certificate):
    def logged_address(forwarded_for=None):
        proxy.upstream = site.url.removeprefix("http://")
        sign_in(proxy.url, certificate.authority, {"X-Forwarded-For": forwarded_for})
        return site.python("""
            from amendments.models import Event
            result = Event.objects.filter(action="access.signed_in").latest("pk").detail["address"]
        """)

    with (
        TlsProxy(certificate) as proxy,
        Site(tmp_path, DATABASE_URL="", REDIS_URL="", PORTAL_URL=proxy.url, PORTAL_PROXIES="2") as site,
    ):
        for start in (site.serve, site.gunicorn):
            start()
            # The first address is the visitor's own claim, and the second is from the outer proxy.
            assert logged_address("198.51.100.1, 192.0.2.7") == "192.0.2.7"
            assert logged_address() == "127.0.0.1", "a visitor who passed one proxy only"
        del site.env["PORTAL_PROXIES"]
        site.serve()
        assert logged_address("198.51.100.1") == "127.0.0.1"


def test_everything_behind_pgbouncer_in_transaction_mode(tmp_path, postgres):
    with PgBouncer(postgres) as pooler:
        variables = {"DATABASE_URL": pooler.url, "REDIS_URL": ""}
        with Site(tmp_path / "pooled", **variables) as site:
            site.serve().all_at_once(2)
            assert site.settled()["numbers"] == [1, 2]
            offset = site.python("""
                from amendments.models import Event
                from django.contrib.auth.models import User
                from django.test import Client
                events = [Event(action="comment.added", subject=f"Row {n}") for n in range(2500)]
                Event.objects.bulk_create(events)
                client = Client(SERVER_NAME="localhost")
                client.force_login(User.objects.get(username="auditor"))
                result = Event.objects.first().at.utcoffset().total_seconds()
            """)
            assert offset == 0
            auditor = site.colleague()
            auditor.cookies.set("sessionid", site.python('result = client.cookies["sessionid"].value'))

            exported = auditor.get(f"{site.url}/audit/?object=Row&export=csv").content.decode()
            _header, *rows = csv.reader(io.StringIO(exported))
            assert [row[3] for row in rows] == [f"Row {n}" for n in reversed(range(2500))]
            auditor.get(f"{site.url}/audit/?object=Row+2499&export=pdf")
            site.settled()
            assert auditor.get(f"{site.url}/audit/?topic=audit").text.count("Format: PDF") == 1
            site.run("backup", tmp_path / "backup.zip")
        with Portal(tmp_path / "restored", **QUICK, **variables) as restored:
            restored.run("restore", tmp_path / "backup.zip")
            restored.run("verify")


def test_a_redis_that_stops_answering(tmp_path, postgres):
    with Redis() as redis, Site(tmp_path, DATABASE_URL=postgres.url, REDIS_URL=redis.url) as site:
        worker, beat = site.worker(), site.beat()
        browser = site.gunicorn(workers=1).colleague()
        site.approve(browser, *site.inside("submitted()"))  # so that there are open connections to freeze
        site.settled()
        with redis.frozen():
            site.approve(browser, *site.inside("submitted()"))
            sign_in(site.url)
            assert browser.get(f"{site.url}/health", timeout=PATIENCE).json()["broker"] == "down"
            attempts = site.python("""
                from unittest import TestCase
                from amendments.jobs.broker import broker
                from amendments.jobs.queue import wake
                from amendments.models import Job
                broker.paused_until = 0  # as if it had met no failure yet
                with TestCase().assertLogs("amendments.jobs") as failures:
                    for job in [Job.objects.first()] * 20:
                        wake(job)
                result = len(failures.records)
            """)
            assert attempts == 1, "the timeouts do not add up"
            assert site.inside("unfinished()")
        site.settled()
        assert (worker.poll(), beat.poll()) == (None, None)
        wait_for(lambda: browser.get(f"{site.url}/health").ok, "a healthy portal")


# Which of the three that use Redis get through to it.
REACHED = """
    from django.core.cache import cache
    from django.test import Client
    from portal.celery import app
    try:
        broker = bool(app.send_task("amendments.sweep", retry=False))
    except Exception:
        broker = False
    cache.set("key", "value")
    health = Client(SERVER_NAME="localhost").get("/health").json()
    result = {"broker": broker, "cache": not cache.retry_at, "health": health["broker"] == "ok"}
"""


@pytest.mark.parametrize(
    ("host", "options", "reached"),
    [
        ("localhost", "", False),
        ("localhost", "?ssl_ca_certs={authority}", True),
        ("127.0.0.1", "?ssl_ca_certs={authority}", False),
        ("127.0.0.1", "?ssl_ca_certs={authority}&ssl_check_hostname=false", True),
        ("127.0.0.1", "?ssl_cert_reqs=CERT_NONE", True),
    ],
)
def test_redis_certificate_is_checked_unless_the_address_says_otherwise(
    tmp_path, certificate, host, options, reached
):
    with Redis(AWKWARD, certificate) as redis:
        url = f"rediss://:{AWKWARD}@{host}:{redis.port}/0{options.format(authority=certificate.authority)}"
        with Portal(tmp_path, DATABASE_URL="", REDIS_URL=url) as portal:
            assert portal.python(REACHED) == dict.fromkeys(["broker", "cache", "health"], reached)
