"""A whole portal in processes of its own, with its own data folder and database."""

import json
import os
import re
import subprocess
import sys
import textwrap
import uuid
from contextlib import ExitStack
from pathlib import Path

from tests.migrated import copy_migrated
from tests.services import Redis, free_port, listening, wait_for

ROOT = Path(__file__).resolve().parents[1]


class Portal(ExitStack):
    """On PostgreSQL and Redis if the test run is, else embedded."""

    def __init__(self, folder, **variables):
        super().__init__()
        self.folder = Path(folder)
        self.env = {name: value for name, value in os.environ.items() if name != "DJANGO_SETTINGS_MODULE"}
        self.env |= {"PORTAL_DATA": str(folder), "PYTHONUNBUFFERED": "1"} | variables
        if self.env.get("DATABASE_URL"):
            self.env["DATABASE_URL"] = self._new_database(self.env["DATABASE_URL"])
        if self.env.get("REDIS_URL") and "REDIS_URL" not in variables:
            self.env["REDIS_URL"] = self.enter_context(Redis()).url

    def skip_migrating(self):
        """For tests that are not about the first start. On PostgreSQL it does nothing."""
        if not self.env.get("DATABASE_URL"):
            copy_migrated(self.folder / "portal.sqlite3")
        return self

    def run(self, *arguments, check=True):
        command = [sys.executable, ROOT / "manage.py", *map(str, arguments)]
        done = subprocess.run(command, env=self.env, capture_output=True, text=True, timeout=300)
        assert not check or done.returncode == 0, done.stderr
        return done

    def start(self, *arguments):
        """A Python process that lives until the portal is closed. Its output is in `process.log`."""
        log = self.folder / f"{uuid.uuid4().hex}.log"
        with log.open("w") as output:
            process = subprocess.Popen(
                [sys.executable, *arguments], cwd=ROOT, env=self.env, stdout=output, stderr=output
            )
        process.log = log
        self.callback(process.wait)
        self.callback(process.kill)
        return process

    def serve(self, command="serve"):
        port = free_port()
        self.server = self.start("manage.py", command, "--port", str(port))
        wait_for(
            lambda: self.server.poll() is not None or "The portal is at" in self.output, "the portal", 240
        )
        assert listening(port), self.output
        self.url = f"http://127.0.0.1:{port}"
        self.passwords = dict(re.findall(r"^  (\w+) +(\w+)$", self.output, re.MULTILINE))
        return self

    def gunicorn(self, workers=2):
        port = free_port()
        server = self.start(
            "-m",
            "gunicorn",
            "portal.wsgi",
            f"--bind=127.0.0.1:{port}",
            f"--workers={workers}",
            "--timeout=120",
            "--preload",
        )
        self.callback(server.wait)
        self.callback(server.terminate)  # ahead of the kill, so that it takes its workers along
        wait_for(lambda: listening(port), "gunicorn")
        self.url = f"http://127.0.0.1:{port}"
        return self

    def worker(self):
        options = ["--pool=solo", "--without-mingle", "--without-gossip", "--without-heartbeat"]
        return self.start(
            "-m", "celery", "-A", "portal", "worker", *options, f"--hostname={uuid.uuid4().hex}"
        )

    def beat(self):
        return self.start(
            "-m", "celery", "-A", "portal", "beat", f"--schedule={self.folder / uuid.uuid4().hex}"
        )

    def python(self, code):
        """Run code inside this portal, in one long-lived process. Returns what it assigns to `result`."""
        if not hasattr(self, "console"):
            command = [sys.executable, "-m", "tests.console"]
            self.console = subprocess.Popen(
                command, cwd=ROOT, env=self.env, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
            )
            self.callback(self.console.communicate)
        print(json.dumps(textwrap.dedent(code)), file=self.console.stdin, flush=True)
        answer = json.loads(self.console.stdout.readline())
        assert "error" not in answer, answer["error"]
        return answer["result"]

    @property
    def output(self):
        return self.server.log.read_text()

    def _new_database(self, url):
        import psycopg

        name = f"portal_{uuid.uuid4().hex}"

        def execute(statement):
            with psycopg.connect(url, autocommit=True) as connection:
                connection.execute(statement)

        execute(f"CREATE DATABASE {name}")
        self.callback(execute, f"DROP DATABASE {name} WITH (FORCE)")
        return f"{url.rpartition('/')[0]}/{name}"
