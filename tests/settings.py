"""The portal's settings, in a data folder that lasts for one test run."""

import atexit
import os
import shutil
import tempfile

_data = tempfile.mkdtemp(prefix="portal-test-")
atexit.register(shutil.rmtree, _data, ignore_errors=True)
os.environ["PORTAL_DATA"] = _data
os.environ.pop("STORAGE_URL", None)  # the tests write and prune, so never in a bucket but their own

from portal.settings import *  # noqa: E402, F403
from portal.settings import DATABASES, PORTAL_DATA  # noqa: E402

# A file, not memory: tests with threads need SQLite's real locking.
if "sqlite" in DATABASES["default"]["ENGINE"]:
    DATABASES["default"]["TEST"] = {"NAME": str(PORTAL_DATA / "test.sqlite3")}
    DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
else:
    DATABASES["default"]["TEST"] = {"NAME": f"test_portal_{os.getpid()}"}
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# Tests in this process run their jobs themselves; those that start a server use the real broker.
CELERY_BROKER_URL = "memory://localhost/"
CELERY_BROKER_TRANSPORT_OPTIONS = {}
