"""Fifty people at once, over HTTP."""

import random
import statistics
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import requests

from benchmarks.measuring import report

SIGN_IN = """
from django.contrib.auth.models import User
from django.test import Client
(client := Client()).force_login(User.objects.get(username="everyone"))
result = client.cookies["sessionid"].value
"""
TOKEN = "t" * 32


def crowd(name, portal, pages, drafts):
    work = partial(_work, portal.url, portal.python(SIGN_IN), pages)
    with ThreadPoolExecutor(len(drafts)) as pool:
        answers = [each for found in pool.map(work, range(len(drafts)), drafts) for each in found]
    errors, times = sum(not fine for fine, _ in answers), [took for _, took in answers]
    measured = (
        f"{errors} errors in {len(answers):,} requests; median {statistics.median(times):.2f} s, "
        f"95 % within {statistics.quantiles(times, n=20)[-1]:.1f} s, slowest {max(times):.0f} s"
    )
    report(
        f"{len(drafts)} people for a minute, {name}, ten times the data", measured, "no error", errors == 0
    )


def _work(url, session, pages, number, reference):
    """Reads pages and saves a product in a draft of their own, with a short pause between clicks."""
    chance, browser, answers = random.Random(number), requests.Session(), []
    browser.trust_env = False
    browser.cookies.update({"sessionid": session, "csrftoken": TOKEN})
    until = time.monotonic() + 60
    while time.monotonic() < until:
        if chance.random() < 0.25:
            typed = {
                "action": "apply",
                "key": f"share-futures:X{number}",
                "field": "name",
                "name": f"Name {time.time()}",
            }
            response = browser.post(
                f"{url}/amendments/{reference}/edit-many/products/",
                typed,
                headers={"X-CSRFToken": TOKEN},
                allow_redirects=False,
            )
            fine = response.status_code == 302
        else:
            response = browser.get(url + chance.choice(pages), allow_redirects=False)
            fine = response.status_code == 200
        answers.append((fine, response.elapsed.total_seconds()))
        time.sleep(chance.uniform(1, 5))
    return answers
