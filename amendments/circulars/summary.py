"""Saying in a few sentences what an amendment changes."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace

from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.utils.translation import ngettext, ngettext_lazy

from amendments.contracts.telling import apart_from_delistings, moved_contracts, new_dates, new_rules
from amendments.corporate_actions.declarations import ACTION
from amendments.corporate_actions.notice import notice
from amendments.rulebook.declarations import DOCUMENT, PROVISION
from amendments.rulebook.levels import level_word, printed_number
from amendments.rulebook.models import Level
from amendments.rulebook.outline import Outline
from amendments.rulebook.sections import operation_of, reworded_in
from amendments.timeline.standing import Comparison, Difference
from amendments.trading_hours.telling import new_times, what_else
from products.contract_fields import contract_name
from products.contracts.captions import captioned
from products.contracts.hours import zone_of
from products.declarations import (
    CONTRACT_DATES,
    FAMILY,
    HOLIDAY,
    HOURS,
    LATER_RULE,
    OWN_FIELD,
    OWN_TABLE,
    PRODUCT,
)
from products.kinds import Kind
from products.languages import language_name, languages, reading_language, text_in
from products.own.names import is_own
from products.rule_field import RuleField
from products.snapshot import Snapshot

# The kinds that word their own notice. Their circulars go into the series for such notices.
NOTICES: dict[Kind, Callable[[Difference, Comparison], list[str]]] = {ACTION: notice}
_MOST_NAMED = 8
_MORE_MOVED = {
    "last_trading_day": ngettext_lazy(
        "%(count)d more listed contract gets a new last trading day.",
        "%(count)d more listed contracts get a new last trading day.",
        "count",
    ),
    "first_notice_day": ngettext_lazy(
        "%(count)d more listed contract gets a new first notice day.",
        "%(count)d more listed contracts get a new first notice day.",
        "count",
    ),
}


def summarise(comparison: Comparison) -> list[str]:
    sentences = [*_text(comparison), *_renamed_levels(comparison)]
    for kind in map(comparison.shaped, comparison.kinds()):
        changed = [each for each in comparison.of(kind).values() if each.old != each.new]
        changed.sort(key=lambda each: kind.sort_key(each.values))
        if kind in (LATER_RULE, CONTRACT_DATES, HOURS, HOLIDAY):
            changed = apart_from_delistings(comparison, changed)
        if kind in NOTICES:
            sentences += [sentence for each in changed for sentence in NOTICES[kind](each, comparison)]
        elif kind == HOURS:
            sentences += _hours(comparison, changed)
        elif kind == CONTRACT_DATES and len(changed) <= _MOST_NAMED:
            for each in changed:
                told = new_dates(comparison, each)
                sentences += [told] if told else _records(comparison, kind, [each])
        elif kind == LATER_RULE and len(changed) <= _MOST_NAMED:
            for each in changed:
                sentences += new_rules(comparison, each) or _records(comparison, kind, [each])
        elif kind in (OWN_TABLE, OWN_FIELD):
            sentences += _definitions(comparison, kind, changed)
        elif kind.table and kind.table in _whole_tables(comparison):
            continue  # the table is named, and the attachment has its rows
        elif kind is not PROVISION:
            sentences += _records(comparison, kind, changed)
    return sentences + _moved_contracts(comparison)


def _moved_contracts(comparison: Comparison) -> list[str]:
    """Members hold positions in these, and should not have to work the days out from a holiday or rule."""
    moves, sentences = moved_contracts(comparison), []
    for field, and_more in _MORE_MOVED.items():
        moved = [(move, products) for move, products in moves.items() if move[-1] == field]
        label = CONTRACT_DATES.attributes[field].label
        for (old, new, contract, _field), products in moved[:_MOST_NAMED]:
            days = f"{date_format(old)} → {date_format(new)}"
            sentences.append(f"{_listed(products)} {contract_name(contract)} – {label}: {days}.")
        if more := sum(len(products) for _days, products in moved[_MOST_NAMED:]):
            sentences.append(and_more % {"count": more})
    return sentences


def _whole_tables(comparison: Comparison) -> set[str]:
    return {key for key, each in comparison.of(OWN_TABLE).items() if not (each.old and each.new)}


def _definitions(comparison: Comparison, kind: Kind, changed: list[Difference]) -> Iterator[str]:
    """A table that comes or goes is named, and its columns need not be."""
    whole = _whole_tables(comparison)
    changed = [each for each in changed if each.values.get("table") not in whole]
    if kind == OWN_TABLE:
        added, ended = _("New table: %(names)s."), _("Table removed: %(names)s.")
    else:
        added, ended = _("Now also stated: %(names)s."), _("No longer stated: %(names)s.")
    for sentence, names in (
        (added, [each.title for each in changed if not each.old]),
        (ended, [each.title for each in changed if not each.new]),
    ):
        if names:
            yield sentence % {"names": _listed(names)}
    yield from _records(comparison, kind, [each for each in changed if each.old and each.new])


def _listed(names: list[str]) -> str:
    names = list(dict.fromkeys(names))
    if len(names) <= _MOST_NAMED:
        return ", ".join(names)
    return _("%(names)s and %(count)d more") % {"names": ", ".join(names[:5]), "count": len(names) - 5}


def _hours(comparison: Comparison, changed: list[Difference]) -> list[str]:
    """Members care when a group trades, not which row of the annex says so."""
    sentences = [
        f"{HOURS.label} {_listed(names)} – {changes}." for changes, names in new_times(comparison).items()
    ]
    sentences += _records(comparison, HOURS, apart_from_delistings(comparison, what_else(comparison)))
    if changed and not sentences:
        return [_("Rows of trading hours are regrouped. No times change.")]
    return sentences


def _text(comparison: Comparison) -> Iterator[str]:
    wording = {
        "added": _("%(document)s, inserted: %(numbers)s."),
        "changed": _("%(document)s, amended: %(numbers)s."),
        "renumbered": _("%(document)s, renumbered: %(numbers)s."),
        "ended": _("%(document)s, deleted: %(numbers)s."),
    }
    for code in languages():
        wording[f"only in {code}"] = _("%(document)s, amended only in %(language)s: %(numbers)s.").replace(
            "%(language)s", language_name(code)
        )
    changed, found = comparison.of(PROVISION), defaultdict(list)
    for each in sorted(changed.values(), key=lambda each: PROVISION.sort_key(each.values)):
        values = each.values
        rulebook = comparison.after if each.new else comparison.before
        name = _part_of(rulebook, each.key) + printed_number(
            values, rulebook.get(DOCUMENT, values["document"])
        )
        if each.old and each.new:
            old = _part_of(comparison.before, each.key) + each.old["number"]
            new = _part_of(comparison.after, each.key) + each.new["number"]
            if each.old["number"] != each.new["number"] or (old != new and "parent" in each.fields):
                found[values["document"], "renumbered"].append(f"{old} → {new}")
            if _is_amended_here(each):
                found[values["document"], "changed"].append(name)
            else:
                for code in _reworded_in(each):
                    found[values["document"], f"only in {code}"].append(name)
        elif not ((parent := changed.get(values["parent"])) and not (parent.old and parent.new)):
            found[values["document"], "added" if each.new else "ended"].append(name)
    for (code, what), names in sorted(found.items()):
        document = comparison.after.get(DOCUMENT, code) or comparison.before.get(DOCUMENT, code) or {}
        yield wording[what] % {"document": DOCUMENT.title(document), "numbers": _listed(names)}


def _part_of(rulebook: Snapshot, key: str) -> str:
    """Where counts restart, a number says nothing without the part that it is counted in."""
    outline = Outline.of(rulebook)
    if not outline.counts_restart(key):
        return ""
    if not (part := rulebook.get(PROVISION, outline.count_of(key) or "".join(outline.above(key)[-1:]))):
        return ""
    return printed_number(part, rulebook.get(DOCUMENT, part["document"])) + " "


def _renamed_levels(comparison: Comparison) -> Iterator[str]:
    sentence = _("%(document)s: numbers such as “%(old)s” are now written “%(new)s”.")
    for document in comparison.of(DOCUMENT).values():
        if not (document.old and document.new):
            continue
        for level in Level.values:
            old, new = (f"{level_word(level, each)} 1".strip() for each in (document.old, document.new))
            if old != new:
                yield sentence % {"document": document.title, "old": old, "new": new}


def _is_amended_here(provision: Difference) -> bool:
    """Whether the attachment in this language shows more of it than a new number."""
    assert provision.old and provision.new
    same_number = provision.new | {"number": provision.old["number"]}
    return operation_of(replace(provision, new=same_number)) != "equal"


def _reworded_in(provision: Difference) -> list[str]:
    return [code for code in reworded_in(provision) if code != reading_language()]


def _is_told(record: Difference, field: str) -> bool:
    """As in the tables, another language's text counts only if this language's did not change with it."""
    kind = record.kind
    if field in kind.unprinted or field == "stated_in":
        return False
    if is_own(field):
        return True
    if kind is DOCUMENT and "_name_" in field:  # its words for its levels have sentences of their own
        return False
    if field == "days_before" and "expiry_rule" in record.fields:  # the rule's sentence has the number
        return False
    own = kind.attribute(kind.attributes[field].field.name).name
    return field == own or own not in record.fields


def _records(comparison: Comparison, kind: Kind, changed: list[Difference]) -> Iterator[str]:
    def name(each: Difference) -> str:
        if kind.table:
            return kind.title(each.values)
        if kind == PRODUCT:
            return str(each.values["product_id"])
        if kind == HOLIDAY and not (each.old and each.new):
            rulebook = comparison.after if each.new else comparison.before
            when = [each.values["calendar"], captioned(rulebook, kind, each.values, "date")]
            return f"{text_in(each.values, 'name')} ({', '.join(filter(None, when))})"
        family = comparison.after.get(FAMILY, title := each.title.split(" ")[0])
        return each.title.replace(title, FAMILY.title(family), 1) if family else each.title

    alike = defaultdict(list)
    for each in changed:
        if not (each.old and each.new):
            continue
        for field in each.fields:
            if _is_told(each, field):
                old = captioned(comparison.before, kind, each.old, field)
                new = captioned(comparison.after, kind, each.new, field)
                if field == "time_zone":  # an empty one is the next level's
                    old, new = zone_of(comparison.before, each.old), zone_of(comparison.after, each.new)
                alike[field, old, new].append(name(each))
    described, rules = [], []
    for (field, old, new), names in sorted(alike.items(), key=lambda pair: -len(pair[1])):
        words = {"count": len(names), "old": old or "–", "new": new or "–", "names": _listed(names)}
        if kind == PRODUCT and field == "group" and old and new:
            moved = ngettext(
                "%(count)d product moves from %(old)s to %(new)s.",
                "%(count)d products move from %(old)s to %(new)s.",
                len(names),
            )
            yield moved % words
        elif isinstance(kind.attributes[field].field, RuleField):
            # Both sentences would be too long for a cover, and the attachment marks what differs.
            words["kind"] = kind.plural if len(names) > 1 else kind.label
            words["field"] = kind.attributes[field].label
            if new:
                rules.append(_("%(kind)s %(names)s – %(field)s, new rule: %(new)s") % words)
            else:
                rules.append(_("%(kind)s %(names)s – %(field)s: the separate rule ends.") % words)
        else:
            words |= {
                "kind": kind.plural if len(names) > 1 else kind.label,
                "field": kind.attributes[field].label,
            }
            if is_own(field) and not old:
                described.append(_("%(kind)s %(names)s – %(field)s: %(new)s.") % words)
            else:
                described.append(_("%(kind)s %(names)s – %(field)s: from %(old)s to %(new)s.") % words)
    if len(rules) > _MOST_NAMED:
        described, rules = described + rules, []
    if len(described) > _MOST_NAMED or any(len(sentence) > 240 for sentence in described):
        names = [name(each) for each in changed if each.old and each.new]
        described = [_("%(kind)s amended: %(names)s.") % {"kind": kind.plural, "names": _listed(names)}]
    yield from described + rules
    for sentence, names in (
        (_("%(kind)s added: %(names)s."), [name(each) for each in changed if not each.old]),
        (_("%(kind)s ended: %(names)s."), [name(each) for each in changed if not each.new]),
    ):
        if names:
            yield sentence % {"kind": kind.plural if len(names) > 1 else kind.label, "names": _listed(names)}
