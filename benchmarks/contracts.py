"""Listing contracts, against a plain loop over QuantLib."""

from datetime import date

import QuantLib as ql

from benchmarks.measuring import medians, report, scratch_portal

scratch_portal()

from django.test import Client

from amendments.models import Amendment
from portal.demo.loading import load_sample
from products.contracts.calendars import exchange_calendar
from products.contracts.earlier_terms import earlier_terms
from products.contracts.listing import list_contracts
from products.declarations import PRODUCT
from products.rules import expiries, periods
from products.snapshot import Snapshot

staff = load_sample()
snapshot = Snapshot(date(2012, 1, 2))
products, earlier = snapshot.records(PRODUCT), earlier_terms(snapshot.on)
tenfold = {f"{key}{n}": values for n in range(10) for key, values in products.items()}
earlier = earlier | {f"{key}{n}": eras for n in range(10) for key, eras in earlier.items()}
exchange = exchange_calendar(snapshot)


def ours(which):
    for cached in (expiries.listed, expiries.expiry_if_any, expiries._day_by, periods.first_day):
        cached.cache_clear()
    exchange._years.clear()
    return list_contracts(snapshot, which, earlier, {}, {})


months = [
    (int(each.expiry.month[:4]), int(each.expiry.month[5:]))
    for found in ours(products).values()
    for each in found
]


def peer():
    eurex, found = ql.Germany(ql.Germany.Eurex), []
    for year, month in months:
        last = eurex.adjust(ql.Date.nthWeekday(3, ql.Friday, month, year), ql.Preceding)
        found.append((last, eurex.advance(last, 1, ql.Days)))
    return found


once, ten_times, quantlib = medians(lambda: ours(products), lambda: ours(tenfold), peer)
measured = f"{once / quantlib:.2f} ({once * 1000:.0f} ms against {quantlib * 1000:.0f} ms)"
report(f"Listing all {len(months):,} contracts ÷ a QuantLib loop", measured, "≤ 0.1", once <= 0.1 * quantlib)
report("Listing ten times the products ÷ once", f"{ten_times / once:.1f}", "≤ 12", ten_times <= 12 * once)

may = Amendment.objects.get(effective="2009-05-04")
may.jobs.filter(task="recompute").update(state="due")  # so that the tab computes, as it does for a draft
client = Client(SERVER_NAME="localhost")
client.force_login(staff.approver)
url = f"{may.get_absolute_url()}impact/"
assert "FEXD" in client.get(url).text
(took,) = medians(lambda: client.get(url))
report("Impact tab of May 2009", f"{took * 1000:.0f} ms", "< 1 s", took < 1)
