"""The findings in the margin of a draft's text, and the references that are offered for updating."""

from collections import defaultdict

from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET, require_POST

from amendments.checks.finding import Finding
from amendments.checks.gate import open_findings
from amendments.checks.typed_figures import TypedFigure, outdated_figures
from amendments.roles import Role, allow
from amendments.rulebook.cross_references.offer import update_references
from amendments.rulebook.cross_references.preview import summary
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.views.offer import offered
from amendments.timeline.standing import standing
from amendments.web import Request, amendment_for
from amendments.web.answers import Answer, answers_json, asking_first, sent


@allow(Role.EDITOR)
@require_GET
@answers_json
def findings(request: Request, reference: str) -> Answer:
    """Asked for after a save and apart from it, so that the marks do not wait for the checks."""
    amendment = amendment_for(request, reference)
    comparison = standing(amendment)
    by_key: dict[str, list[Answer]] = defaultdict(list)
    found = open_findings(amendment, comparison) if amendment.is_open else []
    # Until a text is translated, it is no news that its languages disagree.
    untranslated = {finding.key for finding in found if finding.check == "translation"}
    is_any_typed = any(finding.check == "typed-figure" for finding in found)
    typed = list(outdated_figures(comparison)) if is_any_typed else []
    for finding in found:
        if finding.kind is PROVISION and not (
            finding.check.endswith("languages") and finding.key in untranslated
        ):
            by_key[finding.key].append(_shown(finding, typed))
    offer = offered(amendment, comparison)
    html = render_to_string("rulebook/offer.html", {"amendment": amendment, "offer": offer})
    return {"findings": by_key, "offer": html.strip()}


def _shown(finding: Finding, typed: list[TypedFigure]) -> Answer:
    awaited = finding.about if finding.check == "translation" else ""
    return {
        "severity": finding.severity,
        "message": finding.message,
        "words": finding.words,
        "awaits": awaited,
        "typed": [
            vars(each) for each in typed if (each.provision, each.source) == (finding.key, finding.about)
        ],
    }


@allow(Role.EDITOR)
@require_POST
@answers_json
def update(request: Request, reference: str) -> Answer:
    amendment = amendment_for(request, reference)
    with asking_first(request, amendment):
        done = update_references(request.user, amendment, seen=str(sent(request).get("seen")))
    if done:
        return {"said": _("Updated in the draft: %(what)s.") % {"what": summary(done)}}
    return {"said": _("There was nothing to update.")}
