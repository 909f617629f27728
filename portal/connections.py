"""Reading the addresses of the database, Redis and the mail server.

They hold passwords, so no refusal repeats any part of one.
"""

import re
import ssl
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl, quote, unquote_to_bytes, urlencode, urlsplit

import environ
from django.core.exceptions import ImproperlyConfigured

from portal import environment

# In seconds. An idle worker has Redis wait one second for work, so they must be longer than that.
REDIS_TIMEOUTS = {"socket_connect_timeout": 2, "socket_timeout": 2}

_HOST = r"(\[[0-9a-fA-F:.]+\]|[^@/?#:,\[\]\s]*)(:\d*)?"
# What follows the password. Only an option, as in /name?user=me@there, can hold a further "@".
_PLACE = re.compile(
    rf"""
    (?P<hosts>{_HOST}(,{_HOST})*)
    ( (/[^@?\#]*)? (\?[^@\#]*)?
    | /[^@?\#]* \?\w+=[^\#]*
    )""",
    re.VERBOSE,
)
_DJANGO_OPTIONS = ("assume_role", "isolation_level", "prepare_threshold", "server_side_binding")
_TLS_OPTIONS = (
    "ssl_ca_certs",
    "ssl_ca_path",
    "ssl_cert_reqs",
    "ssl_certfile",
    "ssl_check_hostname",
    "ssl_ciphers",
    "ssl_keyfile",
    "ssl_password",
)


def address(name: str, example: str) -> str:
    """The variable's URL, with user and password percent-encoded whether or not they were typed so."""
    typed = environment.text(name)
    if not typed:
        return ""
    scheme, slashes, rest = typed.partition("://")
    if not slashes or not re.fullmatch(r"[A-Za-z][A-Za-z0-9+]*", scheme):
        raise ImproperlyConfigured(f"{name} does not begin with a scheme. Write it as {example}.")

    # A password may hold "@" too. It ends at the first one that a host follows.
    login, place = "", rest
    while not (found := _PLACE.fullmatch(place)):
        before, at, place = place.partition("@")
        if not at:
            raise ImproperlyConfigured(
                f"{name} has no host and port that can be read. Write it as {example}."
            )
        login += before + at
    for port in re.findall(r":(\d+)(?:,|$)", found["hosts"]):
        if not 0 < int(port) <= 65535:
            raise ImproperlyConfigured(f"{name} has a port that does not exist. Write one from 1 to 65535.")

    if login:
        user, colon, password = login.removesuffix("@").partition(":")
        login = f"{_encoded(user)}{colon}{_encoded(password)}@"
    return f"{scheme.lower()}://{login}{place}"


def _encoded(typed: str) -> str:
    return quote(unquote_to_bytes(typed), safe="")


def database(embedded: Path) -> dict[str, Any]:
    """Django's settings for DATABASE_URL, or without one for the SQLite file `embedded`."""
    typed = environment.text("DATABASE_URL")
    if not typed:
        return _sqlite({"ENGINE": "django.db.backends.sqlite3", "NAME": embedded})
    if typed.startswith("sqlite://"):
        return _sqlite(environ.Env.db_url_config(typed))
    return _postgresql()


def _sqlite(config: dict[str, Any]) -> dict[str, Any]:
    if config["NAME"] == ":memory:":
        raise ImproperlyConfigured(
            "DATABASE_URL names no file. Write it as sqlite:////folder/portal.sqlite3."
        )
    options = {"transaction_mode": "IMMEDIATE", "timeout": 60, "init_command": "PRAGMA journal_mode=WAL"}
    # A new connection first reads the schema, which takes as long as a simple page.
    return config | {"OPTIONS": options, "CONN_MAX_AGE": 60}


