"""How many of a rulebook's references to its own provisions become links, counted apart from the grammar."""

import re

from amendments.redline import read_blocks
from amendments.redline.blocks import Paragraph
from amendments.rulebook.cross_references.linking import linked
from amendments.rulebook.cross_references.meaning import RuleText

_NUMBER = r"(?:\d+[A-Z]?(?:\.(?:\d+[A-Z]?|[A-Z]\b))*|[IVX]+\b(?:\.\d+)*|[A-Z]\b)"
_NUMBER += r"(?:(?=[a-z]\))|(?![\w%]|[.,:/]\d))"
_WORD = r"(?:sub-?)?(?:rule|section|article|art\.|chapter|part|clause)s?"
_LIST = re.compile(
    rf"\b(?i:{_WORD})\s+{_NUMBER}(?:(?:\s?\(?\w{{1,4}}\))*"
    rf"(?:,| and| or|, and|, or| to| through| ?[-–]) ?{_NUMBER})*"
)
_BARE = re.compile(r"(?<![\w.$-])\d+(?:\.\d+[A-Z]?){2,}")
# Another instrument's name, before or after.
_ANOTHERS_BEFORE = re.compile(
    r"(?:\b(?!AND|OR|IN|OF|TO|SEE|THIS|UNDER|WITH)[A-Z]{3,}\.?"
    r"|Protocols?|Guides?|Code|[Tt]able|Appendix \w+,?) (?:\w+ )?$"
)
_ANOTHERS_AFTER = re.compile(
    r"(?:\s?\(?\w{1,4}\))*,? (?:of|in|to) (?:the (?!Regulations)|Appendix|Schedule|[A-Z]{3})"
)


def own_references(snapshot):
    """Each number that cites another provision: whether it is a link, and the words around it."""
    rules = RuleText.of(snapshot)
    numbers = {values["number"] for values in rules.provisions.values()}
    for key, values in rules.provisions.items():
        for runs in _texts(linked(read_blocks(values["body_en"]), rules.outline, key, str, rules)):
            text, links = "", set()
            for run in runs:
                if getattr(run, "href", ""):
                    links.update(range(len(text), len(text) + len(run.text)))
                text += "*" if run.note else run.text
            for place, number in _cited(text).items():
                if number in numbers and number != values["number"]:
                    yield (
                        place in links,
                        f"{values['number']}: {text[max(0, place - 50) : place]}«{text[place : place + 70]}",
                    )


def _texts(blocks):
    for block in blocks:
        if isinstance(block, Paragraph):
            yield block.runs
        else:
            yield from (cell for row in block.rows for cell in row.cells)


def _cited(text):
    found, seen = {}, set()
    for phrase in (*_LIST.finditer(text), *_BARE.finditer(text)):
        if phrase.start() in seen:
            continue
        seen.update(range(*phrase.span()))
        if _ANOTHERS_BEFORE.search(text[: phrase.start()][-30:]) or _ANOTHERS_AFTER.match(text, phrase.end()):
            continue
        for number in re.finditer(rf"(?<![\w(.]){_NUMBER}", phrase[0]):
            found[phrase.start() + number.start()] = number[0]
    return found
