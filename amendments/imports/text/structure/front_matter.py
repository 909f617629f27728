"""Tables of contents, title pages and a circular's cover, whose numbers begin no provision."""

import re
from collections import defaultdict
from itertools import pairwise

from django.utils.translation import gettext as _

from amendments.imports.text.lines import Line
from amendments.imports.text.structure import phrases
from amendments.imports.text.structure.candidates import ELISION, Candidate
from amendments.imports.text.structure.numbers import Path, follows, number_at, opens

_LEADER = re.compile(r"(?:\. ?){4}\s*[\w-]{1,6}$|…\s*\d{1,4}$|\.{10} ?[A-Z]")
_PAGE = re.compile(r"\t\s*(?:\d{1,2}-)?\d{1,4}$")
_CONTENTS = re.compile(
    r"(?i)(?:.{0,20}\btable of )?contents\b.{0,20}|inhalt(?:sverzeichnis|sübersicht)?|index"
)
_CIRCULAR = re.compile(
    r"(?i)\b(?:circular|rundschreiben|bekanntmachung|notice|memorandum|advisory|bulletin)\b"
)
_ATTACHMENT = re.compile(r"(?i)(?:attachment|enclosure|anlage|anhang|appendix|exhibit)\b(?!:)")
_LEGEND = re.compile(
    r"(?i)(?:changes|amendments|insertions|additions|deletions) (?:are|have been) "
    r"(?:marked(?: as follows)?|underlined|crossed out|struck through)[.:;,]?"
    r"|\w+ungen sind (?:wie folgt kenntlich gemacht|unterstrichen|durchgestrichen)[.:;,]?"
)
_FARTHEST = 4  # lines from one entry of the contents to the next

Reasons = dict[int, str]  # why a line is left out, by its index


def front_matter(lines: list[Line], candidates: list[Candidate]) -> Reasons:
    found = _contents(lines, candidates)
    headed = [each for each in candidates if each.family.word or each.index not in found]
    found = _title_pages(lines, headed) | found
    found = _cover(lines, [each for each in candidates if each.index not in found]) | found
    for index, line in enumerate(lines):
        if line.words.isupper() and _LEGEND.fullmatch(line.words):
            found[index] = _("Title or cover")
    return found


def before_first_provision(line: Line) -> str:
    if phrases.is_prose(line.words) or line.words[:1].islower():
        return _("Text before the first provision, such as a preamble: add it to a provision to keep it")
    return _("Title or cover")


def _letters(words: str) -> str:
    return re.sub(r"[\W\d_]+", "", words[:60].lower())[:12]


def _contents(lines: list[Line], candidates: list[Candidate]) -> Reasons:
    """Headings in a row that have page numbers, or come again with their text."""
    by_index = {each.index: each for each in candidates}
    paged, again = _listed(lines, by_index)
    recurring = set(again)
    found: Reasons = {}
    for table in _in_a_row(sorted(paged | recurring), lines):
        start, last = table[0], table[-1]
        titles = [
            index for index in range(max(start - 3, 0), start) if _CONTENTS.fullmatch(lines[index].words)
        ]
        numbers = list(filter(None, (number_at(lines[index].words) for index in table)))
        if paged.isdisjoint(table):
            # Each chapter may open with the same headings, one under the other.
            tiers = {(each.family, len(each.path)) for each in numbers}
            is_contents = (len(table) > 4 or len(tiers) < len(numbers)) and _come_apart(table, again)
        elif len(recurring.intersection(table)) * 4 >= len(table):
            is_contents = True
        else:
            is_first = not candidates or start <= candidates[0].index
            is_contents = len(numbers) >= 3 and (is_first or _pages_count_up([lines[at] for at in table]))
        if titles or (is_contents and len(table) >= 3):
            end = last + (by_index[last].size if last in by_index else 1)
            found |= dict.fromkeys(range(min([start, *titles]), end), _("Table of contents"))
    return found


def _listed(lines: list[Line], candidates: dict[int, Candidate]) -> tuple[set[int], dict[int, int]]:
    """The lines that end in a page's number, and where a line's number and heading come again."""
    last = {(each.path, _letters(each.rest)): index for index, each in candidates.items()}
    paged, again = set(), {}
    for index, line in enumerate(lines):
        end, candidate = line.words[-60:].rstrip("| "), candidates.get(index)
        if _LEADER.search(end) or _PAGE.search(end):
            paged.add(index)
            number = number_at(line.words)
            later = last.get((number.path, _letters(line.words[number.end :])), 0) if number else 0
            if later > index:
                again[index] = later
        elif candidate and not candidate.is_unused and _letters(candidate.rest) and not line.styled:
            is_short = len(candidate.rest) < phrases.LONGEST_TITLE and not phrases.is_finished(candidate.rest)
            if is_short and last[candidate.path, _letters(candidate.rest)] > index:
                again[index] = last[candidate.path, _letters(candidate.rest)]
    return paged, again


