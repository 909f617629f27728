"""Which languages of a provision still need translating."""

from collections.abc import Collection
from typing import Any

from amendments.redline.lookalikes import usual
from amendments.seals import digest_of
from products.attributes import Values
from products.languages import languages


def wording(provision: Values) -> dict[str, Any]:
    """Enough of a provision's state to tell later which languages were edited since."""
    texts = {code: digest_of(_text(provision, code))[:12] for code in languages()}
    return {"texts": texts, "outstanding": provision["outstanding"]}


def outstanding(
    opened: dict[str, Any] | None, provision: Values, confirmed: Collection[str] = ()
) -> list[str]:
    """The languages that need translating after an edit.

    Editing one language marks the others, unless that edit is itself the awaited translation. `opened` is
    the `wording` from when the editor was opened, not from the last save: otherwise the second autosave of
    a translation would mark the original.
    """
    if opened is None:
        return sorted(
            code for code in languages() if not any(_text(provision, code)) and code not in confirmed
        )
    now = wording(provision)["texts"]
    edited = {code for code in languages() if now[code] != opened["texts"].get(code)}
    awaited = set(opened["outstanding"])
    marked = set(languages()) if edited - awaited else awaited
    return sorted(marked - edited - set(confirmed))


def _text(provision: Values, language: str) -> tuple[str, str]:
    return usual(provision[f"heading_{language}"]), usual(provision[f"body_{language}"])
