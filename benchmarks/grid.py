"""A block of 1,000 rows pasted into a draft's list, beside the import of the same rows."""

import statistics

from benchmarks.measuring import report, scratch_portal, seconds

scratch_portal()

from django.test import Client

from amendments.grid.columns import usual_columns
from products.declarations import PRODUCT
from tests.exchange import TODAY, Exchange, on
from tests.portal.submissions.pages import forms_on

ROWS, ROUNDS = 1000, 9
HEADINGS = "Product ID\tName\tGroup ID\tCash Market ID\tContract Size\tMinimum Price Change\tCurrency\r\n"


def block(size):
    return HEADINGS + "".join(f"P{n}\tCompany {n} AG\tDE01\tXETR\t{size}\t0,01\tEUR\r\n" for n in range(ROWS))


def pasted(draft, text):
    """The seconds of the save, and of the whole job: the page then fetches its rows anew."""
    url, body = draft.get_absolute_url(), {"text": text, "columns": usual_columns(PRODUCT)}
    saving = seconds(lambda: client.post(f"{url}block/products/", body, "application/json"))
    assert draft.changes.count() == ROWS
    return saving, saving + seconds(lambda: client.get(f"{url}edit/products/"))


def imported(draft, text):
    """The same for the Imports page, whose whole job begins with the upload and its preview."""
    form, previews = {"table": "product", "pasted": text, "amendment": draft.reference}, []
    previewing = seconds(lambda: previews.append(client.post("/imports/", form, follow=True)))
    (preview,) = [each for each in forms_on(previews[0]) if "shown" in each.fields]
    saving = seconds(lambda: preview.send(follow=False, **{"import": ""}))
    assert draft.changes.count() == ROWS
    return saving, previewing + saving


def compare(what, text):
    times = [(*pasted(exchange.draft(), text), *imported(exchange.draft(), text)) for _ in range(ROUNDS)]
    paste, whole_paste, last_step, whole_import = map(statistics.median, zip(*times, strict=True))
    ratio = paste / last_step
    measured = f"{ratio:.2f} ({paste:.2f} s; with upload and preview {whole_paste / whole_import:.2f})"
    report(f"A pasted block of 1,000 {what}, of their import's save", measured, "≤ 1", ratio <= 1)


with on(TODAY):
    exchange = Exchange().open()
    client = Client(SERVER_NAME="localhost")
    client.force_login(exchange.editor)
    compare("new products", block(100))
    listing = exchange.draft(TODAY)
    pasted(listing, block(100))
    exchange.enact(listing)
    compare("changed products", block(500))
