"""The sample exchange grown to 10,000 products, 5,000 provisions and 1,000 amendments over 20 years."""

import random
from datetime import date, time, timedelta
from unittest import mock

from django.db import transaction

from amendments.drafting.changes import put_changes
from amendments.drafting.start import start_amendment
from amendments.models import Amendment, Job
from amendments.rulebook.declarations import PROVISION
from amendments.workflow.review import approve
from amendments.workflow.submit import submit
from products import clock
from products.declarations import PRODUCT
from products.snapshot import Snapshot

FIRST, LAST = date(2012, 1, 2), date(2029, 1, 2)


# Only for speed: these amendments are there to make history, and their checks would take minutes.
@mock.patch("amendments.workflow.review.require_passed", mock.Mock())
@mock.patch("amendments.workflow.submit.notify_reviewers", mock.Mock())
def enact(staff, day, records):
    with clock.stopped_at(clock.moment(min(day, clock.today()), time(9))):
        amendment = start_amendment(staff.editor, f"Amendment of {day}", "To grow the exchange.", day)
        put_changes(staff.editor, amendment, records)
        submit(staff.editor, amendment)
        approve(staff.approver, amendment)


def _copies(snapshot):
    products = [each for each in snapshot.records(PRODUCT).values() if each["family"] == "share-futures"]
    for number in range(10_000 - len(snapshot.records(PRODUCT))):
        product = products[number % len(products)]
        product = product | {
            "product_id": f"X{number}",
            "name": f"{product['name']} {number}",
            "underlying": f"X{number}",
        }
        yield (PRODUCT, PRODUCT.key_for(product)), product
    texts = [
        each
        for each in snapshot.records(PROVISION).values()
        if (each["document"], each["level"]) == ("specifications", "provision")
    ]
    keys, wanted = {"": ""}, 5_000 - len(snapshot.records(PROVISION))
    numbers = [
        ".".join(map(str, place))
        for part in range(3, 60)
        for place in [(part,), *((part, sub, *n) for sub in range(1, 11) for n in [(), *zip(range(1, 11))])]
    ]
    for index, number in enumerate(numbers[:wanted]):
        keys[number] = PROVISION.key_for({})
        place = {
            "number": number,
            "parent": keys[number.rpartition(".")[0]],
            "level": ("part", "subpart", "provision")[number.count(".")],
        }
        yield (PROVISION, keys[number]), texts[index % len(texts)] | place


@transaction.atomic
def grow(staff):
    chance, records = random.Random(0), dict(_copies(Snapshot(FIRST)))
    enact(staff, FIRST, records)
    products, provisions = (
        [target for target in records if target[0] is kind] for kind in (PRODUCT, PROVISION)
    )
    count = 1_000 - Amendment.objects.count()
    for number in range(1, count + 1):
        changed = {
            target: records[target] | {"contract_size": str(100 + number)}
            for target in chance.sample(products, 5)
        }
        target = chance.choice(provisions)
        changed[target] = records[target] | {"heading_en": f"Heading {number}"}
        records |= changed
        enact(staff, FIRST + timedelta((LAST - FIRST).days * number // count), changed)
    Job.objects.filter(due__lte=clock.now()).exclude(task="publish").update(state="done")


def rename(staff, name):
    """A small approval for today, which outdates whatever a process keeps per edition."""
    today = Snapshot(clock.today())
    (provision,) = today.where(PROVISION, "number", ["1.6.5"])
    changes = {(PRODUCT, "share-futures:BASF"): {"name": name}, (PROVISION, provision): {"heading_en": name}}
    enact(staff, today.on, {target: today.get(*target) | values for target, values in changes.items()})
