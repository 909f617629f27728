"""The default storage: the data folder."""

import os
from contextlib import suppress
from pathlib import Path
from typing import Any
from uuid import uuid4

from django.conf import settings
from django.core.files.storage import FileSystemStorage

PARTIAL = ".partial"


class Folder(FileSystemStorage):
    """A file shows under its name only once it is complete on disk."""

    def __init__(self) -> None:
        super().__init__(allow_overwrite=True)

    def __str__(self) -> str:
        return self.location

    @property
    def location(self) -> str:  # Django's is cached
        return str(settings.PORTAL_DATA)

    def _save(self, name: str, content: Any) -> str:
        path = Path(self.path(name))
        partial = path.with_name(f"{uuid4().hex}{PARTIAL}")
        try:
            path.parent.mkdir(exist_ok=True)
            with partial.open("wb") as file:
                file.writelines(content.chunks())
                file.flush()
                os.fsync(file.fileno())
            partial.replace(path)
        except OSError:
            with suppress(OSError):
                partial.unlink()
            raise
        return name
