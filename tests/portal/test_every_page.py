"""Opens each page of each sort of object in the sample exchange, in each language, after its jobs have run.

Routes come from the URL resolver, and kinds, tasks and states from their registries. So a new one fails
here until the sample, or `add_what_the_sample_lacks`, has an example of it.
"""

from datetime import date, timedelta
from urllib.parse import quote

import pytest
from django.conf import settings as portal_settings
from django.contrib.auth.models import User
from django.db import transaction

from amendments.circulars import enclosures, store
from amendments.circulars.covers import circular_of, new_circular, save_cover
from amendments.circulars.models import Circular, FrozenFile
from amendments.circulars.past import Original, mark_as_sent
from amendments.circulars.publishing import publish
from amendments.circulars.requesting import request_file
from amendments.corporate_actions.announcing import announce_action
from amendments.corporate_actions.declarations import ACTION
from amendments.drafting.changes import drop_changes
from amendments.drafting.comments import add_comment
from amendments.drafting.start import discard_amendment
from amendments.forms import STATUSES
from amendments.imports.models import HOLIDAY_LIST, RULE_TEXT, Upload
from amendments.imports.tables.destinations import REGISTERS, destinations
from amendments.imports.tables.exporting import exported
from amendments.imports.tables.writing import to_csv
from amendments.imports.text.reading_job import SHORT_TEXT, receive_text
from amendments.imports.uploads import receive
from amendments.jobs.queue import schedule
from amendments.jobs.registry import TASKS
from amendments.jobs.running import run_due
from amendments.late_delivery.declarations import WAIVER
from amendments.market_data.models import Dividend, Price
from amendments.members.consolidated import request_consolidated
from amendments.members.disclosure import as_published, public_rulebook
from amendments.members.models import Contact, Delivery
from amendments.models import Amendment, AttachedFile, Change, Comment, Job, Motion
from amendments.roles import Role
from amendments.rulebook.declarations import DOCUMENT, PROVISION
from amendments.workflow.attaching import attach_file
from amendments.workflow.motions import confirm, propose, propose_taking_back
from portal.accounts.invitations import invite
from portal.api.models import Token
from portal.audit.verification.running import request_verification
from products import clock
from products.contracts.calendars import exchange_calendar
from products.declarations import CALENDAR, CONTRACT_DATES, HOLIDAY, LATER_RULE, PRODUCT
from products.own.shaping import approved_kinds
from products.snapshot import Snapshot
from tests.exchange import Exchange, person
from tests.portal.accounts.routes import ARGUMENT, routes
from tests.portal.keys import Keys

LANGUAGES = [code for code, _name in portal_settings.LANGUAGES]
# Signing in and the API have tests of their own, and show no object of the exchange as a page.
ELSEWHERE = ("/accounts/", "/api/", "/health/")


class SampleExchange(Exchange):
    def __init__(self, staff):
        vars(self).update(vars(staff))


@pytest.fixture(scope="module")
def everyone(sample_staff, django_db_blocker):
    """Someone with every role, in the sample exchange after its jobs have run."""
    with django_db_blocker.unblock(), transaction.atomic(), pytest.MonkeyPatch.context() as patch:
        # A PDF takes a second or more, so its HTML stands in for it.
        patch.setattr("amendments.circulars.papers.rendering.as_pdf", lambda html, *_: html.encode())
        user = person("everyone", *Role)
        run_due()
        add_what_the_sample_lacks(SampleExchange(sample_staff), user)
        for code in public_rulebook().records(DOCUMENT):
            with as_published():
                for language in LANGUAGES:
                    request_consolidated(code, clock.today(), language)
            run_due()
        run_due()
        yield user
        transaction.set_rollback(True)


