"""Whether a table goes to the data, and as what, unless the user says otherwise."""

from django.utils.translation import gettext as _

from amendments.corporate_actions.declarations import ACTION
from amendments.imports.text.annexes.own_tables import records_named
from amendments.imports.text.annexes.places import Place
from amendments.imports.text.annexes.report import DATA, NEW_TABLE, SKIP, TEXT, TableReport
from amendments.imports.text.annexes.rows import Drafted
from amendments.imports.text.annexes.subjects import (
    family_called,
    family_within,
    likeliest_kind,
    named_kind,
    subject_of,
)
from products.declarations import FAMILY, GROUP, PRODUCT
from products.kinds import Kind
from products.snapshot import Snapshot


def takers(snapshot: Snapshot) -> dict[str, Kind]:
    """The kinds that a table can go to, by name."""
    return {kind.name: kind for kind in snapshot.kinds() if not kind.editor and kind != ACTION}


def kind_of(report: TableReport, drafted: Drafted) -> Kind | None:
    if chosen := takers(drafted.after).get(report.choice):
        return chosen
    if named := named_kind(report.table.caption, drafted.after):
        return named[0]
    return likeliest_kind(report.table, drafted.after, drafted.language)


def propose(report: TableReport, place: Place, drafted: Drafted) -> None:
    """Sets the report's use and subject. Call it once the tables that it may build on are applied."""
    table, kind = report.table, kind_of(report, drafted)
    otherwise = TEXT if place.entry else SKIP
    if report.choice in (TEXT, SKIP):
        report.use = otherwise if report.choice == TEXT else SKIP
    elif report.choice == NEW_TABLE or (
        not (kind or report.choice) and _is_own_table(report, place, drafted)
    ):
        report.use = NEW_TABLE
    elif kind is None:
        report.use, report.why = otherwise, _("Its headings are not those of any data that the portal keeps.")
    elif kind.name not in takers(drafted.after):
        report.use, report.why = otherwise, _why_never(kind)
    else:
        subject = report.subject = subject_of(table, kind, drafted.after, drafted.language)
        named = named_kind(table.caption, drafted.after)
        subject.is_ours = bool(named and named[0] == kind and (named[1] or place.is_loose))
        if subject.lacks_family:
            subject.family = _family(report, place, named[1] if named else "", drafted)
            if subject.family and not report.chosen_family:
                report.proposed_family = FAMILY.title(
                    drafted.after.get(FAMILY, subject.family)
                    or drafted.before.records(FAMILY)[subject.family]
                )
        report.why = _why_not(report, place, drafted)
        report.use = otherwise if report.why else DATA
        if report.why and report.choice:
            report.problems.append(report.why)
        elif report.why and drafted.is_redline and table.is_marked and _is_of_data(report, place):
            report.problems.append(report.why)  # or its changes would be lost


def _why_never(kind: Kind) -> str:
    if kind == ACTION:
        return _("A corporate action adjusts contracts, and is not imported. Enter it in the draft.")
    return _("Make this change in the draft.")


def _is_own_table(report: TableReport, place: Place, drafted: Drafted) -> bool:
    """The portal prints no definition for an own table that comes with its rows."""
    table = report.table
    if not (drafted.is_redline and table.rows and table.is_new):
        return False
    if place.is_loose:
        return bool(table.caption)
    named = records_named(table, 0, drafted)
    return bool(named and named[0] == PRODUCT)


def _is_of_data(report: TableReport, place: Place) -> bool:
    return bool(place.shows_data or place.is_loose or (report.subject and report.subject.is_ours))


def _why_not(report: TableReport, place: Place, drafted: Drafted) -> str:
    subject = report.subject
    assert subject is not None
    if not report.choice:
        if place.has_typed_table and not subject.is_ours:
            return _("The annex in force keeps its table as text.")
        if place.is_on_cover and not subject.is_ours:
            return _("It stands before the first provision.")
    if subject.lacks_family and not subject.family:
        return _("Its family is not known. Choose it, or add it to the product data first.")
    return ""


def _family(report: TableReport, place: Place, name: str, drafted: Drafted) -> str:
    families = drafted.after.records(FAMILY)
    if report.chosen_family in families:
        return report.chosen_family
    found = family_called(name, drafted.after, drafted.before)
    if not name:
        found = (place.annex_in_force or {}).get("family", "")
    if not (found or name):
        headings = [each.heading for each in (place.entry, place.annex) if each]
        found = family_within([report.table.caption, *headings], drafted.after)
        found = found or (_of_its_rows(report, drafted) if drafted.is_redline else "")
    default = drafted.choices.get("annex_family", "")
    return found or (default if default in families else "")


def _of_its_rows(report: TableReport, drafted: Drafted) -> str:
    """The only family that has the groups or products which the table names."""
    families = set()
    groups, products = drafted.after.records(GROUP), drafted.after.records(PRODUCT).values()
    for index, (_heading, name) in enumerate(report.columns):
        codes = set()
        for row in report.table.rows:
            codes.update("".join(row.shown.cells[index : index + 1]).replace(",", " ").split())
        if name in ("group", "groups", "code"):
            families |= {groups[code]["family"] for code in codes & groups.keys()}
        elif name in ("product_id", "products"):
            families |= {each["family"] for each in products if each["product_id"] in codes}
    return str(families.pop()) if len(families) == 1 else ""
