"""Stores files under their SHA-256. A file is complete in the storage before its hash is handed out.

Whatever keeps a hash for good must be listed in `portal.storage.kept`, or its file is pruned.
"""

import hashlib
from pathlib import Path

from django.conf import settings
from django.core.files.storage import Storage, default_storage
from django.utils.translation import gettext as _

from amendments.circulars import storage
from amendments.errors import Refusal

FILES = "files"
# Where a file waits before pruning deletes it, in case its hash was handed out at that very moment.
SET_ASIDE = "pruned"


def folder() -> Path:
    """Where the files are, unless they are in a bucket."""
    return Path(settings.PORTAL_DATA) / FILES


def keep(content: bytes, place: Storage = default_storage) -> str:
    sha256 = hashlib.sha256(content).hexdigest()
    if not is_intact(sha256, place):
        storage.write(f"{FILES}/{sha256}", content, place)
    return sha256


def read(sha256: str, place: Storage = default_storage) -> bytes:
    # The first place once more, since pruning may have put the file back between the two looks.
    for within in (FILES, SET_ASIDE, FILES):
        content = storage.read(f"{within}/{sha256}", place)
        if content is None:
            continue
        if hashlib.sha256(content).hexdigest() != sha256:
            raise Refusal(_("The stored file no longer has its SHA-256. Restore it from a backup."))
        return content
    raise Refusal(_("The stored file is missing. Restore it from a backup."))


def is_intact(sha256: str, place: Storage = default_storage) -> bool:
    """Whether the hash may be handed out, which that of a file set aside may not. Raises `StorageDown`."""
    content = storage.read(f"{FILES}/{sha256}", place)
    return content is not None and hashlib.sha256(content).hexdigest() == sha256
