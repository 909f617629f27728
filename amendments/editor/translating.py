"""What a translator does to a whole text."""

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from amendments.drafting.changes import put_changes
from amendments.drafting.editing import drafting
from amendments.drafting.records import existing
from amendments.errors import Refusal
from amendments.models import Amendment
from amendments.rulebook.declarations import PROVISION
from amendments.timeline.standing import standing
from products.attributes import Values
from products.languages import languages, text_in


def confirm_translation(user: User, amendment: Amendment, key: str, language: str) -> None:
    """Says that the text in this language is right as it is."""
    with drafting(user, amendment):
        current = _provision(amendment, key, language)
        awaited = [code for code in current["outstanding"] if code != language]
        put_changes(user, amendment, {(PROVISION, key): current | {"outstanding": awaited}})


def begin_translation(user: User, amendment: Amendment, key: str, language: str) -> None:
    """Gives an empty language the first one's wording, which saves building its lists and tables."""
    with drafting(user, amendment):
        current = _provision(amendment, key, language)
        copied = {f"{name}_{language}": text_in(current, name, language) for name in ("heading", "body")}
        if any(current[name] != text for name, text in copied.items()):
            awaited = sorted({*current["outstanding"], language})
            put_changes(user, amendment, {(PROVISION, key): current | copied | {"outstanding": awaited}})


def _provision(amendment: Amendment, key: str, language: str) -> Values:
    if language not in languages():
        raise Refusal(_("The rulebook is not kept in this language."))
    return existing(standing(amendment, only=[(PROVISION, key)]).after, PROVISION, key)
