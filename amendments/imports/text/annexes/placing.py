"""Takes each table of a file to its place: the data, the text, or neither."""

from django.utils.translation import gettext as _

from amendments.imports.text.annexes.own_tables import define_table
from amendments.imports.text.annexes.places import Place, Places
from amendments.imports.text.annexes.printed import PrintedTable
from amendments.imports.text.annexes.proposing import kind_of, propose
from amendments.imports.text.annexes.report import DATA, NEW_TABLE, SKIP, TEXT, RowReport, TableReport
from amendments.imports.text.annexes.rows import Drafted, TableChanges
from amendments.imports.text.annexes.shown import change_shown, sign_of, subject_shown, view_of
from amendments.imports.text.annexes.subjects import named_kind
from amendments.imports.text.lines import Source
from amendments.redline.data_signs import TableOf, sign_for
from amendments.rulebook.models import Provision
from products.attributes import Values
from products.declarations import CALENDAR, FAMILY, GROUP, HOURS, OWN_FIELD, OWN_TABLE, PRODUCT

_ORDER = (OWN_TABLE, OWN_FIELD, CALENDAR, FAMILY, GROUP, PRODUCT, HOURS)  # later ones may name earlier ones
_SHOWN_AS = {PRODUCT: Provision.Table.PRODUCTS, GROUP: Provision.Table.PRODUCTS, HOURS: Provision.Table.HOURS}


