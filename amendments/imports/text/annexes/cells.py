"""From a printed row to the cells that a table's import reads."""

import re
from dataclasses import dataclass, field
from typing import Any

from django.utils.text import slugify
from django.utils.translation import gettext as _

from amendments.circulars import glossary
from amendments.imports.tables.columns import in_every_language, normal
from amendments.imports.tables.money import currencies_of
from amendments.imports.text.annexes.holidays import holiday_in
from amendments.imports.text.annexes.printed import Side, loosely
from amendments.imports.text.annexes.subjects import Subject
from amendments.imports.text.annexes.zones import ABBREVIATION, zones_in
from amendments.rulebook.declarations import DOCUMENT
from products.attributes import Attribute
from products.contracts.calendars import calendar_name
from products.contracts.hours import GROUPS, PRODUCTS
from products.declarations import CALENDAR, FAMILY, HOLIDAY, HOURS, OWN_FIELD, OWN_TABLE, PRODUCT, STATED_IN
from products.kinds import Kind, kind_named
from products.languages import languages
from products.rule_field import RuleField
from products.rules.calendar import EXCHANGE
from products.rules.prices import unit_named
from products.snapshot import Snapshot
from products.zone_names import zone_called

_MULTIPLE = re.compile(r"(?i)thousand|million|billion|tausend|milliarde|\b(tsd|mio|mrd|mn|bn)\b|000")
_IN_BRACKETS = re.compile(r"\s*\(([^()]*)\)$")
_NOTHING = re.compile(r"[-–—]|n/a", re.IGNORECASE)


@dataclass
class Cells:
    by_field: dict[str, Any] = field(default_factory=dict)
    printed: dict[str, str] = field(default_factory=dict)  # by field, as the file has it
    zones: set[str] = field(default_factory=set)
    unkept: list[str] = field(default_factory=list)  # footnotes that no field takes
    problems: list[str] = field(default_factory=list)


def cells_of(side: Side, subject: Subject, snapshot: Snapshot, language: str) -> Cells:
    """Call it with the file's language active."""
    kind, found = subject.kind, Cells(dict(subject.fixed))
    if any(side.cells[len(subject.columns) :]):
        found.problems.append(_("This row has more cells than the header."))
    if subject.family and "family" in kind.built_in:
        found.by_field["family"] = subject.family
    for index, name in enumerate(subject.columns):
        if name:
            found.printed[name] = side.cells[index] if index < len(side.cells) else ""
    for note in side.notes:
        if noted := _fields_in_note(note, kind, language):
            found.printed |= noted
        else:
            found.unkept.append(note)
    remarks = dict(zip(subject.columns, subject.remarks, strict=True))
    originals = snapshot.derived(("originals", language), lambda: glossary.originals(language))
    for name in glossary.fields_in_one_language(kind):
        if found.printed.get(name) in originals:
            found.printed[name] = originals[found.printed[name]]
    for name, text in found.printed.items():
        found.by_field[name] = _unprinted(text, kind, name, remarks.get(name, ""), snapshot, found)
    if kind == HOLIDAY and (falls := holiday_in(found.printed.get("date", ""))):
        found.by_field |= {name: "" if value is None else value for name, value in falls.items()}
    if kind in (FAMILY, DOCUMENT, OWN_TABLE, OWN_FIELD) and not found.by_field.get("code"):
        found.by_field["code"] = _code_of(kind, found.by_field, snapshot, language)
    return found


def _unprinted(text: str, kind: Kind, name: str, remark: str, snapshot: Snapshot, found: Cells) -> str:
    attribute = kind.attributes[name]
    if not text or _NOTHING.fullmatch(text):
        return ""
    if kind == HOURS and name in (GROUPS, PRODUCTS) and loosely(text) in _whole_family():
        return ""
    if name == "time_zone":
        return zone_called(text)
    if name == "calendars":
        return _calendars_in(text, snapshot)
    for link in kind.links:
        if link.field == name and link.by_title and link != STATED_IN:
            return _key_of(text, kind_named(link.kind), snapshot)
    if (kind == HOURS or name == "last_day_close") and re.match(r"\d\d?[:.]\d\d", text):
        found.zones |= zones_in(text) | zones_in(remark)
        said = _IN_BRACKETS.search(text)
        if said and (zones_in(said[1]) or said[1] in _days_remarks()):
            text = text[: said.start()]
        return ABBREVIATION.sub("", text).strip()
    if attribute.is_figure:
        return _with_unit(text, kind, attribute, remark, found)
    return text


