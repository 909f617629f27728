"""From the pairs of one document to the provisions that they add, change and delete."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from amendments.imports.text.matcher import TAKE, check_equations
from amendments.imports.text.redlines.finding import Finder, Found, State
from amendments.imports.text.redlines.laying import Laid
from amendments.imports.text.redlines.numbers import Numbers, head_of
from amendments.imports.text.redlines.sides import Pair, take_stand_ins
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.models import Level
from amendments.rulebook.outline import Place
from amendments.rulebook.shown_data import ShownData
from products.attributes import Values
from products.forms import validated
from products.snapshot import Snapshot


class Amender:
    def __init__(
        self, snapshot: Snapshot, base: Snapshot, document: str, language: str, choices: Mapping[str, Any]
    ) -> None:
        self.snapshot, self.document, self.language, self.choices = snapshot, document, language, choices
        self.provisions = snapshot.records(PROVISION)
        self.finder = Finder(snapshot, base, document, language)
        self.result = Numbers(snapshot, document, language)  # as the file leaves it

    def amend(self, pairs: Sequence[Pair]) -> list[Found]:
        """Fills in each pair's match."""
        found = {pair: Found(pair, self._languages(pair)) for pair in pairs}
        for pair in sorted(pairs, key=lambda each: (each.old or each.match).entry.line):
            if pair.old:
                found[pair] = self.finder.find(pair, found[pair].languages, self._answers(pair))
        # All numbers are given up first, since one provision may take another's.
        for each in found.values():
            if self._takes_effect(each):
                self._vacate(each)
        last = ""
        shown: set[str] = set()
        for each in found.values():
            if each.pair.old:
                self._change(each, last, shown)
            else:
                self._insert(each, last, shown)
            if each.key in self.result.places:
                last = each.key
                shown.add(last)
        for each in found.values():
            self._check_place(each)
        return list(found.values())

    def _languages(self, pair: Pair) -> dict[str, str]:
        sides = [take_stand_ins(each.entry, self.language) for each in (pair.old, pair.new) if each]
        return sides[-1]

    def _answers(self, pair: Pair) -> dict[str, str]:
        prefix, answers = f"place-{pair.match.index}-", {}
        for name, value in self.choices.items():
            if name.startswith(prefix) and isinstance(value, str):
                answers[name.removeprefix(prefix)] = value
        return answers

    def _takes_effect(self, found: Found) -> bool:
        is_settled = found.state in (State.FITS, State.APPLIED) and not found.laid.problem
        return is_settled and found.pair.match.action == TAKE and found.key in self.provisions

    def _vacate(self, found: Found) -> None:
        place = self.result.places[found.key]
        if not found.pair.new:
            self.result.put(found.key, None)
        elif found.pair.is_renumbered:
            self.result.put(found.key, place._replace(number=found.pair.new.entry.number))

    def _change(self, found: Found, last: str, shown: set[str]) -> None:
        pair, match, old = found.pair, found.pair.match, self.provisions.get(found.key)
        match.key, match.old, match.new = found.key, old, old
        if old is None or found.laid.problem:
            return
        if not pair.new:
            match.new = None
            return
        assert pair.old is not None
        typed: dict[str, Any] = {}
        place, entry = Place.of(old), match.entry
        if pair.is_renumbered:
            level = self.result.level_named(entry) if pair.old.entry.word != entry.word else ""
            place = place._replace(number=entry.number, level=level or place.level)
        if pair.is_renumbered or pair.old.index != match.index:
            place = place._replace(parent=self._parent(found.key, place, last, shown))
        entry.level = place.level
        if place != Place.of(old):
            typed = {"number": place.number, "level": place.level}
            if found.state == State.APPLIED:
                found.state = State.FITS
        elif pair.is_renumbered and not pair.overlay.is_marked:
            found.state = State.APPLIED
        elif pair.old.index != match.index and not pair.is_renumbered:
            found.caution = _("The file moves it, but its number keeps it where it is. Move it in the draft.")
        if match.action == TAKE:
            self.result.put(found.key, place)
        self._fill(found, old, typed, place.parent)

    def _parent(self, key: str, place: Place, last: str, shown: set[str]) -> str:
        above = self.result.places.get(place.parent)
        if above and head_of(place.number) == above.number and place.parent in self.result.path(last):
            return place.parent
        parent = self.result.parent_for(place.number, place.level, last, shown)
        return place.parent if parent is None or key in self.result.path(parent) else parent

    def _insert(self, found: Found, last: str, shown: set[str]) -> None:
        match, entry, result = found.pair.match, found.pair.match.entry, self.result
        named = result.level_named(entry)
        parent = result.parent_for(entry.number, named or entry.level, last, shown)
        if parent is None:
            parent = result.parent_of_neighbour(entry.number, named or entry.level)
        is_plain = entry.level == Level.PROVISION and entry.lines
        entry.level = named or ("" if is_plain else result.level_among(parent, entry.number)) or entry.level
        place = Place(self.document, parent, entry.level, entry.number)
        if holders := result.holders(place):
            self._insert_over(found, holders[0])
            return
        found.key = match.key = PROVISION.key_for({})
        found.state, found.laid = State.FITS, self._inserted(found.pair)
        if match.action == TAKE:
            result.put(found.key, place)
        typed = {"document": self.document, "level": entry.level, "number": entry.number}
        self._fill(found, None, typed, parent)

    def _inserted(self, pair: Pair) -> Laid:
        if pair.overlay.stretches is None:
            return Laid("", "", problem=_("The file inserts it, but leaves some of its text out."))
        return pair.overlay.over("", "", None)

    def _insert_over(self, found: Found, key: str) -> None:
        """The provision is there already: in another language, or because the file was imported before."""
        pair, old = found.pair, self.provisions.get(key)
        number = {"number": pair.match.entry.number}
        if old is None or old["number"] != pair.match.entry.number:
            found.laid.problem = _("The number %(number)s is given twice.") % number
            return
        found.key, pair.match.key, pair.match.old, pair.match.new = key, key, old, old
        texts, data = found.texts(old), ShownData(self.snapshot, found.languages["body"])
        whole = pair.overlay.reversed()
        if not any(texts):
            found.state, found.laid = State.FITS, self._inserted(pair)
            self._fill(found, old, {}, old["parent"])
        elif whole.fits(*texts, data):
            found.state, found.laid = State.APPLIED, Laid(*texts)
        else:
            found.laid = whole.over(*texts, data, only_trying=True)
            found.laid.problem = (
                _("The file inserts %(number)s, but another text is in force under that number.") % number
            )

    def _fill(self, found: Found, old: Values | None, typed: dict[str, Any], parent: str) -> None:
        laid, match = found.laid, found.pair.match
        stored = found.texts(old) if old else ("", "")
        for name, was, text in zip(("heading", "body"), stored, (laid.heading, laid.body), strict=True):
            if text != was:
                typed[f"{name}_{found.languages[name]}"] = text
        if laid.problem or not typed:
            return
        try:
            check_equations(laid.body, stored[1])
            match.new = validated(PROVISION, typed, self.snapshot, old) | {"parent": parent}
        except ValidationError as error:
            laid.problem = " ".join(error.messages)

    def _check_place(self, found: Found) -> None:
        if not self._takes_effect(found):
            return
        if not found.pair.new:
            if left := [place.number for place in self.result.places.values() if place.parent == found.key]:
                message = _("The file deletes it, but not what stands under it: %(numbers)s.")
                found.laid.problem = message % {"numbers": ", ".join(sorted(left)[:10])}
        elif found.pair.is_renumbered and self.result.holders(self.result.places[found.key], found.key):
            message = _(
                "Its new number %(number)s is that of another provision, which the file leaves as it is."
            )
            found.laid.problem = message % {"number": found.pair.match.entry.number}
        elif stale := self._still_numbered_as_before(found):
            message = _("The file does not renumber what stands under it: %(numbers)s.")
            found.caution = message % {"numbers": ", ".join(sorted(stale)[:10])}

    def _still_numbered_as_before(self, found: Found) -> list[str]:
        was, now = self.provisions[found.key]["number"], self.result.places[found.key].number
        if was == now:
            return []
        below = [place.number for place in self.result.places.values() if place.parent == found.key]
        return [number for number in below if head_of(number) == was]
