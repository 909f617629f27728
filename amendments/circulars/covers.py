"""Writing a circular's cover, and the letterhead."""

import hashlib
import io
from collections.abc import Sequence
from typing import IO, Any

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from amendments import locks
from amendments.circulars import enclosures
from amendments.circulars.basis import Basis, basis_of, needs_confirming, own_wording
from amendments.circulars.composing import default_summary, default_title, stock_title
from amendments.circulars.models import Circular, Counter, Letterhead, Series
from amendments.circulars.notices import why_not_correctable
from amendments.circulars.papers.rendering import design_version
from amendments.circulars.summary import NOTICES
from amendments.circulars.working_titles import has_working_title
from amendments.errors import Overtaken, Refusal
from amendments.log import describe, log
from amendments.models import Amendment, Motion, Seal
from amendments.roles import Role, require
from amendments.seals import digest_of
from products import clock
from products.languages import language_name, languages

WRITERS = (Role.EDITOR, Role.PUBLISHER)
COVER = (
    "series",
    "title",
    "summary",
    "body",
    "recipients",
    "authoriser",
    "contact",
    "signatories",
    "high_priority",
    "action_required",
    "whole_tables",
)
_IN_PRINT = ("effective", "sequence", "pk")
describe(
    {
        "circular.edited": gettext_lazy("Edited a circular's cover"),
        "circular.confirmed": gettext_lazy("Confirmed a circular's cover after a change"),
        "circular.letterhead": gettext_lazy("Changed the letterhead"),
    }
)


def new_circular(amendments: Sequence[Amendment], motion: Motion | None = None) -> Circular:
    """An unsaved circular with the default cover, shown until someone edits it."""
    is_notice = any(_is_notice(each) for each in amendments)
    series = Series.CORPORATE_ACTION if is_notice else Series.GENERAL
    circular = Circular(motion=motion, series=series.value)
    circular.take_letterhead()
    return circular


def new_notice(about: Circular, *, withdraws: bool) -> Circular:
    """An unsaved notice that corrects or withdraws a circular without an amendment, to the same readers."""
    notice = new_circular([])
    notice.concerns, notice.withdraws = about, withdraws
    notice.series, notice.recipients = about.series, about.recipients
    return notice


def circular_of(amendment: Amendment, motion: Motion | None = None) -> tuple[Circular, list[Amendment]]:
    """The circular for an amendment, or for a motion on it, and all the amendments that it carries."""
    circular = Circular.objects.filter(amendments=amendment, motion=motion).order_by("pk").last()
    return (circular, carried(circular)) if circular else (new_circular([amendment], motion), [amendment])


def carried(circular: Circular) -> list[Amendment]:
    return list(circular.amendments.order_by(*_IN_PRINT)) if circular.pk else []


def cover_stamp(circular: Circular, amendments: Sequence[Amendment]) -> str:
    """A digest of all that a publisher reads in the preview, to notice changes made meanwhile."""
    said = [[each.reference, each.revision, each.state, str(each.effective)] for each in amendments]
    if circular.is_past:
        said.append([_as_sent(circular)])
    elif any(_is_notice(each) for each in amendments):  # its R follows a price, which is no edit
        with translation.override(languages()[0]):
            said.append([default_summary(circular, amendments)])
    if added := _additions(circular):  # only then, so that what an earlier release queued is still published
        said.append([added])
    return digest_of([[getattr(circular, name) for name in COVER], circular.motion_id, said])


def _additions(circular: Circular) -> dict[str, list[str]]:
    """Its attached files, related circulars and translations, if it has any."""
    added = {
        "enclosures": [enclosures.as_logged(each) for each in circular.enclosures],
        "related": [each.number for each in circular.related_circulars],
        "translations": _listed(circular.translations),
    }
    return {name: values for name, values in added.items() if values}


def _listed(translations: dict[str, dict[str, str]]) -> list[str]:
    lines = []
    for code, terms in sorted(translations.items()):
        lines += [f"{code}: {original} = {words}" for original, words in sorted(terms.items())]
    return lines


