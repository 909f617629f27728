"""What a paste could not keep as it was, to be told to the person who pasted."""

from enum import Enum

from django.utils.text import Truncator
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

_QUOTED = 5  # examples of one kind


class Loss(Enum):
    STRUCK = gettext_lazy("Struck text was left out")
    HIDDEN = gettext_lazy("Hidden text was left out")
    COMMENT = gettext_lazy("Comments were left out")
    PICTURE = gettext_lazy("Pictures and drawings were left out")
    FOOTNOTE = gettext_lazy("Footnote marks that came without their text were left out")
    LINK = gettext_lazy("Links that lead to no web or mail address became plain text")
    FORMULA = gettext_lazy("“�” stands for a formula that could not be read. Enter it again")
    SIGN = gettext_lazy("“�” stands for a sign of a special font. Type it again")
    SCRIPT = gettext_lazy("Text that was raised or lowered twice is written with ^ or _")
    INNER_TABLE = gettext_lazy("A table cannot stand here, so its rows became lines")
    NEGATIVE = gettext_lazy("These cells are negative in the spreadsheet, but show no minus sign")
    PAGE_HEADER = gettext_lazy("Page numbers and page headers were left out")
    HYPHEN = gettext_lazy("Lines were joined. Check these hyphens")
    MARKUP = gettext_lazy(
        "The formatting could not be read, so plain text was pasted. Compare it with its source"
    )


class Losses:
    def __init__(self) -> None:
        self._words: dict[Loss, dict[str, None]] = {}

    def add(self, loss: Loss, words: str = "") -> None:
        examples = self._words.setdefault(loss, {})
        if words := " ".join(words.split()):
            examples[words] = None

    def __len__(self) -> int:
        return len(self._words)

    def sentences(self) -> list[str]:
        found = []
        for loss, examples in self._words.items():
            quoted = [
                _("“%(words)s”") % {"words": Truncator(words[:100]).chars(60)}
                for words in list(examples)[:_QUOTED]
            ]
            if len(examples) > _QUOTED:
                quoted.append(_("and %(count)s more") % {"count": len(examples) - _QUOTED})
            found.append(f"{loss.value}: {', '.join(quoted)}." if quoted else f"{loss.value}.")
        return found
