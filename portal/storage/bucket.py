"""An S3 bucket as the storage. Only a portal with STORAGE_URL imports this, and needs the extra `s3`."""

import errno
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from typing import Any

from boto3.exceptions import Boto3Error
from boto3.s3.transfer import TransferConfig
from botocore import exceptions
from botocore.config import Config
from django.core.files.base import ContentFile
from django.utils.translation import gettext as _
from storages.backends.s3 import S3Storage


class Bucket(S3Storage):  # type: ignore[misc]  # django-storages has no types
    """Fails as a folder does: with an OSError that names the cause."""

    def __init__(self, *, timeout: float, addressing_style: str, **options: Any) -> None:
        config = Config(
            connect_timeout=timeout,
            read_timeout=timeout,
            retries={"mode": "standard", "total_max_attempts": 2},  # a page is waiting
            s3={"addressing_style": addressing_style},
        )
        super().__init__(client_config=config, transfer_config=TransferConfig(use_threads=False), **options)

    def __str__(self) -> str:
        return f"s3://{self.bucket_name}/{self.location}".removesuffix("/")

    def _open(self, name: str, mode: str = "rb") -> ContentFile[bytes]:
        # django-storages would begin with HEAD, whose 404 does not tell a missing file from a missing bucket.
        with _as_os_error():
            answer = self.bucket.Object(self._normalize_name(name)).get()
            return ContentFile(answer["Body"].read(), name)

    def _save(self, name: str, content: Any) -> str:
        with _as_os_error():
            return str(super()._save(name, content))

    def exists(self, name: str) -> bool:
        with _as_os_error():
            return bool(super().exists(name))

    def delete(self, name: str) -> None:
        with _as_os_error():
            super().delete(name)

    def listdir(self, name: str) -> Any:
        with _as_os_error():
            return super().listdir(name)

    def get_modified_time(self, name: str) -> datetime:
        with _as_os_error():
            modified: datetime = super().get_modified_time(name)
        return modified


@contextmanager
def _as_os_error() -> Iterator[None]:
    try:
        yield
    except exceptions.ClientError as error:
        code = error.response.get("Error", {}).get("Code", "")
        if code == "NoSuchKey" or (code == "404" and error.operation_name == "HeadObject"):
            raise FileNotFoundError(errno.ENOENT, code) from error
        raise OSError(errno.EIO, _refused(code, error.response)) from error
    except (exceptions.BotoCoreError, Boto3Error) as error:
        raise OSError(errno.EIO, _unanswered(error)) from error


def _refused(code: str, response: dict[str, Any]) -> str:
    if code == "NoSuchBucket":
        return _("the bucket does not exist")
    if response.get("ResponseMetadata", {}).get("HTTPStatusCode") in (401, 403):
        return _("the bucket denies access (%(code)s)") % {"code": code}
    return _("the bucket answers with an error (%(code)s)") % {"code": code}


def _unanswered(error: Exception) -> str:
    """Not boto3's own words: they hold addresses, and visitors of the public pages may read this."""
    if isinstance(error, exceptions.ConnectTimeoutError | exceptions.ReadTimeoutError):
        return _("the bucket does not answer in time")
    if isinstance(error, exceptions.NoCredentialsError | exceptions.PartialCredentialsError):
        return _("there are no credentials for the bucket")
    if isinstance(error, exceptions.SSLError):
        return _("no secure connection to the bucket can be made")
    if isinstance(error, exceptions.ConnectionError | exceptions.HTTPClientError):
        return _("the connection to the bucket fails")
    return _("the bucket answers with an error (%(code)s)") % {"code": type(error).__name__}
