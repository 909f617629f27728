"""What the picker for data asks for."""

from collections import defaultdict

from django.views.decorators.http import require_GET

from amendments.editor.data_picking import Choice, offered
from amendments.roles import Role, allow
from amendments.timeline.standing import standing
from amendments.web import Request, amendment_for
from amendments.web.answers import Answer, answers_json
from products.inputs import printable
from products.languages import reading_language


@allow(Role.EDITOR)
@require_GET
@answers_json
def showable(request: Request, reference: str) -> Answer:
    """`source` reopens a sign. Each `where` is a field, an equals sign and one value."""
    snapshot = standing(amendment_for(request, reference)).after
    asked = {
        name: printable(request.GET.get(name, "")) for name in ("kind", "q", "key", "field", "selected", "by")
    }
    where = defaultdict(list)
    for condition in request.GET.getlist("where"):
        name, _equals, value = printable(condition).partition("=")
        where[name].append(value)
    choice = Choice(
        is_table="table" in request.GET,
        kind=asked["kind"],
        q=asked["q"][:200],
        key=asked["key"],
        value_field=asked["field"],
        selected=asked["selected"],
        columns=request.GET["columns"].split() if "columns" in request.GET else None,
        where=where,
        by=asked["by"],
    )
    choice.take_up(printable(request.GET.get("source", "")))
    return offered(snapshot, choice, reading_language(request.GET.get("language")))
