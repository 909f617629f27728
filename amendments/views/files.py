"""An amendment's attached files. Like its comments, they are for those who may see drafts."""

from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from amendments.circulars.file_names import check_size
from amendments.circulars.views.files import stored
from amendments.errors import Refusal
from amendments.roles import INSIDERS, Role, allow
from amendments.web import Request, amendment_for, announced
from amendments.workflow.attaching import attach_file, remove_file


@allow(Role.EDITOR)
@require_POST
def attach(request: Request, reference: str) -> HttpResponse:
    amendment, names = amendment_for(request, reference), []
    with announced(request), transaction.atomic():
        for upload in request.FILES.getlist("file"):
            check_size(upload.name or "", upload.size or 0)  # before it is read into memory
            names.append(attach_file(request.user, amendment, upload.name or "", upload.read()).name)
        if not names:
            raise Refusal(_("Choose a file first."))
        messages.success(request, _("Attached: %(names)s") % {"names": ", ".join(names)})
    return redirect(amendment)


@allow(Role.EDITOR)
@require_POST
def remove(request: Request, reference: str, pk: int) -> HttpResponse:
    amendment = amendment_for(request, reference)
    with announced(request, _("The file is removed.")):
        remove_file(request.user, amendment, pk)
    return redirect(amendment)


@allow(*INSIDERS)
def download(request: Request, reference: str, pk: int) -> HttpResponse:
    file = get_object_or_404(amendment_for(request, reference).files, pk=pk)
    # Whatever its name claims, no browser may show or run it as a page of the portal.
    return stored(file.sha256, file.name, "application/octet-stream")
