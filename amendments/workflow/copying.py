"""A new draft from an amendment that was withdrawn or discarded."""

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _

from amendments.circulars.basis import for_copy
from amendments.circulars.models import Circular
from amendments.drafting.start import register_draft
from amendments.errors import Refusal
from amendments.log import log
from amendments.models import Amendment, Change, Comment
from amendments.roles import Role, require
from amendments.timeline.kind_rules import KIND_RULES
from products import clock


@transaction.atomic
def copy_amendment(user: User, original: Amendment) -> Amendment:
    """What has changed since merges or shows as a conflict.

    The date stays even if it has passed, for it may be an ex-date. Submitting then asks about it.
    """
    require(user, Role.EDITOR)
    original.refresh_from_db()
    if not original.is_abandoned:
        raise Refusal(_("Only a withdrawn or discarded amendment can be copied."))
    copy = Amendment(
        title=original.title,
        reason=original.reason,
        effective=original.effective,
        retroactive_reason=original.retroactive_reason,
        copied_from=original,
        created_by=user,
    )
    register_draft(user, copy, original.corrects.all())
    copy.editors.add(*original.editors.all())  # it is their work, so they do not approve it
    log(user, "draft.copied", str(original), amendment=copy)
    _copy_changes(user, original, copy)
    _copy_accepted_suggestions(original, copy)
    _copy_cover(original, copy)
    copy.reviewers.set(original.reviewers.all())
    for file in original.files.all():
        copy.files.create(**file.copied_fields())
    return copy


def _copy_changes(user: User, original: Amendment, copy: Amendment) -> None:
    """Each keeps its base and its time, by which conflicts and renumbered references are found."""
    changes = list(original.changes.order_by("pk"))
    for change in changes:
        change.pk, change.amendment = None, copy
        if _needs_new_key(change):
            values = change.kind.complete(change.new)
            change.key = change.kind.key_for(values)
            fields = {name: [None, value] for name, value in values.items()}
            log(
                user,
                "draft.added",
                str(change),
                amendment=copy,
                kind_name=change.kind_name,
                key=change.key,
                fields=fields,
            )
    Change.objects.bulk_create(changes, batch_size=500)


def _needs_new_key(change: Change) -> bool:
    """A kind's own jobs go by the record's key, and those of the original are cancelled for good."""
    rules = KIND_RULES.get(change.kind)
    return bool(rules and rules.schedule and change.base is None and not change.kind.key)


def _copy_accepted_suggestions(original: Amendment, copy: Amendment) -> None:
    """Their wording comes along, so the copy's approval must say whose it is."""
    accepted = list(original.comments.filter(outcome=Comment.Outcome.ACCEPTED))
    for comment in accepted:
        comment.pk, comment.amendment, comment.taken = None, copy, False
    Comment.objects.bulk_create(accepted)


def _copy_cover(original: Amendment, copy: Amendment) -> None:
    cover = Circular.objects.filter(amendments=original, motion=None, published_at=None).order_by("pk").last()
    if cover:
        related = cover.related_circulars
        cover.pk, cover.created_at = None, clock.now()
        cover.basis = for_copy(cover.basis, original, copy)
        cover.save()
        cover.amendments.add(copy)
        cover.related.set(related)
