"""How long the demo takes to load, and to start again."""

import tempfile
import time
from pathlib import Path

from benchmarks.measuring import report, seconds
from tests.processes import Portal

with tempfile.TemporaryDirectory() as folder, Portal(Path(folder), DATABASE_URL="", REDIS_URL="") as portal:
    for what, limit in (("Demo: first start, until it answers", 20), ("Demo: restart", 3)):
        took = seconds(lambda: portal.serve("demo"))
        report(what, f"{took:.1f} s", f"< {limit} s", took < limit)
        portal.server.kill()
        time.sleep(0.5)
