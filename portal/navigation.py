"""The frame around every page: the menu a person's roles allow, and the date being viewed."""

from dataclasses import dataclass
from functools import cache
from typing import Any

from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise

from amendments.roles import Role, has_role, roles_allowed_at, roles_of
from amendments.web.dates import date_query, viewed_date
from products import clock
from products.kinds import kind_named


@dataclass(frozen=True)
class Entry:
    label: StrOrPromise
    route: str
    kind: str = ""
    also: str = ""  # a further path under which the entry counts as the current one


MENU: list[tuple[StrOrPromise, list[Entry]]] = [
    ("", [Entry(_("Overview"), "dashboard")]),
    (
        _("In force"),
        [
            Entry(_("Rule text"), "rulebook", also="/records/provisions/"),
            Entry(_("Products"), "records", "product"),
            Entry(_("Groups"), "records", "group"),
            Entry(_("Trading hours"), "records", "hours"),
            Entry(_("Calendars"), "calendars"),
            Entry(_("Parameters"), "parameters", also="/records/"),
            Entry(_("Compare dates"), "compare"),
        ],
    ),
    (
        pgettext_lazy("menu", "Changes"),
        [
            Entry(_("Amendments"), "amendments"),
            Entry(_("Corporate actions"), "corporate-actions"),
            Entry(_("Imports"), "imports"),
            Entry(_("Checks"), "checks"),
            Entry(_("Circulars"), "circulars"),
        ],
    ),
    (
        _("Market"),
        [
            Entry(_("Expiry calendar"), "expiry-calendar"),
            Entry(_("Prices"), "prices"),
            Entry(_("Dividends"), "dividends"),
            Entry(_("Late delivery"), "late-delivery"),
            Entry(_("Jobs"), "jobs"),
        ],
    ),
    (
        _("Oversight"),
        [
            Entry(_("Audit"), "audit"),
            Entry(_("Members"), "members"),
            Entry(_("People"), "people"),
            Entry(_("Letterhead"), "letterhead"),
            Entry(_("API tokens"), "api-tokens"),
        ],
    ),
]


@cache
def _route(route: str, kind: str) -> tuple[str, tuple[Role, ...]]:
    url = reverse(route, args=[kind_named(kind)] if kind else [])
    return url, roles_allowed_at(url)


def _menu(request: HttpRequest) -> list[tuple[StrOrPromise, list[dict[str, Any]]]]:
    menu, matches = [], []
    for heading, entries in MENU:
        links = []
        for entry in entries:
            url, roles = _route(entry.route, entry.kind)
            if has_role(request.user, *roles):
                link = {"label": entry.label, "url": url, "current": False}
                links.append(link)
                for prefix in (url, entry.also):
                    if request.path == prefix or (len(prefix) > 1 and request.path.startswith(prefix)):
                        matches.append((len(prefix), link))
        if links:
            menu.append((heading, links))
    if matches:
        _length, closest = max(matches, key=lambda match: match[0])
        closest["current"] = True
    return menu


def frame(request: HttpRequest) -> dict[str, Any]:
    if not hasattr(request, "user"):
        return {}
    return {
        "menu": lambda: _menu(request),
        "roles": lambda: roles_of(request.user),
        "today": clock.today(),
        "on": viewed_date(request, strict=False),
        "on_query": date_query(request),
    }
