"""What a portal says about its data. A release and today's code are both asked with this file."""

from datetime import date

from django.contrib.auth.models import User

from amendments.circulars.models import Circular
from amendments.contracts.listing import contracts_on, described
from amendments.corporate_actions.models import Adjustment
from amendments.market_data.models import Dividend, Price
from amendments.models import Amendment, Comment, Job
from amendments.redline import Table, read_blocks
from amendments.rulebook.declarations import PROVISION
from products.contracts.hours import HoursIndex
from products.declarations import PRODUCT
from products.kinds import kinds
from products.snapshot import Snapshot

DAYS = [date(2009, 1, 2), date(2009, 4, 7), date(2009, 5, 4), date(2009, 6, 2), date(2009, 7, 1)]


def answers():
    return {
        "versions": {kind.name: versions(kind) for kind in kinds()},
        "words": {name_of(row): words(row) for row in PROVISION.model.objects.all()},
        "contracts": {str(day): contracts(Snapshot(day)) for day in DAYS},
        "amendments": rows(Amendment, "reference", "title", "reason", "effective", "state"),
        "comments": rows(Comment, "author__username", "subject", "text"),
        "jobs": rows(Job, "task", "key", "state", "error"),
        "circulars": rows(Circular, "number", "title"),
        "adjustments": rows(Adjustment, "product", "ex_date", "r", "contracts"),
        "prices": rows(Price, "code", "day", "basis", "price"),
        "dividends": rows(Dividend, "underlying", "ex_date", "amount", "currency", "special"),
        "users": rows(User, "username", "email", "is_active"),
    }


def rows(model, *fields):
    return list(model.objects.order_by("pk").values(*fields))


def name_of(version):
    return f"{version.key} from {version.valid_from}"


def versions(kind):
    found = {}
    for row in kind.model.objects.all():
        values = Snapshot(row.valid_from).records(kind)[row.key]
        found[name_of(row)] = {"until": row.valid_to, "values": dict(values)}
    return found


def words(provision):
    """By language, what a reader sees in each paragraph and each table row."""
    shown = {}
    for language in provision.body:
        text = PROVISION.values_of(provision)[f"body_{language}"]
        lines = shown[language] = []
        for block in read_blocks(text):
            if isinstance(block, Table):
                for row in block.rows:
                    lines.append([text_of(cell) for cell in row.cells])
            else:
                lines.append([text_of(block.label), text_of(block.runs)])
    return shown


def text_of(runs):
    return "".join(run.text for run in runs)


def contracts(snapshot):
    found, hours = {}, HoursIndex(snapshot)
    for key, listed in contracts_on(snapshot).items():
        product = snapshot.get(PRODUCT, key)
        found[key] = [described(contract, product, hours.of(product)) for contract in listed]
    return found