def _is_notice(amendment: Amendment) -> bool:
    return amendment.changes.filter(kind_name__in=[kind.name for kind in NOTICES]).exists()


def edit_stamp(circular: Circular, amendments: Sequence[Amendment]) -> str:
    """A digest of what can be edited on the cover. Unlike `cover_stamp`, it outlasts an edit of the draft."""
    return digest_of(cover_fields(circular, amendments))


def rulebook_stamp() -> list[Any]:
    """What a rendered paper depends on besides its own content. If this changes, it is rendered again."""
    head = Letterhead.current()
    last = Seal.objects.values_list("digest", flat=True).last()
    return [
        design_version(),
        str(clock.today()),
        last,
        head.name,
        head.place,
        head.translations,
        digest_of(bytes(head.logo).hex()),
    ]


@transaction.atomic
def save_cover(
    user: User,
    circular: Circular,
    amendments: Sequence[Amendment],
    seen: str | None = None,
    written_about: Basis | None = None,
    confirms: bool = False,
    related: Sequence[Circular] | None = None,
    **cover: Any,
) -> Circular:
    """`seen` is either stamp of the cover as the user opened it, and `written_about` its basis then.

    An outdated cover stays so, however it is edited, unless the user also `confirms` it.
    """
    require(user, *WRITERS)
    locks.hold("circulars")
    if circular.pk:
        circular.reread()
    if circular.published_at:
        raise Refusal(_("A published circular is never altered. Publish a correction instead."))
    if circular.is_past:
        raise Refusal(_("This circular was sent already, so the portal writes no cover for it."))
    had = carried(circular) if circular.pk else amendments
    if circular.pk and seen not in (None, edit_stamp(circular, had), cover_stamp(circular, had)):
        raise Overtaken(_("Someone else changed these details meanwhile. Save again to replace theirs."))
    before, earlier_wording = cover_fields(circular, had), own_wording(circular)
    was_outdated = bool(circular.pk) and needs_confirming(circular, had)
    for name, value in cover.items():
        setattr(circular, name, value)
    enclosures.check_together(circular.enclosures)
    if related and not all(each.published_at for each in related):
        raise Refusal(_("A cover can name only published circulars as related."))
    _take_over(user, circular, amendments)
    # As they are stored now, and in the order in which they are printed.
    amendments = list(Amendment.objects.filter(pk__in=[each.pk for each in amendments]).order_by(*_IN_PRINT))
    basis = basis_of(circular, amendments)
    _drop_automatic(circular, basis["automatic"])
    if reason := why_incomplete(circular, amendments):
        raise Refusal(reason)
    # A text that stays as it was still rests on what it was written about.
    is_all_new = not earlier_wording.items() & own_wording(circular).items()
    if (is_all_new and not was_outdated) or (confirms and was_outdated):
        circular.basis = basis if written_about is None else written_about
    circular.save()
    circular.amendments.set(amendments)
    if related is not None:
        circular.related.set(related)
    _record_edit(user, circular, amendments, before, basis["automatic"])
    if was_outdated and circular.basis == basis:
        log_cover(user, "circular.confirmed", circular, amendments)
    return circular


def _take_over(user: User, circular: Circular, amendments: Sequence[Amendment]) -> None:
    """Take the amendments off the unpublished circulars that carried them so far."""
    for amendment in amendments:
        others = Circular.objects.filter(amendments=amendment, motion=circular.motion).exclude(pk=circular.pk)
        is_out = others.published().exists() or others.exclude(sent_as="").exists()
        if is_out or (others.exists() and not circular.pk):
            raise Refusal(
                _("%(reference)s has a circular already. Open it from the amendment.")
                % {"reference": amendment.reference}
            )
        for other in others:
            before = cover_fields(other, carried(other))
            other.amendments.remove(amendment)
            _record_edit(user, other, carried(other), before, {})


