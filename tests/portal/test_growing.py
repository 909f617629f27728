"""Pages ask the database as often for many rows as for few."""

from django.db import connection
from django.test.utils import CaptureQueriesContext

from amendments.roles import Role
from amendments.rulebook.declarations import PROVISION
from products.declarations import PRODUCT
from products.editions import new_edition
from tests.exchange import ALVF, JUNE, MAY, OPENING, in_force, person


def test_query_counts_do_not_grow_with_rows(exchange, browse):
    client, draft = browse(person("everyone", *Role)), exchange.draft(JUNE)
    product, part = in_force(PRODUCT, ALVF, OPENING) | {"underlying": ""}, exchange.provision("1")
    pages = f"""/ /records/products/?on={JUNE} /records/products/{ALVF}/?on={JUNE} /records/groups/
        /records/provisions/?on={JUNE} /records/provisions/{part}/?on={JUNE} /rulebook/?on={JUNE} /amendments/
        /jobs/ /circulars/ /checks/?on={JUNE} /search/?q=allianz&on={JUNE} /audit/ /people/
        /audit/records/products/{ALVF}/""".split()
    pages += [draft.get_absolute_url() + tab for tab in ("", "redline/", "checks/", "impact/", "activity/")]

    def grow(numbers):
        for number in numbers:
            amendment = exchange.change(exchange.draft(MAY), PRODUCT, ALVF, name=f"Allianz {number}")
            exchange.add(amendment, PRODUCT, **product | {"product_id": f"A{number}"})
            place = {"parent": part, "level": "subpart", "number": f"1.{20 + number}"}
            exchange.add(amendment, PROVISION, document="specifications", heading_en="Allianz", **place)
            exchange.enact(amendment)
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
