"""Pages at the sample's size and at ten times, and a large approval. With -v it prints every page."""

import os
import statistics
import sys
from collections import defaultdict
from datetime import date
from functools import partial

from benchmarks.measuring import medians, report, seconds
from benchmarks.sizes import SAMPLE, TENFOLD, portal_in_both_sizes, sample_staff, use

os.environ["DJANGO_SETTINGS_MODULE"] = "benchmarks.with_admin"
portal_in_both_sizes()

from amendments.checks.gate import acknowledge
from amendments.drafting.changes import put_changes
from amendments.drafting.start import start_amendment
from amendments.workflow.review import approve
from amendments.workflow.submit import submit
from benchmarks.growing import rename
from benchmarks.visiting import fetch, public_pages, signed_in, staff_pages, visitor
from portal.warming import warm_up
from products.declarations import PRODUCT
from products.snapshot import Snapshot

TURNS = 5
staff, visits = sample_staff(), {}
for size in (SAMPLE, TENFOLD):
    use(size)
    visits[size] = {}
    for client, pages in ((signed_in(), staff_pages()), (visitor(), public_pages())):
        for name, url in pages.items():
            visits[size][name] = partial(fetch, client, url)
names = list(visits[SAMPLE])

report("Reading ahead as a web process starts, at ten times the data", f"{seconds(warm_up):.1f} s")
repeats = defaultdict(list)
for size in (SAMPLE, TENFOLD) * TURNS:
    use(size)
    for name, visit in visits[size].items():
        visit()
        repeats[name, size] += [seconds(visit), seconds(visit)]
first = {}
for name, visit in visits[TENFOLD].items():
    rename(staff, name)
    first[name] = seconds(visit) * 1000

once = {name: statistics.median(repeats[name, SAMPLE]) * 1000 for name in names}
tenfold = {name: statistics.median(repeats[name, TENFOLD]) * 1000 for name in names}
growth = {name: tenfold[name] / once[name] for name in names}


def figures(name):
    return f"{once[name]:.0f} → {tenfold[name]:.0f} ms; after an approval {first[name]:.0f} ms"


total = sum(tenfold.values()) / sum(once.values())
measured = f"{total:.2f} ({sum(once.values()):,.0f} → {sum(tenfold.values()):,.0f} ms)"
report(f"All {len(names)} pages: ten times the data ÷ the sample", measured, "≤ 1.3", total <= 1.3)
worst = max(names, key=growth.get)
report(
    f"The page that grows most: {worst}",
    f"{growth[worst]:.2f} ({figures(worst)})",
    "≤ 2.5",
    growth[worst] <= 2.5,
)
for name in sorted(names, key=tenfold.get, reverse=True)[: None if "-v" in sys.argv else 3]:
    report(f"Slow page: {name}", figures(name))
slowest = max(names, key=first.get)
measured = f"median {statistics.median(first.values()):.0f} ms; slowest {first[slowest]:.0f} ms ({slowest})"
report("First visit after an approval, at ten times the data", measured)

for label, size in (("sample", SAMPLE), ("ten times", TENFOLD)):
    use(size)
    admin = partial(fetch, signed_in(), "/accounts/admin/products/product/")
    ours, peer = medians(visits[size]["products"], admin, rounds=15)
    report(f"Product list on a past date ÷ Django admin, {label}", f"{ours / peer:.2f}", "≤ 1", ours <= peer)

later = date(2029, 6, 5)
amendment = start_amendment(staff.editor, "A thousand rows", "To time its approval.", later)
rows = list(Snapshot(later).records(PRODUCT).items())[-1000:]
put_changes(staff.editor, amendment, {(PRODUCT, key): values | {"tick": "0.5"} for key, values in rows})
acknowledge(staff.editor, amendment)
submit(staff.editor, amendment)
took = seconds(partial(approve, staff.approver, amendment))
report("Approving 1,000 rows at ten times the data", f"{took:.2f} s", "< 2 s", took < 2)
