"""What the grid's script sends: cells, a new row, a block, an undo. Each address has the list's query."""

from collections.abc import Callable, Collection
from functools import partial
from typing import Any

from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from amendments.errors import Refusal
from amendments.grid.columns import spelled
from amendments.grid.entering import Block, Saved, add_row, enter_cells, paste_block
from amendments.grid.entries import NotEntered
from amendments.grid.page import order_stamp, rows_of
from amendments.grid.placing import Cursor, UnknownHeadings
from amendments.grid.undoing import receipt_for, undo_step
from amendments.grid.views.lists import listing_for, shown_columns
from amendments.listing import Selection
from amendments.models import Amendment
from amendments.roles import Role, allow
from amendments.timeline.standing import Difference, standing
from amendments.web import Records, Request, amendment_for, page_of
from amendments.web.answers import Answer, answers_json, asking_first, sent, unreadable
from amendments.web.stale import changes_after, current_mark
from products.declarations import PRODUCT
from products.kinds import Kind

Body = dict[str, Any]


@allow(Role.EDITOR)
@require_POST
@answers_json
def enter(request: Request, reference: str, kind: Kind) -> Answer:
    amendment, body = amendment_for(request, reference), sent(request)
    cells, seen, answers = _cells(body, "cells"), _cells(body, "seen"), _texts(body.get("answers", {}))
    if "new" in body:
        texts, filters = _texts(body["new"]), _filters(request, amendment, kind)
        adding = partial(add_row, request.user, amendment, kind, texts, filters, answers)
        return _answer(request, amendment, kind, body, adding)
    answer = _answer(
        request,
        amendment,
        kind,
        body,
        lambda: enter_cells(request.user, amendment, kind, cells, seen, answers),
    )
    return answer | {"rows": _rows(request, amendment, kind, cells)}


@allow(Role.EDITOR)
@require_POST
@answers_json
def paste(request: Request, reference: str, kind: Kind) -> Answer:
    amendment, body = amendment_for(request, reference), sent(request)
    block = Block(_text(body, "text"), _texts(body.get("answers", {})), body.get("leaving_out") is True)

    def further_keys() -> list[str]:
        comparison = standing(amendment)
        listing = listing_for(request, kind, comparison)
        keys = listing.keys()[page_of(request, listing).end_index() :]
        if order_stamp(keys) != body.get("order"):
            message = _(
                "The block runs on beyond this page, and the rows there have changed since you opened it. "
                "Check their order, and paste again."
            )
            raise Refusal(message)
        return keys

    def guard(keys: Collection[str], fields: Collection[str]) -> None:
        if changes := changes_after(_text(body, "mark"), Records(amendment, kind, keys, fields)):
            raise Refusal(_("Nothing was done, because this changed after you opened the page:"), *changes)

    def operation() -> Saved:
        height, width = body.get("height", 1), body.get("width", 1)
        columns = _list(body, "columns")
        if not (columns and all(type(each) is int and 0 < each < 1000 for each in (height, width))):
            raise unreadable()
        filters = _filters(request, amendment, kind)
        cursor = Cursor(columns, _list(body, "keys"), further_keys, height, width, filters)
        return paste_block(request.user, amendment, kind, block, cursor, _cells(body, "seen"), guard)

    return _answer(request, amendment, kind, body, operation)


@allow(Role.EDITOR)
@require_POST
@answers_json
def undo(request: Request, reference: str, kind: Kind) -> Answer:
    amendment, body = amendment_for(request, reference), sent(request)
    receipt = _text(body, "receipt")
    return _answer(request, amendment, kind, body, lambda: undo_step(request.user, amendment, kind, receipt))


class _AnyKey:
    def __contains__(self, key: object) -> bool:
        return True


def _answer(
    request: Request, amendment: Amendment, kind: Kind, body: Body, operation: Callable[[], Saved]
) -> Answer:
    mark = _text(body, "mark")
    try:
        with asking_first(request, amendment):
            # The page has seen its own save. It keeps its mark if that would pass over someone else's.
            is_behind = changes_after(mark, Records(amendment, kind, _AnyKey()))
            saved = operation()
            mark = mark if is_behind else current_mark()
    except NotEntered as refusal:
        return {
            "problems": [vars(each) for each in refusal.problems],
            "can_leave_out": isinstance(refusal, UnknownHeadings),
        }
    values, shown = {}, _cells(body, "seen")
    for key, (before, after) in saved.step.items():
        if before and after and (key in shown or len(saved.step) <= 100):
            values[key] = {name: spelled(value) for name, value in after.items()}
    return {
        "state": amendment.state,
        "mark": mark,
        "values": values,
        "receipt": receipt_for(amendment, kind, saved),
        "summary": _summary(saved),
        "notes": saved.notes,
    }


def _filters(request: Request, amendment: Amendment, kind: Kind) -> dict[str, str]:
    if not request.GET:
        return {}
    return Selection.read(standing(amendment).shaped(kind), request.GET).filters


def _summary(saved: Saved) -> str:
    added = sum(before is None for before, _after in saved.step.values())
    changed = len(saved.step) - added
    sentences = []
    if changed:
        message = ngettext(
            "%(count)d record changed in the draft.", "%(count)d records changed in the draft.", changed
        )
        sentences.append(message % {"count": changed})
    if added:
        message = ngettext("%(count)d record added.", "%(count)d records added.", added)
        sentences.append(message % {"count": added})
    if not saved.step:
        sentences.append(_("The draft says this already."))
    if saved.by_key:
        sentences.append(_("The rows were matched by their keys."))
    return " ".join(sentences)


def _rows(request: Request, amendment: Amendment, kind: Kind, keys: Collection[str]) -> str:
    comparison = standing(amendment)
    kind, changed = comparison.shaped(kind), comparison.of(kind)
    records = []
    for key in keys:
        if key in changed:
            records.append(changed[key])
        elif values := comparison.after.get(kind, key):
            records.append(Difference(kind, key, values, values))
    context = {
        "amendment": amendment,
        "kind": kind,
        "rows": rows_of(comparison, kind, records, shown_columns(request, kind)),
        "can_copy": kind == PRODUCT,
    }
    return render_to_string("amendments/drafting/rows.html", context, request)


def _text(body: Body, name: str) -> str:
    return _texts({name: body.get(name, "")})[name]


def _texts(given: Any) -> dict[str, str]:
    if not (isinstance(given, dict) and all(isinstance(each, str) for each in given.values())):
        raise unreadable()
    return given


def _list(body: Body, name: str) -> list[str]:
    given = body.get(name, [])
    if not (isinstance(given, list) and all(isinstance(each, str) for each in given)):
        raise unreadable()
    return given


def _cells(body: Body, name: str) -> dict[str, dict[str, str]]:
    given = body.get(name, {})
    if not isinstance(given, dict):
        raise unreadable()
    return {key: _texts(texts) for key, texts in given.items()}
