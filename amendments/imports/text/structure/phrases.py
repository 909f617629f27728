"""Telling a heading from a sentence by its words alone."""

import re

LONGEST_TITLE = 250  # characters
_VERBS = (
    "shall must may will should would can cannot could is are was were has have had does do means mean "
    "applies apply includes agrees acknowledges warrants reserves pays "
    "ist sind wird werden hat haben kann können muss müssen darf dürfen soll sollen gilt gelten erfolgt"
)
_VERB = re.compile(rf"\b(?:{'|'.join(_VERBS.split())})\b")
_VERB_IN_CAPITALS = re.compile(r"\b(?:SHALL|MUST|WILL|IS|ARE|DOES|MAY NOT|MAKES|AGREES|DISCLAIMS?|HAFTET)\b")
_RELATIVE = re.compile(r"\b(?:that|which|who|where|when|what|how)\b.*")
_JOINING = (
    "a an the and or of to in on at by for from with under as that which than any its such be not "
    "der die das den dem des ein eine einer und oder von zu zur zum im mit für auf bei nach gemäß"
)
_HANGING = re.compile(rf"(?:,|\w-|\b(?:{'|'.join(_JOINING.split())})|\b(?:AND|OR|OF|THE|TO|FOR|ANY))$")
_FINISHED = re.compile(r"(?:[.:;!?][\"”“’')\]*]*(?:\[\^\w+\])?|[;,] (?:and|or|and/or|but|und|oder|sowie))$")
_OPENING = re.compile(r"(?:The|An?|It|They|This|These|Each|Every|Any|No|If|Where|Unless|Der|Die|Das|Eine?) ")
_CITING = re.compile(
    r"(?i)(?:\b(?:articles?|sections?|subsections?|rules?|clauses?|paragraphs?|chapters?|items?|points?|"
    r"numbers?|ziffer|nummer|absatz|artikel)|\b(?:art|abs|nr|no|lit)\.|§)$"
)
_SHORTENED = re.compile(r"(?:\b(?:Inc|Ltd|Corp|Co|No|Nr|Art|Sec|Abs|St|Mr|Ms|Dr|vs?|bzw)|\b\w\.\w|\b\w|\d)$")
_STOP = re.compile(r" ?[.:](?=[\s\u2063\]])| [–—] ")
_TAIL = 40  # characters that tell how a line ends


def is_finished(text: str) -> bool:
    """Whether a sentence or an item ends here."""
    return bool(_FINISHED.search(text[-_TAIL:]))


def hangs(text: str) -> bool:
    """Whether it ends in a comma or a word that nothing can end with."""
    return bool(_HANGING.search(text[-_TAIL:])) and not is_finished(text)


def cites(text: str) -> bool:
    """Whether a number after it would be a reference."""
    return bool(_CITING.search(text[-_TAIL:]))


def opens_a_sentence(text: str) -> bool:
    """By a word that has a capital nowhere else."""
    return bool(_OPENING.match(text))


def has_verb(text: str) -> bool:
    """Not in a relative clause, which a heading may have: "Members that are in default"."""
    return bool(_VERB.search(_RELATIVE.sub("", text[:400])) or _VERB_IN_CAPITALS.search(text[:400]))


def is_prose(text: str) -> bool:
    words = len(text.split())
    return (words > 3 and has_verb(text)) or (words > 6 and is_finished(text)) or words > 30


def in_title_case(text: str) -> bool:
    words = [word for word in re.findall(r"[^\W\d_][\w’'-]*", text) if len(word) > 3]
    small = [word for word in words if word[0].islower() and word not in _JOINING.split()]
    return len(small) * 4 <= len(words)


def may_be_title(text: str) -> bool:
    """By its length, its start and its end. A style or the neighbours must do the rest."""
    first = text.lstrip("\"“„‘'[(")[:2]
    if not first or len(text) > LONGEST_TITLE or not any(map(str.isalpha, text)):
        return False
    return not (first.islower() and first[0].isalpha()) and not hangs(text) and not text.endswith(";")


def is_title(text: str, *, stands_out: bool = False) -> bool:
    """`stands_out` says that it is in a heading style, bold or large."""
    if not may_be_title(text) or re.search(r"[;,] (?:and|or|und|oder)$", text):
        return False
    if cites(text) and not in_title_case(text) and len(text.split()) > 8:
        return False
    if text.endswith((".", ":", "]")) and re.search(r"[a-z]{3} ?\. ?[A-Z\[]", text):
        return False  # a heading and its first sentence
    words = len(text.split())
    if text.rstrip(']"”’)').endswith((".", "!")):
        if has_verb(text):
            return False
        if text.isupper():
            return words <= 6
        return words <= 16 and (in_title_case(text) or (stands_out and words <= 3))
    if text.endswith(":"):
        return not has_verb(text) and words <= 16 and (stands_out or in_title_case(text))
    if text.endswith("?"):
        return words <= 16
    if stands_out:
        return not (has_verb(text) and words > 16)
    return not has_verb(text) and words <= (30 if in_title_case(text) else 18)


def run_in(text: str) -> tuple[int, int] | None:
    """Where "Scope" ends in "Scope. This applies.", and where the sentence begins."""
    for stop in _STOP.finditer(text, 0, LONGEST_TITLE):
        lead = text[: stop.start()].replace("\u2063", "")
        if stop[0] == "." and _SHORTENED.search(lead):
            continue
        start = len(text) - len(text[stop.end() :].lstrip())
        after = text[start:].lstrip("\u2063 ")
        most = 16 if in_title_case(lead) and not lead.isupper() else 7
        is_whole = lead.count("[") == lead.count("]") and lead.count("(") == lead.count(")")
        if after and not after[0].islower() and is_whole and is_title(lead) and len(lead.split()) <= most:
            return stop.start() + lead.endswith("etc"), start
        return None
    return None