def _come_apart(table: list[int], again: dict[int, int]) -> bool:
    """Headings come again with text between them. A list that a later rule repeats is as close as before."""
    later = sorted({again[index] for index in table})
    return later[-1] - later[0] > table[-1] - table[0] and len(later) * 2 > len(table)


def _pages_count_up(lines: list[Line]) -> bool:
    """After leaders. A table of fees has them too, but its figures go up and down."""
    pages = [int(page[1]) for line in lines if (page := re.search(r"\.{4} ?(\d{1,4})$", line.words[-20:]))]
    steps = [later - earlier for earlier, later in pairwise(pages)]
    return len(steps) > 1 and all(0 <= step < 20 for step in steps)


def _in_a_row(listed: list[int], lines: list[Line]) -> list[list[int]]:
    tables: list[list[int]] = []
    for index in listed:
        if tables and index - tables[-1][-1] <= _FARTHEST:
            between = lines[tables[-1][-1] + 1 : index]
            if not any(line.words.endswith((".", ";")) or phrases.is_prose(line.words) for line in between):
                tables[-1].append(index)
                continue
        tables.append([index])
    return tables


def _title_pages(lines: list[Line], candidates: list[Candidate]) -> Reasons:
    """A page "Section 2: Fees" before the heading "2 Fees", and the same words at the top of pages."""
    headings: dict[tuple[Path, str], int] = {}
    worded = defaultdict(list)
    for each in candidates:
        if each.is_bare and each.is_titled:
            headings[each.path, _letters(each.rest)] = each.index
        elif each.family.word and not each.family.is_annex and each.is_titled and len(each.path) == 1:
            worded[each.family].append(each)
    found: Reasons = {}
    front = {line.words for line in lines[:3]}
    for family, members in worded.items():
        echoes = {each.path for each in members if (each.path, _letters(each.rest)) in headings}
        if len(echoes) * 2 <= len({each.path for each in members}):
            continue
        for each in candidates:
            if each.family == family and (each.is_titled or not each.rest) and not each.mid_sentence:
                start, end = each.index, each.index + each.size
                heading = headings.get((each.path, _letters(each.rest)), 0)
                if end < heading < end + 200 and not any(_is_text(line) for line in lines[end:heading]):
                    end = heading
                if start and lines[start - 1].words in front:
                    start -= 1
                found |= dict.fromkeys(range(start, end), _("Title or cover"))
    return found


def _is_text(line: Line) -> bool:
    return phrases.is_prose(line.words) and not _LEADER.search(line.words[-60:])


def _cover(lines: list[Line], candidates: list[Candidate]) -> Reasons:
    """A circular may number its own paragraphs before it gives the rule text."""
    if not candidates or not any(_CIRCULAR.search(line.words) for line in lines[: candidates[0].index][:40]):
        return {}
    weighty = [each for each in candidates if each.weight >= 2 and not each.family.is_annex]
    rules = [each for each in weighty if not each.is_bare]
    if not rules:
        return {}
    end = 0
    for index, line in enumerate(lines[: rules[-1].index]):
        if ELISION.fullmatch(line.words):
            end = end or _end_of_own_count([each for each in candidates if each.index < index], rules[0])
            break
        is_attachment = _ATTACHMENT.match(line.words) and phrases.is_title(line.words)
        if _LEGEND.match(line.words) or (is_attachment and index < rules[0].index):
            end = index + 1
    else:
        own = [each for each in candidates if each.index < rules[0].index]
        if own and not follows(rules[0].path, own[-1].path):
            end = end or _end_of_own_count(own, rules[0])
    return {index: before_first_provision(lines[index]) for index in range(end)}


def _end_of_own_count(candidates: list[Candidate], rule: Candidate) -> int:
    count: list[Candidate] = []
    for each in candidates:
        is_next = follows(each.path, count[-1].path) if count else opens(each.path)
        if each.is_bare and each.index < rule.index and is_next:
            count.append(each)
    return count[-1].index + 1 if len(count) > 1 else 0
