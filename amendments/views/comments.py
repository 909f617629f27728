"""Threads for the margin of any page that shows a draft's text. Each answer has all that the page shows."""

from collections import Counter
from typing import Any

from django.shortcuts import get_object_or_404
from django.template.loader import render_to_string
from django.utils.text import Truncator
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET, require_POST

from amendments.drafting.anchors import Place, comparison_for, place_of
from amendments.drafting.comments import (
    COMMENTERS,
    Point,
    Selection,
    reopen_comment,
    reply_to,
    resolve_comment,
    start_thread,
)
from amendments.drafting.editing import drafting
from amendments.drafting.suggestions import accept_suggestion, decline_suggestion, why_not_acceptable
from amendments.models import Amendment, Comment, State
from amendments.redline.wording import letters_of
from amendments.roles import INSIDERS, Role, allow, has_role
from amendments.timeline.standing import Comparison
from amendments.views.counts import comment_counts
from amendments.web import Request, amendment_for
from amendments.web.answers import answers_json, sent, unreadable
from products.inputs import printable
from products.kinds import Kind, is_kind_name, kind_named
from products.languages import languages


@allow(*INSIDERS)
@require_GET
@answers_json
def threads(request: Request, reference: str) -> dict[str, Any]:
    return _threads(request, amendment_for(request, reference))


@allow(*COMMENTERS)
@require_POST
@answers_json
def start(request: Request, reference: str) -> dict[str, Any]:
    amendment, body = amendment_for(request, reference), sent(request)
    kind, key = _record(_text(body, "record"))
    suggestion = None if body.get("suggestion") is None else _text(body, "suggestion")
    on = _selection(body["on"]) if body.get("on") else None
    comment = start_thread(request.user, amendment, kind, key, _text(body, "text"), on, suggestion)
    return _threads(request, amendment) | {"started": comment.pk}


@allow(*COMMENTERS)
@require_POST
@answers_json
def act(request: Request, reference: str, pk: int) -> dict[str, Any]:
    amendment, body = amendment_for(request, reference), sent(request)
    comment = get_object_or_404(amendment.comments, pk=pk)
    match body.get("action"):
        case "reply":
            reply_to(request.user, comment, _text(body, "text"))
        case "resolve":
            resolve_comment(request.user, comment)
        case "reopen":
            reopen_comment(request.user, comment)
        case "decline":
            decline_suggestion(request.user, comment)
        case "accept":
            with drafting(request.user, amendment):
                if amendment.state == State.REVIEW and not body.get("despite_review"):
                    return {"in_review": True}
                accept_suggestion(request.user, comment)
        case _:
            raise unreadable()
    return _threads(request, amendment)


def _text(body: dict[str, Any], name: str) -> str:
    text = body.get(name, "")
    if not isinstance(text, str):
        raise unreadable()
    return printable(text).strip()


def _record(name: str) -> tuple[Kind, str]:
    kind_name, _colon, key = name.partition(":")
    if not is_kind_name(kind_name):
        raise unreadable()
    return kind_named(kind_name), key


def _selection(on: Any) -> Selection:
    """A page sends the part of each line that is selected, in the form that `_parts` gives it."""
    try:
        parts = [
            (int(each["line"]), str(each["letters"]), int(each["start"]), int(each["end"]))
            for each in on["parts"]
        ]
        (first, opening, start, _end), (last, closing, _start, end) = parts[0], parts[-1]
        return Selection(
            _text(on, "field"),
            Point(first, opening, start),
            Point(last, closing, end),
            "".join(letters[start:end] for _line, letters, start, end in parts),
            struck=bool(on.get("struck")),
            row=bool(on.get("row")),
        )
    except (LookupError, TypeError, ValueError, OverflowError):
        raise unreadable() from None


def _threads(request: Request, amendment: Amendment) -> dict[str, Any]:
    comments = amendment.comments.with_people()
    if record := request.GET.get("record"):
        kind, key = _record(record)
        comments = comments.filter(kind_name=kind.name, key=key)
    if not comments:
        return {"threads": []}
    comparison = comparison_for(amendment, comments)
    shown = [_thread(request, comment, comparison) for comment in comments]
    return {"threads": shown} | _counts(request, amendment)


def _counts(request: Request, amendment: Amendment) -> dict[str, Any]:
    """For the Activity tab, the badges of the Changes tab and the card of the verdict."""
    still_open = list(amendment.comments.open().select_related("author"))
    by_record = Counter(f"{comment.kind_name}:{comment.key}" for comment in still_open)
    tab = {"name": "activity", "counts": comment_counts(amendment)}
    card = {
        "amendment": amendment,
        "open": still_open,
        "declined": amendment.comments.declined_of(request.user),
    }
    return {
        "counts": render_to_string("amendments/review/counts.html", tab),
        "badges": {
            record: render_to_string("comments/open_badge.html", {"total": total})
            for record, total in by_record.items()
        },
        "verdict": render_to_string("comments/for_verdict.html", card),
    }


def _thread(request: Request, comment: Comment, comparison: Comparison) -> dict[str, Any]:
    place = place_of(comment, comparison)
    is_waiting = comment.suggests and not comment.resolved_at and comment.amendment.is_open
    values, state = None, ""
    if comment.key:
        values = comparison.after.get(*comment.target) or comparison.before.get(*comment.target)
        state = _state(comment, place) if values else _("This change is no longer part of the amendment.")
    context = {
        "comment": comment,
        "title": comparison.after.title(comment.kind, values) if values else comment.subject,
        "state": state,
        "may_comment": has_role(request.user, *COMMENTERS),
        "may_decide": is_waiting and has_role(request.user, Role.EDITOR),
        "is_overtaken": is_waiting and why_not_acceptable(comment, place),
    }
    return {
        "id": comment.pk,
        "record": f"{comment.kind_name}:{comment.key}",
        "open": not comment.resolved_at,
        "fields": _fields_showing(comment, values or {}),
        "row": comment.on_row,
        "struck": bool(place and place.struck),
        "parts": _parts(place) if place else [],
        "html": render_to_string("comments/thread.html", context),
    }


def _state(comment: Comment, place: Place | None) -> str:
    """What has become of its words, unless they stand as they did."""
    if not comment.field or comment.is_accepted:
        return ""
    if place is None or (place.struck and not comment.struck):
        if comment.on_row:
            return _("This row is no longer in the text.")
        return _("These words are no longer in the text.")
    return "" if place.intact else _("Now reads: “%s”") % Truncator(place.quote).chars(200)


def _fields_showing(comment: Comment, values: dict[str, Any]) -> list[str]:
    """Its own, and those of the languages in which the first stands in for a missing translation."""
    fields = [comment.field] if comment.field else []
    if comment.language == languages()[0]:
        name = comment.kind.attributes[comment.field].field.name
        fields += [f"{name}_{code}" for code in languages()[1:] if not values.get(f"{name}_{code}")]
    return fields


def _parts(place: Place) -> list[dict[str, Any]]:
    parts = []
    for number, span in place.wording.parts(place.span):
        line = place.wording.lines[number]
        start = len(letters_of(place.wording.text[line.start : span.start]))
        end = start + len(letters_of(place.wording.words(span)))
        parts.append({"line": number, "letters": line.letters, "start": start, "end": end})
        if sum(each.letters == line.letters for each in place.wording.lines) > 1:
            parts[-1]["repeated"] = True
    return parts
