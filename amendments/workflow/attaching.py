"""Attaching files to an amendment. They go under its seal, so adding or removing one is an edit."""

from django.contrib.auth.models import User
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from amendments.circulars import store
from amendments.circulars.file_names import MEGABYTE, MOST_MEGABYTES_TOGETHER, check_size, safe_name
from amendments.drafting.editing import drafting, note_edit
from amendments.errors import Refusal
from amendments.log import describe, log
from amendments.models import Amendment, AttachedFile
from products.folding import caseless

describe(
    {"draft.attached": gettext_lazy("Attached a file"), "draft.detached": gettext_lazy("Removed a file")}
)


def attach_file(user: User, amendment: Amendment, name: str, content: bytes) -> AttachedFile:
    with drafting(user, amendment):
        check_size(name, len(content))
        name, attached = safe_name(name), list(amendment.files.all())
        if any(caseless(each.name) == caseless(name) for each in attached):
            message = _("A file called “%(name)s” is attached already. Remove that first, or rename yours.")
            raise Refusal(message % {"name": name})
        if len(content) + sum(each.size for each in attached) > MOST_MEGABYTES_TOGETHER * MEGABYTE:
            message = _("An amendment's files may have %(most)s MB together. Remove one first.")
            raise Refusal(message % {"most": MOST_MEGABYTES_TOGETHER})
        file = amendment.files.create(name=name, sha256=store.keep(content), size=len(content), added_by=user)
        log(user, "draft.attached", name, amendment=amendment, files={name: file.sha256})
        note_edit(user, amendment)
        return file


def remove_file(user: User, amendment: Amendment, pk: int) -> None:
    """Its content stays in the store, where a former approval or a copy may need it."""
    with drafting(user, amendment):
        if not (file := amendment.files.filter(pk=pk).first()):
            raise Refusal(_("This file is no longer attached."))
        file.delete()
        log(user, "draft.detached", file.name, amendment=amendment, files={file.name: file.sha256})
        note_edit(user, amendment)
