"""What the fault tests do inside the portal under test, through `Portal.python`."""

from collections import Counter
from datetime import timedelta
from itertools import count

from django.core.management import call_command
from django.test import Client

from amendments.circulars.covers import circular_of, set_letterhead
from amendments.circulars.models import Circular
from amendments.circulars.publishing import publish, release
from amendments.corporate_actions.announcing import announce_action
from amendments.corporate_actions.models import Adjustment
from amendments.members.contacts import save_contacts
from amendments.models import Amendment, Job
from amendments.roles import Role
from products import clock
from products.contracts.calendars import exchange_calendar
from products.declarations import ADJUSTMENT_RULES, PRODUCT
from products.snapshot import Snapshot
from tests.exchange import ALVF, OPENING, Exchange, in_force, on, person


class Inside:
    def __init__(self):
        call_command("migrate", verbosity=0)
        with on(OPENING):
            self.exchange = exchange = Exchange().open()
            rules = exchange.draft(OPENING)
            exchange.add(rules, ADJUSTMENT_RULES, family="share-futures")
            exchange.enact(rules)
        set_letterhead(exchange.administrator, name="Test Exchange", place="Testville")
        release(exchange.publisher, exchange.first)
        self.serial = count(1)

    def add_members(self, addresses):
        rows = [{"name": each, "email": each, "category": "vendor", "language": "en"} for each in addresses]
        save_contacts(self.exchange.publisher, rows)

    def session(self):
        """The cookie of a new person who may approve and publish."""
        client = Client()
        client.force_login(person(f"colleague-{next(self.serial)}", Role.APPROVER, Role.PUBLISHER))
        return client.cookies["sessionid"].value

    def submitted(self):
        """An amendment for today that lists one more product: its reference and revision."""
        draft = self.exchange.draft(clock.today())
        product = in_force(PRODUCT, ALVF, OPENING) | {"product_id": f"N{next(self.serial)}", "underlying": ""}
        self.exchange.add(draft, PRODUCT, **product)
        return self.exchange.submit(draft).reference, draft.revision

    def publish_one(self):
        amendment = self.exchange.enact(Amendment.objects.get(reference=self.submitted()[0]))
        return publish(self.exchange.publisher, *circular_of(amendment)).pk

    def split(self, share):
        """A split, ex on the latest exchange day."""
        day = exchange_calendar(Snapshot(clock.today())).on_or_before(clock.today())
        terms = {"underlying": share, "type": "split", "held": "1", "new": "2"}
        self.exchange.enact(announce_action(self.exchange.editor, day, "Announced.", terms, "A test.")[0])

    def job(self, pk):
        return Job.objects.values("state", "progress", "attempts", "error").get(pk=pk)

    def unfinished(self):
        jobs = Job.objects.filter(due__lte=clock.now() + timedelta(minutes=1)).exclude(
            state__in=["done", "cancelled"]
        )
        return list(jobs.values_list("task", "state", "error"))

    def facts(self):
        call_command("verify")
        return {
            "numbers": sorted(
                int(number[:3]) for number in Circular.objects.published().values_list("number", flat=True)
            ),
            "sizes": [(each.product, each.contracts[0]["size"][1]) for each in Adjustment.objects.all()],
            "states": Counter(Amendment.objects.values_list("state", flat=True)),
            "recomputed": Job.objects.filter(task="recompute", state="done").count(),
        }
