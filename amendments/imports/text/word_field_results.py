"""What Word shows for a field whose result is not in the file."""

import re
from collections import Counter, defaultdict
from typing import Any

from django.utils.translation import gettext as _

from amendments.imports.text.equations import UNREADABLE, as_read, is_faithful
from amendments.imports.text.numbering import LEVELS, is_on, setting_of, value_of, whole
from amendments.imports.text.symbols import as_drawn
from amendments.imports.text.tracking import W
from amendments.imports.text.word_fields import Field
from amendments.imports.text.word_labels import Labels
from amendments.imports.text.word_numerals import spell
from amendments.redline import Run
from amendments.redline.inline import FORMULA

_SHOW_NOTHING = ("XE", "TC", "TA", "RD", "SET", "ASK", "ADVANCE", "ADDIN", "PRIVATE", "PRINT", "TOC")
_SHOW_NOTHING_ELSE = ("HYPERLINK", "FORMTEXT", "INCLUDEPICTURE", "EMBED", "SHAPE", "")
# Word's own lists, by the first label of each level.
_LISTS = {
    "numberdefault": "1) a) i) (1) (a) (i) 1. a. i.",
    "outlinedefault": "I. A. 1. a) (1) (a) (i) (a) (i)",
}
_FORMS = {"1": "decimal", "a": "lowerLetter", "A": "upperLetter", "i": "lowerRoman", "I": "upperRoman"}
_NAMED_FORMS = {"alphabetic": "a", "ALPHABETIC": "A", "roman": "i", "ROMAN": "I"}
_ARGUMENT = r"([^(),;\\]*)"
_EQUATIONS = (  # innermost first
    (rf"\\f\s*\({_ARGUMENT}[,;]{_ARGUMENT}\)", "§frac{\\1}{\\2}"),
    (rf"\\r\s*\(\s*[,;]?{_ARGUMENT}\)", "§sqrt{\\1}"),
    (rf"\\r\s*\({_ARGUMENT}[,;]{_ARGUMENT}\)", "§sqrt[\\1]{\\2}"),
    (rf"\\s\s*\\up\s*[0-9]*\s*\({_ARGUMENT}\)", "^{\\1}"),
    (rf"\\s\s*\\do\s*[0-9]*\s*\({_ARGUMENT}\)", "_{\\1}"),
)


class FieldResults:
    def __init__(self, labels: Labels) -> None:
        self.labels, self.findings = labels, labels.findings
        self._sequences: Counter[str] = Counter()
        self._counts: dict[str, list[int]] = defaultdict(list)

    def of(self, field: Field, paragraph: Any) -> Run | None:
        """To be asked once for each field, in their order."""
        shown = self._sequence(field) if field.kind == "SEQ" else None
        if field.has_result or not field.is_closed or field.kind in (*_SHOW_NOTHING, *_SHOW_NOTHING_ELSE):
            return None
        if field.kind == "EQ" and (latex := _equation(field.code)):
            self.findings.supply(FORMULA)
            return Run("equal", latex, formula=True)
        if shown is None:
            shown = self._shown(field, paragraph)
        if shown is not None and UNREADABLE not in shown:
            return Run("equal", self.findings.supply(shown))
        if field.is_in_code or field.kind != "IF":  # a condition may well give nothing
            self.findings.name(field.code, _("A field without a result"))
            self.findings.doubt(_("A field without a result stood here."))
        return None

    def _shown(self, field: Field, paragraph: Any) -> str | None:
        match field.kind:
            case "SYMBOL":
                return _symbol(field)
            case "FORMCHECKBOX":
                box = field.begin.find(f"{W}ffData/{W}checkBox")
                return "☒" if is_on(setting_of(box, "checked") or setting_of(box, "default")) else "☐"
            case "FORMDROPDOWN":
                return _chosen(field.begin.find(f"{W}ffData/{W}ddList"))
            case "MACROBUTTON" | "GOTOBUTTON":
                return " ".join(field.code.split()[2:])
            case "LISTNUM" | "AUTONUM" | "AUTONUMLGL" | "AUTONUMOUT":
                self.findings.doubt(_("The file does not hold this number, so it was counted."))
                return self._number(field, paragraph)
        return None

    def _sequence(self, field: Field) -> str:
        name = field.argument
        self._sequences[name] = whole(field.switch("\\r"), self._sequences[name] + ("\\c" not in field.words))
        form = _FORMS[_NAMED_FORMS.get(field.switch("\\*"), "1")]
        return "" if "\\h" in field.words else spell(self._sequences[name], form) or ""

    def _number(self, field: Field, paragraph: Any) -> str:
        given = whole(field.switch("\\l"))
        start = whole(field.switch("\\s")) if field.switch("\\s") else None
        if field.kind != "LISTNUM":
            outline = whole(self.labels.package.styles.inherited(paragraph, "pPr/outlineLvl"), LEVELS)
            name = {"AUTONUMLGL": "legaldefault", "AUTONUMOUT": "outlinedefault"}.get(field.kind, "")
            label = self._next(field.kind, name, outline if 0 <= outline < LEVELS else 0, None)
            return label.rstrip(".") if "\\e" in field.words else label
        list_id, depth = self.labels.list_of(paragraph)
        # Within a numbered paragraph it goes one level deeper.
        depth = max(0, min(given - 1 if given else depth + bool(list_id), LEVELS - 1))
        if field.argument:
            list_id = self.labels.numbering.list_named(field.argument)
        if list_id:
            return self.labels.numbering.next_label(list_id, depth, start=start)
        name = field.argument.lower() or "numberdefault"
        return self._next(name, name, depth, start)

    def _next(self, key: str, name: str, depth: int, start: int | None) -> str:
        counts = self._counts[key]
        counts[:] = [*counts, *[1] * (depth - len(counts)), 0][: depth + 1]
        counts[depth] = counts[depth] + 1 if start is None else start
        if name == "legaldefault":
            return "".join(f"{count}." for count in counts)
        first = _LISTS[name].split()[depth] if name in _LISTS else "1."
        sign = first.strip("().")
        return first.replace(sign, spell(counts[depth], _FORMS[sign]) or str(counts[depth]))


def _symbol(field: Field) -> str | None:
    if not re.fullmatch(r"[1-9][0-9]{1,4}|0[xX][0-9A-Fa-f]{2,4}", field.argument):
        return None
    code, font = int(field.argument, 0), field.switch("\\f")
    if code < 0x20 or 0xD800 <= code < 0xE000:
        return None
    drawn = as_drawn(chr(code), font)
    if drawn == chr(code) and code < 0x100 and "\\u" not in field.words:
        return bytes([code]).decode("cp1252", errors="replace")
    return drawn


def _chosen(choices: Any) -> str | None:
    entries = [] if choices is None else choices.findall(f"{W}listEntry")
    index = whole(value_of(choices, "result") or value_of(choices, "default"))
    return str(entries[index].get(f"{W}val", "")) if 0 <= index < len(entries) else None


def _equation(code: str) -> str:
    """The LaTeX for fractions, roots and scripts. Nothing if it has anything else."""
    text = code.strip()[2:].strip()
    if len(text) > 500 or re.search(r"[§{}^_$&#%~]", text):
        return ""
    for _depth in range(10):
        for pattern, latex in _EQUATIONS:
            text = re.sub(pattern, latex, text, flags=re.IGNORECASE)
    if "\\" in text or not text:
        return ""
    latex = as_read(text.replace("§", "\\"))
    return latex if is_faithful(latex) else ""
