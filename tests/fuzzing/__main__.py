"""`python -m tests.fuzzing TARGET [libFuzzer's options]`. It needs atheris, and is no part of CI."""

import os
import re
import sys
import tempfile
import traceback
from pathlib import Path

import atheris
import django

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "tests.settings")
with atheris.instrument_imports(include=["amendments", "products"]):
    django.setup()
    from tests.fuzzing import readers  # noqa: F401
    from tests.fuzzing.targets import TARGETS

if len(sys.argv) < 2 or sys.argv[1] not in TARGETS:
    sys.exit(f"Name one of {', '.join(TARGETS)}.")
name = sys.argv[1]
run, seeds = TARGETS[name]
folder = Path(tempfile.mkdtemp(prefix=f"fuzzing-{name}-"))
(corpus := folder / "corpus").mkdir()
words = set()
for index, seed in enumerate(seeds):
    content = seed if isinstance(seed, bytes) else seed.encode()
    (corpus / str(index)).write_bytes(content)
    words.update(re.findall(rb"<[^<>]{1,60}>|[\w\x80-\xff]{2,30}|[^\w\s]{1,4}", content))
# Regular expressions give the fuzzer no hints, so it is told the seeds' words.
(folder / "words").write_text("".join('"\\x' + word.hex(" ").replace(" ", "\\x") + '"\n' for word in words))
usual = [
    f"-dict={folder}/words",
    "-len_control=0",
    "-max_total_time=180",
    "-timeout=10",
    "-max_len=3000",
    f"-artifact_prefix={folder}/",
]
crashes = set()


def run_on(data):
    """A crash is kept once for each place in the code, and the run goes on."""
    try:
        run(data)
    except Exception as error:
        frames = [each for each in traceback.extract_tb(error.__traceback__) if ".venv" not in each.filename]
        if (place := f"{frames[-1].filename}:{frames[-1].lineno}") not in crashes:
            crashes.add(place)
            (kept := folder / f"crash-{len(crashes)}").write_bytes(data)
            print(f"CRASH {place} {error!r:.200} {kept}", flush=True)


atheris.Setup([name, str(corpus), *usual, *sys.argv[2:]], run_on)
atheris.Fuzz()
