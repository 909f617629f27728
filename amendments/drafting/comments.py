"""Threads on changes, words and rows. They are no edit: they void no review and bar nobody from approving."""

from dataclasses import dataclass
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _

from amendments.drafting.anchors import wording_of
from amendments.drafting.editing import lock
from amendments.errors import Refusal
from amendments.log import log
from amendments.models import Amendment, Comment, Reply
from amendments.redline.rewording import can_reword
from amendments.redline.wording import Span, Wording
from amendments.roles import Role, require
from amendments.timeline.standing import Comparison, standing
from products import clock, limits
from products.kinds import Kind
from products.languages import languages

COMMENTERS = (Role.EDITOR, Role.APPROVER, Role.PUBLISHER)


@dataclass(frozen=True)
class Words:
    """Words as a reader sees them, without signs of style, in a field such as "body_en".

    Words that stand more than once need their `occurrence`, counted from 1. `struck` looks in the text in
    force instead of the draft's, and `row` means the whole table row in which they stand.
    """

    field: str
    words: str
    occurrence: int | None = None
    struck: bool = False
    row: bool = False

    def span_in(self, wording: Wording) -> Span:
        found = wording.find(self.words)
        named = {"words": self.words, "count": len(found)}
        if not found:
            raise Refusal(_("The text does not have the words “%(words)s”.") % named)
        if self.occurrence is None and len(found) == 1:
            return found[0]
        if self.occurrence is None or not 1 <= self.occurrence <= len(found):
            raise Refusal(_("Say which “%(words)s” is meant, from 1 to %(count)s.") % named)
        return found[self.occurrence - 1]


@dataclass(frozen=True)
class Point:
    """A place in a line as a page showed it. See `redline.wording` for what lines and letters count."""

    line: int
    letters: str  # all of that line
    offset: int


@dataclass(frozen=True)
class Selection:
    """As `Words`, but selected on a page."""

    field: str
    start: Point
    end: Point
    words: str  # their letters
    struck: bool = False
    row: bool = False

    def span_in(self, wording: Wording) -> Span:
        first = wording.position(self.start.line, self.start.letters, self.start.offset)
        last = wording.position(self.end.line, self.end.letters, self.end.offset - 1)
        if first is None or last is None or not wording.reads(Span(first, last + 1), self.words):
            raise Refusal(
                _("This passage has changed since the page was loaded. Reload it and select the words again.")
            )
        return Span(first, last + 1)


@dataclass(frozen=True)
class Stretch:
    """As `Words`, but already found in the wording."""

    field: str
    span: Span
    struck: bool = False
    row: bool = False

    def span_in(self, _wording: Wording) -> Span:
        return self.span


@transaction.atomic
def add_comment(user: User, amendment: Amendment, kind: Kind, key: str, text: str) -> Comment:
    require(user, *COMMENTERS)
    about = {"kind_name": kind.name, "key": key}
    change = amendment.changes.filter(**about).first()
    if change is None:
        raise Refusal(_("This change is no longer part of the amendment."))
    _check_text(text)
    log(user, "comment.added", str(change), amendment=amendment, text=text, **about)
    return amendment.comments.create(subject=str(change), text=text, author=user, **about)


@transaction.atomic
def start_thread(
    user: User,
    amendment: Amendment,
    kind: Kind,
    key: str,
    text: str,
    on: Words | Selection | None = None,
    suggestion: str | None = None,
) -> Comment:
    """Comment `on` words of a record, changed or not, or else on the whole of it.

    A `suggestion` is plain words to stand in their place; an empty one suggests deleting them.
    A person's open thread that says just the same is returned instead of a second one.
    """
    require(user, *COMMENTERS)
    lock(amendment)
    comparison = standing(amendment, only=[(kind, key)])
    values = comparison.after.get(kind, key) or comparison.before.get(kind, key)
    if values is None:
        raise Refusal(_("This change is no longer part of the amendment."))
    _check_text(text, needed=suggestion is None)
    fields: dict[str, Any] = {"kind_name": kind.name, "key": key, "author": user, "text": text, "field": ""}
    if on:
        fields |= anchor_for(comparison, kind, key, on)
    fields["word_author"] = ""
    fields["suggests"], fields["suggestion"] = suggestion is not None, " ".join(_lines_of(suggestion or ""))
    if repeated := amendment.comments.open().filter(**fields).first():
        return repeated
    comment = Comment(amendment=amendment, subject=comparison.after.title(kind, values), **fields)
    if comment.suggests:
        _check_suggestion(comment)
    comment.save()
    if comment.suggests:
        log_on(comment, user, "comment.suggested", text=text, wording=comment.suggestion)
    else:
        log_on(comment, user, "comment.added", text=text)
    return comment