class Tables:
    def __init__(self, places: Places, drafted: Drafted, is_translation: bool) -> None:
        self.places, self.drafted, self.is_translation = places, drafted, is_translation
        self.reports: list[TableReport] = []
        self.annexes: dict[int, Values] = {}
        self.taken: set[int] = set()

    def read(self, tables: list[PrintedTable]) -> None:
        drafted, waiting, shown, in_text = self.drafted, [], [], []
        for table in tables:
            place = self.places.of(table)
            sign = place.provision and sign_of(table, place.provision, drafted.before, drafted.language)
            report = self._report(table, place)
            if sign:
                shown.append((report, sign))
            elif place.annex or place.is_loose or (not place.entry and self._is_about_data(report)):
                waiting.append((report, place))
            elif place.entry and table.is_new and drafted.is_redline:
                in_text.append((report, place))
        for report, place in sorted(waiting, key=lambda each: self._rank(each[0])):
            if not self._is_a_view(report, place):
                self._read(report, place)
        for report, sign in shown:
            self._read_shown(report, sign)
        for report, place in in_text:
            self._is_a_view(report, place)

    def _report(self, table: PrintedTable, place: Place) -> TableReport:
        entry, choices = place.entry, self.drafted.choices
        if entry and entry.line in table.caption_places:
            table.caption_places = set()
        title = table.caption or (
            f"{entry.word} {entry.number} {entry.heading}".strip() if entry else _("Table")
        )
        report = TableReport(table, title, choice=choices.get(f"table_{table.line}", ""))
        report.chosen_family = choices.get(f"family_{table.line}", "")
        report.rows = [RowReport(row) for row in table.rows]
        return report

    def _is_about_data(self, report: TableReport) -> bool:
        return kind_of(report, self.drafted) is not None

    def _rank(self, report: TableReport) -> int:
        """The portal's own captions come first, since other tables may only show their records again."""
        kind = kind_of(report, self.drafted)
        rank = _ORDER.index(kind) if kind in _ORDER else len(_ORDER)
        return rank if named_kind(report.table.caption, self.drafted.after) else rank + len(_ORDER) + 1

    def _read(self, report: TableReport, place: Place) -> None:
        drafted = self.drafted
        self.reports.append(report)
        propose(report, place, drafted)
        if self.is_translation and not report.choice and (report.use != TEXT or report.problems):
            report.use, report.problems = SKIP, []
            report.why = _("The draft has its data already. Translate the names of new records there.")
        if report.use == NEW_TABLE:
            report.use = DATA
            define_table(
                report, report.table.caption or (place.entry.heading if place.entry else ""), drafted
            )
        elif report.use == DATA:
            self._choose_columns(report)
        if report.use == DATA and report.subject:
            self._apply(report, place)
        if report.use != TEXT or report.problems:
            self._take_out(report, place)

    def _apply(self, report: TableReport, place: Place) -> None:
        """A clean file's table that nobody asked to be data does not hold up its text."""
        assert report.subject is not None
        changes = TableChanges(report, self.drafted)
        changes.work_out()
        is_asked_for = report.choice or report.chosen_family or self.drafted.choices.get("annex_family")
        if self.drafted.is_redline or is_asked_for or not report.all_problems():
            changes.put()
            return
        report.use = SKIP if place.shows_data or not place.entry else TEXT
        message = _("Some rows cannot be read as data. Choose “%(kind)s” to go through them.")
        report.why, report.notes = message % {"kind": report.subject.kind.plural}, []
        report.is_complete = None
        for row in report.rows:
            row.status, row.cautions, row.problems = "", row.problems, []

    def _choose_columns(self, report: TableReport) -> None:
        subject = report.subject
        assert subject is not None
        attributes = subject.kind.attributes
        report.fields = [(name, attribute.label) for name, attribute in attributes.items()]
        for index in range(len(subject.columns)):
            chosen = self.drafted.choices.get(f"column_{report.table.line}_{index}", "")
            report.chosen_columns.append(chosen)
            if chosen in attributes:
                subject.columns = ["" if name == chosen else name for name in subject.columns]
            if chosen == SKIP or chosen in attributes:
                subject.columns[index] = "" if chosen == SKIP else chosen
        if unread := [heading for heading, name in report.columns if heading and not name]:
            report.notes.append(_("Columns not imported: %(columns)s.") % {"columns": ", ".join(unread)})
        if report.table.banners:
            rows = "; ".join(report.table.banners)
            report.notes.append(_("Rows across the table are not imported: %(rows)s") % {"rows": rows})

    def _read_shown(self, report: TableReport, sign: TableOf) -> None:
        """Its lines stay, for the provision's text to be held against."""
        report.is_shown = True
        report.subject = subject_shown(sign, self.drafted.before, self.drafted.language)
        if report.choice in (TEXT, SKIP):
            report.use = TEXT
        else:
            report.use = DATA
            change_shown(report, sign, self.drafted)
        if report.rows:
            self.reports.append(report)

    def _is_a_view(self, report: TableReport, place: Place) -> bool:
        """An inserted table that only shows records of this file becomes the sign for them."""
        table, records = report.table, self.drafted.records
        if not (place.entry and table.rows and table.is_new) or named_kind(table.caption, self.drafted.after):
            return False
        if report.choice:
            return False
        for kind in dict.fromkeys(kind for kind, _key in records):
            families = [
                (new or {}).get("family", "") for (each, _key), new in records.items() if each == kind
            ]
            if sign := view_of(table, kind, list(dict.fromkeys([*families, ""])), self.drafted):
                self.places.take_out(table.places, sign=sign_for(str(sign)))
                return True
        return False

    def _take_out(self, report: TableReport, place: Place) -> None:
        table, subject = report.table, report.subject
        is_excerpt = self.drafted.is_redline and place.has_typed_table
        if is_excerpt and report.use == DATA:
            report.notes.append(_("The annex keeps this table as text too."))
            return
        sign, lines = "", set(table.places)
        if report.use == DATA and subject and place.entry and not self._annex_shows(report, place):
            sign = sign_for(str(self._sign(report)))
        elif (
            not place.entry or (subject and subject.is_ours) or named_kind(table.caption, self.drafted.after)
        ):
            lines |= table.caption_places
        self.taken |= lines
        self.places.take_out(lines, sign=sign, as_gap=is_excerpt)

    def _annex_shows(self, report: TableReport, place: Place) -> bool:
        """Whether the annex shows these records, or can be made to."""
        subject = report.subject
        assert subject is not None and place.annex is not None
        table = _SHOWN_AS.get(subject.kind)
        kept = place.annex_in_force if place.annex_in_force and place.annex_in_force["table"] else None
        if kept or (place.annex_in_force and self.drafted.is_redline):
            return True
        if (
            not table
            or place.entry is not place.annex
            or (table != Provision.Table.HOURS and not subject.family)
        ):
            return False
        shows = self.annexes.setdefault(place.annex.line, {"table": table.value, "family": subject.family})
        if shows["table"] == table == Provision.Table.HOURS and shows["family"] != subject.family:
            shows["family"] = ""
        return bool(shows["table"] == table and shows["family"] in ("", subject.family))

    def _sign(self, report: TableReport) -> TableOf:
        subject = report.subject
        assert subject is not None
        if exact := view_of(report.table, subject.kind, [subject.family], self.drafted):
            return exact
        columns = tuple(subject.kind.attributes[name].field.name for name in subject.columns if name)
        return TableOf(subject.kind.slug, columns, (("family", (subject.family,)),) if subject.family else ())

    def clear_text(self, source: Source) -> None:
        """What else stands among the records that no annex shows is no rule text either."""
        taken = {(line.number, line.text) for line in source.lines if line.number in self.taken}
        source.left_out[:] = [each for each in source.left_out if (each[0].number, each[0].text) not in taken]
        rest = self.places.loose_lines()
        self.places.take_out(rest)
        why = _("Beside the tables of product data")
        source.left_out += [(line, why) for line in source.lines if line.number in rest]
