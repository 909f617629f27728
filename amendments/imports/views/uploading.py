from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from amendments.circulars.requesting import request_file
from amendments.circulars.views.files import to_file
from amendments.imports.calendars.importing import lists_holidays
from amendments.imports.forms import UploadForm
from amendments.imports.models import HOLIDAY_LIST, OF_CALENDARS, RULE_TEXT, Upload
from amendments.imports.tables.destinations import Destination, destinations
from amendments.imports.tables.exporting import exported
from amendments.imports.tables.grid import read_grid
from amendments.imports.tables.writing import download, to_csv, to_xlsx
from amendments.imports.text.reading_job import receive_text
from amendments.imports.text.round_trip import export_stamp
from amendments.imports.uploads import first_load_of, receive
from amendments.listing import Listing, Selection
from amendments.members.contacts import KEEPERS
from amendments.roles import INSIDERS, STAFF, Role, allow, require
from amendments.timeline.history import unchanged
from amendments.web import Request, amendment_for, reported, viewed_date
from products import clock
from products.declarations import CALENDAR, HOLIDAY
from products.kinds import Kind
from products.languages import reading_language
from products.own.shaping import is_approved
from products.snapshot import Snapshot

IMPORTERS = (Role.EDITOR, *KEEPERS)


def own_upload(request: Request, pk: int, *, text: bool) -> Upload:
    upload = get_object_or_404(Upload, pk=pk, user=request.user)
    if (upload.table == RULE_TEXT) != text or upload.table in OF_CALENDARS:
        raise Http404
    return upload


@allow(*IMPORTERS)
def start(request: Request) -> HttpResponse:
    initial = first_load_of(request.user) | request.GET.dict()
    form = UploadForm(request.POST or None, request.FILES or None, user=request.user, initial=initial)
    if form.is_valid():
        data, (filename, content) = form.cleaned_data, form.content
        with reported(form):
            if data["table"] == RULE_TEXT:
                return redirect(
                    receive_text(
                        request.user, filename, content, data.get("amendment"), data.get("effective")
                    )
                )
            # Read once now, so that an unreadable file is refused on this form.
            if data["table"] in (HOLIDAY.name, CALENDAR.name) and lists_holidays(content):
                data["table"] = HOLIDAY_LIST
            else:
                read_grid(content)
            drafted = data["table"] == HOLIDAY_LIST or destinations()[data["table"]].kind
            amendment = data.get("amendment") if drafted else None
            return redirect(
                receive(request.user, filename, content, data["table"], amendment, data.get("effective"))
            )
    recent = Upload.objects.filter(user=request.user).select_related("amendment").order_by("-pk")[:10]
    today = Snapshot(clock.today())
    needed = {name: each.needed(today) for name, each in destinations().items()}
    return render(request, "imports/start.html", {"form": form, "recent": recent, "needed": needed.items()})


def _table(
    destination: Destination, snapshot: Snapshot, keys: list[str] | None, stem: str, ending: str
) -> HttpResponse:
    if ending not in ("csv", "xlsx"):
        raise Http404
    write = to_csv if ending == "csv" else to_xlsx
    return download(write(*exported(destination, snapshot, keys)), f"{stem}-{snapshot.on}.{ending}")


@allow(*STAFF)
def export_records(request: Request, kind: Kind, ending: str) -> HttpResponse:
    if kind.name not in destinations() or not is_approved(kind):
        raise Http404
    snapshot = Snapshot(viewed_date(request))
    kind = snapshot.shaped(kind)
    keys = Listing(kind, unchanged(snapshot), Selection.read(kind, request.GET)).keys()
    return _table(Destination(kind), snapshot, keys, kind.slug, ending)


@allow(*STAFF)
def export_register(request: Request, name: str, ending: str) -> HttpResponse:
    if not ((destination := destinations().get(name)) and destination.register):
        raise Http404
    require(request.user, *destination.register.readers)
    return _table(destination, Snapshot(viewed_date(request)), None, name, ending)


@allow(*INSIDERS)
def export_draft_text(request: Request, reference: str) -> HttpResponse:
    amendment, language = amendment_for(request, reference), reading_language(request.GET.get("language"))
    filename = f"{reference}-text-{language}.docx"
    return to_file(
        request_file(
            request.user,
            "draft-text",
            filename,
            export_stamp(amendment),
            reference=reference,
            language=language,
        )
    )
