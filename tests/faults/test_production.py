"""PostgreSQL, Redis, gunicorn, workers and beat, started here and shared by the tests in order."""

import resource
from collections import Counter

import psycopg
import pytest

from tests.faults.site import Site
from tests.mailserver import MailServer
from tests.services import Postgres, Redis, wait_for

MEMBERS = [f"member{number}@members.example" for number in range(3)]


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    with Postgres() as postgres, Redis() as redis, MailServer() as mail:
        urls = {
            "DATABASE_URL": postgres.url,
            "REDIS_URL": redis.url,
            "EMAIL_URL": f"smtp://127.0.0.1:{mail.port}",
        }
        with Site(tmp_path_factory.mktemp("production"), **urls) as site:
            site.postgres, site.redis, site.mail = postgres, redis, mail
            site.beat()
            site.working = site.worker()
            site.gunicorn()
            site.browser = site.colleague()
            wait_for(lambda: health(site)["status"] == "ok", "a healthy portal")
            site.settled()
            yield site


def health(site):
    return site.browser.get(f"{site.url}/health").json()


def replace_worker(site):
    site.working.kill()
    site.working.wait()
    assert site.browser.get(f"{site.url}/records/products/").status_code == 200
    site.working = site.worker()


def test_a_worker_killed_in_the_middle_of_an_adjustment(site):
    with psycopg.connect(site.env["DATABASE_URL"]) as holder:
        # The job has written its adjustments, and then blocks on their history.
        holder.execute("LOCK TABLE corporate_actions_historicaladjustment")
        site.inside("split('ALV')")
        wait_for(
            lambda: holder.execute("SELECT 1 FROM pg_locks WHERE NOT granted").fetchone(), "the job to block"
        )
        replace_worker(site)
    assert site.settled()["sizes"] == [["share-futures:ALVF", "200.0000"]]


def test_a_worker_killed_in_the_middle_of_a_render(site):
    before, job = site.settled()["numbers"], site.inside("publish_one()")
    wait_for(lambda: site.inside(f"job({job})")["state"] == "running", "the render")
    replace_worker(site)
    assert len(site.settled()["numbers"]) == len(before) + 1
    assert site.inside(f"job({job})")["attempts"] == 2


def test_a_full_disk_while_publishing(site):
    """The kernel refuses the worker's writes as on a full disk, without a disk having to be filled."""
    before = site.settled()["numbers"]
    resource.prlimit(site.working.pid, resource.RLIMIT_FSIZE, (2048, resource.RLIM_INFINITY))
    job = site.inside("publish_one()")
    wait_for(lambda: site.inside(f"job({job})")["state"] == "failed", "the failure")
    assert "could not be stored" in site.browser.get(f"{site.url}/").text
    assert site.inside("facts()")["numbers"] == before
    assert not list((site.folder / "files").glob("*.partial"))
    resource.prlimit(site.working.pid, resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY,) * 2)
    site.browser.post(f"{site.url}/jobs/{job}/retry/")
    assert len(site.settled()["numbers"]) == len(before) + 1


def test_redis_down_during_an_approval(site):
    site.redis.stop()
    site.approve(site.browser, *site.inside("submitted()"))
    assert (health(site)["broker"], health(site)["database"]) == ("down", "ok")
    assert site.inside("unfinished()")
    site.redis.start()
    site.settled()


def test_redis_emptied_with_work_queued(site):
    import redis

    site.working.kill()
    site.inside("split('BAS')")
    with redis.Redis.from_url(site.redis.url) as broker:
        assert broker.llen("celery")
        broker.flushall()
    replace_worker(site)
    assert "share-futures:BASF" in dict(site.settled()["sizes"])


def test_postgresql_restarted_during_a_job(site):
    before, job = site.settled()["numbers"], site.inside("publish_one()")
    wait_for(lambda: site.inside(f"job({job})")["state"] == "running", "the render")
    site.postgres.stop()
    assert health(site)["database"] == "down"
    assert "Something went wrong" in site.browser.get(f"{site.url}/").text
    site.postgres.start()
    assert site.browser.get(f"{site.url}/").status_code == 200
    assert len(site.settled()["numbers"]) == len(before) + 1


def test_twenty_people_approve_and_publish_while_four_workers_and_two_beats_race(site):
    before = site.settled()["numbers"]
    rivals = [site.beat(), site.worker(), site.worker(), site.worker()]
    site.all_at_once(20)
    site.inside("split('SIE')")
    facts = site.settled()
    assert (len(facts["numbers"]), "share-futures:SIEF" in dict(facts["sizes"])) == (len(before) + 20, True)
    assert [rival.poll() for rival in rivals] == [None] * 4
    for rival in rivals:
        rival.kill()


def test_a_worker_killed_in_the_middle_of_a_mailing(site):
    def to_members():
        return [(to[0], mail["Message-ID"]) for to, mail in site.mail.received if to[0] in MEMBERS]

    doomed = site.working
    site.mail.on_message = lambda: len(to_members()) == 2 and doomed.kill()
    site.inside(f"add_members({MEMBERS})")
    site.inside("publish_one()")
    wait_for(lambda: doomed.poll() is not None, "the second mail")
    replace_worker(site)
    site.settled()
    # Only the mail that was accepted but not yet logged goes again, and under its old Message-ID.
    assert sorted(Counter(to_members()).values()) == [1, 1, 2]
    assert {address for address, _id in to_members()} == set(MEMBERS)
