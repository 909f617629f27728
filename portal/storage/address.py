"""Reading STORAGE_URL. It may hold a secret, so no refusal repeats any part of it."""

import re
import ssl
from importlib.util import find_spec
from typing import Any
from urllib.parse import parse_qsl, unquote, urlsplit

from django.core.exceptions import ImproperlyConfigured

from portal import connections, environment

EXAMPLE = "s3://key:secret@bucket/prefix?region=eu-central-1, with &endpoint=https://host unless it is AWS"
_OPTIONS = ("endpoint", "region", "addressing_style", "ca_certs", "timeout")
_LABEL = r"[A-Za-z0-9]([A-Za-z0-9-]{0,61}[A-Za-z0-9])?"  # of a host name
_LONGEST_TIMEOUT = 600  # seconds


def file_storage() -> dict[str, Any]:
    """Django's settings for the bucket, or without one for the data folder."""
    url = connections.address("STORAGE_URL", EXAMPLE)
    if not url:
        return {"BACKEND": "portal.storage.folder.Folder"}
    options = _bucket_options(url)
    if not (find_spec("storages") and find_spec("boto3")):
        raise ImproperlyConfigured(
            "STORAGE_URL needs django-storages and boto3. Install the extra: pip install '.[s3]'."
        )
    if not environment.text("SECRET_KEY"):
        raise ImproperlyConfigured(
            "STORAGE_URL is set, so SECRET_KEY must be set too, the same on every machine. "
            "To keep everyone signed in, take it from the file secret_key in PORTAL_DATA."
        )
    return {"BACKEND": "portal.storage.bucket.Bucket", "OPTIONS": options}


def _wrong(fault: str) -> ImproperlyConfigured:
    return ImproperlyConfigured(f"STORAGE_URL {fault}. Write it as {EXAMPLE}.")


def _bucket_options(url: str) -> dict[str, Any]:
    if not url.startswith("s3://"):
        raise _wrong("has an unknown scheme")
    try:
        parts = urlsplit(url)
    except ValueError:
        raise _wrong("names no bucket") from None
    bucket = parts.netloc.rpartition("@")[2]
    if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9._-]{2,254}", bucket):
        raise _wrong("names no bucket, or a server in its place")
    if "@" in parts.netloc and not (parts.username and parts.password):
        raise _wrong("needs both the key and its secret, or neither")
    prefix = unquote(parts.path).strip("/")
    if prefix and not re.fullmatch(r"[\w-][\w.-]*(/[\w-][\w.-]*)*", prefix):
        raise _wrong("has a prefix that is not made of letters, digits, dots, hyphens and slashes")
    given = dict(parse_qsl(parts.query, keep_blank_values=True))
    if not set(given) <= set(_OPTIONS):
        raise ImproperlyConfigured(f"STORAGE_URL has an unknown option. It takes {', '.join(_OPTIONS)}.")
    if re.fullmatch(rf"https?://.+/{re.escape(bucket)}/?", given.get("endpoint", "")):
        # Some providers show it so. Files would land under another prefix, and none could be listed.
        raise _wrong("has the bucket's name at the end of its endpoint too")

    options = {"bucket_name": bucket, "location": prefix, **_server_options(given)}
    if parts.username and parts.password:
        # A token in the environment belongs to other credentials than these.
        options |= {"access_key": unquote(parts.username), "secret_key": unquote(parts.password)}
        options |= {"security_token": None, "session_profile": None}
    return options


def _server_options(given: dict[str, str]) -> dict[str, Any]:
    endpoint, region = given.get("endpoint"), given.get("region")
    if endpoint is not None and not _is_server(endpoint):
        raise _wrong("has an endpoint that is not https:// or http:// and a host")
    if region is not None and (region.isdecimal() or not re.fullmatch(_LABEL, region)):
        raise _wrong("has a region that cannot be one")
    style = given.get("addressing_style", "path" if endpoint else "auto")
    if style not in ("auto", "path", "virtual"):
        raise ImproperlyConfigured("STORAGE_URL: addressing_style must be auto, path or virtual.")
    timeout = given.get("timeout", "10")
    if not re.fullmatch(r"[0-9]+(\.[0-9]+)?", timeout) or not 0 < float(timeout) <= _LONGEST_TIMEOUT:
        raise ImproperlyConfigured(
            f"STORAGE_URL: timeout must be a number of seconds, above 0 and at most {_LONGEST_TIMEOUT}."
        )
    if "ca_certs" in given:
        _require_certificates(given["ca_certs"])
    return {
        "endpoint_url": endpoint,
        "region_name": region,
        "addressing_style": style,
        "timeout": float(timeout),
        "verify": given.get("ca_certs"),
    }


def _is_server(address: str) -> bool:
    found = re.fullmatch(
        rf"https?://(\[[0-9a-fA-F:]+\]|{_LABEL}(\.{_LABEL})*)(:(?P<port>[0-9]+))?(/\S*)?", address
    )
    return found is not None and 0 < int(found["port"] or 443) <= 65535


def _require_certificates(path: str) -> None:
    try:
        ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT).load_verify_locations(path)
    except OSError as error:
        raise ImproperlyConfigured(
            f"STORAGE_URL: ca_certs cannot be read ({error.strerror}). Name a file in PEM format."
        ) from None
