"""Warns of characters that no font can print, while the draft can still be edited."""

import subprocess
import unicodedata
from collections.abc import Iterable, Iterator
from functools import cache

from django.utils.translation import gettext as _

from amendments.checks.finding import Finding, Place, check, nothing_else
from amendments.rulebook.declarations import DOCUMENT, PROVISION
from products.declarations import CALENDAR, FAMILY, GROUP, HOLIDAY, PRODUCT
from products.snapshot import Snapshot


@cache
def _covered() -> list[range]:
    """The code points of the installed fonts, from Fontconfig: far quicker than laying out a page."""
    try:
        listed = subprocess.run(["fc-list", "--format", "%{charset} "], capture_output=True, timeout=20)
    except (OSError, subprocess.TimeoutExpired):
        return []
    ranges = []
    for span in set(listed.stdout.split()):
        first, _dash, last = span.partition(b"-")
        ranges.append(range(int(first, 16), int(last or first, 16) + 1))
    return ranges


@cache
def has_no_font(character: str) -> bool:
    if character.isspace() or unicodedata.category(character) == "Cf":  # these need no glyph
        return False
    if unicodedata.name(character, "").startswith("VARIATION SELECTOR"):
        return False
    # Without Fontconfig nothing is known here. Publishing looks at the PDF itself.
    return bool(_covered()) and not any(ord(character) in each for each in _covered())


def characters_without_font(snapshot: Snapshot, places: Iterable[Place]) -> Iterator[Finding]:
    for place in places:
        unusual: set[str] = set()
        for value in place.values.values():
            if isinstance(value, str) and not value.isascii():
                unusual.update(value)
        if missing := sorted(filter(has_no_font, unusual)):
            named = ", ".join(f"{each} (U+{ord(each):04X})" for each in missing[:8])
            message = _("No installed font has %(characters)s, so a circular that prints it is refused.")
            yield place.warning("no-font", message % {"characters": named}, "".join(missing)).at(*missing)


for _kind in (PROVISION, DOCUMENT, PRODUCT, GROUP, FAMILY, HOLIDAY, CALENDAR):
    check(_kind, given=nothing_else)(characters_without_font)
