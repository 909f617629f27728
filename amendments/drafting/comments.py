"""Comments on single changes. They are no edit: they void no review and bar nobody from approving."""

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _

from amendments.errors import Refusal
from amendments.log import log
from amendments.models import Amendment, Comment
from amendments.roles import Role, require
from products import clock
from products.kinds import Kind

COMMENTERS = (Role.EDITOR, Role.APPROVER, Role.PUBLISHER)


@transaction.atomic
def add_comment(user: User, amendment: Amendment, kind: Kind, key: str, text: str) -> Comment:
    require(user, *COMMENTERS)
    about = {"kind_name": kind.name, "key": key}
    change = amendment.changes.filter(**about).first()
    if change is None:
        raise Refusal(_("This change is no longer part of the amendment."))
    if not text.strip():
        raise Refusal(_("A comment needs some text."))
    log(user, "comment.added", str(change), amendment=amendment, text=text, **about)
    return amendment.comments.create(subject=str(change), text=text, author=user, **about)


@transaction.atomic
def resolve_comment(user: User, comment: Comment) -> None:
    require(user, *COMMENTERS)
    if Comment.objects.filter(pk=comment.pk, resolved_at=None).update(
        resolved_by=user, resolved_at=clock.now()
    ):
        log(
            user,
            "comment.resolved",
            comment.subject,
            amendment=comment.amendment,
            kind_name=comment.kind_name,
            key=comment.key,
            text=comment.text,
        )


def open_threads(amendment: Amendment) -> int:
    return amendment.comments.filter(resolved_at=None).count()
