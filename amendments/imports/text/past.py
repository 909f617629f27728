"""An imported file as a circular that was sent already."""

from dataclasses import dataclass, field
from datetime import date

from django.contrib.auth.models import User
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from amendments.circulars import past
from amendments.circulars.covers import circular_of
from amendments.drafting.start import describe_amendment
from amendments.imports import files
from amendments.imports.effective import day_in, effective_of
from amendments.imports.models import Upload
from amendments.imports.text.cover_page import cover_page
from amendments.imports.text.lines import Source
from products import clock, inputs

_ENDINGS = {"pdf": "pdf", "docx": "docx", "text": "txt"}


@dataclass
class PastCircular:
    """As chosen, or else as the cover proposes."""

    is_chosen: bool = False
    is_likely: bool = False  # the cover has a number and a past date
    number: str = ""
    day: date | None = None
    title: str = ""
    effective: date | None = None
    language: str = ""
    problems: list[str] = field(default_factory=list)
    cautions: list[str] = field(default_factory=list)


def ending_of(content: bytes) -> str:
    if ending := _ENDINGS.get(files.kind_of(content)):
        return ending
    raise files.Unreadable(_("A circular's original is a PDF, a Word file or plain text."))


def take_date_from_cover(upload: Upload, source: Source) -> None:
    if day := cover_page(source).effective:
        upload.choices = {"past_effective": str(day)} | upload.choices


def past_circular(upload: Upload, source: Source, language: str) -> PastCircular:
    choices, cover = upload.choices, cover_page(source)
    circular, amendments = circular_of(upload.amendment) if upload.amendment else (None, [])
    if circular and circular.is_past:  # the same circular in another language
        cover.number, cover.day = cover.number or circular.sent_as, cover.day or circular.sent_on
    found = PastCircular(
        is_chosen=bool(choices.get("past")),
        is_likely=bool(cover.number and cover.day and cover.day <= clock.today()),
        number=" ".join(choices.get("past_number", cover.number).split()),
        day=day_in(choices["past_date"]) if "past_date" in choices else cover.day,
        title=choices.get("past_title", cover.title),
        effective=day_in(choices.get("past_effective", "")) or cover.effective or effective_of(upload),
        language=language,
    )
    if not found.is_chosen:
        return found
    found.effective = upload.amendment.effective if upload.amendment else effective_of(upload)
    reasons = [past.why_not_its_date(found.day)]
    if upload.pk:  # a dry run may have no portal to ask
        reasons.append(past.why_not_its_number(found.number, circular))
    if not found.title:
        reasons.append(_("Give the circular's title."))
    if choices.get("past_effective") and not day_in(choices["past_effective"]):
        reasons.append(str(inputs.OUT_OF_RANGE))
    if circular:
        reasons.append(past.why_never_past(circular, amendments))
        if circular.is_past and circular.sent_as != found.number:
            message = _("This draft is circular %(number)s. Import another circular into a draft of its own.")
            reasons.append(message % {"number": circular.sent_as})
    found.problems = [reason for reason in reasons if reason]
    if cover.effective and cover.effective != found.effective:
        message = _("Its cover seems to give %(cover)s as the effective date, not %(chosen)s.")
        words = {"cover": date_format(cover.effective), "chosen": date_format(found.effective)}
        found.cautions.append(message % words)
    return found


def keep_as_past(user: User, upload: Upload, found: PastCircular) -> bool:
    """Makes the file the original of its draft's circular. False if that was not chosen, or is so already."""
    amendment = upload.amendment
    if not (found.is_chosen and amendment and found.day):
        return False
    had = circular_of(amendment)[0].originals.get(found.language, {})
    original = past.Original(upload.sha256, ending_of(upload.read()), upload.filename)
    titles, originals = {found.language: found.title}, {found.language: original}
    past.mark_as_sent(user, amendment, found.number, found.day, titles, originals)
    if amendment.title == amendment.reason == (_("Import of %(file)s") % {"file": upload.filename})[:200]:
        reason = _("Circular %(number)s of %(day)s, which was sent before the portal kept this rulebook.") % {
            "number": found.number,
            "day": date_format(found.day),
        }
        retroactive = amendment.retroactive_reason and _("It took effect then, and is recorded later.")
        describe_amendment(
            user, amendment, title=found.title[:200], reason=reason, retroactive_reason=retroactive
        )
    return bool(had.get("sha256") != upload.sha256)
