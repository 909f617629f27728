"""What the mail with a circular says, and which files go with it. All of it is in the active language."""

import mimetypes

from django.conf import settings
from django.core.mail import EmailMessage
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.translation import gettext as _

from amendments.circulars import enclosures, glossary, stand_ins, store
from amendments.circulars.composing import related_title
from amendments.circulars.cover_text import as_mail
from amendments.circulars.models import Circular, FrozenFile


def letter_of(circular: Circular, pdf: FrozenFile) -> EmailMessage:
    title = circular.text("title")
    subject = " ".join(f"{circular.number} {title}".split())
    if circular.action_required:
        subject = _("Action required") + ": " + subject
    enclosed = enclosures.in_language(circular.enclosures, pdf.language)
    linked = enclosures.too_large_for_mail(enclosed) if settings.PORTAL_PUBLIC else []
    files = []
    for each in enclosed:
        address = _public("public-enclosure", circular.slug, each["name"]) if each in linked else ""
        files.append((enclosures.captioned(each), each["sha256"], address))
    related = []
    for other in circular.related_circulars:
        address = _public("public-circular", other.slug)
        related.append((str(related_title(other)), address and f"{address}?language={pdf.language}"))
    context = {"circular": circular, "file": pdf, "files": files, "related": related}
    contact = glossary.terms_of(circular).get(circular.contact, circular.contact)
    context |= {"title": title, "text": _text(circular, pdf.language), "contact": contact}
    message = EmailMessage(subject, render_to_string("members/mail.txt", context))
    message.attach(pdf.download_name, pdf.read(), "application/pdf")
    for each in enclosed:
        if each not in linked:
            message.attach(each["name"], store.read(each["sha256"]), _media_type(each["name"]))
    return message


def _text(circular: Circular, language: str) -> str:
    summary, body = (as_mail(circular.text(name)) for name in ("summary", "body"))
    if body and not circular.body.get(language):
        body = f"{stand_ins.label()}\n{body}"
    return "\n\n".join(filter(None, (summary, body)))


def _public(route: str, *arguments: str) -> str:
    return settings.PORTAL_URL + reverse(route, args=arguments) if settings.PORTAL_PUBLIC else ""


def _media_type(name: str) -> str:
    """Mail may change the line ends of text, and then the file would not have its SHA-256."""
    guessed, compression = mimetypes.guess_type(name)
    if guessed and not compression and guessed.startswith(("application/", "image/")):
        return guessed
    return "application/octet-stream"
