"""Settling a conflict between a draft and what will be in force on its date."""

from collections.abc import Mapping
from typing import Any

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from amendments.drafting.changes import fingerprint, put_changes
from amendments.drafting.editing import drafting
from amendments.errors import Overtaken, Refusal
from amendments.models import Amendment
from amendments.timeline.standing import Difference, standing
from products.forms import validated
from products.kinds import Kind


def conflict_fingerprint(difference: Difference) -> str:
    return fingerprint({"theirs": difference.old, "ours": difference.new})


def resolve_conflict(
    user: User,
    amendment: Amendment,
    kind: Kind,
    key: str,
    typed: Mapping[str, Any],
    *,
    seen: str | None = None,
) -> None:
    """Draft the change against the rulebook as it now stands, with `typed` for the contested fields."""
    with drafting(user, amendment):
        now = standing(amendment)
        difference = now.of(kind).get(key)
        if not (difference and difference.conflicts):
            raise Refusal(_("This conflict has been resolved already."))
        if seen is not None and seen != conflict_fingerprint(difference):
            raise Overtaken(_("One side changed while you were resolving. Compare them again, then save."))
        new = difference.new and validated(kind, typed, now.after, difference.new)
        put_changes(user, amendment, {(kind, key): new}, resolving=True)
