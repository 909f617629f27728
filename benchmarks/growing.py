"""The sample exchange grown to 10,000 products, 5,000 provisions and 1,000 amendments over 20 years."""

import random
from datetime import date, time, timedelta
from itertools import count, islice
from unittest import mock

from django.db import transaction

from amendments.circulars.models import Circular, Counter
from amendments.circulars.publishing import release
from amendments.drafting.changes import put_changes
from amendments.drafting.start import start_amendment
from amendments.models import Amendment, Job
from amendments.rulebook.declarations import PROVISION
from amendments.workflow.review import approve
from amendments.workflow.submit import submit
from benchmarks.varied import Writer, company
from products import clock
from products.declarations import PRODUCT
from products.languages import languages
from products.snapshot import Snapshot

FIRST, LAST = date(2012, 1, 2), date(2029, 1, 2)
UNPUBLISHED = 10  # the last amendments, which the public pages must leave out


# Only for speed: these amendments are there to make history, and their checks would take minutes.
@mock.patch("amendments.workflow.review.require_passed", mock.Mock())
@mock.patch("amendments.workflow.submit.notify_reviewers", mock.Mock())
def enact(staff, day, records, title="A change"):
    with clock.stopped_at(clock.moment(min(day, clock.today()), time(9))):
        amendment = start_amendment(staff.editor, title, "To grow the exchange.", day)
        put_changes(staff.editor, amendment, records)
        submit(staff.editor, amendment)
        approve(staff.approver, amendment)
    return amendment


def announce(amendment):
    """Published with a circular of its own. Its files are those of another: rendering would take hours."""
    day = min(amendment.effective, clock.today())
    moment, model = clock.moment(day, time(16)), Circular.objects.published().first()
    counter = Counter.following("", day.year)
    counter.save()
    names = ", ".join(change.new.get("name", "") for change in amendment.changes.all()[:5])
    circular = Circular.objects.create(
        number=str(counter),
        date=day,
        published_at=moment,
        title=dict.fromkeys(languages(), amendment.title),
        summary=dict.fromkeys(languages(), f"The contract size changes for {names}."),
    )
    circular.amendments.add(amendment)
    for file in model.files.all() if model else []:
        circular.files.create(language=file.language, ending=file.ending, sha256=file.sha256)
    Amendment.objects.filter(pk=amendment.pk).update(published_at=moment)


def writers(seed):
    """One for each language, with the words of the sample's rule text."""
    provisions = Snapshot(FIRST - timedelta(1)).records(PROVISION).values()
    return [Writer([each[f"body_{code}"] for each in provisions], code, seed) for code in languages()]


def _new_products(snapshot, chance):
    models = [each for each in snapshot.records(PRODUCT).values() if each["family"] == "share-futures"]
    for number in range(10_000 - len(snapshot.records(PRODUCT))):
        product = chance.choice(models) | {
            "product_id": f"X{number}",
            "name": company(chance),
            "underlying": f"X{number}",
        }
        yield (PRODUCT, PRODUCT.key_for(product)), product


def _numbers():
    for part in count(3):
        yield f"{part}"
        for subpart in range(1, 11):
            yield f"{part}.{subpart}"
            for provision in range(1, 11):
                yield f"{part}.{subpart}.{provision}"


def _new_provisions(snapshot, chance, writing):
    keys, citable = {"": ""}, []
    for number in islice(_numbers(), 5_000 - len(snapshot.records(PROVISION))):
        keys[number] = PROVISION.key_for({})
        level = ("part", "subpart", "provision")[number.count(".")]
        parent = keys[number.rpartition(".")[0]]
        values = {"document": "specifications", "number": number, "parent": parent, "level": level}
        paragraphs = chance.randint(1, 4)
        cited = chance.choice(citable) if citable and chance.random() < 0.3 else ""
        for writer in writing:
            values[f"heading_{writer.language}"] = writer.heading()
            if level == "provision":
                values[f"body_{writer.language}"] = writer.body(paragraphs, cited)
        if level == "provision":
            citable.append(number)
        yield (PROVISION, keys[number]), PROVISION.complete(values)


def reworded(provision, writing):
    texts = {f"body_{each.language}": each.reworded(provision[f"body_{each.language}"]) for each in writing}
    return provision | texts


@transaction.atomic
def grow(staff):
    chance, snapshot, writing = random.Random(0), Snapshot(FIRST), writers(seed=0)
    products = dict(_new_products(snapshot, chance))
    provisions = dict(_new_provisions(snapshot, chance, writing))
    records = products | provisions
    release(staff.publisher, enact(staff, FIRST, records))
    wanted = 1_000 - Amendment.objects.count()
    for number in range(1, wanted + 1):
        changed = {}
        for target in chance.sample(list(products), 5):
            changed[target] = records[target] | {"contract_size": str(100 + number)}
        target = chance.choice(list(provisions))
        changed[target] = reworded(records[target], writing)
        records |= changed
        day = FIRST + timedelta((LAST - FIRST).days * number // wanted)
        amendment = enact(staff, day, changed, writing[0].heading())
        if number <= wanted - UNPUBLISHED:
            announce(amendment)
    Job.objects.filter(due__lte=clock.now()).exclude(task="publish").update(state="done")


def rename(staff, name):
    """A small approval for today, made public, which outdates whatever a process keeps per edition."""
    today = Snapshot(clock.today())
    (provision,) = today.where(PROVISION, "number", ["1.6.5"])
    changes = {(PRODUCT, "share-futures:BASF"): {"name": name}, (PROVISION, provision): {"heading_en": name}}
    records = {target: today.get(*target) | values for target, values in changes.items()}
    release(staff.publisher, enact(staff, today.on, records))
