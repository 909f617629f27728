"""Compare the redline with two peers on real amendments: python -m benchmarks.redline [PAIRS_DIRECTORY]"""

import argparse
import json
import random
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import groupby, pairwise
from pathlib import Path

from diff_match_patch import diff_match_patch  # type: ignore[import-untyped]
from redlines import Redlines

from amendments.redline import compare_blocks, compare_rows, redline
from benchmarks.measuring import report

Marks = list[tuple[str, str]]
Pairs = list[tuple[str, str]]
Tool = Callable[[str, str], Marks]

PAIRS = Path(__file__).resolve().parents[2] / "shared" / "redline"
ROUNDS = 5


def with_portal(old: str, new: str) -> Marks:
    return [(segment.op, segment.text) for segment in redline(old, new)]


def with_redlines(old: str, new: str) -> Marks:
    marks: Marks = []
    for operation in Redlines(old, new).processor.process(old, new):
        tag, start, end, new_start, new_end = operation.opcodes
        was = "".join(operation.source_chunk.text[start:end])
        now = "".join(operation.test_chunk.text[new_start:new_end])
        marks += [("equal", was)] if tag == "equal" else [("delete", was), ("insert", now)]
    return [(op, text) for op, text in marks if text]


def with_diff_match_patch(old: str, new: str) -> Marks:
    differ = diff_match_patch()
    diffs = differ.diff_main(old, new)
    differ.diff_cleanupSemantic(diffs)
    return [({-1: "delete", 0: "equal", 1: "insert"}[op], text) for op, text in diffs]


@dataclass
class Score:
    exact: int = 0
    cut: int = 0
    characters: int = 0
    changes: int = 0

    def add(self, old: str, new: str, marks: Marks) -> None:
        rejected, accepted = ([text for op, text in marks if op != absent] for absent in ("insert", "delete"))
        self.exact += ("".join(rejected), "".join(accepted)) == (old, new)
        self.cut += any(
            a[-1].isalnum() and b[0].isalnum() for side in (rejected, accepted) for a, b in pairwise(side)
        )
        self.characters += sum(len(text) for op, text in marks if op != "equal")
        self.changes += sum(marked for marked, _ in groupby(op != "equal" for op, _ in marks))


def seconds(job: Callable[[], object]) -> float:
    """The best processor time of several rounds, which other work on the machine disturbs least."""
    times = []
    for _ in range(ROUNDS):
        start = time.process_time()
        job()
        times.append(time.process_time() - start)
    return min(times)


def mark_all(tool: Tool, pairs: Pairs) -> list[Marks]:
    return [tool(old, new) for old, new in pairs]


def compare_with_peers(pairs: Pairs) -> None:
    tools: dict[str, Tool] = {
        "redlines": with_redlines,
        "diff-match-patch, semantic clean-up": with_diff_match_patch,
        "amendment-portal": with_portal,
    }
    times = dict.fromkeys(tools.values(), float("inf"))
    for _turn in range(3):  # in turns, so that a slow spell of the machine meets them all
        for tool in times:
            times[tool] = min(times[tool], seconds(partial(mark_all, tool, pairs)))
    for name, tool in tools.items():
        score, ratio = Score(), times[tool] / times[with_redlines]
        for old, new in pairs:
            score.add(old, new, tool(old, new))
        what = f"Redline of {len(pairs)} pairs (exact, words cut, characters, changes, time): {name}"
        measured = f"{score.exact}; {score.cut}; {score.characters:,}; {score.changes}; {ratio:.2f}"
        if tool is with_portal:
            met = (
                (score.exact, score.cut) == (len(pairs), 0)
                and score.characters <= 41_000
                and score.changes <= 870
            )
            report(what, measured, "400; 0; ≤ 41,000; ≤ 870; ≤ 0.3", met and ratio <= 0.3)
        else:
            report(what, measured)


def compare_long_table() -> None:
    old = [[f"Group {n % 7}", "100", "0.01", "EUR", "08:30-17:30"] for n in range(5_000)]
    new = [row for n, row in enumerate(old) if n not in (10, 2_500, 4_990)]
    marked = sum(row.op != "equal" for row in compare_rows(old, new))
    took = seconds(partial(compare_rows, old, new))
    report("Redline: 3 of 5,000 repetitive rows removed", f"{marked} marked, {took:.2f} s", "3", marked == 3)


def compare_long_provision(pairs: Pairs) -> None:
    """20,000 real words with every hundredth replaced at random, in one paragraph and in many."""
    chance = random.Random(0)
    before = " ".join(old for old, _ in pairs).split()[:20_000]
    after = [chance.choice(before) if chance.random() < 0.01 else word for word in before]
    slowest = 0.0
    for length in (20_000, 50):
        old, new = (
            "\n".join(" ".join(words[n : n + length]) for n in range(0, len(words), length))
            for words in (before, after)
        )
        for compare in (redline, compare_blocks):
            slowest = max(slowest, seconds(partial(compare, old, new)))
    report("Redline of a 20,000-word provision", f"{slowest:.2f} s", "< 1 s", slowest < 1)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("directory", nargs="?", type=Path, default=PAIRS)
    directory = parser.parse_args().directory
    pairs = [
        (pair["old"], pair["new"])
        for path in sorted(directory.glob("pairs-*.jsonl"))
        for pair in map(json.loads, path.read_bytes().splitlines())
    ]
    if not pairs:
        sys.exit(f"No pairs-*.jsonl with old and new texts in {directory}.")
    compare_with_peers(pairs)
    compare_long_table()
    compare_long_provision(pairs)


if __name__ == "__main__":
    main()
