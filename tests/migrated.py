"""An empty SQLite database with all migrations applied, made once and then copied.

Migrating takes six seconds. The copy is kept between runs, under a name that changes with anything that
could change it.
"""

import fcntl
import hashlib
import os
import shutil
import sqlite3
import subprocess
import sys
import tempfile
from functools import cache
from importlib.metadata import distributions
from pathlib import Path

import grimp

ROOT = Path(__file__).resolve().parents[1]
FOLDER = ROOT / ".pytest_cache" / "migrated"


def copy_migrated(path):
    FOLDER.mkdir(parents=True, exist_ok=True)
    template = FOLDER / f"{_fingerprint()}.sqlite3"
    with (FOLDER / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)  # a second worker waits for the first
        if not template.exists():
            for outdated in FOLDER.glob("*.sqlite3"):
                outdated.unlink()
            _migrate(template)
        Path(path).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(template, path)


@cache
def _fingerprint():
    """Of the migrations and settings, all that they import however indirectly, and the libraries."""
    graph = grimp.build_graph("portal", "amendments", "products", cache_dir=None)
    modules = set()
    for module in graph.modules:
        if ".migrations." in module or module.endswith((".apps", ".settings")):
            modules |= {module, *graph.find_upstream_modules(module)}
    digest = hashlib.sha256(sqlite3.sqlite_version.encode())
    for module in sorted(modules):
        path = ROOT.joinpath(*module.split("."))
        source = path / "__init__.py" if path.is_dir() else path.with_suffix(".py")
        digest.update(module.encode() + source.read_bytes())
    digest.update(repr(sorted(each.read_text("RECORD") or "" for each in distributions())).encode())
    return digest.hexdigest()


def _migrate(template):
    """In a process of its own, which no setting of the calling test reaches."""
    with tempfile.TemporaryDirectory(dir=FOLDER) as folder:
        variables = {name: value for name, value in os.environ.items() if not name.startswith("PORTAL_")}
        variables |= {
            "DJANGO_SETTINGS_MODULE": "portal.settings",
            "PORTAL_DATA": folder,
            "DATABASE_URL": "",
            "REDIS_URL": "",
        }
        command = [sys.executable, ROOT / "manage.py", "migrate", "--skip-checks"]
        done = subprocess.run(command, env=variables, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        Path(folder, "portal.sqlite3").replace(template)
