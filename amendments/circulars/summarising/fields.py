"""Changed values of any kind of record: a sentence to a field, with the old and the new value."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from itertools import chain

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from amendments.circulars.summarising.phrases import joined, listed, quoted, whom
from amendments.circulars.summarising.products import is_move
from amendments.circulars.summarising.records import name_of
from amendments.late_delivery.declarations import BUY_IN
from amendments.rulebook.declarations import DOCUMENT
from amendments.timeline.standing import Comparison, Difference
from products.attributes import Attribute, Values
from products.contracts.captions import captioned
from products.contracts.hours import zone_of
from products.contracts.prices import quotation_of
from products.declarations import FAMILY, GROUP, HOLIDAY, OWN_FIELD, OWN_TABLE, PRODUCT, TERMS
from products.holiday_words import WORDED
from products.kinds import Kind
from products.languages import language_name, reading_language
from products.own.names import is_own
from products.rule_field import RuleField
from products.rules.prices import CURRENCY, Quotation
from products.snapshot import Snapshot
from products.zone_names import zone_name

_MOST_VALUES = 4  # pairs of old and new in one sentence
_LONGEST_VALUE = 120  # characters; the attachment marks what differs in a longer one
_SPEAK_FOR_THEMSELVES = (PRODUCT, GROUP, FAMILY)  # other kinds' sentences begin with the kind's name
# What members ask about most has a sentence of its own, since a label cannot be declined.
_SENTENCES = {
    (PRODUCT, "tick"): gettext_lazy("The minimum price change goes %(how)s."),
    (PRODUCT, "contract_size"): gettext_lazy("The contract size changes %(how)s."),
    (PRODUCT, "currency"): gettext_lazy("The currency changes %(how)s."),
    (PRODUCT, "point_value"): gettext_lazy("The value per point changes %(how)s."),
    (PRODUCT, "tick_value"): gettext_lazy("The tick value changes %(how)s."),
    (PRODUCT, "price_unit"): gettext_lazy("The unit of prices changes %(how)s."),
    (GROUP, "price_unit"): gettext_lazy("The unit of prices changes %(how)s."),
    (GROUP, "currency"): gettext_lazy("The currency changes %(how)s."),
    (PRODUCT, "last_day_close"): gettext_lazy("The close on the last trading day moves %(how)s."),
    (PRODUCT, "cash_market"): gettext_lazy("The cash market changes %(how)s."),
    (GROUP, "market"): gettext_lazy("The relevant cash market changes %(how)s."),
    (GROUP, "cash_markets"): gettext_lazy("The cash market IDs change %(how)s."),
    (TERMS, "months"): gettext_lazy("The number of consecutive months listed changes %(how)s."),
    (TERMS, "quarters"): gettext_lazy("The number of quarter months listed changes %(how)s."),
    (TERMS, "half_years"): gettext_lazy("The number of Junes and Decembers listed changes %(how)s."),
    (TERMS, "years"): gettext_lazy("The number of Decembers listed changes %(how)s."),
}
_NAMING = ("name", "title")
_LEADING = ("contract_size", "tick", "currency", "point_value", "tick_value", "last_day_close")

# The records in which a field has changed, by its old and new value as printed.
ByValues = dict[tuple[str, str], list[Difference]]


def changed_values(comparison: Comparison, kind: Kind, records: list[Difference]) -> list[str]:
    by_field: dict[str, ByValues] = defaultdict(lambda: defaultdict(list))
    for each in records:
        if not (each.old and each.new):
            continue
        for field in _told_fields(each):
            old = _shown(comparison.before, kind, each.old, field)
            new = _shown(comparison.after, kind, each.new, field)
            if old != new:
                by_field[field][old, new].append(each)
    sentences = []
    for field in sorted(by_field, key=lambda name: name not in _LEADING):
        sentences += _Field(comparison, kind, kind.attributes[field]).sentences(by_field[field])
    return sentences


def _told_fields(record: Difference) -> list[str]:
    kind, changed, told = record.kind, record.fields, []
    for field in changed:
        if field in kind.unprinted or field == "stated_in":
            continue
        if kind == PRODUCT and (field == "name" or (field == "group" and is_move(record))):
            continue  # these have sentences of their own, as have a document's words for its levels
        if kind == DOCUMENT and "_name_" in field:
            continue
        if field == "days_before" and "expiry_rule" in changed:  # the rule's sentence has the number
            continue
        if kind == HOLIDAY and field in ("family", "groups", "products"):  # see `new_reaches`
            continue
        if kind == HOLIDAY and field in WORDED:  # its date is printed from all of these
            field = "date"
        # As in the tables, another language's text counts only if this language's did not change with it.
        own = field if is_own(field) else kind.attribute(kind.attributes[field].field.name).name
        if field == own or own not in changed:
            told.append(field)
    return list(dict.fromkeys(told))


def _shown(snapshot: Snapshot, kind: Kind, values: Values, field: str) -> str:
    if field == "time_zone":  # an empty one is the next level's
        return zone_name(zone_of(snapshot, values))
    if kind in (PRODUCT, GROUP) and field == "settlement_days":
        return _settlement_days(snapshot, values)
    if kind in (PRODUCT, GROUP) and field == "price_unit":
        return _price_unit(snapshot, kind, values)
    text = captioned(snapshot, kind, values, field)
    if isinstance(values.get(field), list) and sorted(text.split()) == sorted(values[field]):
        return ", ".join(text.split())
    return text if text.strip("-–— ") else ""  # an annex's dash for "none" is no value


def _settlement_days(snapshot: Snapshot, values: Values) -> str:
    """Its own, else its group's, else its family's."""
    group = snapshot.records(GROUP).get(values.get("group", ""))
    for level in (values, group, snapshot.records(FAMILY).get(values["family"])):
        if level and level["settlement_days"] is not None:
            return str(level["settlement_days"])
    return ""


def _price_unit(snapshot: Snapshot, kind: Kind, values: Values) -> str:
    """As "pence" or "USD", where the drop-down has "Pence or cents" and "The currency itself"."""
    unit = quotation_of(snapshot, values).unit if kind == PRODUCT else values["price_unit"] or CURRENCY
    if values["currency"]:
        return Quotation(values["currency"], unit).words
    return kind.attributes["price_unit"].show(unit)


@dataclass(frozen=True)
class _Field:
    comparison: Comparison
    kind: Kind
    attribute: Attribute

    def sentences(self, by_values: ByValues) -> list[str]:
        if self.attribute.language not in ("", reading_language()):
            return [self._only_in_another_language(by_values)]
        if self.attribute.field.name in _NAMING and all(old and new for old, new in by_values):
            sentence = self._led(_("%(old)s is renamed %(new)s."))
            return [sentence % {"old": quoted(old), "new": quoted(new)} for old, new in by_values]
        return self._values(by_values)

    def _only_in_another_language(self, by_values: ByValues) -> str:
        """Its words are not quoted, as those of a provision are not."""
        records = list(chain.from_iterable(by_values.values()))
        return self._led(_("%(field)s changes for %(whom)s only in %(language)s.")) % {
            "field": quoted(self.attribute.heading),
            "whom": self._whom(records),
            "language": language_name(self.attribute.language),
        }

    def _values(self, by_values: ByValues) -> list[str]:
        changed: ByValues = {}
        first_set: ByValues = {}
        cleared: ByValues = {}
        rules, reworded = [], []
        for (old, new), records in sorted(by_values.items(), key=lambda pair: -len(pair[1])):
            if isinstance(self.attribute.field, RuleField):
                rules.append(self._rule(new, records))
            elif max(len(old), len(new)) > _LONGEST_VALUE or self.attribute.is_prose or "\n" in old + new:
                reworded += records
            elif old and new:
                changed[old, new] = records
            elif new:
                first_set[old, new] = records
            else:
                cleared[old, new] = records
        own_sentence = _SENTENCES.get((self.kind, self.attribute.name))
        sentences = []
        if changed:
            sentence = str(own_sentence) if own_sentence else self._led(_("%(field)s changes %(how)s."))
            sentences.append(self._told(sentence, changed, _from_to))
        if first_set:
            sentences.append(self._told(self._led(_("%(field)s is set %(how)s.")), first_set, _to))
        if cleared:
            sentences.append(
                self._told(self._led(_("%(field)s is no longer stated %(how)s.")), cleared, _was)
            )
        if reworded:
            words = {
                "field": quoted(self.attribute.heading),
                "whom": self._whom(reworded) or self.kind.plural,
            }
            sentences.append(self._led(_("%(field)s changes for %(whom)s, as the attachment shows.")) % words)
        return sentences + rules

    def _led(self, sentence: str) -> str:
        if self.kind in _SPEAK_FOR_THEMSELVES or self.kind in (OWN_TABLE, OWN_FIELD):
            return sentence
        return f"{self.kind.plural.replace('%', '%%')}: {sentence}"

    def _told(self, sentence: str, by_values: ByValues, phrase: Callable[[dict[str, str]], str]) -> str:
        pairs = list(by_values.items())
        phrases = []
        for (old, new), records in pairs[:_MOST_VALUES]:
            phrases.append(phrase({"old": _value(old), "new": _value(new), "whom": self._whom(records)}))
        told = sentence % {"field": quoted(self.attribute.heading), "how": joined(phrases)}
        if more := sum(len(records) for _values, records in pairs[_MOST_VALUES:]):
            told += " " + ngettext(
                "The attachment shows %(count)d more such change.",
                "The attachment shows %(count)d more such changes.",
                more,
            ) % {"count": more}
        return told

    def _rule(self, new: str, records: list[Difference]) -> str:
        """Both rules would be too long for a cover, and the attachment marks what differs."""
        words = {"field": quoted(self.attribute.heading), "whom": self._whom(records), "new": new}
        if new:
            return _("%(field)s follows a new rule for %(whom)s: %(new)s") % words
        return _("%(field)s no longer has a separate rule for %(whom)s.") % words

    def _whom(self, records: list[Difference]) -> str:
        if self.kind == PRODUCT:
            return whom(self.comparison, [each.values for each in records])
        if self.kind == BUY_IN:  # there is only one
            return ""
        if self.attribute.field.name in _NAMING:  # members know it by the old one
            names = [self.comparison.before.title(self.kind, each.old or {}) for each in records]
        else:
            names = [name_of(self.comparison.after, self.kind, each.values) for each in records]
        if self.kind == GROUP:
            return ngettext("group %(names)s", "groups %(names)s", len(names)) % {"names": listed(names)}
        return listed(names)


def _value(text: str) -> str:
    """Words are quoted, so that it is clear where they end. Figures, codes and time zones are not."""
    if text[:1].isdigit():  # perhaps with its unit or time zone
        return quoted(text) if ", " in text else text
    return quoted(text) if " " in text or (text != text.upper() and "/" not in text) else text


def _from_to(words: dict[str, str]) -> str:
    if words["whom"]:
        return _("from %(old)s to %(new)s for %(whom)s") % words
    return _("from %(old)s to %(new)s") % words


def _to(words: dict[str, str]) -> str:
    return (_("to %(new)s for %(whom)s") if words["whom"] else _("to %(new)s")) % words


def _was(words: dict[str, str]) -> str:
    return (_("for %(whom)s (previously %(old)s)") if words["whom"] else _("(previously %(old)s)")) % words
