from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.db import connection

from amendments.circulars.covers import new_circular, save_cover
from amendments.circulars.models import Circular
from amendments.circulars.publishing import publish
from amendments.jobs.running import run_job
from tests.exchange import TODAY, on


@pytest.mark.django_db(transaction=True)
def test_circulars_published_at_once_are_numbered_without_gap_or_double(exchange, quick_pdfs):
    circulars = [
        save_cover(exchange.editor, new_circular([]), [], title={"en": f"Information {n}"}) for n in range(4)
    ]
    together = Barrier(len(circulars))

    def publish_and_work(circular):
        try:
            with on(TODAY):
                together.wait()
                run_job(publish(exchange.publisher, circular, []).pk)
        finally:
            connection.close()

    with ThreadPoolExecutor(len(circulars)) as pool:
        list(pool.map(publish_and_work, circulars))

    published = Circular.objects.published().order_by("number")
    assert [each.number for each in published] == ["001/09", "002/09", "003/09", "004/09"]
    assert all(each.number in each.file("html").read().decode() for each in published)