def _drop_automatic(circular: Circular, automatic: dict[str, str]) -> None:
    """A text that says what the portal would say is not stored, so that it follows the draft."""
    title, summary = dict(circular.title), dict(circular.summary)
    for code in languages():
        if summary.get(code) == automatic[f"summary_{code}"]:
            del summary[code]
        another_would_stand_in = code != languages()[0] and title.get(languages()[0])
        if title.get(code) == automatic[f"title_{code}"] and not another_would_stand_in:
            del title[code]
    circular.title, circular.summary = title, summary


def why_incomplete(circular: Circular, amendments: Sequence[Amendment]) -> str:
    first = languages()[0]
    words = {"language": language_name(first)}
    has_text = circular.summary.get(first) or circular.body.get(first)
    if about := circular.concerns:
        if amendments:
            return _("A notice about another circular carries no amendment.")
        if not (has_text or circular.withdraws):
            return _("Say what is corrected, at least in %(language)s.") % words
        return why_not_correctable(about)
    if not amendments and not (circular.title.get(first) and has_text):
        return _("A circular without an amendment needs a title and some text in %(language)s.") % words
    return ""


def _record_edit(
    user: User,
    circular: Circular,
    amendments: Sequence[Amendment],
    before: dict[str, Any],
    automatic: dict[str, str],
) -> None:
    fields, printed = {}, {}
    for name, value in cover_fields(circular, amendments).items():
        if value != before[name]:
            fields[name] = [before[name], value]
            printed[name] = [automatic.get(name, "") if side == "" else side for side in fields[name]]
    if circular.concerns and not circular.edits.exists():  # even untouched, the notice is somebody's word
        printed = {name: ["", text] for name, text in automatic.items()} | printed
    if printed:
        circular.edits.create(author=user, fields=printed)
        log_cover(user, "circular.edited", circular, amendments, fields=fields)


def log_cover(
    user: User | None, action: str, circular: Circular, amendments: Sequence[Amendment], **detail: Any
) -> None:
    """It shows in the log of each amendment. A circular without one still gets an entry."""
    subject = str(circular)
    if circular.concerns and not subject:
        subject = default_title(circular, amendments)
    for amendment in amendments or [None]:  # type: ignore[list-item]
        log(user, action, subject, amendment=amendment, kind_name="circular", key=str(circular.pk), **detail)


@transaction.atomic
def confirm_cover(user: User, circular: Circular, seen: str | None = None) -> None:
    """Say that the cover's own words still hold. `seen` is the `confirmation_stamp` of what the user read."""
    require(user, *WRITERS)
    locks.hold("circulars")
    if circular.pk:
        circular.reread()
    amendments = carried(circular)
    if not needs_confirming(circular, amendments):
        raise Refusal(_("This cover needs no confirming."))
    basis = basis_of(circular, amendments)
    if seen not in (None, confirmation_stamp(circular, amendments, basis)):
        raise Refusal(_("The circular changed after you opened it. Read it again before you confirm."))
    circular.basis = basis
    circular.save(update_fields=["basis"])
    log_cover(user, "circular.confirmed", circular, amendments)


def confirmation_stamp(circular: Circular, amendments: Sequence[Amendment], basis: Basis) -> str:
    return digest_of([edit_stamp(circular, amendments), basis["digest"]])


def cover_fields(circular: Circular, amendments: Sequence[Amendment]) -> dict[str, Any]:
    """The cover field by field, for the log."""
    flat: dict[str, Any] = {"amendments": sorted(each.reference for each in amendments)}
    for name in COVER:
        value = getattr(circular, name)
        if isinstance(value, dict):
            for code in languages():
                flat[f"{name}_{code}"] = value.get(code, "")
        else:
            flat[name] = value
    flat |= {"enclosures": [], "related": [], "translations": []} | _additions(circular)
    return flat | _as_sent(circular) if circular.is_past else flat


def _as_sent(circular: Circular) -> dict[str, Any]:
    files = []
    for code, original in sorted(circular.originals.items()):
        files.append(f"{code}: {original['filename']} ({original['sha256']})")
    return {"sent_as": circular.sent_as, "sent_on": str(circular.sent_on), "originals": files}


