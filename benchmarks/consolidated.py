"""A consolidated PDF of 500, 1,000 and 5,000 provisions, each in a process of its own."""

import json
import random
import resource
import subprocess
import sys
import time
from datetime import date

from benchmarks.measuring import report, scratch_portal

scratch_portal(migrated=False)

from amendments.circulars.papers.html import for_print
from amendments.circulars.papers.model import Attachment, Paper
from amendments.circulars.papers.pdf import as_pdf
from amendments.redline import Run, read_blocks
from amendments.redlining import Section

WORDS = (
    "the of a to in shall may by any each or and clearing member exchange contract settlement price "
    "delivery trading day notice position limit option future underlying determined pursuant business"
)


def sentence(chance, words):
    chosen = chance.choices(WORDS.split(), k=chance.randint(words // 2, words * 3 // 2))
    return " ".join(chosen).capitalize() + "."


def body(chance, index):
    """Every fifth has a list, every tenth a footnote, every 25th a formula and every 40th a table."""
    lines = [f"({number}) {sentence(chance, 45)}" for number in range(1, chance.randint(2, 4))]
    if index % 5 == 0:
        lines += [f"({letter}) {{_{sentence(chance, 2)}_}} {sentence(chance, 14)}" for letter in "abc"]
    if index % 25 == 0:
        lines.append(rf"{{$R_{{{index}}} = \frac{{S_{{\text{{cum}}}} - D}}{{S_{{\text{{cum}}}}}}$}}")
    if index % 40 == 0:
        lines += ["| Product | Limit | {<} |", "| {^} | Spot month | All months |"]
        lines += [f"| {sentence(chance, 3)} | {row},000 | {row}0,000 |" for row in range(1, 5)]
    if index % 10 == 0:
        lines[0] += "[^1]"
        lines.append(f"[^1]: {sentence(chance, 20)}")
    return "\n".join(lines)


def paper(count):
    """Chapters of 100 provisions, in parts of 20. All are in the contents."""
    chance, items = random.Random(1), []

    def add(depth, number, text=""):
        heading = (Run("equal", sentence(chance, 4)[:-1]),)
        key = str(len(items))
        items.append(Section(key, "", depth, "equal", (Run("equal", number),), heading, read_blocks(text)))

    for index in range(count):
        if index % 100 == 0:
            add(0, f"Chapter {index // 100 + 1}")
        elif index % 20 == 1:
            add(1, f"Part {index // 20 + 1}")
        else:
            add(2, f"Rule {index}", body(chance, index + 2))
    attachments = [Attachment((Run("equal", "Rulebook"),), items=items)]
    return Paper(
        "Rulebook", "en", "Exchange", "", date.today(), attachments=attachments, marked=False, contents=True
    )


def measure(count):
    as_pdf(for_print(paper(30)))  # so that imports and fonts do not count
    whole, faults = paper(count), []
    started = time.process_time()
    as_pdf(for_print(whole), on_faults=faults.extend)
    assert not faults, faults
    return time.process_time() - started, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def measured_apart(count):
    command = [sys.executable, "-m", "benchmarks.consolidated", str(count)]
    return json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)


if sys.argv[1:]:
    print(json.dumps(measure(int(sys.argv[1]))))
else:
    (small, _), (medium, _), (large, peak) = map(measured_apart, (500, 1000, 5000))
    ratio = (large / 5000) / (small / 500)
    report(
        "Consolidated PDF of 5,000 provisions: time a provision ÷ that at 500",
        f"{ratio:.2f} ({large:.0f} s; {medium:.0f} s at 1,000; {small:.1f} s at 500)",
        "linear: ≤ 1.2",
        ratio <= 1.2,
    )
    report("Consolidated PDF of 5,000 provisions: peak memory", f"{peak:.0f} MB", "< 1 GB", peak < 1024)
