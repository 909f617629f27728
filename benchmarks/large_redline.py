"""The first screen of the redline and review of 14,000 changes, against that of 100."""

import statistics
from collections import defaultdict
from datetime import date
from functools import partial
from itertools import count
from unittest import mock

from benchmarks.measuring import report, seconds
from benchmarks.sizes import portal_in_both_sizes, sample_staff

portal_in_both_sizes()

from amendments.drafting.changes import put_changes
from amendments.drafting.start import start_amendment
from amendments.rulebook.declarations import PROVISION
from amendments.timeline.standing import standing
from amendments.workflow.review import approve
from amendments.workflow.submit import submit
from benchmarks.growing import rename, reworded, writers
from benchmarks.visiting import fetch, signed_in
from portal.warming import warm_up
from products.declarations import PRODUCT
from products.snapshot import Snapshot

DAY, ROUNDS = date(2029, 6, 5), 3
staff, client, writing, serial = sample_staff(), signed_in(), writers(seed=1), count()


def drafted(products, provisions):
    """It changes the tick of the products, and adds a sentence to the provisions in each language."""
    amendment = start_amendment(staff.editor, f"{products + provisions} changes", "To time its redline.", DAY)
    records = {}
    for key, values in list(Snapshot(DAY).records(PRODUCT).items())[-products:]:
        records[PRODUCT, key] = values | {"tick": str(products)}
    texts = [pair for pair in Snapshot(DAY).records(PROVISION).items() if pair[1]["body_en"]]
    for key, values in texts[-provisions:]:
        records[PROVISION, key] = reworded(values, writing)
    assert put_changes(staff.editor, amendment, records) == products + provisions
    return amendment


def edit(amendment):
    target = amendment.changes.filter(kind_name=PRODUCT.name).last().target
    values = standing(amendment, only=[target]).after.get(*target)
    put_changes(staff.editor, amendment, {target: values | {"name": f"Edited {next(serial)}"}})


def compare(what, amendments, tab):
    """The first visit to each, visits after an edit or approval has outdated what is kept, and repeats."""
    times = defaultdict(list)
    for number in range(ROUNDS + 1):
        rename(staff, f"Renamed {next(serial)}")
        fetch(client, "/records/products/")  # what any page has to read after an approval
        for amendment in amendments:
            if amendment.state == "draft":
                edit(amendment)
            visit = partial(fetch, client, f"{amendment.get_absolute_url()}{tab}/")
            times["outdated" if number else "first", amendment].append(seconds(visit))
            times["again", amendment].append(seconds(visit))
    parts, ratios = [], []
    for visit, words in (("first", "first visit"), ("outdated", "after a change"), ("again", "again")):
        small, large = (statistics.median(times[visit, each]) * 1000 for each in amendments)
        parts.append(f"{words} {small:.0f} → {large:.0f} ms")
        ratios.append(large / small)
    report(f"First screen, 100 → 14,000 changes: {what}", "; ".join(parts), "≤ 3×", max(ratios) <= 3)


def turn_pages(what, amendment, tab):
    first, second = (
        seconds(partial(fetch, client, f"{amendment.get_absolute_url()}{tab}/?page={page}"))
        for page in (1, 2)
    )
    report(f"The rest of {what}", f"first page {first:.1f} s; the next {second:.1f} s")


warm_up()
both = small, large = drafted(71, 29), drafted(10_000 - 100, 4_100)
fetch(client, small.get_absolute_url())  # templates are compiled
compare("a draft's redline", both, "redline")
for each in both:
    submit(staff.editor, each)
compare("the review", both, "review")
turn_pages("the review, with all checks", large, "review")
# The two conflict, so the small one is drafted anew. The checks of an approval are not timed here.
with mock.patch("amendments.workflow.review.require_passed"):
    approve(staff.approver, large)
    small = drafted(71, 29)
    submit(staff.editor, small)
    approve(staff.approver, small)
compare("an approved redline", (small, large), "redline")
turn_pages("the approved redline", large, "redline")
