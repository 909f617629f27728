from collections.abc import Callable, Container
from functools import partial
from typing import Any

from django.contrib import messages
from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.functional import SimpleLazyObject
from django.utils.translation import gettext as _

from amendments.imports import code_pages
from amendments.imports.models import Upload
from amendments.imports.tables.destinations import KEY, Destination, destinations
from amendments.imports.tables.importing import import_table
from amendments.imports.tables.new_fields import NEW, new_fields
from amendments.imports.tables.preview import (
    ADDED,
    CHANGED,
    ENDED,
    FAULTY,
    UNCHANGED,
    Outcome,
    Preview,
    lacks_figures,
    preview_table,
)
from amendments.imports.tables.reading import fields_of, grid_for
from amendments.imports.uploads import rulebook_for
from amendments.imports.views.uploading import IMPORTERS, own_upload
from amendments.redline import Row, compare_cells
from amendments.roles import allow, require
from amendments.seals import digest_of
from amendments.web import Logged, Records, Request, announced, back_or, if_unchanged, page_of
from amendments.web.concerns import Concern
from products import clock
from products.attributes import Values
from products.declarations import FAMILY, OWN_FIELD, PRODUCT
from products.kinds import Kind
from products.models.own import FieldType
from products.own.names import is_own
from products.snapshot import Snapshot


@allow(*IMPORTERS)
def table_preview(request: Request, pk: int) -> HttpResponse:
    upload = own_upload(request, pk, text=False)
    destination = destinations()[upload.table]
    require(request.user, *destination.writers)
    if request.method == "POST":
        before, upload.choices = upload.choices, _choices(request)
        if "make_fields" in request.POST:
            upload.choices["columns"] = _with_new_fields(upload, destination)
        upload.save(update_fields=["choices"])
        shown = request.POST.get("shown") == _digest(upload.choices)
        if "import" in request.POST and (shown or before == upload.choices):
            with announced(request):
                guard = if_unchanged(request, _previewed(upload, destination))
                counts = import_table(request.user, upload, guard=guard).counts
                messages.success(
                    request, _("Imported: %(added)d added, %(changed)d changed, %(ended)d ended.") % counts
                )
                return redirect(upload.amendment or upload.table)
        elif "import" in request.POST:
            messages.warning(
                request, _("You changed how the file is read. Check the preview again, then import.")
            )
        return back_or(request, request.get_full_path())
    snapshot, data = rulebook_for(upload), upload.read()
    grid = grid_for(data, destination, snapshot, upload.choices)
    encodings = [] if grid.is_unicode else code_pages.readings(data)
    preview = preview_table(grid, destination, snapshot, upload.choices)
    reading, made = preview.reading, preview.new_fields
    assert made is not None
    known, fields = fields_of(destination, snapshot), fields_of(destination, made.snapshot)
    chosen = _as_chosen(reading.mapping, known, destination.on(made.snapshot))
    names = [name for name in fields if name != KEY and (name in reading.mapping or name == "family")]
    labels = {
        ADDED: _("Added"),
        CHANGED: _("Changed"),
        ENDED: _("Ended"),
        UNCHANGED: _("Unchanged"),
        FAULTY: _("With a problem"),
    }
    status = request.GET.get("status")
    if status:
        listed = [each for each in preview.outcomes if each.status == status]
    else:
        listed = [each for each in preview.outcomes if each.status != UNCHANGED]
    page = page_of(request, listed)
    as_shown = {
        **{"family": "", "complete": False, "suggestions": False, "answers": {}},
        **upload.choices,
        "columns": chosen,
        "sheet": grid.sheet if len(grid.sheets) > 1 else "",
    }
    if len(encodings) > 1:
        as_shown.setdefault("encoding", encodings[0].encoding)
    columns = []
    for index, (heading, name) in enumerate(zip(reading.header, chosen, strict=True)):
        example = reading.sample[index] if index < len(reading.sample) else ""
        columns.append((heading, name, example, index in made.offers))
    families = None
    if "family" in fields:
        families = [(key, FAMILY.title(values)) for key, values in snapshot.records(FAMILY).items()]
    choosing = {str(each.line) for each in page if each.own_family is not None}
    by_line = upload.choices.get("families", {})
    is_bare = destination.kind == PRODUCT and lacks_figures(preview.outcomes)
    cell = partial(_cell_of, made.snapshot, destination.kind)
    context = {
        "upload": upload,
        "destination": destination,
        "compared_on": snapshot.on,
        "reading": reading,
        "warnings": reading.warnings + _warnings(destination, preview),
        "shown": _digest(as_shown),
        "sheets": grid.sheets,
        "sheet": grid.sheet,
        "encodings": encodings,
        "columns": columns,
        "fields": [(name, field.label) for name, field in known.items()],
        "new_types": [(NEW + name, label) for name, label in FieldType.choices],
        "offers": [
            (reading.header[at], FieldType(each).label) for at, each in made.offers.items() if not chosen[at]
        ],
        "made": [OWN_FIELD.title(each) for each in made.definitions.values()],
        "families": families,
        "may_be_unspecified": upload.choices.get("unspecified") or is_bare,
        "row_families": bool(choosing),
        "families_elsewhere": [each for each in by_line.items() if each[0] not in choosing],
        "questions": [
            (name, reading.column(name), *question) for name, question in reading.questions.items()
        ],
        "suggests": any(problem.suggestion for problem in reading.problems),
        "counts": [(name, label, preview.counts[name]) for name, label in labels.items()],
        "status": status,
        "headings": [fields[name].label for name in names],
        "page": page,
        "rows": [(each, labels[each.status], _row(each, names, cell)) for each in page],
    }
    return render(request, "imports/table.html", context)


