"""Every route that the URL resolver knows, with addresses that reach it."""

import re
from dataclasses import dataclass
from itertools import product
from urllib.parse import quote

from django.urls import URLResolver, get_resolver
from django.urls.converters import get_converters

ARGUMENT = re.compile(r"\(\?P<(?P<group>\w+)>(?P<regex>[^)]*)\)|<(?:(?P<converter>\w+):)?(?P<name>\w+)>")


@dataclass
class Route:
    pattern: str
    view: object

    @property
    def roles(self):
        return getattr(self.view, "allowed_roles", None)

    def under(self, *prefixes):
        return f"{self.pattern}/".startswith(prefixes)

    @property
    def describes_the_api(self):
        """Its root, schema and manual hold none of the exchange's data."""
        return bool(re.fullmatch(r"/api/v1/(|docs/?|openapi\.json)", self.pattern))

    def addresses(self, values):
        """`values` maps an argument's name, or else its converter's, to the values to try."""
        choices = [
            values.get(match["group"] or match["name"]) or values.get(match["converter"]) or _guess(match)
            for match in ARGUMENT.finditer(self.pattern)
        ]
        template = re.sub(r"[\^$\\]", "", ARGUMENT.sub("{}", self.pattern))
        return [quote(template.format(*chosen)) for chosen in product(*choices)]


def _guess(argument):
    """A pattern that lists its choices, such as `csv|pdf`, supplies its own values."""
    converter = get_converters().get(argument["converter"])
    pattern = converter.regex if converter else argument["regex"] or ""
    listed = re.fullmatch(r"(?:\(\?:)?([\w|-]+)\)?", pattern)
    return listed[1].split("|") if listed else ["1"]


def routes(resolver=None, prefix="/"):
    for entry in (resolver or get_resolver()).url_patterns:
        if isinstance(entry, URLResolver):
            yield from routes(entry, prefix + str(entry.pattern))
        else:
            yield Route(prefix + str(entry.pattern), entry.callback)
