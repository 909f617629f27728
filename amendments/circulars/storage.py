"""Named files in Django's default storage: the data folder, or a bucket.

A storage raises FileNotFoundError only for a file that is not there, and another OSError if it cannot tell.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime

from django.core.files.base import ContentFile
from django.core.files.storage import Storage, default_storage
from django.utils.translation import gettext as _

from amendments.errors import Refusal


class StorageDown(Refusal):
    """The storage does not serve. That says nothing about whether a file is there."""


@contextmanager
def _refusing(message: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise StorageDown(message % {"cause": error.strerror or error}) from None


def _out_of_reach() -> str:
    return _("The stored files are out of reach: %(cause)s.")


def write(name: str, content: bytes, place: Storage = default_storage) -> None:
    with _refusing(_("The file could not be stored: %(cause)s.")):
        if place.get_available_name(name) != name:  # a storage that never overwrites would pick another name
            place.delete(name)
        place.save(name, ContentFile(content))


def read(name: str, place: Storage = default_storage) -> bytes | None:
    with _refusing(_out_of_reach()):
        try:
            with place.open(name) as file:
                return bytes(file.read())
        except FileNotFoundError:
            return None


def exists(name: str) -> bool:
    with _refusing(_out_of_reach()):
        return default_storage.exists(name)


def delete(name: str) -> None:
    with _refusing(_out_of_reach()):
        default_storage.delete(name)


def names_in(folder: str) -> list[str]:
    with _refusing(_out_of_reach()):
        try:
            return sorted(default_storage.listdir(folder)[1])
        except FileNotFoundError:
            return []


def written_before(name: str, moment: datetime) -> bool:
    with _refusing(_out_of_reach()):
        try:
            return default_storage.get_modified_time(name) < moment
        except FileNotFoundError:
            return False
