from django.http import HttpResponse
from django.shortcuts import render

from amendments.models import Amendment, Job
from amendments.models.amendment import IN_FORCE, State
from amendments.roles import INSIDERS, STAFF, allow, has_role
from amendments.web import Request
from amendments.workflow.waiting import waiting_for


@allow(*STAFF)
def dashboard(request: Request) -> HttpResponse:
    amendments = Amendment.objects.all()
    context = {
        "waiting": waiting_for(request.user),
        "upcoming": amendments.with_status(State.APPROVED).order_by("effective", "sequence")[:8],
        "recent": amendments.with_status(IN_FORCE).order_by("-effective", "-sequence")[:6],
        "stuck": Job.objects.filter(state__in=[Job.State.FAILED, Job.State.WAITING]).order_by("due")[:8]
        if has_role(request.user, *INSIDERS)
        else [],
    }
    return render(request, "portal/dashboard.html", context)
