"""Whether this machine has the same files, secret key and settings as the worker that swept last."""

import hashlib
import logging
import secrets

from django.conf import settings
from django.utils import timezone
from django.utils.crypto import salted_hmac

from amendments.circulars import storage
from amendments.circulars.storage import StorageDown
from amendments.imports.text.outlines import reader_stamp
from amendments.jobs.registry import planner
from amendments.models import Lock
from portal.storage.kept import wrong_place

logger = logging.getLogger(__name__)
IDENTITY = "storage-id"  # a file of random digits, by which two machines tell that they see one storage
_FILES, _KEY = "files: ", "key: "
# The variables that pages and jobs both act on, each with the setting that it decides.
_COMPARED = {
    "PORTAL_URL": "PORTAL_URL",
    "PORTAL_PUBLIC": "PORTAL_PUBLIC",
    "PORTAL_LANGUAGES": "PORTAL_LANGUAGES",
    "PORTAL_TIME_ZONE": "TIME_ZONE",
    "PORTAL_SECOND_PERSON": "PORTAL_SECOND_PERSON",
    "PORTAL_MAIL_MEGABYTES": "PORTAL_MAIL_MEGABYTES",
    "EMAIL_URL": "EMAIL_BACKEND",  # only whether it is set: each machine may have its own relay
}


def _key_digest() -> str:
    return salted_hmac("machines", "secret key", algorithm="sha256").hexdigest()[:16]


def _setting_digests() -> dict[str, str]:
    # A page waits for ever for a reading that a worker keeps under the stamp of another reader.
    digests = {"release or pypdfium2": reader_stamp()}
    for variable, setting in _COMPARED.items():
        digests[variable] = hashlib.sha256(str(getattr(settings, setting)).encode()).hexdigest()[:16]
    return digests


def _identity() -> str:
    return (storage.read(IDENTITY) or b"").hex()[:32]


def _note(prefix: str, value: str) -> None:
    Lock.objects.update_or_create(name=prefix + value, defaults={"last_held": timezone.now()})


def _differs(prefix: str, value: str) -> bool:
    latest = Lock.objects.filter(name__startswith=prefix).order_by("last_held").last()
    return latest is not None and latest.name != prefix + value


@planner
def note_what_the_worker_has() -> None:
    if not settings.REDIS_URL:  # the embedded worker is part of the web process
        return
    _note(_KEY, _key_digest())
    for name, digest in _setting_digests().items():
        _note(f"{name}: ", digest)
    try:
        if not _identity():
            storage.write(IDENTITY, secrets.token_hex(8).encode())
        _note(_FILES, _identity())
    except StorageDown as refusal:
        logger.warning("%s", refusal)


def state_of_files(*, compare: bool, look_for_published: bool) -> str:
    try:
        identity = _identity()
        fault = wrong_place() if look_for_published else ""
    except StorageDown as refusal:
        logger.warning("%s", refusal)
        return "down"
    if compare and _differs(_FILES, identity):
        logger.warning("A worker stores its files elsewhere. Share PORTAL_DATA, or set the same STORAGE_URL.")
        return "differs"
    if fault:
        logger.warning("%s", fault)
        return "missing"
    return "ok"


def state_of_key(*, compare: bool) -> str:
    if compare and _differs(_KEY, _key_digest()):
        logger.warning("A worker has another secret key. Set the same SECRET_KEY on every machine.")
        return "differs"
    return "ok"


def state_of_settings(*, compare: bool) -> str:
    if not compare:
        return "ok"
    names = [name for name, digest in _setting_digests().items() if _differs(f"{name}: ", digest)]
    if names:
        logger.warning("A worker has another %s. Use the same on every machine.", ", ".join(names))
        return "differs"
    return "ok"
