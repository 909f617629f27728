"""The signs within a line of Markdown, as rule text."""

import re
from collections.abc import Callable

from django.utils.translation import gettext as _

from amendments.imports.text.lines import Line, Source
from amendments.redline.formats import upgraded
from amendments.redline.inline import ADDRESS, BREAK, literal, pieces
from amendments.redline.items import split_row

_TILDES = re.compile(r"(?<![~\\])~~(?!~)((?:[^~\n]|~(?!~)|\n(?![ \t]*\n))+)~~")
_MARK = re.compile(r"(</?(?:del|s|ins|u)(?: [^<>\n]*)?>)")
_TAG = re.compile(r"</?(?:sup|sub|a|b|i|em|strong)(?: [^<>]*)?>")
_HAS_SIGNS = re.compile(r"[\\<*_{\[|]")
_ESCAPED = re.compile(r"\\([*_#.\[\]()|~^<>+!$-])")
_ASIDE = 0xF0000  # an escaped sign waits in this private plane, where no pattern finds it
_WAITING = re.compile("[\U000f0000-\U000f007f]+")
_LINK = re.compile(r"(!?)\[([^\[\]]*)\]\(([^)\s\[]*)\)")
_ITALICS = (
    r"(?<![\w*])(\*)(?=[^\W\d_]|[\"“„(])([^*|\t]*[^\s*|])\*(?![\w*])",
    r"(?<![\w{/=])(_)(?=[^\W_]|[\"“„(])([^_|\t]*[^\s_|])_(?![\w}])",
)


def as_marks_leave_it(text: str, source: Source, *, accept: bool) -> str:
    """Without what is struck or, for the text before, what is inserted. The lines keep their count."""
    text, count = _TILDES.subn(r"<del>\1</del>", text)
    source.respelled += [("~~~~", "")] * count
    parts = _MARK.split(text)
    last_closing = {
        _is_deletion(part): index for index, part in enumerate(parts) if index % 2 and "</" in part
    }
    depth = {True: 0, False: 0}  # of deletions, and of insertions
    kept, number = [], 1
    for index, part in enumerate(parts):
        if index % 2:
            kind = _is_deletion(part)
            if part.startswith("</"):
                depth[kind] = max(depth[kind] - 1, 0)
            elif index < last_closing.get(kind, 0):
                depth[kind] += 1
            continue
        source.has_deletions |= bool(depth[True] and part.strip())
        source.has_insertions |= bool(depth[False] and part.strip())
        if depth[accept]:
            _leave_out(part, number, source, _("Struck through") if accept else _("Inserted"))
            part = re.sub(r"[^\n\t\f|]", "", part)
        kept.append(part)
        number += part.count("\n")
    return "".join(kept)


def _is_deletion(tag: str) -> bool:
    return tag.strip("</").startswith(("del", "s"))


def _leave_out(text: str, number: int, source: Source, why: str) -> None:
    for offset, raw in enumerate(text.split("\n")):
        if words := " ".join(
            _TAG.sub("", re.sub(r"(?<=\])\([^)\s\[]*\)", "", raw)).replace("|", " ").split()
        ):
            source.left_out.append((Line(number + offset, words, words=words, is_text=True), why))


