"""Pages at the sample's size and at ten times, a large approval, and 50 people on both set-ups."""

import os
import sqlite3
import statistics
from collections import defaultdict
from datetime import date, timedelta
from functools import partial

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
from benchmarks.crowd import crowd
from benchmarks.growing import grow, rename
from portal.demo.loading import load_sample
from portal.warming import warm_up
from products.declarations import PRODUCT
from products.snapshot import Snapshot
from tests.processes import Portal
from tests.services import Postgres, Redis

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
first_load = Amendment.objects.earliest("effective").get_absolute_url()
PAGES = {
    "overview": "/",
    "products": f"/records/products/?on={PAST}",
    "products, filtered": f"/records/products/?on={PAST}&group=DE01&sort=-name&q=ag",
    "a product": f"/records/products/share-futures:ALVF/?on={PAST}",
    "groups": "/records/groups/",
    "provisions": f"/records/provisions/?on={PAST}",
    "rule text": f"/rulebook/?on={PAST}",
    "a provision": f"/records/provisions/{provision}/?on={PAST}",
    "amendments": "/amendments/",
    "an amendment": may,
    "its redline": f"{may}redline/",
    "its activity": f"{may}activity/",
    "the first load": first_load,
    "a draft": draft,
    "a draft's redline": f"{draft}redline/",
    "a draft's checks": f"{draft}checks/",
    "a draft's circular": f"{draft}circular/",
    "a draft's text": f"{draft}text/",
    "a draft's products": f"{draft}edit/products/",
    "the rulebook's checks": "/checks/",
    "expiry calendar": "/expiries/",
    "dividends": "/dividends/",
    "corporate actions": "/corporate-actions/",
    "jobs": "/jobs/",
    "circulars": "/circulars/",
    "search": f"/search/?q=settlement+price&on={PAST}",
    "audit: the log": "/audit/",
    "audit: the log, filtered": "/audit/?object=allianz",
    "audit: finding a record": "/audit/records/?name=allianz",
    "audit: a record": "/audit/records/products/share-futures:ABBF/",
    "audit: in force, as known then": f"/audit/in-force/?kind=product&day={PAST}&known_at=2020-01-06T12:00",
    "audit: a person's month": "/audit/month/?person=editor&month=4&year=2009",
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
started = seconds(warm_up)
report("Reading ahead as a web process starts, at ten times the data", f"{started:.1f} s")
repeats, firsts = defaultdict(list), defaultdict(list)
for database in (small, large) * 5:
    use(database)
    for url in PAGES.values():
        fetch(url)
    for name, url in PAGES.items():
        repeats[name, database] += [seconds(partial(fetch, url)) for _ in range(2)]
for number in range(3):
    for name, url in PAGES.items():
        rename(staff, f"{name} {number}")
        firsts[name].append(seconds(partial(fetch, url)))
for name in PAGES:
    once, tenfold, first = (
        statistics.median(times) * 1000
        for times in (repeats[name, small], repeats[name, large], firsts[name])
    )
    measured = f"{once:.0f} → {tenfold:.0f} ms; after an approval {first:.0f} ms"
    report(f"Page: {name}", measured, "≤ 2×; < 150 ms", tenfold <= 2 * once and max(tenfold, first) < 150)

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

drafts = [
    start_amendment(everyone, f"Draft {n}", "Under load.", later + timedelta(1)).reference for n in range(50)
]
run_due()  # the first daily listing fills the whole register, which is no ordinary minute
with Portal(settings.PORTAL_DATA) as portal:
    crowd("embedded", portal.serve(), list(PAGES.values()), drafts)
    portal.run("backup", backup := settings.PORTAL_DATA / "backup.zip")
(folder := settings.PORTAL_DATA / "production").mkdir()
with (
    Postgres() as postgres,
    Redis() as redis,
    Portal(folder, DATABASE_URL=postgres.url, REDIS_URL=redis.url) as portal,
):
    portal.run("restore", backup)
    portal.worker()
    portal.beat()
    crowd("production", portal.gunicorn(workers=4), list(PAGES.values()), drafts)