@transaction.atomic
def reply_to(user: User, comment: Comment, text: str) -> Reply:
    require(user, *COMMENTERS)
    _check_text(text)
    lock(comment.amendment)
    last = comment.replies.last()
    if last and (last.author, last.word_author, last.text) == (user, "", text):  # sent twice
        return last
    log_on(comment, user, "comment.replied", text=text)
    return comment.replies.create(author=user, text=text)


@transaction.atomic
def resolve_comment(user: User, comment: Comment) -> None:
    require(user, *COMMENTERS)
    if Comment.objects.filter(pk=comment.pk).open().update(resolved_by=user, resolved_at=clock.now()):
        log_on(comment, user, "comment.resolved", text=comment.text)


@transaction.atomic
def reopen_comment(user: User, comment: Comment) -> None:
    require(user, *COMMENTERS)
    lock(comment.amendment)
    comment.refresh_from_db()
    if comment.is_accepted:
        raise Refusal(_("An accepted suggestion stays on record as it is. Start a new comment instead."))
    if comment.resolved_at:
        comment.resolved_by, comment.resolved_at, comment.outcome = None, None, ""
        comment.save(update_fields=["resolved_by", "resolved_at", "outcome"])
        log_on(comment, user, "comment.reopened", text=comment.text)


def open_threads(amendment: Amendment) -> int:
    return amendment.comments.open().count()


def log_on(comment: Comment, user: User, action: str, **detail: Any) -> None:
    if comment.quote:
        detail = {"words": comment.quote} | detail
    about = {"kind_name": comment.kind_name, "key": comment.key}
    log(user, action, comment.subject, amendment=comment.amendment, **about, **detail)


def anchor_for(
    comparison: Comparison, kind: Kind, key: str, on: Words | Selection | Stretch
) -> dict[str, Any]:
    """The fields of a comment that tie it to its words."""
    attribute = kind.attributes.get(on.field)
    if attribute is None or not attribute.language:
        raise Refusal(_("Words can be commented on in a heading or a text, not in “%s”.") % on.field)
    values = (comparison.before if on.struck else comparison.after).get(kind, key) or {}
    # While a translation is missing, pages show the first language in its place.
    field = on.field if values.get(on.field) else f"{attribute.field.name}_{languages()[0]}"
    source = values.get(field, "")
    wording = wording_of(kind, field, source)
    span = on.span_in(wording)
    if on.row:
        line = wording.lines[wording.line_at(span.start)]
        if not line.is_row:
            raise Refusal(_("These words do not stand in a table."))
        span = line.span
    if span.end - span.start > limits.REASON:
        raise Refusal(_("That is too much to quote. Select fewer words, or comment on the whole provision."))
    anchor = {"field": field, "basis": source, "quote": wording.quote(span), **span._asdict()}
    return anchor | {"struck": on.struck, "on_row": on.row}


def _check_text(text: str, *, needed: bool = True) -> None:
    if needed and not text.strip():
        raise Refusal(_("A comment needs some text."))
    limits.check_length(text, limits.REASON)


def _lines_of(text: str) -> list[str]:
    return [line.strip() for line in text.splitlines() if line.strip()]


def _check_suggestion(comment: Comment) -> None:
    if not comment.amendment.is_open:
        raise Refusal(_("This amendment can no longer be edited, so no wording can be suggested."))
    if not comment.field or comment.struck or comment.on_row:
        raise Refusal(_("To suggest wording, select words that stand in the draft's text."))
    if not can_reword(wording_of(comment.kind, comment.field, comment.basis).words(comment.span)):
        raise Refusal(_("To suggest wording, select words within one paragraph or cell, without a formula."))
    if comment.suggestion == comment.quote:
        raise Refusal(_("The suggested wording is the same as the text. Change it first."))
    limits.check_length(comment.suggestion, limits.REASON)