class Inline:
    """Bold, footnotes and table rows are as in rule text. Braces mean nothing."""

    def __init__(self, source: Source, line: Line) -> None:
        self.source, self.line = source, line

    def convert(self) -> None:
        """Sets the line's `text` and `words`."""
        text = self.line.words = self.line.text
        if not _HAS_SIGNS.search(text):
            return
        text = self._sub(_ESCAPED, lambda match: ("\\", chr(_ASIDE + ord(match[1]))), text)
        text = self._sub(r"\^\{([^{}]+)\}", lambda match: ("^{}", f"<sup>{match[1]}</sup>"), text)
        text = self._sub(r"(?<=\w)_\{([^{}]+)\}", lambda match: ("_{}", f"<sub>{match[1]}</sub>"), text)
        text = upgraded(text)
        text = self._sub(
            r"(?<![\w*])\*\*\*([^*]+)\*\*\*", lambda match: ("**", f"**{{_{match[1]}_}}**"), text
        )
        text = self._sub(r"(?<!\w)__([^\W_][^_]*)(?<!\s)__(?!\w)", self._underscored, text)
        for pattern in _ITALICS:
            text = self._sub(pattern, lambda match: (match[1] * 2, f"{{_{match[2]}_}}"), text)
        text = _LINK.sub(self._link, self._without_tags(text))
        text = self._sub(rf"<({ADDRESS})>", lambda match: ("<>", f"{{[{match[1]}]({match[1]})}}"), text)
        if "\t" in text:  # it will be a row, whose cells the tabs divide
            text = text.replace("|", literal("|"))
        self.line.text = text = _WAITING.sub(_as_typed, text).strip()
        self.line.words = self._shown(text)

    def _sub(
        self, pattern: str | re.Pattern[str], change: Callable[[re.Match[str]], tuple[str, str]], text: str
    ) -> str:
        """`change` gives the signs that it uses up, and the replacement."""

        def replacement(match: re.Match[str]) -> str:
            signs, new = change(match)
            self.source.respelled.append((signs, ""))
            return new

        return re.sub(pattern, replacement, text)

    def _underscored(self, match: re.Match[str]) -> tuple[str, str]:
        self.source.respelled.append(("", "****"))
        return "____", f"**{match[1]}**"

    def _without_tags(self, text: str) -> str:
        if "<" not in text:
            return text
        text = re.sub(r"<br ?/?>", BREAK, text)
        text = re.sub(r"<(i|em)>([^<>]+)</\1>", r"{_\2_}", text)
        text, count = re.subn(r"<(b|strong)>([^<>]+)</\1>", r"**\2**", text)
        self.source.respelled += [("", "****")] * count
        text = re.sub(r"<(su[pb])>([^<>\t|]+)</\1>", _script, text)
        text = re.sub(rf'<a href="({ADDRESS})"[^<>]*>([^<>]+)</a>', r"{[\2](\1)}", text)
        if re.search(r"<su[pb]>(?!</)", text):
            self.line.doubt = _("A superscript or subscript could not be kept. Compare it with the file.")
        return _TAG.sub("", text)

    def _link(self, match: re.Match[str]) -> str:
        picture, words, address = match.groups()
        if match.string[match.start() - 1 : match.start()] == "{" and match.string[match.end() :][:1] == "}":
            return match[0]  # made from a tag
        self.source.respelled.append((f"{picture}[]", ""))
        if picture:
            self.source.left_out.append((Line(self.line.number, words, is_text=True), _("A picture")))
            return ""
        if words and re.fullmatch(ADDRESS, address):
            return f"{{[{words}]({address})}}"
        if address and not address.startswith("#"):
            self.source.respelled.append(("", address))  # the account counts only what a reader sees
            why = _("A link's address that is not http, https or mailto")
            self.source.left_out.append((Line(self.line.number, address, is_text=True), why))
        return words

    def _shown(self, text: str) -> str:
        cells = split_row(text)
        if cells is not None:
            self.source.respelled.append(("|" * (len(cells) + 1), ""))
        if re.match(r"\[\^\w+\]:", text):
            self.source.respelled.append((":", ""))
            text = text.replace(":", "", 1)
        shown = []
        for cell in cells or text.split("\t"):
            parts = pieces(cell)
            words = "".join(part.text[2:-1] if part.look.note else part.text for part in parts)
            notes = sum(part.look.note for part in parts)
            self.source.respelled.append(("*" * (cell.count("*") - words.count("*")) + "[^]" * notes, ""))
            shown.append(words.replace("\n", " "))
        return "\t".join(shown).strip(" ")


def _script(match: re.Match[str]) -> str:
    sign = "^" if match[1] == "sup" else "~"
    return f"{{{sign}{match[2]}{sign}}}"


def _as_typed(match: re.Match[str]) -> str:
    signs = "".join(chr(ord(sign) - _ASIDE) for sign in match[0])
    is_sign = "**" in signs or "|" in signs or "[^" in signs + match.string[match.end() :][:1]
    return literal(signs) if is_sign else signs
