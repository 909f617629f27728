"""The preview of 10,000 new products, as CSV and as XLSX."""

from functools import partial

from benchmarks.measuring import medians, report, scratch_portal

scratch_portal()

from amendments.imports.tables.destinations import Destination
from amendments.imports.tables.grid import read_grid
from amendments.imports.tables.preview import preview_table
from amendments.imports.tables.writing import to_csv, to_xlsx
from products.declarations import PRODUCT
from products.snapshot import Snapshot
from tests.exchange import TODAY, Exchange

Exchange().open()
header = [
    "Product ID",
    "Name",
    "Group ID",
    "Cash Market ID",
    "Contract Size",
    "Minimum Price Change",
    "Currency",
]
rows = [[f"P{n}", f"Company {n} AG", "DE01", "XETR", 100, "0,01", "EUR"] for n in range(10_000)]


def preview(content):
    assert preview_table(read_grid(content), Destination(PRODUCT), Snapshot(TODAY), {}).counts == {
        "added": 10_000
    }


for name, write in (("CSV", to_csv), ("XLSX", to_xlsx)):
    (took,) = medians(partial(preview, write(header, rows)), rounds=3)
    report(f"Preview of 10,000 rows, {name}", f"{took:.1f} s", "< 5 s", took < 5)
