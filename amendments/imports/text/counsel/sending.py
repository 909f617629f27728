"""A draft's open threads, as they go out to counsel."""

from datetime import datetime

from django.utils import timezone, translation
from django.utils.translation import gettext as _

from amendments.circulars.papers.model import Paper, Remark, Thread
from amendments.circulars.papers.word_comments import ShownText
from amendments.drafting.anchors import place_of
from amendments.imports.text.counsel.passages import carried, joined, printed_heading, printed_lines
from amendments.models import Amendment, Comment, Reply
from amendments.redlining import Section
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.shown_data import ShownData
from amendments.timeline.standing import Comparison
from products.languages import text_in


def threads_for(amendment: Amendment, comparison: Comparison, paper: Paper) -> list[Thread]:
    """Those on the paper's provisions and on the whole amendment. The paper has no product data."""
    sections: dict[str, Section] = {}
    for attachment in paper.attachments:
        sections |= {each.key: each for each in attachment.items if isinstance(each, Section)}
    threads = []
    for comment in amendment.comments.open().filter(kind_name__in=["", PROVISION.name]).with_people():
        if comment.key and comment.key not in sections:
            continue
        thread = Thread(comment.key, [])
        is_placed = comment.key and _place(thread, comment, sections[comment.key], comparison, paper.language)
        text = text_of(comment, paper.language, quoting=not is_placed)
        thread.remarks = [as_remark(comment)._replace(text=text), *map(as_remark, comment.replies.all())]
        threads.append(thread)
    return threads


def as_remark(said: Comment | Reply) -> Remark:
    if said.word_author:
        return Remark(said.word_author, _on_the_clock(said.word_at), said.text)
    return Remark(str(said.author), _on_the_clock(said.at), said.text)


def text_of(comment: Comment, language: str, *, quoting: bool) -> str:
    """With `quoting` it names its words, since it does not stand on just those."""
    lines = []
    with translation.override(language):
        if quoting and comment.quote:
            lines.append(_("On “%(words)s”:") % {"words": comment.quote})
        if comment.suggests and comment.suggestion:
            lines.append(_("Suggested wording: “%(words)s”") % {"words": comment.suggestion})
        elif comment.suggests:
            lines.append(_("Suggested: delete these words."))
    return "\n".join(filter(None, [*lines, comment.text]))


def _on_the_clock(at: datetime | None) -> datetime | None:
    return at and timezone.localtime(at).replace(second=0, microsecond=0, tzinfo=None)


def _place(thread: Thread, comment: Comment, section: Section, comparison: Comparison, language: str) -> bool:
    """Gives the thread its span. Returns whether that is on the comment's own words."""
    if not (place := place_of(comment, comparison)):
        return False
    snapshot = comparison.before if place.struck else comparison.after
    name = comment.field.partition("_")[0]
    if text_in(snapshot.records(PROVISION)[comment.key], name, language) != place.source:
        return False  # they are in another language
    thread.in_heading, thread.struck = name == "heading", place.struck
    if thread.in_heading:
        printed = printed_heading(place.source)
    else:
        lines = printed_lines(place.source, ShownData(snapshot, language))
        printed = joined([line for line, _is_note in lines])
    shown = ShownText(section, in_heading=thread.in_heading, struck=thread.struck)
    span = printed.from_wording(place.span)
    span = span and carried(printed.text, span, shown.text)
    thread.span = span and shown.outside_footnotes(span)
    return span is not None and thread.span == span and place.intact
