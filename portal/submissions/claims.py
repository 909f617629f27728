"""Of several equal requests, in whichever processes, one acts and the others get its outcome."""

import base64
import json
import time
import zlib
from dataclasses import asdict, dataclass, field
from datetime import datetime
from typing import TYPE_CHECKING

from django.db.models import QuerySet
from django.http import HttpResponse, HttpResponseRedirect
from django.utils import timezone

from portal.submissions.models import Submission
from portal.submissions.tokens import keyed_hash

if TYPE_CHECKING:
    from cryptography.fernet import Fernet

PATIENCE = 50  # seconds that a repeat waits for the first; proxies tend to give up after 60
_PAUSE = 0.05

Message = tuple[int, str, str]  # level, text and tags


class Unfinished(Exception):
    """The first request still runs, or its process died. Either way it may have acted."""


class OtherContent(Exception):
    """The key has been used for a different request."""


@dataclass
class Outcome:
    status: int
    headers: dict[str, str]
    body: str
    messages: list[Message] = field(default_factory=list)

    def response(self) -> HttpResponse:
        if "Location" in self.headers:
            return HttpResponseRedirect(self.headers["Location"], status=self.status, headers=self.headers)
        return HttpResponse(self.body, status=self.status, headers=self.headers)


class Claim:
    """`secret` is known only to the sender: a form's token, or an API token with its idempotency key."""

    def __init__(self, secret: str, content: str) -> None:
        self.secret = secret
        self.key = keyed_hash("key", secret)
        self.content = keyed_hash("content", secret + content)

    @property
    def _row(self) -> QuerySet[Submission]:
        return Submission.objects.filter(key=self.key, content=self.content)

    def take(self, *, reusable: bool) -> tuple[Outcome, datetime] | None:
        """None if this request is to act, and must then `finish` or `release`. Else the first one's end.

        If the secret is `reusable`, other content makes a new submission, as after the Back button.
        """
        deadline = time.monotonic() + PATIENCE
        while time.monotonic() < deadline:
            last, is_first = Submission.objects.get_or_create(
                key=self.key, defaults={"content": self.content}
            )
            if is_first:
                return None
            if last.content != self.content:
                if not reusable:
                    raise OtherContent
                still_last = Submission.objects.filter(key=self.key, content=last.content)
                if still_last.update(content=self.content, outcome="", at=timezone.now()):
                    return None
            elif last.outcome:
                stored = zlib.decompress(self._cipher().decrypt(last.outcome))
                return Outcome(**json.loads(stored)), last.at
            time.sleep(_PAUSE)
        raise Unfinished

    def finish(self, response: HttpResponse, messages: list[Message]) -> None:
        outcome = Outcome(response.status_code, dict(response.headers), response.text, messages)
        stored = zlib.compress(json.dumps(asdict(outcome)).encode())
        self._row.update(outcome=self._cipher().encrypt(stored).decode(), at=timezone.now())

    def release(self) -> None:
        """The request changed nothing, so the same may be tried again."""
        self._row.delete()

    def _cipher(self) -> "Fernet":
        """An outcome may show a new API token or an invitation, which the database must not give away."""
        from cryptography.fernet import Fernet  # slow to import, and most commands do without

        return Fernet(base64.urlsafe_b64encode(bytes.fromhex(keyed_hash("cipher", self.secret))))
