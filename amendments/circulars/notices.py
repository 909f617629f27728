"""What members have been told, where a later decision overtakes a circular."""

from datetime import date

from django.db.models import Exists, F, OuterRef, Q, QuerySet
from django.utils.translation import gettext as _

from amendments.circulars.models import Circular
from amendments.models import Motion

# From a notice to the circulars that it is about.
_WAYS = (
    "motion__amendment__circulars",
    "amendments__corrects__circulars",
    "amendments__corrects__corrects__circulars",
    "concerns",
)


def overtaking(circulars: list[Circular]) -> dict[Circular, list[Circular]]:
    """For each circular, the published notices that postpone, withdraw or correct what it announced."""
    links = _links(circulars)
    return {circular: [notice for notice, about in links if about == circular] for circular in circulars}


def overtaken(notices: list[Circular]) -> dict[Circular, list[Circular]]:
    """The other way round: for each published notice, the circulars that it overtakes."""
    links = _links(notices)
    return {notice: [about for each, about in links if each == notice] for notice in notices}


def _links(circulars: list[Circular]) -> list[tuple[Circular, Circular]]:
    """The pairs of notice and overtaken circular in which one of these takes part, the latest first."""
    published, ids = Circular.objects.published(), [each.pk for each in circulars]
    pairs: set[tuple[int, int]] = set()
    for way in _WAYS:
        # From either end apart: asked together, the database goes through all circulars.
        for one_end in (Q(pk__in=ids, **{f"{way}__isnull": False}), Q(**{f"{way}__in": ids})):
            pairs.update(published.filter(one_end).values_list("pk", way))
    found = published.in_bulk(set().union(*pairs))
    links = []
    for notice_id, about_id in pairs:
        notice, about = found[notice_id], found.get(about_id)
        if not (about and about.published_at and notice.published_at) or notice == about:
            continue
        if notice.published_at >= about.published_at:
            links.append((notice, about))
    return sorted(links, key=lambda link: (link[0].date, link[0].pk, link[1].pk), reverse=True)


def unannounced_motions() -> QuerySet[Motion]:
    """The latest postponement or withdrawal of each published amendment, while it has no notice."""
    carried = Motion.objects.filter(outcome=Motion.Outcome.CARRIED)
    later = carried.filter(amendment=OuterRef("amendment"), pk__gt=OuterRef("pk"))
    news = carried.filter(~Exists(later), decided_at__gte=F("amendment__published_at"))
    news = news.exclude(aim=Motion.Aim.TAKE_BACK)
    return news.exclude(circulars__published_at__isnull=False).select_related("amendment")


def why_not_correctable(circular: Circular) -> str:
    """Why no notice can correct or withdraw this circular."""
    if not circular.published_at:
        return _("This circular is not published, so it can still be edited or deleted.")
    if circular.amendments.exists():
        return _("This circular announces an amendment. Correct, postpone or withdraw the amendment instead.")
    if withdrawal := Circular.objects.published().filter(concerns=circular, withdraws=True).first():
        return _("Circular %(number)s has been withdrawn already, by %(notice)s.") % {
            "number": circular.number,
            "notice": withdrawal.number,
        }
    return ""


def date_announced(motion: Motion) -> date:
    """The effective date that members knew before this motion. Unpublished postponements do not count."""
    day, announced_at = motion.old_date, motion.amendment.published_at
    if announced_at:
        earlier = motion.amendment.motions.filter(
            outcome=Motion.Outcome.CARRIED, pk__lt=motion.pk, decided_at__gte=announced_at
        )
        for each in earlier.reverse():
            if each.circulars.published().exists():
                break
            day = each.old_date
    return day
