"""What a document calls its levels, and so how its provisions are printed and titled."""

from django.conf import settings
from django.utils import translation
from django.utils.text import Truncator

from amendments.redline import Paragraph, read_blocks
from amendments.redline.visible import plain_text
from amendments.redline.writing import write_runs
from amendments.rulebook.models import Level
from products.attributes import Values
from products.languages import languages, text_in

NO_WORD = "-"
_FIRST_WORDS = 7  # of a provision without a heading, in its title


def level_names(document: Values | None, level: str, language: str | None = None) -> list[str]:
    """As staff gave them: the first is printed, and references may use any."""
    named = text_in(document or {}, f"{level}_name", language)
    return [name.strip() for name in named.split(",") if name.strip()]


def level_word(level: str, document: Values | None = None) -> str:
    """The word before a number: "Annex D" or "Rule 101", but plain "1.15.9"."""
    if names := level_names(document, level):
        return "" if names[0] in (NO_WORD, "–") else names[0]
    return "" if level == Level.PROVISION else str(Level(level).label)


def level_choices(document: Values | None) -> list[tuple[str, str]]:
    choices = []
    for level, label in Level.choices:
        word = level_word(level, document)
        choices.append((level, f"{word} ({label})" if word and word != str(label) else str(label)))
    return choices


def printed_number(provision: Values, document: Values | None = None) -> str:
    return f"{level_word(provision['level'], document)} {provision['number']}".strip()


def provision_title(provision: Values, document: Values | None = None) -> str:
    words = text_in(provision, "heading") or _first_words(text_in(provision, "body"))
    return f"{printed_number(provision, document)} {words}".strip()


def provision_names(provision: Values, document: Values | None = None) -> list[str]:
    """Its number alone, and with its word in each language."""
    names = [provision["number"]]
    for code in (*dict(settings.LANGUAGES), *languages()):
        with translation.override(code):
            names.append(printed_number(provision, document))
    return list(dict.fromkeys(names))


def _first_words(body: str) -> str:
    for block in read_blocks(body.partition("\n")[0]):
        if isinstance(block, Paragraph):
            words = plain_text(write_runs([run for run in block.runs if not run.note]))
            return Truncator(Truncator(words).words(_FIRST_WORDS, truncate=" …")).chars(80)
    return ""