def add_what_the_sample_lacks(exchange, user):
    today = clock.today()
    day = today + timedelta(weeks=10)
    while not exchange_calendar(Snapshot(day)).is_open(day):
        day += timedelta(1)

    def renaming(product_id):
        return exchange.change(exchange.draft(day), PRODUCT, f"share-futures:{product_id}", name="Renamed")

    waiver = exchange.draft(today, "A waiver")
    exchange.add(waiver, WAIVER, shares="ALV", first_day=today, last_day=day, grounds_en="A strike")
    exchange.add(waiver, CALENDAR, code="US", name_en="United States")
    exchange.add(waiver, HOLIDAY, calendar="US", name_en="Labor Day", nth=1, weekday="monday", month=9)
    alvf, june = {"family": "share-futures", "product_id": "ALVF"}, date(today.year + 1, 6, 10)
    exchange.add(
        waiver, CONTRACT_DATES, **alvf, contract=f"{june:%Y-%m}", last_trading_day=june, note_en="Early"
    )
    exchange.add(
        waiver,
        LATER_RULE,
        **alvf,
        first_contract=f"{june.year}-12",
        expiry_rule="Day before the third Friday",
    )
    exchange.enact(waiver)
    discard_amendment(exchange.editor, renaming("ALVF"))

    withdrawn = exchange.enact(renaming("BASF"))
    save_cover(
        exchange.editor, *circular_of(withdrawn), enclosures=[enclosures.uploaded("Fees.txt", b"None.")]
    )
    publish(exchange.publisher, *circular_of(withdrawn))
    run_due()
    confirm(exchange.approver, propose(exchange.editor, withdrawn, "The name stays."))
    postponed = exchange.enact(renaming("SIEF"))
    confirm(exchange.approver, propose(exchange.editor, postponed, "Not yet.", day + timedelta(7)))
    propose(exchange.editor, postponed, "Nor then.")
    mistyped = exchange.change(exchange.draft(today), PRODUCT, "share-futures:ABBF", name="Mistyped")
    confirm(exchange.approver, propose_taking_back(exchange.editor, exchange.enact(mistyped), "A typo."))

    split = {"underlying": "BMW", "type": "split", "held": "1", "new": "2"}
    announce_action(exchange.editor, day, "Still a draft.", split)
    exchange.enact(announce_action(exchange.editor, day, "To come.", split | {"underlying": "SAP"})[0])
    dividend = {"underlying": "RWE", "type": "special_dividend", "special": "1"}
    ex_date = today - timedelta(1)
    while not exchange_calendar(Snapshot(ex_date)).is_open(ex_date):
        ex_date -= timedelta(1)
    exchange.enact(announce_action(exchange.editor, ex_date, "Lacks its price.", dividend, "Told late.")[0])

    draft = Amendment.objects.filter(state="draft").earliest("pk")
    exchange.change(draft, PROVISION, exchange.provision("1.6.4", day=today), heading_en="Reworded")
    add_comment(exchange.approver, draft, PRODUCT, "share-futures:GEOF", "Is this right?")
    attach_file(exchange.editor, draft, "Resolution.pdf", b"Resolved.")
    exchange.end(draft, PRODUCT, "share-futures:BASF")
    drop_changes(exchange.editor, draft, [(PRODUCT, "share-futures:BASF")])
    save_cover(exchange.editor, new_circular([]), [], title={"en": "A notice"}, body={"en": "Of no change."})
    invite(exchange.admin, "newcomer", "newcomer@exchange.example", [Role.READER])
    request_verification(exchange.auditor)
    schedule("prune", "now", user=None)
    request_file(user, "consolidated", "clearing.pdf", language="en", document="clearing", on=str(today))
    for name, destination in destinations().items():
        header, rows = exported(destination, Snapshot(today))
        receive(user, f"{name}.csv", to_csv(header, rows[:3]), name, None, day)
    receive(user, "rules.txt", b"9.1 Fees\nFees are due monthly.\n", RULE_TEXT, None, day)
    receive_text(
        user, "long.txt", b"9.2 Hours\nAll day.\n" + (b" " * 99 + b"\n") * (SHORT_TEXT // 100), None, day
    )
    original = Original(store.keep(b"1.1 Scope"), "txt", "circular.txt")
    mark_as_sent(exchange.editor, renaming("DAIF"), "7/2001", today, {"en": "Of old"}, {"en": original})
    receive(user, "days.csv", b"calendar,date\nUS,2012-07-04\n", HOLIDAY_LIST, None, day)


def one_of_each(objects, sort):
    """The last of the objects that `sort` does not tell apart."""
    return list({sort(each): each for each in objects}.values())


def sort_of_change(change):
    return change.amendment.is_open, change.kind_name, bool(change.base), bool(change.new)


def sort_of_amendment(amendment):
    action = amendment.jobs.filter(task="adjust").values_list("state", flat=True).last()
    is_action = amendment.changes.filter(kind_name=ACTION.name).exists()
    return amendment.status, is_action, action


def examples():
    """By the start of a route, the arguments to try. A route takes those that fill all its blanks."""
    amendments = one_of_each(Amendment.objects.order_by("pk"), sort_of_amendment)
    assert {each.status for each in amendments} == {status for status, _label in STATUSES}
    draft = Amendment.objects.filter(state="draft").earliest("pk").reference
    changes = one_of_each(Change.objects.select_related("amendment").order_by("pk"), sort_of_change)
    actions = Change.objects.filter(kind_name=ACTION.name, amendment__in=amendments)
    circulars = one_of_each(Circular.objects.order_by("pk"), lambda each: (not each.number, not each.motion))
    number = Circular.objects.published().latest("pk").number.replace("/", "-")
    enclosing = FrozenFile.objects.get(filename="Fees.txt").circular
    documents = [{"code": key} for key in Snapshot(clock.today()).records(DOCUMENT)]
    slugs = [{"kind": kind.slug} for kind in approved_kinds()]
    records = [{"kind": kind.slug, "key": kind.versions().latest("pk").key} for kind in approved_kinds()]
    families = one_of_each(PRODUCT.model.objects.order_by("pk"), lambda row: row.family)
    products = [{"kind": PRODUCT.slug, "key": row.key} for row in families]

    def by_id(objects):
        return [{"pk": each.pk} for each in objects]

    def of_amendment(changes):
        return [{"reference": each.amendment.reference, "key": each.key} for each in changes]

    def with_kind(changes):
        return [of_amendment([each])[0] | {"kind": each.kind.slug} for each in changes]

    return {
        "/records/": slugs + records + products,
        "/calendars/": [{"code": "EXCHANGE"}, {"code": "US"}],
        "/amendments/<reference>/add/holidays/": [{"reference": draft}],
        "/amendments/<reference>/edit/holidays/": [{"reference": draft, "key": "none"}],
        "/audit/records/": records,
        "/exports/records/": [each | {"ending": "csv"} for each in slugs],
        "/exports/registers/": [{"name": each.name, "ending": "xlsx"} for each in REGISTERS],
        "/amendments/": [{"reference": each.reference} for each in amendments],
        "/amendments/<reference>/changes/": with_kind(changes),
        "/amendments/<reference>/edit/": [each | {"reference": draft} for each in slugs + records],
        "/amendments/<reference>/add/": [each | {"reference": draft} for each in slugs],
        "/amendments/<reference>/edit-many/": [{"reference": draft, "kind": PRODUCT.slug}],
        "/amendments/<reference>/close/": [each | {"reference": draft} for each in products],
        "/amendments/<reference>/cells/": [{"reference": draft, "kind": PRODUCT.slug}],
        "/amendments/<reference>/block/": [{"reference": draft, "kind": PRODUCT.slug}],
        "/amendments/<reference>/undo-cells/": [{"reference": draft, "kind": PRODUCT.slug}],
        "/amendments/<reference>/copy-product/": [{"reference": draft, "key": row.key} for row in families],
        "/amendments/<reference>/text/": [each | {"reference": draft} for each in documents],
        "/amendments/<reference>/provisions/": of_amendment(c for c in changes if c.kind is PROVISION),
        "/amendments/<reference>/actions/": of_amendment(actions),
        "/amendments/<reference>/comments/": [{"reference": draft, "pk": Comment.objects.latest("pk").pk}],
        "/amendments/<reference>/files/": [{"reference": draft, "pk": AttachedFile.objects.latest("pk").pk}],
        "/amendments/<reference>/dropped/": [{"reference": draft, "revision": 1}],
        "/amendments/<reference>/motions/": [
            {"reference": each.amendment.reference, "pk": each.pk} for each in Motion.objects.all()
        ],
        "/amendments/<reference>/notices/": [
            {"reference": each.amendment.reference, "motion": each.pk}
            for each in Motion.objects.filter(outcome=Motion.Outcome.CARRIED)
        ],
        "/rulebook/": documents,
        "/public/": [*documents, {"number": number}, {"number": number, "ending": "pdf"}],
        "/public/provisions/": [{"key": key} for key in list(public_rulebook().records(PROVISION))[:3]],
        "/public/circulars/<slug:number>/files/": [{"number": enclosing.slug, "name": "Fees.txt"}],
        "/public/families/": [{"family": "share-futures"}],
        "/public/products/": [{"key": "share-futures:ALVF"}],
        "/circulars/<int:pk>/files/": [{"pk": enclosing.pk, "name": "Fees.txt"}],
        "/circulars/<int:pk>/": by_id(circulars),
        "/circulars/<int:pk>/original/": [
            {"pk": Circular.objects.get(sent_as="7/2001").pk, "language": "en"}
        ],
        "/circulars/<int:pk>/deliveries/": [
            {"pk": each.circular_id, "delivery": each.pk} for each in Delivery.objects.all()[:1]
        ],
        "/circulars/files/": by_id(one_of_each(FrozenFile.objects.all(), lambda each: each.ending)),
        "/files/": [{"key": Job.objects.filter(task="render").earliest("pk").key}],
        "/jobs/": by_id(one_of_each(Job.objects.order_by("-pk"), lambda job: (job.task, job.state))),
        "/imports/": by_id(Upload.objects.all()),
        "/expiries/": [{"key": row.key, "contract": f"{clock.today().year + 1}-06"} for row in families],
        "/dividends/settlement/": [{"key": row.key} for row in families],
        "/dividends/<int:pk>/": by_id(one_of_each(Dividend.objects.all(), lambda each: each.form)),
        "/prices/": by_id(one_of_each(Price.objects.all(), lambda each: each.basis)),
        "/members/": by_id(Contact.objects.all()[:1]),
        "/people/": by_id(User.objects.filter(username__in=["everyone", "newcomer"])),
        "/tokens/": by_id(Token.objects.all()) or [{"pk": 1}],
    }


def addresses(route, examples):
    blanks = {match["name"] for match in ARGUMENT.finditer(route.pattern)}
    if not blanks:
        return [route.pattern]
    template = ARGUMENT.sub(r"{\g<name>}", route.pattern)
    found = []
    for start, choices in examples.items():
        if route.pattern.startswith(start):
            found += [quote(template.format(**each)) for each in choices if each.keys() == blanks]
    return found


@pytest.fixture(params=LANGUAGES)
def visitor(request, everyone, db, browse, settings):
    settings.PORTAL_PUBLIC = True
    client = browse(everyone)
    client.cookies[settings.LANGUAGE_COOKIE_NAME] = client.language = request.param
    client.raise_request_exception = False  # so that one run names every page that fails
    return client


def test_every_page_opens(visitor):
    known, failures, keys = examples(), [], Keys()
    for route in routes():
        if route.under(*ELSEWHERE):
            continue
        answers = set()
        for address in addresses(route, known):
            response = visitor.get(address)
            answers.add(response.status_code)
            if response.status_code >= 500:
                failures.append(f"{address}: {response.exc_info[1]!r}")
            elif response.status_code == 200:
                assert response["Content-Language"] == visitor.language, address
                content = response.getvalue()  # a streamed file is made only as it is read
                if response["Content-Type"].startswith("text/html"):
                    failures += keys.shown_on(address, content.decode())
        # 405 is the answer of a button, which has no page.
        if not answers & {200, 302, 405}:
            failures.append(f"{route.pattern} opens for none of the `examples`: {answers}")
    assert failures == []


def test_no_circular_shows_a_key(everyone, db):
    keys, failures = Keys(), []
    assert {"share-futures", "own_isin", "special_dividend", "table.block-sizes"} <= keys.keys
    assert keys.shown_on("", "<p>See share-futures:ALVF.</p>")
    for circular in Circular.objects.published():
        for frozen in circular.files.filter(ending="html"):
            failures += keys.shown_on(
                f"{circular.number} {frozen.language}", store.read(frozen.sha256).decode()
            )
    assert failures == []


def test_a_job_of_every_task_opens_in_every_state(visitor):
    for task in TASKS:
        job = Job.objects.filter(task=task, state=Job.State.DONE).order_by("pk").first()
        assert job, f"No job of the task {task} has run."
        for state in Job.State:
            result = job.result if state == Job.State.DONE else {}
            error = "The cause." if state in (Job.State.FAILED, Job.State.WAITING) else ""
            Job.objects.filter(pk=job.pk).update(state=state, result=result, error=error)
            page = visitor.get(job.get_absolute_url())
            assert page.status_code == 200 and error in page.text, (task, state)
            assert visitor.get("/jobs/", {"task": task, "state": state}).status_code == 200, (task, state)


def test_a_daily_listing_names_the_families_and_links_to_its_day(visitor):
    job = Job.objects.filter(task="daily").earliest("pk")
    page = visitor.get(job.get_absolute_url()).text
    assert {"en": "Share futures", "de": "Aktien-Futures"}[visitor.language] in page
    assert f'/?on={job.key}"' in page
