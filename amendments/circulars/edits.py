"""Edits of a cover that no approver has seen. With PORTAL_SECOND_PERSON they hold up its publication."""

from collections.abc import Sequence
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from amendments import locks
from amendments.circulars.basis import WORDING, Contrast, wording_as_rule_text, wording_label
from amendments.circulars.cover_text import with_named_headings
from amendments.circulars.covers import carried, edit_stamp, log_cover
from amendments.circulars.models import Category, Circular, CoverEdit, Series
from amendments.errors import Refusal
from amendments.log import describe
from amendments.models import Amendment, State
from amendments.redline import compare_blocks
from amendments.redline.writing import all_as_typed
from amendments.roles import Role, require
from products import clock

describe({"circular.approved": gettext_lazy("Approved the edits of a circular's cover")})


def unapproved_edits(circular: Circular) -> QuerySet[CoverEdit]:
    edits = CoverEdit.objects.filter(circular=circular.pk or 0, approved_by=None)
    return edits.select_related("author")


def lacks_second_person(circular: Circular) -> bool:
    return bool(settings.PORTAL_SECOND_PERSON) and unapproved_edits(circular).exists()


def covers_waiting_for(user: User) -> list[Circular]:
    """Those whose edits this approver could approve. An open amendment's cover is approved with it."""
    if not settings.PORTAL_SECOND_PERSON:
        return []
    edits = CoverEdit.objects.filter(approved_by=None, circular__published_at=None).exclude(author=user)
    edited = Circular.objects.filter(pk__in=edits.values("circular")).order_by("pk")
    return [each for each in edited if is_decided(each, carried(each))]


def is_decided(circular: Circular, amendments: Sequence[Amendment]) -> bool:
    """Whether no review is still to come that would show the cover to an approver."""
    return bool(circular.motion_id) or all(each.state == State.APPROVED for each in amendments)


@transaction.atomic
def approve_cover(user: User, circular: Circular, seen: str | None = None) -> None:
    """Approve the edits that others made. `seen` is the `edit_stamp` of what the approver read."""
    require(user, Role.APPROVER)
    locks.hold("circulars")
    if circular.pk:
        circular.reread()
    if circular.published_at:
        raise Refusal(_("This circular is published already."))
    if not unapproved_edits(circular).exists():
        raise Refusal(_("No edit of this cover waits for approval."))
    if not accept_edits(user, circular, carried(circular), seen):
        raise Refusal(_("You made these edits, so someone else must approve them."))


def accept_edits(user: User, circular: Circular, amendments: Sequence[Amendment], seen: str | None) -> bool:
    """Record that an approver has read the cover, under the circulars' lock. False if no edit was new."""
    if circular.published_at:
        return False
    if seen not in (None, edit_stamp(circular, amendments)):
        raise Refusal(_("The cover was edited after you opened it. Read it again before you decide."))
    by_others = unapproved_edits(circular).exclude(author=user)
    if not by_others.update(approved_by=user, approved_at=clock.now()):
        return False
    log_cover(user, "circular.approved", circular, amendments)
    return True


def differences_of(edit: CoverEdit) -> list[Contrast]:
    found = []
    for flat, (old, new) in sorted(edit.fields.items()):
        name, _underscore, code = flat.partition("_")
        if name in WORDING:
            old, new = (wording_as_rule_text(flat, text) for text in (old, new))
            if name != "title":
                old, new = (with_named_headings(text, (_("Heading"), _("Subheading"))) for text in (old, new))
            found.append(Contrast(wording_label(flat), compare_blocks(old, new), code))
        else:
            words = getattr(Circular._meta.get_field(flat), "verbose_name", flat)
            label = _("Recipients") if flat == "recipients" else capfirst(words)  # that field has no label
            found.append(
                Contrast(
                    str(label), compare_blocks(*(all_as_typed(_shown(flat, each)) for each in (old, new)))
                )
            )
    return found


def _shown(field: str, value: Any) -> str:
    if isinstance(value, bool):
        return _("Yes") if value else _("No")
    if field == "recipients":
        return ", ".join(str(Category(each).label) for each in value)
    if field in ("enclosures", "translations"):
        return "\n".join(value)
    if field == "series":
        return str(Series(value).label)
    return ", ".join(value) if isinstance(value, list) else str(value)
