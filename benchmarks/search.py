"""The search page on the sample exchange, then on one grown to a large exchange's size."""

import os
import statistics
import tempfile
import time
from typing import Any

import django

QUERIES = ("societe generale", "last trading day", "dividend", "Zurich", "ALVF", "e")


def measure(client: Any) -> dict[str, float]:
    """Milliseconds of processor time, which other work on the machine disturbs least."""

    def once(query: str) -> float:
        start = time.process_time()
        assert client.get("/search/", {"q": query, "in": "all"}).status_code == 200
        return (time.process_time() - start) * 1000

    first = {"(first search)": once("first")}
    return first | {query: statistics.median(once(query) for _ in range(7)) for query in QUERIES}


def grow() -> None:
    """Copies of the sample's rows, written directly: only their number and words matter here."""
    from amendments.models import Amendment
    from amendments.rulebook.models import Provision
    from amendments.seals import seal
    from products.models import Product

    def copies(model: Any, total: int, *distinct: str, **fixed: Any) -> None:
        rows = list(model.objects.values())
        model.objects.bulk_create(
            model(**rows[n % len(rows)] | fixed | {"id": None} | dict.fromkeys(distinct, f"9{n}"))
            for n in range(total)
        )

    copies(Product, 10_000, "key", "product_id", valid_to=None)
    copies(Provision, 5_000, "key", "number", valid_to=None)
    copies(Amendment, 1_000, "reference", state="draft", sequence=None)
    seal(Amendment.objects.approved()[0], "approved", [])


def main() -> None:
    with tempfile.TemporaryDirectory() as data:
        os.environ.update(PORTAL_DATA=data, DATABASE_URL="", DJANGO_SETTINGS_MODULE="portal.settings")
        django.setup()
        from django.core.management import call_command
        from django.test import Client

        from amendments.roles import Role, holders
        from portal.demo.loading import load_sample

        call_command("migrate", verbosity=0)
        load_sample()
        client = Client(headers={"Host": "localhost"})
        client.force_login(holders(Role.EDITOR)[0])
        small = measure(client)
        grow()
        for query, large in measure(client).items():
            print(
                f"{query:20} sample {small[query]:5.0f} ms large {large:5.0f} ms {large / small[query]:.1f}×"
            )


if __name__ == "__main__":
    main()
