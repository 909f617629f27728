"""Turns a recognised redline into the rows of the preview."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from django.utils.translation import gettext as _

from amendments.imports.models import Upload
from amendments.imports.text.corrections import corrected
from amendments.imports.text.matcher import JOIN, SKIP, TAKE, Match
from amendments.imports.text.redlines.amending import Amender
from amendments.imports.text.redlines.attachments import LEAVE, attachment_at, cut_to_attachments, leave_out
from amendments.imports.text.redlines.finding import Found, State
from amendments.imports.text.redlines.recognising import Redline
from amendments.imports.text.redlines.sides import Pair, Side, paired
from amendments.imports.text.redlines.trial import Trial
from amendments.redline.faults import formulas_in
from amendments.rulebook.declarations import DOCUMENT
from amendments.rulebook.shown_data import ShownData, described
from amendments.timeline.standing import standing
from products.snapshot import Snapshot

Corrections = Mapping[str, Mapping[str, Any]]


def laid_over(
    upload: Upload, redline: Redline, after: Side, corrections: Corrections, snapshot: Snapshot
) -> list[Match]:
    before = redline.before
    cut_to_attachments(before, after, redline.attachments)
    cut_to_attachments(after, before, redline.attachments)
    old, new = (corrected(side.entries, corrections, side.source) for side in (before, after))
    starts = [each.line for each in redline.attachments]
    pairs = _without_cover(paired(old, new, (before, after), starts), redline, snapshot)
    base = standing(upload.amendment).before if upload.amendment else snapshot
    by_document: dict[str, list[Pair]] = {}
    for pair in pairs:
        attachment = attachment_at(redline.attachments, pair.match.entry.line)
        if attachment not in redline.shown:
            redline.shown.append(attachment)
        by_document.setdefault(attachment.document, []).append(pair)
    for code, own in by_document.items():
        if snapshot.get(DOCUMENT, code):
            redline.found += Amender(snapshot, base, code, redline.language, upload.choices).amend(own)
    for attachment in redline.shown:
        if not attachment.document:
            message = _("Choose the document that “%(title)s” amends.")
            redline.problems.append(message % {"title": attachment.title or upload.filename})
    for pair in by_document.get(LEAVE, []):
        leave_out(after, pair.match.entry, _("In an attachment that you left out"))
    _judge(redline)
    matches = [found.pair.match for found in redline.found] + [each for each in new if each.action == JOIN]
    after.source.left_out.sort(key=lambda each: (each[0].page, each[0].number))
    return _in_order(matches, new, redline.found)


def _in_order(matches: list[Match], read: list[Match], found: Sequence[Found]) -> list[Match]:
    matches.sort(key=lambda match: match.entry.line)
    indexes = {match.index: index for index, match in enumerate(matches)}
    struck = {each.pair.match.index for each in found if not each.pair.new}
    for match in matches:
        parent = match.entry.parent
        if match.index in struck:  # the text after has no line for it
            match.entry = replace(match.entry, line=0, parent=None)
        elif parent is not None:
            match.entry = replace(match.entry, parent=indexes.get(read[parent].index))
    return matches


def _without_cover(pairs: list[Pair], redline: Redline, snapshot: Snapshot) -> list[Pair]:
    """A letter may have numbered sections. They have no marks, are not in force, and a title follows."""
    trials = [Trial(snapshot, code, redline.language) for code in snapshot.records(DOCUMENT)]
    count = 0
    for pair in pairs:
        if pair.is_marked or any(trial.fits_before(pair) for trial in trials):
            break
        count += 1
    if count == len(pairs):
        return pairs
    start = attachment_at(redline.attachments, pairs[count].match.entry.line).line
    cover = [pair for pair in pairs[:count] if pair.match.entry.line < start]
    for pair in cover:
        leave_out(pair.sides[1], pair.match.entry, _("Title or cover"))
    return pairs[len(cover) :]


def _judge(redline: Redline) -> None:
    """Gives each row its problem or caution."""
    marked = [each for each in redline.found if each.pair.is_marked and each.pair.match.action == TAKE]
    states = {each.state for each in marked}
    redline.is_applied = State.APPLIED in states and states <= {State.APPLIED, State.PERHAPS_APPLIED}
    for found in redline.found:
        match, laid = found.pair.match, found.laid
        if redline.is_applied and found.state == State.PERHAPS_APPLIED:
            laid.problem, laid.mismatch = "", None
        if match.action == TAKE:
            match.problem = laid.problem
        else:
            match.caution = laid.problem
        if laid.problem:
            continue
        match.caution = found.caution
        if (
            found.state == State.APPLIED
            and found.pair.overlay.is_marked
            and match.old
            and not redline.is_applied
        ):
            match.caution = _("What the file marks here is in force already.")
        elif found.pair.is_marked and found.pair.medium.formula is None and formulas_in(laid.body):
            match.caution = _(
                "The file cannot show its formulas. They stay as they are: compare them by eye."
            )


def name_data_left_behind(redline: Redline, snapshot: Snapshot) -> None:
    """`snapshot` has the file's changes to the data. Where those do not give the printed words, say so."""
    for found in redline.found:
        laid, match = found.laid, found.pair.match
        if laid.problem or not found.pair.new or found.state != State.FITS:
            continue
        data = ShownData(snapshot, found.languages["body"])
        if laid.retyped:
            match.caution = _(
                "The file replaces what is shown from the data: %(data)s. The text no longer follows the "
                "data there."
            ) % {"data": _described(snapshot, laid.retyped)}
        elif behind := [each.source for each in laid.shown if not each.is_given_by(data)]:
            match.caution = _(
                "The file changes what is shown from the data: %(data)s. The text goes on showing the data, "
                "which this import does not change. Change it in the draft."
            ) % {"data": _described(snapshot, behind)}


def _described(snapshot: Snapshot, sources: Sequence[str]) -> str:
    return "; ".join(described(snapshot, source) for source in dict.fromkeys(sources))


def settle_excerpts(
    matches: Sequence[Match], side: Side, corrections: Corrections, snapshot: Snapshot, language: str
) -> None:
    """For a file without marks: an excerpt that only repeats the text in force changes nothing."""
    data = ShownData(snapshot, language)
    for match in matches:
        if not (match.entry.gaps and match.entry.lines) or match.problem or match.action == JOIN:
            continue
        if not match.old:
            match.caution = match.caution or _("The file has only an excerpt of it.")
            continue
        texts = match.old[f"heading_{language}"], match.old[f"body_{language}"]
        is_as_read = match.action == SKIP and "action" not in corrections.get(match.index, {})
        if is_as_read and Pair(match, match, (side, side)).overlay.fits(*texts, data):
            match.new, match.caution, match.action = match.old, "", TAKE
