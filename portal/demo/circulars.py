"""The sample's letterhead, members and circulars. The worker renders them once the portal has started."""

import io
from datetime import date, time, timedelta
from typing import Any

from django.utils import timezone

from amendments.circulars.covers import new_circular, save_cover, set_letterhead
from amendments.circulars.models import Category
from amendments.circulars.publishing import publish, release
from amendments.members.contacts import save_contacts
from portal.demo.drafting import NOTICE, Draft, rows_of
from portal.demo.staff import Staff
from products import clock
from products.languages import languages

_PENALTIES = date(2010, 5, 14)


def _logo() -> io.BytesIO:
    from PIL import Image, ImageDraw

    image = Image.new("RGB", (360, 360), "#1d4f7c")
    for left, top in ((70, 200), (152, 140), (234, 80)):
        ImageDraw.Draw(image).rectangle((left, top, left + 56, 280), "white")
    image.save(content := io.BytesIO(), "PNG")
    return content


def set_up(staff: Staff) -> None:
    set_letterhead(
        staff.admin,
        name="Sample Derivatives Exchange",
        place="Frankfurt am Main",
        logo=_logo(),
        authoriser="Management Board",
        contact="Market Supervision, supervision@exchange.example",
        signatories="Vorsitz der Geschäftsführung\nMitglied der Geschäftsführung",
        translations={"de": {row["en"]: row["de"] for row in rows_of("translations")}},
    )
    contacts = [
        {
            "name": f"Sample {category.name.replace('_', ' ').lower()} ({code})",
            "email": f"{category.value}.{code}@members.example",
            "category": category.value,
            "language": code,
        }
        for category in Category
        for code in languages()
    ]
    save_contacts(staff.admin, contacts)


def announce(draft: Draft, text: dict[str, Any] | None = None) -> None:
    """With the cover that an amendment's file gives, or else the one that the portal fills in."""
    staff, amendment = draft.staff, draft.amendment
    cover: dict[str, Any] = {}
    if text:
        text = text | {"title_en": text["title"]}
        cover = {
            name: {code: text.get(f"{name}_{code}", "") for code in languages()}
            for name in ("title", "summary", "body")
        }
    with clock.stopped_at(clock.moment(amendment.effective - timedelta(NOTICE), time(16))):
        if amendment.effective == _PENALTIES:
            set_letterhead(staff.admin, last_number=23)
            cover |= {
                "high_priority": True,
                "action_required": True,
                "contact": "Clearing Helpdesk, clearing@exchange.example",
            }
        circular = save_cover(staff.editor, new_circular([amendment]), [amendment], **cover)
        job = publish(staff.publisher, circular, [amendment])
    job.created_at = timezone.now()  # or it would count as overdue by years
    job.save(update_fields=["created_at"])


def release_quietly(draft: Draft) -> None:
    with clock.stopped_at(clock.moment(draft.amendment.effective, time(16))):
        release(draft.staff.publisher, draft.amendment)
