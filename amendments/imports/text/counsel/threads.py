"""Word's comments as threads: which are known already, and what is new in those."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from amendments.circulars.papers.model import Remark
from amendments.drafting.anchors import comparison_for
from amendments.drafting.comments import anchor_for, log_on, reopen_comment
from amendments.imports.text.counsel.locating import Spot
from amendments.imports.text.counsel.markup import WordComment
from amendments.imports.text.counsel.sending import as_remark, text_of
from amendments.models import Amendment, Comment
from amendments.redline.lookalikes import usual
from amendments.redline.wording import letters_of
from amendments.rulebook.declarations import PROVISION
from products import clock, limits

# What Word and LibreOffice put for every name when they remove personal information.
_NOBODY = ("?", "Author", "Autor", "Unknown Author", "Unbekannter Autor")


@dataclass
class Incoming:
    """A thread of the file."""

    spot: Spot
    remark: Remark
    replies: list[Remark] = field(default_factory=list)  # in the end, only the new ones
    is_done: bool = False
    is_heap: bool = False  # as in `WordComment`
    known: Comment | None = None  # the same thread in the portal
    title: str = ""  # of its provision

    @property
    def known_replies(self) -> list[Remark]:
        return [as_remark(each) for each in self.known.replies.all()] if self.known else []

    @property
    def resolves(self) -> bool:
        """A suggestion is accepted or declined in the portal, and a thread reopened there stays open."""
        known = self.known
        return self.is_done and not (known and (known.resolved_at or known.suggests or known.done_in_word_at))

    @property
    def reopens(self) -> bool:
        known = self.known
        return bool(known and known.resolved_at and self.replies and not (self.is_done or known.is_accepted))

    @property
    def is_news(self) -> bool:
        return not self.known or bool(self.replies) or self.resolves


def threads_in(
    comments: list[tuple[WordComment, Spot]], amendment: Amendment | None, language: str
) -> list[Incoming]:
    threads = []
    for comment, spot in comments:
        if remarks := [_cut(each) for each in (comment.remark, *comment.replies) if each.text]:
            threads.append(Incoming(spot, remarks[0], remarks[1:], comment.is_done, comment.is_heap))
    if amendment and threads:
        stored = _Stored(list(amendment.comments.with_people()), language)
        threads = stored.recognise(threads)
    return threads


class _Stored:
    """The portal's threads. Each stands for at most one of the file's."""

    def __init__(self, comments: list[Comment], language: str) -> None:
        self.comments = comments
        self.met: set[int] = set()
        self.by_text: dict[str, list[Comment]] = defaultdict(list)
        for comment in comments:
            for text in {text_of(comment, language, quoting=quoting) for quoting in (True, False)}:
                self.by_text[_bare(text)].append(comment)

    def recognise(self, threads: list[Incoming]) -> list[Incoming]:
        for is_same in (_is_the_same, _has_its_time, _has_its_place):
            for thread in threads:
                self._pair(thread, self.by_text[_bare(thread.remark.text)], is_same)
        threads = [part for thread in threads for part in self._parted(thread)]
        for thread in threads:
            if not thread.known:
                self._pair(thread, self.comments, _was_altered)
                if thread.known:
                    thread.replies.insert(0, thread.remark)
            thread.replies = _unknown(thread.replies, thread.known_replies)
        return threads

    def _pair(
        self, thread: Incoming, comments: list[Comment], is_same: Callable[[Incoming, Comment], bool]
    ) -> None:
        for comment in comments:
            if not thread.known and comment.pk not in self.met and is_same(thread, comment):
                thread.known = comment
                self.met.add(comment.pk)

    def _parted(self, heap: Incoming) -> list[Incoming]:
        """The portal's threads among its remarks. What is new joins the latest of them."""
        if not heap.is_heap:
            return [heap]
        parts, rest = [], []
        for index, remark in enumerate([heap.remark, *heap.replies]):
            part = Incoming(heap.spot, remark) if index else replace(heap, replies=[])
            for is_same in (_has_its_time, _has_its_place):
                self._pair(part, self.by_text[_bare(remark.text)], is_same)
            if part.known:
                parts.append(part)
            else:
                rest.append(remark)
        if not parts:
            return [heap]
        new = _unknown(rest, [reply for part in parts for reply in part.known_replies])
        latest = max(parts, key=lambda part: part.known.pk if part.known else 0)
        latest.replies = [*latest.known_replies, *new]
        return parts


