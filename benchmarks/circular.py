"""Annex A as our PDF, against a plain WeasyPrint table of the same rows."""

import csv
import gc
import resource
from datetime import date
from html import escape

import weasyprint

from benchmarks.measuring import medians, report, scratch_portal, seconds

scratch_portal(migrated=False)

from amendments.circulars.papers.html import for_print
from amendments.circulars.papers.model import Attachment, Paper
from amendments.circulars.papers.pdf import as_pdf
from amendments.redline import Run, compare_cells
from amendments.redlining import Column, RecordTable
from portal.demo.drafting import DATA

header, *annex = (
    row[1:8] for row in csv.reader((DATA / "share-futures.csv").read_text(encoding="utf-8").splitlines())
)


def plain():
    style = "table {border-collapse: collapse; width: 100%; font: 9pt sans-serif}"
    style += "td, th {border: 1px solid; padding: 2px 4px}"
    rows = "".join("<tr>" + "".join(f"<td>{escape(cell)}</td>" for cell in row) + "</tr>" for row in annex)
    head = "".join(f"<th>{name}</th>" for name in header)
    html = f"<style>{style}</style><table><thead><tr>{head}</tr></thead>{rows}</table>"
    ours = gc.get_threshold()
    gc.set_threshold(700)  # Python's own
    weasyprint.HTML(string=html).write_pdf()
    gc.set_threshold(*ours)


def ours(rows):
    columns = [Column(name, name in ("contract_size", "tick")) for name in header]
    table = RecordTable("Annex A", columns, [compare_cells(row, row) for row in rows])
    attachment = Attachment((Run("equal", "Contract Specifications"),), tables=[table])
    as_pdf(for_print(Paper("Annex A", "en", "Exchange", "Place", date.today(), attachments=[attachment])))


ours(annex[:5])
peer, once = medians(plain, lambda: ours(annex), rounds=5)
report(
    "PDF of Annex A ÷ a plain WeasyPrint table",
    f"{once / peer:.2f} ({once:.1f} s against {peer:.1f} s)",
    "≤ 0.7",
    once <= 0.7 * peer,
)
long = seconds(lambda: ours((annex * 10)[:7000]))
per_row = long / 7000 / (once / len(annex))
report(
    "PDF of 7,000 rows: time a row ÷ that at 706",
    f"{per_row:.2f} ({long:.0f} s)",
    "linear: ≤ 1.2",
    per_row <= 1.2,
)
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
report("PDF of 7,000 rows: peak memory", f"{peak:.0f} MB", "< 1 GB", peak < 1024)
