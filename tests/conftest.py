import gc

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")
pytest.register_assert_rewrite("tests.portal.sample_circulars")


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="count a skipped test as failed")
    parser.addoption("--database-only", action="store_true", help="leave out tests that use no database")


def may_use_a_database(item):
    """Its own, or with a folder that of a portal in another process."""
    fixtures = {"django_db_setup", "tmp_path_factory"}
    return item.get_closest_marker("django_db") or not fixtures.isdisjoint(item.fixturenames)


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(config, items):
    """The longest files start first, so that no worker is left alone with one at the end."""
    if config.getoption("--database-only"):
        items[:] = filter(may_use_a_database, items)
    longest = (
        "test_production.py",
        "test_the_demo.py",
        "test_outside_services.py",
        "test_every_page.py",
        "test_embedded.py",
        "test_a_new_exchange.py",
        "test_carrying_on_earlier_work.py",
        "test_opening_earlier_data.py",
        "test_a_new_portal.py",
    )
    items.sort(key=lambda item: longest.index(item.path.name) if item.path.name in longest else len(longest))


def pytest_collection_finish():
    gc.freeze()  # else each full collection would walk all the modules and tests again


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    if report.skipped and item.config.getoption("--no-skips"):
        report.outcome, report.longrepr = "failed", f"Skipped, which --no-skips forbids: {report.longrepr}"
    return report


@pytest.fixture(scope="session")
def django_db_keepdb(django_db_modify_db_settings):
    """On SQLite, Django finds its test database migrated already."""
    from django.db import connection

    from tests.migrated import copy_migrated

    if connection.vendor != "sqlite":
        return False
    copy_migrated(connection.settings_dict["TEST"]["NAME"])
    return True


@pytest.fixture(autouse=True)
def english():
    """A request leaves its language active."""
    from django.utils import translation

    translation.activate("en")


@pytest.fixture
def staff(db):
    """An empty portal with one person per role, on 1 April 2009."""
    from tests.exchange import TODAY, Exchange, on

    with on(TODAY):
        yield Exchange()


@pytest.fixture
def exchange(staff):
    """The same with a small rulebook in force since 2 January 2009."""
    from tests.opened import opened

    return opened(staff)


@pytest.fixture
def browse(client):
    """`browse(user)` is the test client, signed in."""

    def signed_in(user):
        client.force_login(user)
        return client

    return signed_in


@pytest.fixture(scope="module")
def sample_staff(django_db_setup, django_db_blocker):
    from django.db import transaction

    from portal.demo.loading import load_sample

    with django_db_blocker.unblock(), transaction.atomic():
        yield load_sample()
        transaction.set_rollback(True)


@pytest.fixture
def sample(sample_staff, db):
    """The sample exchange's staff. It loads once per module, so keep such tests together."""
    return sample_staff


@pytest.fixture
def letterhead(exchange):
    from amendments.circulars.covers import set_letterhead
    from amendments.circulars.publishing import release

    set_letterhead(
        exchange.administrator, name="Test Exchange", place="Testville", signatories="Chair\nDeputy chair"
    )
    release(exchange.publisher, exchange.first)


@pytest.fixture
def quick_pdfs(monkeypatch, letterhead):
    """For tests of what surrounds a PDF: its HTML stands in for it, which saves a second a file."""
    monkeypatch.setattr("amendments.circulars.papers.rendering.as_pdf", lambda html, *_: html.encode())
