"""What an editor asks for when someone pastes into it."""

from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST
from pydantic import BaseModel

from amendments.editor.document import nodes_of
from amendments.editor.pasting.converting import Into, convert
from amendments.editor.pasting.headings import heading_of, in_one_line
from amendments.editor.pasting.provisions import Division, make_provisions
from amendments.editor.shapes import shaped
from amendments.redline import Block, Paragraph
from amendments.roles import Role, allow
from amendments.web import Request, amendment_for
from amendments.web.answers import Answer, answers_json, asking_first, sent


class Clipboard(BaseModel):
    html: str = ""
    text: str = ""
    into: Into = "text"


@allow(Role.EDITOR, Role.PUBLISHER)
@require_POST
@answers_json
def read(request: Request) -> Answer:
    """It stores nothing and needs no amendment, so it serves a circular's cover too."""
    clipboard = shaped(Clipboard, sent(request))
    pasted = convert(clipboard.html, clipboard.text, clipboard.into)
    headings = []
    for index, style in pasted.headings.items():
        headings.append({"index": index, "style": style, "number": _number(pasted.blocks[index], style)})
    return {
        "heading": pasted.heading,
        "phrase": nodes_of([Paragraph("equal", 0, (), pasted.phrase)])[0]["content"],
        "blocks": nodes_of(pasted.blocks),
        "notes": nodes_of(pasted.notes),
        "headings": headings,
        "losses": pasted.losses,
        "may_cite_its_items": pasted.may_cite_its_items,
    }


def _number(block: Block, style: int) -> str:
    heading = heading_of(in_one_line(block.runs), style) if isinstance(block, Paragraph) else None
    return heading.number if heading else ""


@allow(Role.EDITOR)
@require_POST
@answers_json
def divide(request: Request, reference: str, key: str) -> Answer:
    amendment = amendment_for(request, reference)
    division = shaped(Division, sent(request))
    with asking_first(request, amendment):
        outcome = make_provisions(request.user, amendment, key, division)
    count = len(division.headings)
    said = [ngettext("%(count)s provision made.", "%(count)s provisions made.", count) % {"count": count}]
    if count := len(outcome.renumbered):
        said.append(
            ngettext("%(count)s other was renumbered.", "%(count)s others were renumbered.", count)
            % {"count": count}
        )
    to_check = [
        _("Check this reference, which could not be adapted: %(place)s") % {"place": each}
        for each in outcome.unadapted
    ]
    return {"key": outcome.key, "said": " ".join(said), "to_check": to_check}