def _postgresql() -> dict[str, Any]:
    from psycopg import pq  # slow to import, and SQLite does without

    example = "postgres://user:password@host/name"
    url = address("DATABASE_URL", example)
    if url.partition(":")[0] not in ("postgres", "postgresql", "psql", "pgsql"):
        raise ImproperlyConfigured(f"DATABASE_URL is not PostgreSQL's or SQLite's. Write it as {example}.")
    has_path = "/" in url.partition("://")[2].partition("?")[0]
    config: dict[str, Any] = environ.Env.db_url_config(url) if has_path else {}
    options = config.get("OPTIONS", {})
    if not config.get("NAME") and "service" not in options:
        raise ImproperlyConfigured(f"DATABASE_URL names no database. Write it as {example}.")
    known = [option.keyword.decode() for option in pq.Conninfo.get_defaults()]
    if not set(options) <= {*known, *_DJANGO_OPTIONS}:
        raise ImproperlyConfigured(
            "DATABASE_URL has an option after its “?” that PostgreSQL does not know. Remove or correct it."
        )
    return config | {
        "CONN_MAX_AGE": 60,
        "CONN_HEALTH_CHECKS": True,
        # A pooler such as PgBouncer may give each transaction another connection, which lacks the cursor.
        "DISABLE_SERVER_SIDE_CURSORS": True,
    }


def redis_url() -> str:
    """REDIS_URL, spelled so that the broker, the cache and /health all read it alike."""
    example = "redis://:password@host:6379/0, or with rediss:// for TLS"
    url = address("REDIS_URL", example)
    if not url:
        return ""
    try:
        parts = urlsplit(url)
        parts.port  # noqa: B018 (raises for a list of hosts)
    except ValueError:
        raise ImproperlyConfigured(f"REDIS_URL must name one host. Write it as {example}.") from None
    if parts.scheme not in ("redis", "rediss"):
        raise ImproperlyConfigured(f"REDIS_URL has an unknown scheme. Write it as {example}.")
    if not re.fullmatch(r"/?[0-9]*", parts.path):
        raise ImproperlyConfigured(f"REDIS_URL's database is not a number. Write it as {example}.")

    server = f"{parts.scheme}://{parts.netloc}{parts.path}"
    options = dict(parse_qsl(parts.query, keep_blank_values=True))
    if not set(options) <= set(_TLS_OPTIONS):
        raise ImproperlyConfigured(f"REDIS_URL has an unknown option. It takes {', '.join(_TLS_OPTIONS)}.")
    if parts.scheme == "rediss":
        return f"{server}?{urlencode(_with_certificate_checks(options))}"
    if options:
        raise ImproperlyConfigured("REDIS_URL has options for TLS. Begin it with rediss://, or remove them.")
    return server


def _with_certificate_checks(options: dict[str, str]) -> dict[str, str]:
    """Both checks are spelled out, since Celery makes none unless it is told to."""
    certificate = options.get("ssl_cert_reqs", "required").lower().removeprefix("cert_")
    if certificate not in ("required", "optional", "none"):
        raise ImproperlyConfigured("REDIS_URL: ssl_cert_reqs must be required, optional or none.")
    host_name = options.get("ssl_check_hostname", "true").lower()
    if host_name not in environment.YES + environment.NO:
        raise ImproperlyConfigured("REDIS_URL: ssl_check_hostname must be true or false.")
    checks_host_name = host_name in environment.YES and certificate != "none"
    _require_certificate_files(options)
    return options | {"ssl_cert_reqs": certificate, "ssl_check_hostname": str(checks_host_name).lower()}


def _require_certificate_files(options: dict[str, str]) -> None:
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    try:
        if "ssl_ca_certs" in options:
            files = "ssl_ca_certs"
            context.load_verify_locations(options["ssl_ca_certs"])
        if "ssl_certfile" in options:
            files = "ssl_certfile and ssl_keyfile"
            password = options.get("ssl_password", "")
            context.load_cert_chain(options["ssl_certfile"], options.get("ssl_keyfile"), password)
    except OSError as error:
        raise ImproperlyConfigured(
            f"REDIS_URL: {files} cannot be read ({error.strerror}). Name a file in PEM format."
        ) from None
