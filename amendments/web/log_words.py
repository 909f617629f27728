"""Words in the reader's language for the names and codes in the log, whose lines are never rewritten."""

import json
import re
from functools import cache
from typing import Any

from django.db import models
from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from amendments.circulars.models import Category, Circular, Letterhead
from amendments.market_data.models import Dividend, Price
from amendments.members.models import Contact
from amendments.models import Amendment
from amendments.roles import Role
from products.languages import language_name, languages
from products.latest_names import Approved, readable_subject
from products.own.shaping import ever_approved

# The details that are no model's field, or whose field has no label of its own.
LABELS = {
    "accepted_by": _("Accepted by"),
    "added": _("Added"),
    "address": _("Network address"),
    "as_published": _("Taken as published"),
    "changed": _("Changed"),
    "contains": _("Contains"),
    "data": _("Changed data"),
    "differing": _("Only what is known differently today"),
    "ended": _("Ended"),
    "first": _("First day"),
    "followed": _("Consequent changes"),
    "format": _("Format"),
    "granted": _("Roles granted"),
    "job": _("Job"),
    "key": _("Key"),
    "kind": _("Kind of record"),
    "known_at": _("As known at"),
    "last": _("Last day"),
    "logo": _("Logo"),
    "mails": _("Mails"),
    "number": _("Number"),
    "object": _("Object"),
    "on": _("In force on"),
    "own_reason": _("Own reason"),
    "owner": _("Owner"),
    "person": _("Person"),
    "presumed": _("Given a default value"),
    "r": "R",
    "recipients": _("Recipients"),
    "restores": _("Restored version"),
    "reviewers": _("Reviewers"),
    "revoked": _("Roles revoked"),
    "roles": _("Roles"),
    "saved": _("Changed"),
    "sha256": "SHA-256",
    "step": _("Failed at"),
    "suggested_by": _("Suggested by"),
    "table": _("Table"),
    "text": _("Text"),
    "threads": _("Comments"),
    "through": _("Signed in through"),
    "topic": _("Kind of event"),
    "unchanged": _("Unchanged"),
    "undoes_a_drop": _("Undoes a drop"),
    "word_author": _("Author in Word"),
    "wording": _("Wording"),
    "words": _("Words"),
    "year": _("Year"),
}

_CHOICES: dict[str, dict[str, Any]] = {
    "granted": dict(Role.choices),
    "recipients": dict(Category.choices),
    "revoked": dict(Role.choices),
    "roles": dict(Role.choices),
    "step": {"password": _("Password"), "second factor": _("Second factor"), "deactivated": _("Deactivated")},
}

_DELIVERY = re.compile(r"(?P<circular>[A-Z -]*\d+/\d+) to (?P<address>\S+@\S+)")


def label_of(name: str, kind_name: str = "") -> str:
    """`kind_name` is the line's, since a contact's `name` is not the letterhead's."""
    stem, _underscore, code = name.rpartition("_")
    if stem and code in languages():
        return f"{label_of(stem, kind_name)} ({language_name(code)})"
    if name in LABELS:
        return str(LABELS[name])
    if field := field_of(name, kind_name):
        return str(capfirst(field.verbose_name))
    return str(capfirst(name.replace("_", " ")))


def words_for(name: str, value: Any, kind_name: str = "") -> str:
    """Dates and figures stay as they are stored, which reads the same in every language."""
    if value is None or value == "":
        return ""
    if isinstance(value, bool):
        return gettext("yes") if value else gettext("no")
    if isinstance(value, list):
        return ", ".join(words_for(name, each, kind_name) for each in value)
    if isinstance(value, dict):
        return json.dumps(value, ensure_ascii=False)
    if name == "language" and value in languages():
        return language_name(value)
    choices = _CHOICES.get(name, {})
    if field := field_of(name, kind_name):
        choices = choices | dict(field.flatchoices)
    return str(choices.get(value, value))


def subject_of(subject: str, kind_name: str = "", approved: Approved = ever_approved) -> str:
    """The subject of a line or job. That of a price, dividend or delivery holds an English word."""
    rest, _space, last = subject.rpartition(" ")
    if kind_name == "price" and last in Price.Basis.values:
        return f"{rest} ({Price.Basis(last).label})"
    if kind_name == "dividend" and last == "special":
        return f"{rest} ({gettext('Special dividend')})"
    if kind_name in ("", "circular") and (delivery := _DELIVERY.fullmatch(subject)):
        return gettext("%(circular)s to %(address)s") % delivery.groupdict()
    return readable_subject(subject, kind_name, approved)


@cache
def field_of(name: str, kind_name: str = "") -> "models.Field[Any, Any] | None":
    """The field of that name in the model that the line is about, or else in any that is logged."""
    logged = [Amendment, Circular, Letterhead, Contact, Price, Dividend]
    logged.sort(key=lambda model: model._meta.model_name != kind_name)
    for model in logged:
        for field in (*model._meta.fields, *model._meta.many_to_many):
            if field.name == name:
                return field
    return None