def _whole_family() -> list[str]:
    return [loosely(_("All products")), loosely(_("All other products"))]


def _calendars_in(text: str, snapshot: Snapshot) -> str:
    """They are printed by name, and before release 0.2.0 by code."""
    names = {calendar_name(snapshot, code): code for code in (EXCHANGE, *snapshot.records(CALENDAR))}
    for name in sorted(names, key=len, reverse=True):
        text = re.sub(rf"(?:^|(?<=, )){re.escape(name)}(?=,|$)", names[name], text)
    return text


def _days_remarks() -> list[str]:
    """They follow from the times, as `captions.which_days` shows."""
    return [_("from the day before"), _("on the day before"), _("until the next day"), _("on the next day")]


def _with_unit(text: str, kind: Kind, attribute: Attribute, remark: str, found: Cells) -> str:
    """A unit in the heading goes into the cell, where the import holds it against the record."""
    if _MULTIPLE.search(remark) or re.search(r"(?<![\d.,])10[²³]", text):
        message = _("%(column)s: “%(cell)s” stands for a multiple. Nothing is converted.")
        found.problems.append(message % {"column": attribute.heading, "cell": f"{text} {remark}".strip()})
    unit = remark.removeprefix("in ").strip()
    is_unit = bool(currencies_of(unit))
    if kind == PRODUCT and attribute.name == "tick":
        is_unit = is_unit or bool(unit_named(unit))
    return f"{text} {unit}" if unit and is_unit and text[0].isdigit() and text[-1].isdigit() else text


def _key_of(title: str, kind: Kind, snapshot: Snapshot) -> str:
    if title in in_every_language(lambda: _("The exchange's own")):
        return ""
    titles = snapshot.titles(kind, snapshot.records(kind))
    keys = [key for key, each in titles.items() if loosely(each) == loosely(title)]
    return keys[0] if len(keys) == 1 else title


def _code_of(kind: Kind, cells: dict[str, Any], snapshot: Snapshot, language: str) -> str:
    """These are printed by name alone. The form gives a new table or field its code."""
    called = "title" if kind == DOCUMENT else "name"
    name = cells.get(f"{called}_{language}", "")
    records = snapshot.records(kind)
    for record in records.values():
        if normal(name) != normal(record[f"{called}_{language}"] or record[f"{called}_{languages()[0]}"]):
            continue
        owner = snapshot.show(kind, record, "of") if kind == OWN_FIELD else ""
        if normal(cells.get("of", owner)) == normal(owner) and cells.get("table", "") == record.get(
            "table", ""
        ):
            return str(record["code"])
    if kind not in (FAMILY, DOCUMENT):
        return ""
    stem = slugify(name)[:36].strip("-") or kind.name
    code, count = stem, 1
    while code in records:
        count += 1
        code = f"{stem}-{count}"
    return code


def _fields_in_note(note: str, kind: Kind, language: str) -> dict[str, str]:
    """A row's footnote lists fields as "Decimals of sizes 4; Price tolerance (%) 20", and then free words."""
    note = re.sub(r"^\[[^\]]*\]\s*", "", note)  # a PDF names the table there
    headed, free = {}, ""
    for name in kind.notes:
        attribute = kind.attribute(name, language)
        if attribute.language:
            free = attribute.name
        else:
            headed[attribute.heading] = attribute
    if kind == HOURS:  # as release 0.1.0 printed it in German
        headed["Letzter Tag: Post-Trading"] = kind.attributes["last_day_post_trading"]
    headings = "|".join(map(re.escape, sorted(headed, key=len, reverse=True)))
    lead, *parts = re.split(rf"(?:^|; |(?<=\.) )({headings}):? ", note) if headed else [note]
    found = {}
    for heading, value in zip(parts[::2], parts[1::2], strict=True):
        attribute = headed[heading]
        if free and not isinstance(attribute.field, RuleField):
            value, _semicolon, rest = value.partition("; ")
            lead = lead or rest
        found[attribute.name] = value
    if lead and not free:
        return {}
    return found | {free: lead} if lead else found
