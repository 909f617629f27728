"""Run the benchmarks, each in a process of its own, and print one table: python -m benchmarks [NAME...]"""

import os
import subprocess
import sys

from benchmarks.measuring import scratch_folder

SCALE = ("pages", "large_redline", "crowd")
NAMES = (
    "redline",
    "start",
    "contracts",
    "imports",
    "rulebooks",
    "grid",
    "circular",
    "consolidated",
    "editor",
    "own_fields",
    *SCALE,
)

names = []
for name in sys.argv[1:] or NAMES:
    names += SCALE if name == "scale" else [name]
# The first benchmark that needs ten times the data builds it there for the others.
os.environ["BENCH_DATA"] = os.environ.get("BENCH_DATA") or scratch_folder()
rows = ["| What | Measured | Target | Met |", "|---|---|---|---|"]
for name in names:
    print(f"{name} …", file=sys.stderr)
    done = subprocess.run([sys.executable, "-m", f"benchmarks.{name}"], stdout=subprocess.PIPE, text=True)
    found = [line.removeprefix("=> ") for line in done.stdout.splitlines() if line.startswith("=> ")]
    rows += found + [f"| {name} | stopped with status {done.returncode} | | **no** |"] * bool(done.returncode)
print("\n".join(rows))
sys.exit("**no**" in "".join(rows))
