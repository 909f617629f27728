"""What a cover's own words were written about, kept to notice when that has changed."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from amendments.circulars.composing import default_summary, default_title
from amendments.circulars.models import Circular
from amendments.models import Amendment
from amendments.redline import Block, compare_blocks, elide
from amendments.redline.writing import all_as_typed, as_typed
from amendments.seals import digest_of
from amendments.timeline.standing import Difference, standing
from products.attributes import Values
from products.kinds import kind_named
from products.languages import language_name, languages
from products.latest_names import latest_title

WORDING = {"title": gettext_lazy("Title"), "summary": gettext_lazy("Summary"), "body": gettext_lazy("Text")}
# The cover's form carries the basis, so of larger amendments only the digest is kept. In characters of JSON.
_MOST_KEPT = 60_000

# "automatic": the title and summary that the portal would write, as title_en and so on.
# "records": for each change [kind, old, new], or None if they are too many. "digest": of all of it.
Basis = dict[str, Any]


@dataclass(frozen=True)
class Contrast:
    """One text, then and now."""

    label: str
    blocks: list[Block]
    language: str = ""


def basis_of(circular: Circular, amendments: Sequence[Amendment]) -> Basis:
    automatic = {}
    for code in languages():
        with translation.override(code):
            automatic[f"title_{code}"] = default_title(circular, amendments)
            automatic[f"summary_{code}"] = default_summary(circular, amendments)
    records = {}
    if not circular.motion:
        for amendment in amendments:
            for each in standing(amendment).differences:
                if each.old != each.new:
                    sides = [_printed(each, each.old), _printed(each, each.new)]
                    records[f"{amendment.reference} {each.kind.name} {each.key}"] = [each.kind.name, *sides]
    return {
        "automatic": automatic,
        "records": records if len(json.dumps(records)) <= _MOST_KEPT else None,
        "digest": digest_of([automatic, records]),
    }


def for_copy(basis: Basis, original: Amendment, copy: Amendment) -> Basis:
    """The same basis under the copy's reference, so that only what really differs has to be confirmed."""
    if basis.get("records") is None:
        return basis
    records = {}
    for key, record in basis["records"].items():
        records[key.replace(f"{original.reference} ", f"{copy.reference} ", 1)] = record
    return basis | {"records": records, "digest": digest_of([basis["automatic"], records])}


def _printed(difference: Difference, values: Values | None) -> Values | None:
    """Without the empty fields, so that a field added by an upgrade does not count as a change."""
    if values is None:
        return None
    unprinted = difference.kind.unprinted
    return {
        name: value for name, value in values.items() if name not in unprinted and value not in (None, "")
    }


def own_wording(circular: Circular) -> dict[str, str]:
    """The texts that someone wrote, as title_en and so on."""
    found = {}
    for name in WORDING:
        for code, text in getattr(circular, name).items():
            if text:
                found[f"{name}_{code}"] = text
    return found


def wording_label(flat: str) -> str:
    name, _underscore, code = flat.partition("_")
    return f"{WORDING[name]} ({language_name(code)})"


def wording_as_rule_text(flat: str, text: str) -> str:
    """A title has no signs."""
    return all_as_typed(text) if flat.startswith("title") else text


def needs_confirming(circular: Circular, amendments: Sequence[Amendment]) -> bool:
    """Whether its own words were written about something else than it now carries, or nobody knows."""
    if circular.is_past:
        return False
    if circular.published_at or not own_wording(circular) or not (amendments or circular.basis):
        return False
    return bool(circular.basis.get("digest") != basis_of(circular, amendments)["digest"])


def changes_since_written(circular: Circular, now: Basis) -> list[Contrast]:
    """Without a basis, the cover's own title and summary are held against the automatic ones."""
    then = circular.basis or {"automatic": now["automatic"] | own_wording(circular), "records": None}
    found = []
    for flat, text in now["automatic"].items():
        if (was := then["automatic"].get(flat, "")) != text:
            label = _("Automatic: %(text)s") % {"text": wording_label(flat)}
            found.append(
                Contrast(
                    label,
                    compare_blocks(*(wording_as_rule_text(flat, each) for each in (was, text))),
                    flat.partition("_")[2],
                )
            )
    if then["records"] is None or now["records"] is None:
        return found
    for key in sorted(then["records"] | now["records"]):
        before, after = then["records"].get(key), now["records"].get(key)
        if before != after:
            kind_name, old, new = after or before
            kind = kind_named(kind_name)
            blocks = elide(compare_blocks(_spelled_out(before), _spelled_out(after)))
            found.append(Contrast(f"{kind.label}: {latest_title(kind, kind.complete(new or old))}", blocks))
    return found


def _spelled_out(record: list[Any] | None) -> str:
    """A change as text, a field to a line."""
    if record is None:
        return ""
    kind_name, old, new = record
    lines = [] if new else [_("The record ends.")]
    kind = kind_named(kind_name)
    for name in kind.names_in(old, new):
        attribute = kind.attributes[name]
        value = (new or old).get(name)
        shown = "–" if value is None else attribute.show(value)
        if old and new and old.get(name) != value and not attribute.is_prose:
            was = attribute.show(old[name]) if name in old else "–"
            lines.append(as_typed(f"{attribute.label}: {was} → {shown}"))
        elif value:
            separator = "\n" if attribute.is_prose else " "
            shown = shown if attribute.is_prose else as_typed(shown)
            lines.append(f"{attribute.label}:{separator}{shown}")
    return "\n".join(lines)
