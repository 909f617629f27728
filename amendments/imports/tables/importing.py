from contextlib import AbstractContextManager, nullcontext

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from amendments.drafting.changes import put_changes
from amendments.errors import Refusal
from amendments.imports.models import Upload
from amendments.imports.tables.destinations import destinations
from amendments.imports.tables.preview import UNCHANGED, Preview, preview_table
from amendments.imports.tables.reading import grid_for
from amendments.imports.uploads import importing, rulebook_for
from amendments.roles import require


def import_table(user: User, upload: Upload, *, guard: AbstractContextManager[None] | None = None) -> Preview:
    """Into the upload's draft or a new one; prices, dividends and members go into their registers.

    The writing happens inside `guard`, which may refuse it.
    """
    destination = destinations()[upload.table]
    require(user, *destination.writers)
    # Read before the transaction, which on SQLite would keep every other writer waiting.
    grid = grid_for(upload.read(), destination, rulebook_for(upload), upload.choices)
    with guard or nullcontext(), importing(user, upload, into_draft=bool(destination.kind)) as detail:
        preview = preview_table(grid, destination, rulebook_for(upload), upload.choices)
        if problems := preview.reading.problems:
            words = {"count": len(problems), "line": problems[0].line, "message": problems[0].message}
            raise Refusal(
                _("Nothing was imported. Problems: %(count)d, the first in line %(line)d: %(message)s")
                % words
            )
        made = preview.new_fields
        assert made is not None
        changed = [each for each in preview.outcomes if each.status != UNCHANGED]
        if not (changed or made.definitions):
            raise Refusal(_("The file changes nothing: every row is there already."))
        if destination.register:
            destination.register.save(user, [each.cleaned for each in changed])
        elif (kind := destination.on(made.snapshot).kind) and upload.amendment:
            rows = {(kind, each.key or kind.key_for(each.new or {})): each.new for each in changed}
            put_changes(user, upload.amendment, made.definitions | rows)
        detail.update(preview.counts)
    return preview
