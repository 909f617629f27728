"""Pages ask the database as often for many rows as for few."""

from datetime import date

from django.db import connection
from django.test.utils import CaptureQueriesContext

from amendments.circulars.covers import circular_of
from amendments.circulars.publishing import publish
from amendments.jobs.running import run_due
from amendments.models import Amendment
from amendments.roles import Role
from amendments.rulebook.declarations import PROVISION
from amendments.timeline.planning import plan_approval
from amendments.timeline.standing import standing
from products import clock
from products.declarations import PRODUCT
from products.editions import new_edition
from tests.exchange import ABBF, ALVF, JUNE, MAY, OPENING, in_force, person


def test_query_counts_do_not_grow_with_rows(exchange, browse, settings, quick_pdfs):
    settings.PORTAL_PUBLIC = True
    client, draft = browse(person("everyone", *Role)), exchange.draft(JUNE)
    product, part = in_force(PRODUCT, ALVF, OPENING) | {"underlying": ""}, exchange.provision("1")
    pages = f"""/ /records/products/?on={JUNE} /records/products/{ALVF}/?on={JUNE} /records/groups/
        /records/provisions/?on={JUNE} /records/provisions/{part}/?on={JUNE} /rulebook/?on={JUNE} /amendments/
        /jobs/ /circulars/ /checks/?on={JUNE} /search/?q=allianz&on={JUNE} /audit/ /people/
        /audit/records/products/{ALVF}/ /audit/records/?name=a /audit/in-force/?kind=product&day={JUNE}
        /expiries/?month=2009-06 /dividends/ /corporate-actions/ /members/ /public/""".split()
    pages += [draft.get_absolute_url() + tab for tab in ("", "redline/", "checks/", "impact/", "activity/")]

    def grow(numbers):
        for number in numbers:
            amendment = exchange.change(exchange.draft(MAY), PRODUCT, ALVF, name=f"Allianz {number}")
            exchange.add(amendment, PRODUCT, **product | {"product_id": f"A{number}"})
            place = {"parent": part, "level": "subpart", "number": f"1.{20 + number}"}
            exchange.add(amendment, PROVISION, document="specifications", heading_en="Allianz", **place)
            exchange.enact(amendment)
            publish(exchange.publisher, *circular_of(amendment))
            run_due()
            exchange.add(draft, PRODUCT, **product | {"product_id": f"D{number}"})
            exchange.draft(JUNE)
            person(f"colleague-{number}", Role.READER)

    def queries(url):
        client.get(url)
        new_edition()  # so that nothing kept in memory hides a query
        with CaptureQueriesContext(connection) as asked:
            assert client.get(url).status_code == 200, url
        return len(asked)

    grow(range(2))
    few = {url: queries(url) for url in pages}
    grow(range(2, 8))
    assert {url: queries(url) for url in pages} == few


def test_a_large_closed_amendment_reads_only_the_page_it_shows(exchange, browse, monkeypatch):
    monkeypatch.setattr("amendments.views.amendments.SORTED_UP_TO", 3)
    amendment, product = exchange.draft(MAY), in_force(PRODUCT, ALVF, OPENING) | {"underlying": ""}
    for number in range(51):
        exchange.add(amendment, PRODUCT, **product | {"product_id": f"A{number}"})
    exchange.enact(exchange.change(amendment, PRODUCT, ALVF, tick="0.05"))
    page = browse(exchange.reader).get(f"{amendment.get_absolute_url()}?page=2")
    assert [each.key for each, *_ in page.context["changes"]] == ["share-futures:A50", ALVF]
    assert "<del>0.01</del>" in page.text


def test_planning_reads_only_the_later_amendments_that_touch_shown_data(exchange):
    showing = {"body_en": f"The tick is {{<tick of product {ALVF}>}}."}
    exchange.enact(exchange.change(exchange.draft(MAY), PROVISION, exchange.provision("1.6.2"), **showing))
    draft = exchange.change(exchange.draft(JUNE), PRODUCT, ALVF, tick="0.05")

    def publish_later(day, key, **typed):
        amendment = exchange.enact(exchange.change(exchange.draft(date(2009, 7, day)), PRODUCT, key, **typed))
        Amendment.objects.filter(pk=amendment.pk).update(published_at=clock.now())

    def queries():
        plan_approval(draft, standing(draft))
        with CaptureQueriesContext(connection) as asked:
            plan_approval(draft, standing(draft))
        return len(asked)

    publish_later(1, ABBF, name="ABB 1")
    few = queries()
    publish_later(2, ABBF, name="ABB 2")
    assert queries() == few
    publish_later(3, ALVF, name="Allianz")
    assert queries() > few
