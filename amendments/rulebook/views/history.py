"""A provision's versions in a draft, each with “Restore”."""

from dataclasses import dataclass
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from amendments.drafting.changes import fingerprint
from amendments.drafting.undoing import UNDONE
from amendments.models import Amendment
from amendments.redlining.records import RecordRedline, record_redline
from amendments.roles import INSIDERS, Role, allow, has_role
from amendments.rulebook.as_read import sources_of
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.draft_history import IN_FORCE, RESTORED, History, Version, wording_fields
from amendments.rulebook.restoring import Restoration, Restored, restoration, restore_version
from amendments.rulebook.views.editor import place_in_draft
from amendments.timeline.history import unchanged
from amendments.timeline.standing import Difference
from amendments.web import Records, Request, amendment_for, announced, if_unchanged, page_of
from products.languages import language_name, languages

_PER_PAGE = 15


@dataclass(frozen=True)
class ShownVersion:
    version: Version
    label: str
    marks: RecordRedline | None
    restoration: Restoration | None
    is_current: bool


@allow(*INSIDERS)
def provision_history(request: Request, reference: str, key: str) -> HttpResponse:
    amendment = amendment_for(request, reference)
    if request.method != "POST":
        return render(request, "rulebook/history.html", history_context(request, amendment, key))
    with announced(request), if_unchanged(request, Records(amendment, PROVISION, [key])):
        name, codes = request.POST.get("version", ""), request.POST.get("languages", "").split()
        restored = restore_version(
            request.user, amendment, key, name, codes, overriding="overriding" in request.POST
        )
        messages.success(request, restored_message(restored))
    return redirect(request.path)


def restored_message(restored: Restored) -> str:
    names = ", ".join(map(language_name, restored.languages))
    said = [_("Wording restored: %(languages)s.") % {"languages": names}]
    for stale in restored.references:
        words = {"old": stale.citation.words, "new": stale.new_words}
        if stale.new_words:
            said.append(_("“%(old)s” has been renumbered since, and reads “%(new)s”.") % words)
        else:
            said.append(_("Check “%(old)s”: what it cited has moved or gone since.") % words)
    return " ".join(dict.fromkeys(said))


def history_context(request: Request, amendment: Amendment, key: str) -> dict[str, Any]:
    history = History(amendment, key)
    versions, current = history.versions(), history.current
    if not versions:
        raise Http404
    page = page_of(request, versions, _PER_PAGE)
    may_restore = amendment.is_open and has_role(request.user, Role.EDITOR)
    shown = []
    for version in page:
        plan = restoration(version, current) if current and version.after and may_restore else None
        is_current = bool(current) and version is versions[0]
        shown.append(ShownVersion(version, _label(version), _marks(history, key, version), plan, is_current))
    known = current or versions[0].after or versions[0].before or {}
    return {
        "amendment": amendment,
        "key": key,
        "title": history.comparison.after.title(PROVISION, known),
        "page": page,
        "versions": shown,
        "is_deleted": current is None,
        "may_restore": may_restore,
        "seen": fingerprint(current),
        "back": place_in_draft(amendment, key, known) if may_restore else amendment.get_absolute_url(),
    }


def _label(version: Version) -> str:
    if version.event is None:
        return _("The text in force") if version.name == IN_FORCE else _("As the draft began")
    if RESTORED in version.event.detail:
        return _("Restored an earlier version")
    if UNDONE in version.event.detail:
        return _("Undid the drop")
    if version.event.action == "draft.dropped":
        return _("Dropped the change")
    if not version.after:
        return _("Deleted the provision")
    return "" if version.before else _("Added the provision")


def _marks(history: History, key: str, version: Version) -> RecordRedline | None:
    difference = Difference(PROVISION, key, version.before, version.after)
    comparison = history.comparison
    if sources_of(version.before) or sources_of(version.after):
        whole = comparison.whole  # a save changes no data, so both its sides show the same
        comparison = unchanged(whole.before if version.name == IN_FORCE else whole.after)
    if version.before and version.after and version.name != IN_FORCE:
        return record_redline(comparison, difference)
    names = []
    for code in languages():
        names += [name for name in wording_fields(code) if difference.values[name]]
    return record_redline(comparison, difference, names, whole=True) if names else None
