"""How an amendment's details, files and cover have changed since a review, as the log tells it."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from django.utils.formats import date_format
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from amendments.circulars.basis import Contrast, basis_of
from amendments.circulars.covers import circular_of, cover_fields
from amendments.circulars.edits import differences_of
from amendments.circulars.models import CoverEdit
from amendments.drafting.start import details_of
from amendments.models import Amendment, Event, Review
from amendments.redline import compare_blocks
from amendments.redline.writing import all_as_typed
from amendments.workflow.stamps import stamp_of
from products.attributes import plain


@dataclass(frozen=True)
class RevisedPart:
    """Something beside the changes: the details, the files or the cover."""

    title: str
    contrasts: list[Contrast]
    stamp: str


def revised_parts(review: Review, later: list[Event]) -> list[RevisedPart]:
    amendment = review.amendment
    parts = []
    for title, (contrasts, said) in (
        (_("Details"), _details(review, later)),
        (_("Files"), _files(amendment, later)),
        (_("The circular's cover"), _cover(amendment, later)),
    ):
        if contrasts:
            parts.append(RevisedPart(title, contrasts, stamp_of(review.pk, said)))
    return parts


def plain_contrast(label: str, old: str, new: str) -> list[Contrast]:
    """Of two plain texts, if they differ."""
    if old == new:
        return []
    return [Contrast(label, compare_blocks(all_as_typed(old), all_as_typed(new)))]


def _first_values(entries: list[Event], action: str) -> dict[str, Any]:
    """Each field as it was before the first of these entries that changed it."""
    values: dict[str, Any] = {}
    for entry in entries:
        if entry.action == action:
            for name, (old, _new) in entry.detail.get("fields", {}).items():
                values.setdefault(name, old)
    return values


def _details(review: Review, later: list[Event]) -> tuple[list[Contrast], object]:
    amendment = review.amendment
    now = details_of(amendment)
    then = now | _first_values(later, "draft.described")
    # The approved amendment may have been postponed before it was taken back.
    postponements = sum(entry.action == "motion.postponed" for entry in later)
    if postponements:
        motions = list(amendment.motions.filter(aim="postpone", outcome="carried").order_by("pk"))
        first = next(entry for entry in later if entry.action == "motion.postponed")
        before_it = _first_values(later[: later.index(first)], "draft.described")
        then["effective"] = before_it.get("effective", plain(motions[-postponements].old_date))
    contrasts = []
    for name, value in now.items():
        label = capfirst(getattr(Amendment._meta.get_field(name), "verbose_name", name))
        contrasts += plain_contrast(str(label), _detail_shown(name, then[name]), _detail_shown(name, value))
    return contrasts, now


def _detail_shown(name: str, value: Any) -> str:
    if name == "effective":
        return date_format(date.fromisoformat(value))
    return ", ".join(value) if isinstance(value, list) else str(value)


def _files(amendment: Amendment, later: list[Event]) -> tuple[list[Contrast], object]:
    then: dict[str, str | None] = {}  # by name, the hash of each file that has come or gone since
    for entry in later:
        if entry.action in ("draft.attached", "draft.detached"):
            for name, digest in entry.detail["files"].items():
                then.setdefault(name, digest if entry.action == "draft.detached" else None)
    if not then:
        return [], None
    now = dict(amendment.files.values_list("name", "sha256"))
    contrasts = []
    for name, digest in then.items():
        if digest == now.get(name):
            continue
        if digest is None:
            contrasts += plain_contrast(_("Attached a file"), "", name)
        elif name not in now:
            contrasts += plain_contrast(_("Removed a file"), name, "")
        else:
            contrasts += plain_contrast(_("Replaced by another file of the same name"), "", name)
    return contrasts, now


def _cover(amendment: Amendment, later: list[Event]) -> tuple[list[Contrast], object]:
    """Only what someone wrote. The automatic title and summary follow from the changes."""
    if not (then := _first_values(later, "circular.edited")):
        return [], None
    circular, carried = circular_of(amendment)
    now = cover_fields(circular, carried)
    automatic = basis_of(circular, carried)["automatic"]
    fields = {}
    for name, value in now.items():
        if then.get(name, value) != value:
            fields[name] = [automatic.get(name, "") if side == "" else side for side in (then[name], value)]
    return differences_of(CoverEdit(fields=fields)), now
