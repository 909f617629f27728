"""The public list of circulars, and its Atom feeds."""

from datetime import datetime
from typing import Any

from django.conf import settings
from django.db.models import QuerySet
from django.http import Http404
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.feedgenerator import Atom1Feed
from django.utils.html import linebreaks
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from amendments.circulars.models import Circular, Letterhead
from amendments.circulars.notices import overtaken, overtaking
from amendments.members.reach import reach
from amendments.members.told_records import told_records
from products import clock
from products.declarations import FAMILY
from products.folding import alphabetical

IN_A_FEED = 50


def family_names() -> dict[str, str]:
    """By code, of all that were ever published: a feed outlives its family."""
    records, names = told_records(), {}
    for code in records.of(FAMILY):
        if family := records.naming(FAMILY, code, clock.today()):
            names[code] = FAMILY.title(family)
    return dict(sorted(names.items(), key=lambda pair: alphabetical(pair[1])))


def family_choice(family: str) -> dict[str, Any]:
    """For a page that can be narrowed to one family."""
    names = family_names()
    if family and family not in names:
        raise Http404
    return {"families": names, "family": family, "family_name": names.get(family)}


def circulars_of(family: str = "") -> QuerySet[Circular]:
    """The published ones, the latest first."""
    found = Circular.objects.published().order_by("-date", "-pk").defer("basis")
    if not family:
        return found
    reached = reach()
    amendments = reached.by_family.get(family, set())
    told = [each for each in reached.told if each.amendment.pk in amendments]
    return found.filter(pk__in={each.circular.pk for each in told if each.circular})


def atom_feed(path: str, family: str = "") -> Atom1Feed:
    latest = list(circulars_of(family)[:IN_A_FEED])
    site, issuer = settings.PORTAL_URL, Letterhead.current().name
    title, home = f"{issuer}: {_('Circulars')}", site + reverse("public")
    if family:
        title, home = f"{title} · {family_choice(family)['family_name']}", f"{home}?family={family}"
    atom = _Feed(title, home, "", get_language(), author_name=issuer, feed_url=site + path)
    notices, about = overtaking(latest), overtaken(latest)
    for each in latest:
        link = site + reverse("public-circular", args=[each.slug])
        links = {"notices": notices[each], "overtaken": about[each], "site": site}
        # Atom summaries are HTML.
        summary = render_to_string("members/public/overtaken.html", links).strip()
        summary += linebreaks(each.abstract, autoescape=True)
        days = [circular.date or clock.today() for circular in (each, *notices[each])]
        atom.add_item(
            str(each),
            link,
            summary,
            unique_id=link,
            pubdate=clock.moment(days[0]),
            updateddate=clock.moment(max(days)),
        )
    return atom


class _Feed(Atom1Feed):
    def latest_post_date(self) -> datetime:
        """Django dates an empty feed by the second, so that no two answers would be alike."""
        return super().latest_post_date() if self.items else clock.moment(clock.today())
