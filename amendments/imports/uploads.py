"""Taking a file in, and opening the draft that it ends in."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from typing import Any

from django.contrib.auth.models import User
from django.db import connection, transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from amendments.circulars import store
from amendments.drafting.editing import drafting
from amendments.drafting.start import start_amendment
from amendments.errors import Refusal
from amendments.imports.effective import effective_of
from amendments.imports.files import kind_of
from amendments.imports.models import Upload
from amendments.log import describe, log
from amendments.models import Amendment
from amendments.timeline.standing import standing
from products import clock
from products.snapshot import Snapshot

describe({"import.done": gettext_lazy("Imported a file")})


def receive(
    user: User,
    filename: str,
    data: bytes,
    table: str,
    amendment: Amendment | None,
    effective: date | None,
    **choices: Any,
) -> Upload:
    kind_of(data)
    return Upload.objects.create(
        user=user,
        filename=filename[:255],
        sha256=store.keep(data),
        table=table,
        amendment=amendment,
        effective=effective,
        choices=choices,
    )


def rulebook_for(upload: Upload) -> Snapshot:
    """What the file is compared with: the draft it goes into, or the rulebook on the new draft's date."""
    if upload.amendment:
        return standing(upload.amendment).after
    day = effective_of(upload)
    if upload.pk is None and Upload._meta.db_table not in connection.introspection.table_names():
        return Snapshot.blank(day)  # a dry run where there is no portal yet
    return Snapshot(day)


@contextmanager
def importing(user: User, upload: Upload, *, into_draft: bool = True) -> Iterator[dict[str, Any]]:
    """Wraps an import in one transaction, and refuses a second import of the same upload.

    Yields a dict: what the caller puts into it goes into the log entry.
    """
    with transaction.atomic():
        if not Upload.objects.filter(pk=upload.pk, imported_at=None).update(imported_at=clock.now()):
            raise Refusal(_("This file has been imported already."))
        detail: dict[str, Any] = {"sha256": upload.sha256, "table": upload.table}
        if not into_draft:
            yield detail
        else:
            if upload.amendment is None:
                title = _("Import of %(file)s") % {"file": upload.filename}
                effective = effective_of(upload)
                retroactive = _("The file gives the state of that day.") if effective < clock.today() else ""
                upload.amendment = start_amendment(user, title[:200], title, effective, retroactive)
                upload.save(update_fields=["amendment"])
            with drafting(user, upload.amendment):
                yield detail
        log(user, "import.done", upload.filename, amendment=upload.amendment, **detail)


def first_load_of(user: User) -> dict[str, str]:
    """A form's initial draft. Until something is approved, each file needs what the one before brought."""
    draft = Amendment.objects.open().filter(editors=user).last()
    if draft is None or Amendment.objects.approved().exists():
        return {}
    return {"amendment": draft.reference}
