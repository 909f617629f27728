"""Real rulebooks: how many of their provisions are found, how cleanly, and how fast."""

import shutil
import subprocess
import sys
from functools import partial

import pdfplumber

from benchmarks.measuring import medians, report, scratch_portal

scratch_portal()

from amendments.imports.text.outline import read_outline
from benchmarks.own_references import own_references
from tests.amendments.imports.real_rulebooks import accuracy, into_empty_portal
from tests.reference import SHARED

FOLDER = SHARED / "rulebooks"


def report_accuracy(what, path, data):
    entries, source = read_outline(data)
    measured = accuracy(path, entries, source)
    found = f"{len(entries)} found, no list"
    if measured.listed:
        found = f"{measured.found} of {measured.listed}; {len(measured.false)} false"
    faults = f"{len(measured.cut)} cut; {measured.footers} footers; {measured.struck} struck"
    if path.suffix == ".pdf" and source.kind == "text":  # which has lost its strokes
        faults = faults.rpartition(";")[0]
    report(
        what,
        f"{found}; {faults}; {measured.unaccounted} unaccounted",
        "≥ 98 %; < 2 %; else 0",
        measured.is_good,
    )
    print(f"missing: {measured.missing}, false: {measured.false}, cut: {measured.cut}", file=sys.stderr)


def report_references(paths):
    linked = cited = problems = 0
    for path in paths:
        matches, snapshot = into_empty_portal(*read_outline(path.read_bytes()))
        are_linked = [is_linked for is_linked, _words in own_references(snapshot)]
        print(f"{path.name}: {sum(are_linked)} of {len(are_linked)} references linked", file=sys.stderr)
        linked, cited = linked + sum(are_linked), cited + len(are_linked)
        problems += sum(bool(match.problem) for match in matches)
    report(f"Problems that stop the import of these {len(paths)}", str(problems), "0", not problems)
    report(
        "Their references to their own provisions that are linked",
        f"{100 * linked / cited:.1f} % ({linked} of {cited})",
        "≥ 95 %",
        linked >= 0.95 * cited,
    )


def read_all(paths):
    for path in paths:
        read_outline(path.read_bytes())


def extract_all(paths):
    for path in paths:
        with pdfplumber.open(path) as document:
            for page in document.pages:
                page.extract_words()
                page.close()


def generated(count):
    lines = []
    for index in range(count):
        part, rule = divmod(index, 100)
        if not rule:
            lines.append(f"Part {part + 1} Markets")
        lines.append(f"{part + 1}.{rule + 1} Fees\n1. A member pays the fee.\n2. It is due in {index} days.")
    return "\n".join(lines).encode()


if FOLDER.exists():
    books = sorted(path for path in FOLDER.iterdir() if path.suffix in (".pdf", ".docx", ".txt"))
    pdfs = [path for path in books if path.suffix == ".pdf"]
    for path in books:
        report_accuracy(f"Provisions of {path.name}", path, path.read_bytes())
    report_references(books)
    if pdftotext := shutil.which("pdftotext"):
        for path in pdfs:
            text = subprocess.run([pdftotext, "-layout", path, "-"], capture_output=True, check=True).stdout
            report_accuracy(f"Provisions of {path.name}, after `pdftotext -layout`", path, text)
    ours, theirs = medians(partial(read_all, pdfs), partial(extract_all, pdfs), rounds=3)
    report(
        f"Outline of {len(pdfs)} PDFs ÷ pdfplumber's `extract_words`",
        f"{ours / theirs:.2f} ({ours:.1f} s against {theirs:.1f} s)",
        "≤ 0.5",
        ours <= 0.5 * theirs,
    )
else:
    report("Real rulebooks", "not measured: ../shared/rulebooks is absent")

few, many = medians(
    partial(read_outline, generated(2_000)), partial(read_outline, generated(20_000)), rounds=3
)
report(
    "Outline of 20,000 provisions: time a provision ÷ that at 2,000",
    f"{many / few / 10:.2f} ({many:.1f} s)",
    "linear: ≤ 1.5",
    many <= 15 * few,
)
