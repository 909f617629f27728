"""What the draft's text page asks for while someone types in it."""

from django.template.loader import render_to_string
from django.utils import timezone, translation
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET, require_POST

from amendments.drafting.records import existing
from amendments.editor.document import formula_html
from amendments.editor.picking import choices
from amendments.editor.saving import SamePassage, save_wording
from amendments.editor.shapes import Save, shaped
from amendments.editor.showing import marking, opening, wording_of
from amendments.editor.translating import begin_translation, confirm_translation
from amendments.errors import Refusal
from amendments.redline import compare_blocks, elide
from amendments.redline.formulas import fault_of
from amendments.roles import Role, allow
from amendments.rulebook.as_read import sources_of
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.reading import provision_in
from amendments.rulebook.sections import marked
from amendments.rulebook.signs import formula_message
from amendments.timeline.standing import standing
from amendments.web import Request, amendment_for
from amendments.web.answers import Answer, answers_json, asking_first, sent
from products import clock
from products.inputs import printable
from products.languages import languages, reading_language


@allow(Role.EDITOR)
@require_POST
@answers_json
def save(request: Request, reference: str, key: str) -> Answer:
    amendment = amendment_for(request, reference)
    asked = shaped(Save, sent(request))
    if asked.user != request.user.pk:
        return {"signed_out": True}  # someone else has signed in in another tab
    try:
        saved = save_wording(request.user, amendment, key, asked)
    except SamePassage as clash:
        return {"clash": _clash(clash, asked.language)}
    comparison = standing(amendment, only=[(PROVISION, key)])
    if any(sources_of(side.get(PROVISION, key)) for side in (comparison.before, comparison.after)):
        comparison = comparison.whole
    provision = provision_in(comparison, key)
    other = asked.beside if asked.beside in languages() else ""
    with translation.override(asked.language):
        if saved.wording != wording_of(provision.new, asked.language):
            shown = opening(comparison, provision, asked.language, other)
        else:
            shown = marking(comparison, provision, asked.language, other, saved.document, saved.nodes)
        title = provision.title
    return shown | {
        "state": amendment.state,
        "at": f"{timezone.localtime(clock.now()):%H:%M:%S}",
        "title": title,
        "outstanding": asked.language in provision.values["outstanding"],
    }


def _clash(clash: SamePassage, language: str) -> str:
    ours, theirs = clash.ours, clash.theirs
    context = {
        "reason": clash.reasons[0],
        "language": language,
        "heading": marked(theirs.heading, ours.heading) if theirs.heading != ours.heading else (),
        "blocks": elide(compare_blocks(theirs.body, ours.body)) if theirs.body != ours.body else (),
    }
    return render_to_string("editor/clash.html", context)


@allow(Role.EDITOR)
@require_POST
@answers_json
def confirm(request: Request, reference: str, key: str) -> Answer:
    amendment = amendment_for(request, reference)
    asked = sent(request)
    operation = begin_translation if asked.get("begin") else confirm_translation
    with asking_first(request, amendment):
        operation(request.user, amendment, key, str(asked.get("language")))
    return {}


@allow(Role.EDITOR)
@require_GET
@answers_json
def citable(request: Request, reference: str, key: str) -> Answer:
    snapshot = standing(amendment_for(request, reference)).after
    existing(snapshot, PROVISION, key)
    language = reading_language(request.GET.get("language"))
    return {
        "choices": [vars(each) for each in choices(snapshot, key, language, request.GET.get("q", "")[:200])]
    }


@allow(Role.EDITOR, Role.PUBLISHER)
@require_POST
@answers_json
def formula(request: Request) -> Answer:
    asked = sent(request)
    latex = " ".join(printable(str(asked.get("latex", ""))).split())
    if not latex:
        raise Refusal(_("Type the formula first."))
    if error := fault_of(latex):
        raise Refusal(formula_message(latex, error))
    return {"latex": latex, "html": formula_html(latex, bool(asked.get("display")))}
