"""The small exchange is opened through the portal's operations once, and then put back row by row.

Opening takes a quarter of a second, and a thousand tests begin with it.
"""

from copy import deepcopy
from uuid import uuid4

from django.apps import apps
from django.conf import settings
from django.contrib.auth.models import Group, User
from django.core.management.color import no_style
from django.db import connection, transaction

from products.models.edition import Edition

_KEPT_BY_DJANGO = ("contenttypes.ContentType", "auth.Permission")
_copies = {}


def opened(staff):
    """As `staff.open()`, for staff that have done nothing yet."""
    configured = repr(
        [getattr(settings, name) for name in dir(settings) if name.startswith(("PORTAL_", "TIME_"))]
    )
    if configured in _copies:
        _put_back(staff, *_copies[configured])
    else:
        staff.open()
        _copies[configured] = _rows(), deepcopy(vars(staff))
    return staff


def _rows():
    found = {}
    for model in apps.get_models(include_auto_created=True):
        if model._meta.label not in _KEPT_BY_DJANGO and (rows := list(model._base_manager.order_by("pk"))):
            found[model] = rows
    return found


@transaction.atomic
def _put_back(staff, rows, attributes):
    for model in (User.groups.through, User, Group, *rows):
        model._base_manager.all()._raw_delete(connection.alias)
    for edition in rows[Edition]:
        edition.token = uuid4()  # so that nothing which an earlier test left in memory counts
    for model, instances in rows.items():
        model._base_manager.bulk_create(instances)
    with connection.cursor() as cursor:
        for statement in connection.ops.sequence_reset_sql(no_style(), list(rows)):
            cursor.execute(statement)
    vars(staff).update(deepcopy(attributes))
