"""Whether a provision has a heading. Where its words leave that open, its neighbours decide."""

from collections import defaultdict

from django.utils.translation import gettext as _

from amendments.imports.text.lines import Line
from amendments.imports.text.structure import phrases
from amendments.imports.text.structure.candidates import Candidate
from amendments.imports.text.structure.choosing import mostly
from amendments.imports.text.structure.lettering import NOTE, Lettering
from amendments.imports.text.structure.numbers import number_at
from amendments.redline.labels import split_item


def settle_titles(chosen: list[Candidate], parents: list[int | None], lines: list[Line]) -> dict[int, str]:
    """Takes away or gives headings. Returns the doubts that remain, by index."""
    tiers = defaultdict(list)
    for each in chosen:
        if not each.is_unused:
            tiers[each.tier].append(each)
    in_text = [each for each in chosen if not (each.is_titled or each.is_unused or each.rest[:1].islower())]
    all_run_in = mostly(in_text, lambda each: each.runs_in, 0.5)
    run_in, titled, untitled = set(), set(), set()
    for tier, members in tiers.items():
        if mostly(members, lambda each: each.title, 0.6) and (len(members) > 1 or len(chosen) == 1):
            run_in.add(tier)
        if mostly(members, lambda each: each.is_titled, 0.65):
            titled.add(tier)
        if mostly(members, lambda each: not each.title, 0.6):
            untitled.add(tier)
    doubts, holding = {}, set(parents)
    for index, each in enumerate(chosen):
        end = chosen[index + 1].index if index + 1 < len(chosen) else len(lines)
        following = lines[each.index + each.size] if each.index + each.size < end else None
        has_more = following is not None or index in holding
        if each.runs_in:
            if not (each.is_emphasised or each.tier in run_in or all_run_in):
                _take_title_away(each)
        elif each.is_titled and not each.family.is_annex and not each.family.is_division:
            after = following or (chosen[index + 1].line if index in holding else None)
            if each.is_unused:
                is_text = each.tier in untitled
            else:
                is_text = _is_text(
                    each, after, among_titled=each.tier in titled, among_untitled=each.tier in untitled
                )
            if is_text:
                _take_title_away(each)
            elif len(each.heading.split()) > 20:
                doubts[index] = _("This heading is long. It may be a sentence of the text.")
        elif not each.title and each.tier in titled and has_more and _may_be_title(each, following):
            end = len(each.lettering.text)
            each.title, each.body = (each.number.end, end), end
            doubts[index] = _("This heading reads like a sentence. It may belong to the text.")
    return doubts


def titles_above(chosen: list[Candidate], lines: list[Line]) -> dict[Candidate, int]:
    """Where a document prints headings over the numbers, the index of each such line."""
    found = {}
    for before, each in zip([None, *chosen], chosen, strict=False):
        index = each.index - 1
        free = before.index + before.size if before else 1  # the first line is the document's title
        if each.title or each.family.is_annex or each.family.is_division or index < free:
            continue
        if before and index == free and not before.rest and not before.title:
            continue  # all the text that the one before has
        line, lettering = lines[index], Lettering(lines[index].text)
        text = lettering.text
        if line.is_text or NOTE in text or text.endswith((".", ":", "]", ")")) or split_item(text)[0]:
            continue
        stands_out = line.styled or lettering.is_bold(0, len(text))
        if stands_out and not number_at(text) and phrases.is_title(text, stands_out=True):
            found[each] = index
    return found if len(found) > 1 else {}


def _is_text(candidate: Candidate, after: Line | None, *, among_titled: bool, among_untitled: bool) -> bool:
    """Of words that could be a heading. `after` is the first line that would stand under it."""
    words = candidate.heading
    if len(words) == 1 and not candidate.line.styled:
        return True  # R for a rule, G for guidance
    if candidate.line.styled or candidate.is_emphasised:
        return False
    if after is None:
        return among_untitled or words.endswith((".", ":"))
    # "The Supplier:" and "(a) shall deliver"
    item = split_item(after.words.replace("\t", " "))[1].lstrip("0123456789. ")
    if item[:1].islower() and (words.endswith(":") or not among_titled):
        return True
    is_wordy = len(words.split()) > 8 and not phrases.in_title_case(words)
    return (is_wordy and not among_titled) or (among_untitled and words.endswith((".", ":")))


def _may_be_title(candidate: Candidate, following: Line | None) -> bool:
    rest = candidate.rest
    if not phrases.may_be_title(rest) or phrases.is_finished(rest) or len(rest.split()) > 12:
        return False
    if split_item(rest)[0]:
        return False
    if following is None or split_item(following.words)[0]:
        return True
    return following.words[:1].isupper() and (
        following.after_blank or phrases.opens_a_sentence(following.words)
    )


def _take_title_away(candidate: Candidate) -> None:
    candidate.title, candidate.body, candidate.runs_in = None, candidate.number.end, False
    candidate.lettering, candidate.size = Lettering(candidate.line.text), 1
