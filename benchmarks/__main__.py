"""Run the benchmarks, each in a process of its own, and print one table: python -m benchmarks [NAME...]"""

import subprocess
import sys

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
    "scale",
)

rows = ["| What | Measured | Target | Met |", "|---|---|---|---|"]
for name in sys.argv[1:] or NAMES:
    print(f"{name} …", file=sys.stderr)
    done = subprocess.run([sys.executable, "-m", f"benchmarks.{name}"], stdout=subprocess.PIPE, text=True)
    found = [line.removeprefix("=> ") for line in done.stdout.splitlines() if line.startswith("=> ")]
    rows += found + [f"| {name} | stopped with status {done.returncode} | | **no** |"] * bool(done.returncode)
print("\n".join(rows))
sys.exit("**no**" in "".join(rows))
