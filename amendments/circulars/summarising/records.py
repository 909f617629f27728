"""Records other than products and provisions that are added or ended."""

from collections import defaultdict

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from amendments.circulars.summarising.phrases import family_name, listed, quoted
from amendments.late_delivery.declarations import BUY_IN, WAIVER
from amendments.rulebook.declarations import DOCUMENT
from amendments.timeline.standing import Comparison, Difference
from products.attributes import Values
from products.declarations import CALENDAR, FAMILY, GROUP, HOLIDAY, OWN_FIELD, OWN_TABLE, STRIKE_BAND
from products.holiday_words import is_nameless, when
from products.kinds import Kind
from products.languages import text_in
from products.snapshot import Snapshot

_MOST_FIGURES = 3  # of a new row; a wider one is left to the attachment


def added_and_ended(comparison: Comparison, kind: Kind, records: list[Difference]) -> list[str]:
    added = [_name(comparison, kind, each) for each in records if not each.old]
    ended = [_name(comparison, kind, each) for each in records if not each.new]
    sentences = []
    if added:
        sentences.append(_added(kind, len(added)) % {"kind": kind.plural, "names": listed(added)})
    if ended:
        sentences.append(_ended(kind, len(ended)) % {"kind": kind.plural, "names": listed(ended)})
    return sentences


def _name(comparison: Comparison, kind: Kind, record: Difference) -> str:
    rulebook = comparison.after if record.new else comparison.before
    title = name_of(rulebook, kind, record.values)
    if kind in (FAMILY, CALENDAR, DOCUMENT, OWN_TABLE, OWN_FIELD):
        return quoted(title)
    if kind.table and record.new:
        stated = [each for each in kind.own if each.name not in kind.ordering and record.new.get(each.name)]
        if 0 < len(stated) <= _MOST_FIGURES and all(each.is_figure for each in stated):
            figures = [f"{each.label} {rulebook.show(kind, record.new, each.name)}" for each in stated]
            return f"{title} ({', '.join(figures)})"
    return title


def name_of(rulebook: Snapshot, kind: Kind, values: Values) -> str:
    """Its title, or words where that has signs or a date in figures."""
    if kind == WAIVER:
        first, last = (rulebook.show(kind, values, day) for day in ("first_day", "last_day"))
        days = first if first == last else _("%(first)s to %(last)s") % {"first": first, "last": last}
        return f"{', '.join(values['shares'])} ({days})"
    if kind == STRIKE_BAND:
        words = {name: rulebook.show(kind, values, name) for name in ("family", "up_to")}
        if words["up_to"]:
            return _("%(family)s (prices up to %(up_to)s)") % words
        return _("%(family)s (highest band)") % words
    return rulebook.title(kind, values)


def _added(kind: Kind, count: int) -> str:
    if kind == FAMILY:
        return ngettext("%(names)s is a new product family.", "%(names)s are new product families.", count)
    if kind == GROUP:
        return ngettext("Group %(names)s is created.", "Groups %(names)s are created.", count)
    if kind == CALENDAR:
        return ngettext("The calendar %(names)s is added.", "The calendars %(names)s are added.", count)
    if kind == DOCUMENT:
        return ngettext("The document %(names)s is new.", "The documents %(names)s are new.", count)
    if kind == OWN_TABLE:
        return ngettext("The table %(names)s is added.", "The tables %(names)s are added.", count)
    if kind == OWN_FIELD:
        return _("The rulebook now also states %(names)s.")
    if kind == BUY_IN:
        return _("Rules for buy-ins are introduced.")
    return ngettext("%(kind)s: %(names)s is added.", "%(kind)s: %(names)s are added.", count)


def _ended(kind: Kind, count: int) -> str:
    if kind == FAMILY:
        return ngettext("The product family %(names)s ends.", "The product families %(names)s end.", count)
    if kind == GROUP:
        return ngettext("Group %(names)s is abolished.", "Groups %(names)s are abolished.", count)
    if kind == CALENDAR:
        return ngettext("The calendar %(names)s is removed.", "The calendars %(names)s are removed.", count)
    if kind == DOCUMENT:
        return ngettext("The document %(names)s is repealed.", "The documents %(names)s are repealed.", count)
    if kind == OWN_TABLE:
        return ngettext("The table %(names)s is removed.", "The tables %(names)s are removed.", count)
    if kind == OWN_FIELD:
        return _("The rulebook no longer states %(names)s.")
    if kind == BUY_IN:
        return _("The rules for buy-ins are repealed.")
    return ngettext("%(kind)s: %(names)s is removed.", "%(kind)s: %(names)s are removed.", count)


def holidays(comparison: Comparison, records: list[Difference]) -> list[str]:
    """An entry that opens the market or closes it early is not called a holiday."""
    alike = defaultdict(list)
    for each in records:
        if not (each.old and each.new):
            holiday = each.values
            is_closed = not (holiday["opens"] or holiday["closes_at"])
            alike[bool(each.new), is_closed, _reach(comparison, holiday)].append(_with_its_day(holiday))
    sentences = []
    for (is_new, is_closed, reach), names in alike.items():
        count = len(names)
        if is_new and is_closed:
            sentence = ngettext("%(names)s becomes a holiday.", "%(names)s become holidays.", count)
        elif is_closed:
            sentence = ngettext(
                "%(names)s is removed from the holidays.", "%(names)s are removed from the holidays.", count
            )
        elif is_new:
            sentence = _("A special arrangement applies to %(names)s.")
        else:
            sentence = _("The special arrangement for %(names)s ends.")
        sentences.append(f"{sentence % {'names': listed(names)}} {reach}".strip())
    return sentences


def _with_its_day(holiday: Values) -> str:
    words = when(holiday, capital=False)
    if not is_nameless(holiday):
        return f"{text_in(holiday, 'name')} ({words})"
    day, _comma, arrangement = words.partition(", ")
    return f"{day} ({arrangement})" if arrangement else day


def new_reaches(comparison: Comparison, records: list[Difference]) -> list[str]:
    """Holidays that stay, but hold for other products than before."""
    sentences = []
    for each in records:
        if each.old and each.new:
            old, new = (
                listed(_reached(comparison, side)) or _("all products") for side in (each.old, each.new)
            )
            if old != new or (set(each.fields) & {"groups", "products"}):
                sentence = _("%(holiday)s now concerns %(new)s (previously %(old)s).")
                sentences.append(sentence % {"holiday": each.title, "old": old, "new": new})
    return sentences


def _reached(comparison: Comparison, holiday: Values) -> list[str]:
    names = [*holiday["groups"], *holiday["products"]]
    if holiday["family"] and not names:
        return [family_name(comparison, holiday["family"])]
    return names


def _reach(comparison: Comparison, holiday: Values) -> str:
    """Empty for a holiday of the whole exchange."""
    names, sentences = _reached(comparison, holiday), []
    if holiday["calendar"]:
        rulebook = (
            comparison.after if comparison.after.get(CALENDAR, holiday["calendar"]) else comparison.before
        )
        calendar = quoted(rulebook.show(HOLIDAY, holiday, "calendar"))
        sentences.append(_("This concerns the calendar %(name)s.") % {"name": calendar})
    if names:
        sentences.append(_("This concerns only %(names)s.") % {"names": listed(names)})
    return " ".join(sentences)
