"""A provision's draft history and its own reason, as the draft's text page asks for them."""

from typing import Any

from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from amendments.drafting.reasons import give_reason
from amendments.errors import Overtaken, Refusal
from amendments.forms import OwnReasonForm
from amendments.roles import Role, allow
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.restoring import restore_version
from amendments.rulebook.views.history import history_context, restored_message
from amendments.web import Request, amendment_for
from amendments.web.answers import Answer, answers_json, asking_first, sent, unreadable


@allow(Role.EDITOR)
@answers_json
def versions(request: Request, reference: str, key: str) -> Answer:
    amendment = amendment_for(request, reference)
    if request.method != "POST":
        context = history_context(request, amendment, key)
        html = render_to_string("editor/versions.html", context, request)
        return {"title": context["title"], "seen": context["seen"], "html": html}
    body = sent(request)
    name, codes, seen = _texts(body, "version", "languages", "seen")
    with asking_first(request, amendment):
        restored = restore_version(
            request.user, amendment, key, name, codes.split(), seen=seen, overriding="overriding" in body
        )
    return {"said": restored_message(restored), "has_more_to_say": bool(restored.references)}


@allow(Role.EDITOR)
@answers_json
def reason(request: Request, reference: str, key: str) -> Answer:
    amendment = amendment_for(request, reference)
    stored = amendment.changes.filter(kind_name=PROVISION.name, key=key).values_list("reason", flat=True)
    if request.method != "POST":
        if not stored:
            raise Refusal(_("A reason belongs to a change. Change this provision first."))
        return {"reason": stored[0]}
    body = sent(request)
    typed, seen = _texts(body, "reason", "seen")
    cleaned = OwnReasonForm.base_fields["reason"].clean(typed)
    with asking_first(request, amendment):
        try:
            give_reason(request.user, amendment, [(PROVISION, key)], cleaned, seen=seen)
        except Overtaken as overtaken:
            return {"overtaken": str(overtaken), "reason": stored[0]}
    return {"said": _("Saved.")}


def _texts(body: dict[str, Any], *names: str) -> list[str]:
    if not all(isinstance(body.get(name), str) for name in names):
        raise unreadable()
    return [body[name] for name in names]
