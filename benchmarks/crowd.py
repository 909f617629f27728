"""Fifty people at once, over HTTP, on both set-ups. With -v it prints the slowest requests."""

import random
import statistics
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from functools import partial
from typing import NamedTuple

import requests

from benchmarks.measuring import report
from benchmarks.sizes import portal_in_both_sizes

portal_in_both_sizes()

from django.conf import settings
from django.contrib.auth.models import User
from django.db import connection

from amendments.drafting.start import start_amendment
from benchmarks.visiting import public_pages, staff_pages
from tests.processes import Portal
from tests.services import Postgres, Redis

PEOPLE, SECONDS = 50, 60
SIGN_IN = """
from django.contrib.auth.models import User
from django.test import Client
(client := Client()).force_login(User.objects.get(username="everyone"))
result = client.cookies["sessionid"].value
"""
TOKEN = "t" * 32


class Answer(NamedTuple):
    took: float
    is_fine: bool
    sent_at: float  # seconds after the people arrived
    url: str


def work(url, session, started, number):
    """Reads pages and saves a product in a draft of their own, with a short pause between clicks."""
    chance, browser, answers = random.Random(number), requests.Session(), []
    browser.trust_env = False
    browser.cookies.update({"sessionid": session, "csrftoken": TOKEN})
    while (now := time.monotonic() - started) < SECONDS:
        if chance.random() < 0.25:
            typed = {
                "action": "apply",
                "key": f"share-futures:X{number}",
                "field": "name",
                "name": f"N {now}",
            }
            path, expected = f"/amendments/{drafts[number]}/edit-many/products/", 302
            response = browser.post(url + path, typed, headers={"X-CSRFToken": TOKEN}, allow_redirects=False)
        else:
            path, expected = chance.choice(pages), 200
            response = browser.get(url + path, allow_redirects=False)
        answers.append(Answer(response.elapsed.total_seconds(), response.status_code == expected, now, path))
        time.sleep(chance.uniform(1, 5))
    return answers


def crowd(name, portal, start):
    """They all arrive in the moment in which the portal first answers. Returns the slowest request's time."""
    session, starting = portal.python(SIGN_IN), time.monotonic()
    start()
    with requests.Session() as browser:
        browser.trust_env = False
        browser.get(f"{portal.url}/health")
    started, answers = time.monotonic(), []
    with ThreadPoolExecutor(PEOPLE) as pool:
        for found in pool.map(partial(work, portal.url, session, started), range(PEOPLE)):
            answers += found
    errors, times = sum(not each.is_fine for each in answers), [each.took for each in answers]
    measured = (
        f"{errors} errors in {len(answers):,} requests; median {statistics.median(times):.2f} s, "
        f"95 % within {statistics.quantiles(times, n=20)[-1]:.1f} s, slowest {max(times):.1f} s; "
        f"it started in {started - starting:.0f} s"
    )
    report(f"{PEOPLE} people for a minute, {name}, ten times the data", measured, "no error", errors == 0)
    if "-v" in sys.argv:
        print(*sorted(answers, reverse=True)[:15], sep="\n")
    return max(times)


everyone, day = User.objects.get(username="everyone"), date(2029, 6, 6)
drafts = [start_amendment(everyone, f"Draft {n}", "Under load.", day).reference for n in range(PEOPLE)]
pages = list((staff_pages() | public_pages()).values())
connection.close()

with Portal(settings.PORTAL_DATA) as portal:
    portal.run("backup", backup := settings.PORTAL_DATA / "backup.zip")
    embedded = crowd("embedded", portal, portal.serve)
(folder := settings.PORTAL_DATA / "production").mkdir()
with (
    Postgres() as postgres,
    Redis() as redis,
    Portal(folder, DATABASE_URL=postgres.url, REDIS_URL=redis.url) as portal,
):
    portal.run("restore", backup)
    portal.worker()
    portal.beat()
    production = crowd("production", portal, partial(portal.gunicorn, workers=4))
ratio = embedded / production
report("The slowest request: embedded ÷ production", f"{ratio:.1f}", "≤ 2", ratio <= 2)
