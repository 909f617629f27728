"""The sample exchange at its own size and at ten times, built once for all benchmarks that need them.

They are kept in the folder BENCH_DATA. `python -m benchmarks.sizes` builds them there.
"""

import os
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

from benchmarks.measuring import scratch_folder, scratch_portal

SAMPLE, TENFOLD = "sample.sqlite3", "portal.sqlite3"


def portal_in_both_sizes():
    """Django on a scratch copy of the larger, with the public pages on. The smaller lies beside it."""
    kept = Path(os.environ.get("BENCH_DATA") or scratch_folder())
    if not (kept / TENFOLD).exists():
        building = [sys.executable, "-m", "benchmarks.sizes"]
        subprocess.run(building, env=os.environ | {"BENCH_DATA": str(kept)}, check=True)
    os.environ["PORTAL_PUBLIC"] = "true"
    scratch_portal(migrated=False, copy_of=kept)
    from django.core.management import call_command

    for size in (SAMPLE, TENFOLD):  # the kept ones may be older than the code
        use(size)
        call_command("migrate", verbosity=0, skip_checks=True)


def use(size):
    """The two sizes are two files, so that their pages can be timed in turns."""
    from django.conf import settings
    from django.db import connection

    connection.close()
    connection.settings_dict["NAME"] = settings.PORTAL_DATA / size


def sample_staff():
    from django.contrib.auth.models import User

    from portal.demo.staff import ROLES, Staff

    return Staff(**{name: User.objects.get(username=name) for name in ROLES})


def _build(kept):
    scratch_portal()
    from django.conf import settings
    from django.contrib.auth.models import User
    from django.db import connection

    from amendments.jobs.running import run_due
    from amendments.roles import Role, assign
    from benchmarks.growing import grow
    from portal.demo.loading import load_sample

    staff = load_sample()
    assign(User.objects.create_superuser("everyone"), *Role)
    run_due()
    with closing(sqlite3.connect(settings.PORTAL_DATA / SAMPLE)) as sample:
        connection.connection.backup(sample)
    grow(staff)
    run_due()
    connection.close()
    shutil.copytree(settings.PORTAL_DATA, kept, dirs_exist_ok=True)


if __name__ == "__main__":
    _build(os.environ["BENCH_DATA"])
