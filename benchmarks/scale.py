"""Pages at the sample's size and at ten times, a large approval, and 50 people at once."""

import os
import random
import sqlite3
import statistics
import time
from concurrent.futures import ThreadPoolExecutor
from datetime import date, timedelta
from functools import partial

import requests

from benchmarks.measuring import medians, report, scratch_portal, seconds

os.environ["DJANGO_SETTINGS_MODULE"] = "benchmarks.with_admin"
scratch_portal()

from django.conf import settings
from django.contrib.auth.models import User
from django.db import connection
from django.test import Client

from amendments.checks.gate import acknowledge
from amendments.drafting.changes import put_changes
from amendments.drafting.start import start_amendment
from amendments.jobs.running import run_due
from amendments.models import Amendment, Job
from amendments.roles import Role, assign
from amendments.rulebook.declarations import PROVISION
from amendments.workflow.review import approve
from amendments.workflow.submit import submit
from benchmarks.admin_routes import PAST
from benchmarks.growing import grow
from portal.demo.loading import load_sample
from products.declarations import PRODUCT
from products.snapshot import Snapshot
from tests.processes import Portal

staff = load_sample()
Job.objects.filter(task="publish").update(state="cancelled")
everyone = User.objects.create_superuser("everyone")
assign(everyone, *Role)
client = Client(SERVER_NAME="localhost")
client.force_login(everyone)
(provision,) = Snapshot(PAST).where(PROVISION, "number", ["1.6.4"])
may, draft = (
    Amendment.objects.get(**which).get_absolute_url()
    for which in ({"effective": "2009-05-04"}, {"state": "draft"})
)
PAGES = {
    "overview": "/",
    "products": f"/records/products/?on={PAST}",
    "products, filtered": f"/records/products/?on={PAST}&group=DE01&sort=-name&q=ag",
    "a product": f"/records/products/share-futures:ALVF/?on={PAST}",
    "groups": "/records/groups/",
    "rule text": f"/rulebook/?on={PAST}",
    "a provision": f"/records/provisions/{provision}/?on={PAST}",
    "amendments": "/amendments/",
    "an amendment": may,
    "its redline": f"{may}redline/",
    "a draft": draft,
    "a draft's text": f"{draft}text/",
    "the rulebook's checks": "/checks/",
    "expiry calendar": "/expiries/",
    "dividends": "/dividends/",
    "a draft's products": f"{draft}edit/products/",
    "jobs": "/jobs/",
    "circulars": "/circulars/",
    "search": f"/search/?q=settlement+price&on={PAST}",
    "audit log": "/audit/",
    "audit of a record": "/audit/records/products/share-futures:ABBF/",
}


def fetch(url):
    assert client.get(url).status_code == 200, url


def use(database):
    """The two sizes are two files, so that their pages can be timed in turns."""
    connection.close()
    connection.settings_dict["NAME"] = database


small, large = settings.PORTAL_DATA / "small.sqlite3", connection.settings_dict["NAME"]
connection.connection.backup(sqlite3.connect(small))
grow(staff)
for name, url in PAGES.items():
    times, first = {small: [], large: []}, {}
    for database in (small, large) * 3:
        use(database)
        first[database] = first.get(database) or seconds(partial(fetch, url))
        fetch(url)
        times[database] += [seconds(partial(fetch, url)) for _ in range(3)]
    once, tenfold = (statistics.median(each) * 1000 for each in times.values())
    measured = f"{once:.0f} ms → {tenfold:.0f} ms (first visit {first[large] * 1000:.0f} ms)"
    report(
        f"Page at ten times the data: {name}",
        measured,
        "≤ 2×, < 150 ms",
        tenfold <= 2 * once and tenfold < 150,
    )

for size, database in (("sample", small), ("ten times", large)):
    use(database)
    ours, peer = medians(
        partial(fetch, PAGES["products"]), partial(fetch, "/accounts/admin/products/product/"), rounds=15
    )
    report(f"Product list on a past date ÷ Django admin, {size}", f"{ours / peer:.2f}", "≤ 1", ours <= peer)

later = date(2029, 6, 5)
amendment = start_amendment(staff.editor, "A thousand rows", "To time its approval.", later)
rows = list(Snapshot(later).records(PRODUCT).items())[-1000:]
put_changes(staff.editor, amendment, {(PRODUCT, key): values | {"tick": "0.5"} for key, values in rows})
acknowledge(staff.editor, amendment)
submit(staff.editor, amendment)
took = seconds(partial(approve, staff.approver, amendment))
report("Approving 1,000 rows at ten times the data", f"{took:.2f} s", "< 2 s", took < 2)


def work(url, number, reference):
    """Reads pages and saves a product in a draft of their own, with a short pause between clicks."""
    chance, browser, answers = random.Random(number), requests.Session(), []
    browser.trust_env = False
    browser.cookies.update({"sessionid": client.cookies["sessionid"].value, "csrftoken": "t" * 32})
    until = time.monotonic() + 60
    while time.monotonic() < until:
        if chance.random() < 0.25:
            typed = {
                "action": "apply",
                "key": f"share-futures:X{number}",
                "field": "name",
                "name": f"Name {chance.random()}",
            }
            response = browser.post(
                f"{url}/amendments/{reference}/edit-many/products/",
                typed,
                headers={"X-CSRFToken": "t" * 32},
                allow_redirects=False,
            )
            fine = response.status_code == 302
        else:
            response = browser.get(url + chance.choice(list(PAGES.values())), allow_redirects=False)
            fine = response.status_code == 200
        answers.append((fine, response.elapsed.total_seconds()))
        time.sleep(chance.uniform(1, 5))
    return answers


drafts = [
    start_amendment(everyone, f"Draft {n}", "Under load.", later + timedelta(1)).reference for n in range(50)
]
run_due()  # the first daily listing fills the whole register, which is no ordinary minute
with Portal(settings.PORTAL_DATA) as portal, ThreadPoolExecutor(50) as pool:
    answers = [
        each for found in pool.map(partial(work, portal.serve().url), range(50), drafts) for each in found
    ]
errors, median = sum(not fine for fine, _ in answers), statistics.median(took for _, took in answers)
slowest = max(took for _, took in answers)
measured = f"{errors} errors in {len(answers)} requests, median {median:.2f} s, slowest {slowest:.0f} s"
report("50 people for a minute, embedded, ten times the data", measured, "no error", errors == 0)
