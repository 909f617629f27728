"""Naming the first few of many things in a sentence."""

from collections.abc import Iterable

from django.utils.translation import gettext as _


def first_few(names: Iterable[str], most: int = 8, separator: str = ", ") -> str:
    """As in "FDAX, FESX and 12 more"."""
    listed = list(names)
    named = separator.join(listed[:most])
    if len(listed) <= most:
        return named
    return _("%(names)s and %(count)d more") % {"names": named, "count": len(listed) - most}
