"""Taking a file of holidays in, and putting it into a draft."""

from datetime import date

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from amendments.drafting.changes import put_changes
from amendments.errors import Refusal
from amendments.imports.calendars.columns import has_dates, is_list_of_dates
from amendments.imports.calendars.events import is_icalendar, read_events
from amendments.imports.calendars.preview import Preview, preview_calendars, read_source
from amendments.imports.models import HOLIDAY_LIST, Upload
from amendments.imports.tables.grid import read_grid
from amendments.imports.tables.preview import UNCHANGED
from amendments.imports.uploads import importing, receive, rulebook_for
from amendments.models import Amendment
from amendments.roles import Role, require
from products import clock
from products.attributes import Values
from products.declarations import CALENDAR, HOLIDAY
from products.snapshot import Target


def lists_holidays(data: bytes) -> bool:
    """Whether it is iCalendar or a list of dates. Refuses a file that cannot be read at all."""
    if is_icalendar(data):
        read_events(data, {}, clock.today().year)
        return True
    return is_list_of_dates(read_grid(data, fits=has_dates))


def receive_holidays(
    user: User, filename: str, data: bytes, amendment: Amendment | None, effective: date | None
) -> Upload:
    """A table with a holiday's own fields, such as an export, goes the way of any other table."""
    table = HOLIDAY_LIST if lists_holidays(data) else HOLIDAY.name
    return receive(user, filename, data, table, amendment, effective)


def import_calendars(user: User, upload: Upload, *, seen: str | None = None) -> Preview:
    """Into the upload's draft or a new one. `seen` is the digest of the preview that its user was shown."""
    require(user, Role.EDITOR)
    # Read before the transaction, which on SQLite would keep every other writer waiting.
    source = read_source(upload, rulebook_for(upload).on.year)
    with importing(user, upload) as detail:
        preview = preview_calendars(source, rulebook_for(upload), upload.choices)
        if source.problems:
            raise Refusal(_("Nothing was imported. %(problem)s") % {"problem": source.problems[0].message})
        if seen is not None and seen != preview.digest:
            raise Refusal(
                _("Nothing was imported yet, because the preview has changed. Check it, then import.")
            )
        records: dict[Target, Values | None] = {}
        for code, values in preview.calendars.items():
            records[CALENDAR, code] = values
        for each in preview.outcomes:
            if each.status != UNCHANGED:
                records[HOLIDAY, each.key or HOLIDAY.key_for(each.values)] = each.values
        if not records:
            raise Refusal(_("The file changes nothing: every row is there already."))
        assert upload.amendment is not None
        put_changes(user, upload.amendment, records)
        detail.update(preview.counts)
    return preview
