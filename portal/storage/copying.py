"""Copying the kept files from the data folder into the bucket, or back."""

from django.core.files.storage import Storage, default_storage

from amendments.circulars import store
from amendments.circulars.storage import StorageDown
from amendments.errors import Refusal
from portal.storage.folder import Folder
from portal.storage.kept import kept_hashes


def copy_files(*, to_bucket: bool) -> tuple[int, int]:
    """Returns how many are copied, and how many were there. It deletes nothing, and can be repeated."""
    if isinstance(default_storage, Folder):
        raise Refusal("There is no bucket. Set STORAGE_URL, also to copy out of it.")
    source: Storage = default_storage
    target: Storage = Folder()
    if to_bucket:
        source, target = target, source
    hashes = kept_hashes()
    copied = lost = 0
    for sha256 in sorted(hashes):
        if store.is_intact(sha256, target):
            continue
        try:
            content = store.read(sha256, source)
        except StorageDown:
            raise
        except Refusal:
            lost += 1
            continue
        if not store.is_intact(store.keep(content, target), target):
            raise Refusal(f"{target} does not give back the file {sha256} as it was written.")
        copied += 1
    if lost:
        raise Refusal(
            f"{lost} of {len(hashes)} stored files are missing or damaged in {source}. "
            f"The others are in {target}. Check PORTAL_DATA and STORAGE_URL. `verify` names the files."
        )
    return copied, len(hashes) - copied
