"""Footnote marks as every renderer sets them."""

from collections.abc import Iterable, Iterator

from .blocks import Mark, Run


def marks_apart(runs: Iterable[Run]) -> Iterator[Run]:
    """With a comma between two footnote marks, so that 1 and 2 do not read as 12, in either version."""
    after_mark: set[Mark] = set()
    for run in runs:
        versions: set[Mark] = {"delete", "insert"} if run.op == "equal" else {run.op}
        if not run.note or run.text == ",":
            after_mark -= versions
        else:
            if touching := versions & after_mark:
                op = touching.pop() if len(touching) == 1 else "equal"
                yield Run(op, ",", note=True, link=run.link)
            after_mark |= versions
        yield run