def _with_new_fields(upload: Upload, destination: Destination) -> list[str]:
    snapshot = rulebook_for(upload)
    grid = grid_for(upload.read(), destination, snapshot, upload.choices)
    columns = list(upload.choices["columns"])
    for index, likely in new_fields(grid, destination.on(snapshot), snapshot, upload.choices).offers.items():
        if index < len(columns):
            columns[index] = columns[index] or NEW + likely
    return columns


def _as_chosen(mapping: list[str], known: Container[str], destination: Destination) -> list[str]:
    """What each column's drop-down says: a field, or the type of the field that it is to become."""
    types = {each.name: each.type for each in destination.kind.own} if destination.kind else {}
    return [name if name in known or not name else NEW + types[name] for name in mapping]


def _previewed(upload: Upload, destination: Destination) -> Concern:
    """What the file's rows match. The file is read for this only if anything of its kind has changed."""
    keys: Any = SimpleLazyObject(lambda: _logged_keys(upload, destination))
    if destination.kind:
        return Records(upload.amendment, destination.kind, keys, on=upload.effective or clock.today())
    assert destination.register is not None
    model_name = destination.register.model._meta.model_name
    return Logged("contacts" if model_name == "contact" else "market data", Q(kind_name=model_name), keys)


def _logged_keys(upload: Upload, destination: Destination) -> set[str]:
    snapshot = rulebook_for(upload)
    grid = grid_for(upload.read(), destination, snapshot, upload.choices)
    keys = set()
    for outcome in preview_table(grid, destination, snapshot, upload.choices).outcomes:
        keys.add(outcome.key)
        if outcome.status == FAULTY or not outcome.new:
            continue
        if destination.kind and destination.kind.key:  # a row may now add what was removed meanwhile
            keys.add(destination.kind.key_for(outcome.new))
        elif destination.register:  # prices and dividends are logged under their code
            keys.add(outcome.new[destination.key[0]])
    return keys


def _warnings(destination: Destination, preview: Preview) -> list[str]:
    if not (destination.register and destination.register.warnings):
        return []
    taken = [each.cleaned for each in preview.outcomes if each.status in (ADDED, CHANGED)]
    return destination.register.warnings(taken)


def _digest(choices: dict[str, Any]) -> str:
    return digest_of(choices)[:20]


def _choices(request: Request) -> dict[str, Any]:
    data = request.POST
    answers = {name.removeprefix("answer-"): data[name] for name in data if name.startswith("answer-")}
    choices: dict[str, Any] = {
        "sheet": data.get("sheet", ""),
        "family": data.get("family", ""),
        "complete": "complete" in data,
        "suggestions": "suggestions" in data,
        "columns": data.getlist("column"),
        "answers": {name: answer for name, answer in answers.items() if answer in (".", ",", "dmy", "mdy")},
    }
    if "encoding" in data:
        choices["encoding"] = data["encoding"]
    if "unspecified" in data:
        choices["unspecified"] = True
    if data.get("sheet_shown", choices["sheet"]) != choices["sheet"]:
        return choices | {"columns": [], "answers": {}}  # they were said of another sheet
    for name in data:
        if name.startswith("family-") and data[name]:
            choices.setdefault("families", {})[name.removeprefix("family-")] = data[name]
    return choices


def _row(outcome: Outcome, names: list[str], shown: Callable[[Values, str], str]) -> Row:
    def cells(values: dict[str, Any] | None) -> list[str] | None:
        if values is None:
            return None
        if outcome.status == FAULTY:  # as the file has it, except that a family goes by its name
            family = {"family": shown(values, "family")} if values.get("family") else {}
            return [_cell_text((values | family).get(name)) for name in names]
        return [shown(values, name) for name in names]

    new = cells(outcome.new)
    return compare_cells(new if outcome.status == FAULTY else cells(outcome.old), new)


def _cell_of(snapshot: Snapshot, kind: Kind | None, values: Values, name: str) -> str:
    """As it would be typed, except that a key gives way to its name."""
    if kind:
        is_key = any(link.by_title and link.field == name for link in kind.links)
        if is_own(name) or is_key or kind.attributes[name].field.choices:
            return snapshot.show(kind, values, name)
    return _cell_text(values[name])


def _cell_text(value: Any) -> str:
    if isinstance(value, list):
        return " ".join(value)
    return "" if value is None else str(value)