def untranslated(circular: Circular, amendments: Sequence[Amendment] = ()) -> list[str]:
    """The languages whose readers would not get all that was written on the cover."""
    return [code for code in languages() if unwritten(circular, amendments, code)]


def unwritten(circular: Circular, amendments: Sequence[Amendment], language: str) -> list[str]:
    """For each text that the cover has only in other languages, what this one's readers would get."""
    first = languages()[0]
    words = {"language": language_name(first)}
    found = []
    if language != first and not circular.title.get(language):
        # A notice's title comes from the circular that it is about, and an action's in every language.
        is_notice = circular.concerns or circular.motion
        is_made = all(stock_title(each) or has_working_title(each) for each in amendments)
        if circular.title.get(first):
            found.append(_("It has no title, so the one in %(language)s is printed.") % words)
        elif not (is_notice or is_made):
            found.append(_("It has no title, so one is made from what changes."))
    if any(circular.summary.values()) and not circular.summary.get(language):
        if circular.summary.get(first):
            found.append(_("It lacks the edited summary, so the one in %(language)s is added.") % words)
        elif not (circular.motion and language == first):  # the other only translates the reason
            found.append(_("It lacks the edited summary, so only the automatic one is printed."))
    if any(circular.body.values()) and not circular.body.get(language):
        if circular.body.get(first):
            found.append(_("It has no text, so the one in %(language)s is printed.") % words)
        else:
            found.append(_("It has no text, so its readers get none."))
    return found


def lacks_a_title(circular: Circular, amendments: Sequence[Amendment]) -> bool:
    """Whether nobody has named it, either on the cover or as an amendment."""
    if circular.motion or circular.title.get(languages()[0]):
        return False
    return any(map(has_working_title, amendments))


@transaction.atomic
def set_letterhead(
    user: User,
    *,
    logo: IO[bytes] | bool | None = None,
    last_number: int | None = None,
    translations: dict[str, dict[str, str]] | None = None,
    **details: str,
) -> None:
    """`logo` False removes it. `last_number` is the last circular of this year that went out on paper."""
    require(user, Role.ADMINISTRATOR)
    locks.hold("circulars")
    head, year = Letterhead.current(), clock.today().year
    changed = {
        name: [getattr(head, name), new] for name, new in details.items() if getattr(head, name) != new
    }
    vars(head).update(details)
    if translations is not None and translations != head.translations:
        changed["translations"] = [_listed(head.translations), _listed(translations)]
        head.translations = translations
    if logo is not None:
        old_logo = _logo_digest(head)
        head.logo = b"" if isinstance(logo, bool) else _as_png(logo)
        changed["logo"] = [old_logo, _logo_digest(head)]
    head.save()
    if last_number is not None:
        if Circular.objects.published().filter(series=Series.GENERAL, date__year=year, sent_as="").exists():
            raise ValidationError(
                {"last_number": _("Numbering has begun this year, and must not get a gap.")}
            )
        Counter.objects.update_or_create(series=Series.GENERAL, year=year, defaults={"last": last_number})
    log(user, "circular.letterhead", head.name, kind_name="letterhead", details=details, fields=changed)


def _logo_digest(head: Letterhead) -> str:
    """Enough to tell two pictures apart in the log."""
    return f"PNG {hashlib.sha256(head.logo).hexdigest()[:8]}" if head.logo else ""


def _as_png(upload: IO[bytes]) -> bytes:
    """The logo as a fresh PNG. SVG is refused, because it could point at other files."""
    from PIL import Image

    try:
        image = Image.open(upload, formats=["PNG", "JPEG"])
        if image.width * image.height > 25_000_000:
            raise ValueError
        image.thumbnail((1200, 400))
        image.convert("RGBA").save(content := io.BytesIO(), "PNG")
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        raise ValidationError({"logo": _("Upload a PNG or JPEG picture of at most 25 megapixels.")}) from None
    return content.getvalue()