def _is_the_same(thread: Incoming, comment: Comment) -> bool:
    return thread.remark[:2] == as_remark(comment)[:2] and _has_its_words(thread, comment)


def _has_its_time(thread: Incoming, comment: Comment) -> bool:
    return bool(thread.remark.at) and thread.remark[:2] == as_remark(comment)[:2]


def _has_its_place(thread: Incoming, comment: Comment) -> bool:
    """For a file that has lost names or dates. What is said again later about a resolved thread is new."""
    sent = as_remark(comment)
    if thread.spot.key != comment.key or not _may_be_by(thread.remark, sent.author):
        return False
    if comment.resolved_at and thread.remark.at and sent.at and thread.remark.at != sent.at:
        return False
    return not comment.word_author or _has_its_words(thread, comment)


def _was_altered(thread: Incoming, comment: Comment) -> bool:
    """Someone has typed into a comment of ours, or deleted it from above its replies."""
    if thread.spot.key != comment.key:
        return False
    if thread.remark.at and thread.remark in map(as_remark, comment.replies.all()):
        return True
    if comment.word_author or not _has_its_time(thread, comment):
        return False
    return _has_its_words(thread, comment) or bool(thread.spot.on and thread.spot.on.span == comment.span)


def _has_its_words(thread: Incoming, comment: Comment) -> bool:
    return thread.spot.key == comment.key and _bare(thread.spot.quote) == _bare(comment.quote)


def _may_be_by(remark: Remark, author: str) -> bool:
    return remark.author == author or any(
        name.rstrip("0123456789") in _NOBODY for name in (remark.author, author)
    )


def _unknown(replies: list[Remark], stored: list[Remark]) -> list[Remark]:
    found = []
    for reply in replies:
        alike = [each for each in stored if _bare(each.text) == _bare(reply.text)]
        if twin := next((each for each in alike if _may_be_by(reply, each.author)), None):
            stored.remove(twin)
        else:
            found.append(reply)
    return found


def _bare(text: str) -> str:
    return usual(letters_of(text))


def _cut(remark: Remark) -> Remark:
    if len(remark.text) <= 2 * limits.REASON:  # one of ours goes out with its words or wording as well
        return remark
    rest = "\n" + _("[The rest of this comment is only in the file.]")
    return remark._replace(text=remark.text[: 2 * limits.REASON - len(rest)] + rest)


def import_threads(user: User, amendment: Amendment, threads: list[Incoming]) -> None:
    """Call inside `drafting`, while the draft's text is as the file has it."""
    comments = []
    for thread in threads:
        key = thread.spot.key
        comments.append(
            thread.known or Comment(amendment=amendment, kind_name=key and PROVISION.name, key=key)
        )
    comparison = comparison_for(amendment, comments)
    for thread, comment in zip(threads, comments, strict=True):
        if not thread.known:
            spot = thread.spot
            fields = anchor_for(comparison, PROVISION, spot.key, spot.on) if spot.on else {}
            fields |= {"quote": spot.quote, "struck": spot.struck, "subject": thread.title or amendment.title}
            for name, value in (fields | _said(user, thread.remark)).items():
                setattr(comment, name, value)
            comment.save()
            log_on(comment, user, "comment.imported", text=comment.text, word_author=comment.word_author)
        for reply in thread.replies:
            comment.replies.create(**_said(user, reply))
            log_on(comment, user, "comment.reply_imported", text=reply.text, word_author=reply.author)
        if thread.reopens:
            reopen_comment(user, comment)
        elif thread.resolves:
            comment.resolved_by = user
            comment.resolved_at = comment.done_in_word_at = clock.now()
            comment.save(update_fields=["resolved_by", "resolved_at", "done_in_word_at"])
            log_on(comment, user, "comment.done_in_word", text=comment.text)


def _said(user: User, remark: Remark) -> dict[str, Any]:
    at = remark.at and clock.moment(remark.at.date(), remark.at.time())
    return {"author": user, "text": remark.text, "word_author": remark.author, "word_at": at}
