"""What a field with choices or a link offers, and finding an option by the name that was typed."""

import re
from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from amendments.imports.tables.columns import in_every_language
from products.declarations import GROUP
from products.folding import folded
from products.kinds import Kind, Link, kind_named
from products.snapshot import Snapshot

Option = tuple[str, str]  # the text that chooses it, and a hint to show beside that


def link_of(kind: Kind, field: str) -> Link | None:
    """Not for a sentence that names records, as a rule names calendars."""
    for link in kind.links:
        if link.field == field and (kind.attributes[field].is_set or not link.in_words):
            return link
    return None


def labels_of(snapshot: Snapshot, kind: Kind, field: str) -> dict[str, str]:
    """By stored value, the words that a cell shows instead. Empty where it shows the value itself."""
    link = link_of(kind, field)
    if link and link.by_title:
        target = kind_named(link.kind)
        titles = snapshot.titles(target, snapshot.records(target))
        return {key: titles[key] for key in snapshot.in_order(target)}
    choices: Any = kind.attributes[field].field.choices or ()
    return {str(value): str(label) for value, label in choices if value not in ("", None)}


def options_of(snapshot: Snapshot, kind: Kind, field: str) -> list[Option]:
    if kind.attributes[field].field.get_internal_type() == "BooleanField":
        return [(_("yes"), ""), (_("no"), "")]
    link = link_of(kind, field)
    if link is None or link.by_title:
        return [(label, "") for label in labels_of(snapshot, kind, field).values()]
    target = kind_named(link.kind)
    hints = {}
    for key, values in snapshot.records(target).items():
        code = link.name_for(key)
        title = values["market"] if target == GROUP else snapshot.title(target, values)
        hints[code] = title.removeprefix(code).strip()
    return sorted(hints.items())


class Names:
    """Finds an option by its key, or by its label in any language of the interface."""

    def __init__(self, snapshot: Snapshot, kind: Kind, field: str, taking: forms.Field) -> None:
        self.taking, self.is_link = taking, link_of(kind, field) is not None
        self.labels = labels_of(snapshot, kind, field)
        self.exact: dict[str, set[str]] = defaultdict(set)
        self.loose: dict[str, set[str]] = defaultdict(set)
        for labels in in_every_language(lambda: labels_of(snapshot, kind, field)):
            for key, label in labels.items():
                self.exact[label.casefold()].add(key)
                self.loose[_loosely(label)].add(key)
                self.loose[_loosely(key)].add(key)

    def key_for(self, text: str) -> str:
        """Raises ValueError for a name that fits several options, or is no choice."""
        if not text or text in self.labels:
            return text
        keys = self.exact.get(text.casefold()) or self.loose.get(_loosely(text)) or set()
        if len(keys) == 1:
            return next(iter(keys))
        if keys:
            raise ValueError(
                _("“%(name)s” could mean several things. Choose one in the form.") % {"name": text}
            )
        if self.is_link or self.taking.to_python(text) in self.labels:
            return text  # the form knows further spellings, and suggests a record that is meant
        words = {"name": text, "options": some_of(self.labels.values())}
        raise ValueError(_("“%(name)s” is not among the choices: %(options)s") % words)


def _loosely(name: str) -> str:
    """Without case, accents, hyphens or a plural. Other signs count: "A+" is not "A-"."""
    return re.sub(r"(?<=[a-z])[\s_-]+(?=[a-z])|(?<=[a-z]{3})s$", "", folded(name))


def some_of(names: Iterable[str], most: int = 8) -> str:
    listed = list(names)
    return ", ".join(listed[:most] + ["…"] * (len(listed) > most))
