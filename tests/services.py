"""PostgreSQL, PgBouncer, Redis and S3 servers of the tests' own, on loopback.

`python -m tests.services COMMAND...` runs a command with DATABASE_URL and REDIS_URL pointing at a fresh pair.
"""

import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from pathlib import Path

import pytest


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_for(condition, what, seconds=90):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"Waited {seconds} s for {what}")
        time.sleep(0.1)
    return result


def listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


class Postgres:
    def __init__(self):
        found = [
            shutil.which("initdb"),
            *sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"), reverse=True),
        ]
        if not any(found):
            pytest.skip("PostgreSQL's server programs (initdb) are not installed")
        self.bin = Path(next(filter(None, found))).resolve().parent
        self.folder = Path(tempfile.mkdtemp(prefix="portal-postgres-"))
        self.port = free_port()
        self.url = f"postgres://portal@127.0.0.1:{self.port}/postgres"
        # PostgreSQL refuses to run as root.
        self.user = "postgres" if os.geteuid() == 0 else None
        if self.user:
            shutil.chown(self.folder, self.user)

    def __enter__(self):
        self._run(
            "initdb", "--auth=trust", "--username=portal", "--encoding=UTF8", "--locale=C.UTF-8", "--no-sync"
        )
        self.start()
        return self

    def __exit__(self, *error):
        self.stop()
        shutil.rmtree(self.folder)

    def start(self):
        options = f"-p {self.port} -h 127.0.0.1 -k {self.folder} -c fsync=off -c max_connections=200"
        self._run("pg_ctl", "start", "--wait", "--log", self.folder / "log", "-o", options)

    def stop(self):
        if (self.folder / "data" / "postmaster.pid").exists():
            self._run("pg_ctl", "stop", "--mode=immediate")

    def _run(self, program, *arguments):
        command = [self.bin / program, "-D", self.folder / "data", *arguments]
        subprocess.run(command, user=self.user, cwd=self.folder, check=True, stdout=subprocess.DEVNULL)


class PgBouncer:
    """In transaction mode, and as strict as a busy one: no transaction finds what another left behind."""

    def __init__(self, postgres):
        self.program = shutil.which("pgbouncer") or shutil.which("pgbouncer", path="/usr/sbin")
        if not self.program:
            pytest.skip("pgbouncer is not installed")
        self.postgres, self.port = postgres, free_port()

    def __enter__(self):
        folder = self.postgres.folder
        (folder / "users.txt").write_text('"portal" ""\n')
        lines = [
            "[databases]",
            f"* = host=127.0.0.1 port={self.postgres.port}",
            "[pgbouncer]",
            "listen_addr = 127.0.0.1",
            f"listen_port = {self.port}",
            "unix_socket_dir =",
            "auth_type = trust",
            "auth_file = users.txt",
            "pool_mode = transaction",
            "server_reset_query = DISCARD ALL",
            "server_reset_query_always = 1",
        ]
        (folder / "pgbouncer.ini").write_text("\n".join(lines) + "\n")
        command = [self.program, "--quiet", "pgbouncer.ini"]
        self.process = subprocess.Popen(command, user=self.postgres.user, cwd=folder)
        wait_for(lambda: listening(self.port), "PgBouncer")
        self.url = f"postgres://portal@127.0.0.1:{self.port}/postgres"
        return self

    def __exit__(self, *error):
        self.process.kill()
        self.process.wait()


class Redis:
    """With a `certificate` from `tests.tls` it speaks only TLS."""

    def __init__(self, password="", certificate=None):
        if not shutil.which("redis-server"):
            pytest.skip("redis-server is not installed")
        self.port = free_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"
        self.options = ["--bind", "127.0.0.1", "--save", "", "--requirepass", password]
        if certificate:
            self.options += ["--port", "0", "--tls-port", str(self.port), "--tls-auth-clients", "no"]
            self.options += ["--tls-cert-file", certificate.file, "--tls-key-file", certificate.key]
        else:
            self.options += ["--port", str(self.port)]

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *error):
        self.stop()

    def start(self):
        self.process = subprocess.Popen(["redis-server", *self.options], stdout=subprocess.DEVNULL)
        wait_for(lambda: listening(self.port), "Redis")

    def stop(self):
        self.process.kill()
        self.process.wait()

    @contextmanager
    def frozen(self):
        """It keeps its connections and takes new ones, but answers nothing."""
        self.process.send_signal(signal.SIGSTOP)
        try:
            yield
        finally:
            self.process.send_signal(signal.SIGCONT)


class S3:
    """moto's server, with one bucket. Use `url` with `ENVIRONMENT`, which keeps boto3 on loopback."""

    ENVIRONMENT = {
        "AWS_ACCESS_KEY_ID": "dummy",
        "AWS_SECRET_ACCESS_KEY": "dummy",
        "AWS_EC2_METADATA_DISABLED": "true",
        "AWS_CONFIG_FILE": os.devnull,
        "AWS_SHARED_CREDENTIALS_FILE": os.devnull,
        "no_proxy": "127.0.0.1",
    }

    def __init__(self):
        self.port = free_port()
        self.url = self.url_of("portal")

    def url_of(self, path):
        return f"s3://dummy:dummy@{path}?endpoint=http://127.0.0.1:{self.port}&region=us-east-1"

    def __enter__(self):
        command = [sys.executable, "-m", "moto.server", "--host", "127.0.0.1", "--port", str(self.port)]
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        self.process = subprocess.Popen(command, env=os.environ | self.ENVIRONMENT, **quiet)
        try:
            wait_for(lambda: listening(self.port), "moto")
            with closing(HTTPConnection("127.0.0.1", self.port)) as connection:
                connection.request("PUT", "/portal")
                assert connection.getresponse().status == 200
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *error):
        self.process.kill()
        self.process.wait()

    frozen = Redis.frozen


if __name__ == "__main__":
    with Postgres() as postgres, Redis() as redis:
        urls = {"DATABASE_URL": postgres.url, "REDIS_URL": redis.url}
        status = subprocess.run(sys.argv[1:], env=os.environ | urls).returncode
    sys.exit(status)
