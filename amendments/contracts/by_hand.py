"""Drafting one contract's dates from its product's page."""

from collections.abc import Mapping
from datetime import date
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from amendments.drafting.records import add_record, change_record
from amendments.drafting.start import start_amendment
from amendments.models import Amendment, State
from amendments.timeline.standing import standing
from products.declarations import CONTRACT_DATES
from products.languages import languages


def drafts_that_set(user: User, key: str) -> QuerySet[Amendment]:
    drafts = Amendment.objects.visible_to(user).open()
    return drafts.filter(changes__kind_name=CONTRACT_DATES.name, changes__key=key)


def drafts_to_offer(user: User, key: str) -> QuerySet[Amendment]:
    """Not one under review, which an edit would void, nor one whose dates would be overwritten unseen."""
    own = Amendment.objects.filter(state=State.DRAFT, editors=user)
    return own.exclude(pk__in=drafts_that_set(user, key)).order_by("-pk")


@transaction.atomic
def set_dates(user: User, typed: Mapping[str, Any], into: Amendment | date) -> Amendment:
    """Into a draft or, given its effective date, into a new one, whose reason is the note."""
    values = CONTRACT_DATES.with_defaults(typed)
    key = CONTRACT_DATES.key_for(values)
    if isinstance(into, Amendment):
        amendment = into
    else:
        title = _("Dates of %(contract)s") % {"contract": CONTRACT_DATES.title(values)}
        amendment = start_amendment(user, title, values[f"note_{languages()[0]}"], into)
    if standing(amendment).after.get(CONTRACT_DATES, key):
        change_record(user, amendment, CONTRACT_DATES, key, typed)
    else:
        add_record(user, amendment, CONTRACT_DATES, typed)
    return amendment
