"""Rule text for tests: a short way to print blocks, and strategies that use every sign."""

from hypothesis import strategies as st

from amendments.redline import Paragraph, Table

SIGNS = [
    *("**", "{_", "_}", "{^", "^}", "{~", "~}", "{=", "=}", "{$", "$}", "{$a$}", r"{$\frac{a}{b}$}", "{/}"),
    *("{[", "](https://exchange.example/a)}", "[^1]", "{", "}", "*", "|", "^", "[", "]", ":", "\\"),
]
LABELS = ["", "", "(1) ", "(2) ", "1. ", "a) ", "b) ", "(a) ", "(i) ", "aa) ", "(A) ", "- ", "• ", "[^1]: "]
words = st.lists(
    st.sampled_from(["fee", "is", " ", " ", "due", ".", "5", "(1) ", "---", *SIGNS]), max_size=9
).map("".join)
lines = st.tuples(st.sampled_from(["", "", "", "{>2} ", "{>0} "]), st.sampled_from(LABELS), words).map(
    "".join
)
cells = words | st.sampled_from(["{<}", "{^}"])
documents = st.lists(lines | st.builds("| {} | {} |".format, cells, cells), max_size=7).map("\n".join)


def show(runs):
    shapes = {"equal": "{}", "delete": "[-{}-]", "insert": "[+{}+]"}
    return "".join(shapes[run.op].format(run.text) for run in runs)


def printed(blocks):
    found = []
    for block in blocks:
        if isinstance(block, Table):
            found += ["|".join(map(show, row.cells)) or row.op for row in block.rows]
        elif isinstance(block, Paragraph):
            found.append(f"{show(block.label)} {show(block.runs)}".strip())
        else:
            found.append(str(block))
    return found


def letters(runs, absent=""):
    """Every character with its style, without the marks of one kind."""
    found = []
    for run in runs:
        if run.op != absent:
            style = (run.italic, run.script, run.link, run.note, run.formula)
            found += [(letter, run.bold and not letter.isspace(), *style) for letter in run.text]
    return found
