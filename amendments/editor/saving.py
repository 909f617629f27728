"""Saving what is typed in the document, merged with what others have saved meanwhile."""

from dataclasses import dataclass

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from amendments.drafting.editing import drafting
from amendments.editor.document import Node, body_in, heading_in
from amendments.editor.merging import merged_text
from amendments.editor.models import Sitting
from amendments.editor.moves import moved_lines
from amendments.editor.shapes import Save, Wording
from amendments.editor.showing import wording_of
from amendments.editor.spelling import written
from amendments.errors import Overtaken, Refusal, UnderReview
from amendments.models import Amendment, State
from amendments.redline import merge_favouring
from amendments.rulebook import translations
from amendments.rulebook.cross_references.saves import save_together
from amendments.rulebook.declarations import PROVISION
from amendments.timeline.standing import Comparison, standing
from products import clock
from products.attributes import Values
from products.forms import validated
from products.languages import languages


class SamePassage(Overtaken):
    """Someone else has changed the passage that this save changes."""

    def __init__(self, reason: str, ours: Wording, theirs: Wording) -> None:
        super().__init__(reason)
        self.ours, self.theirs = ours, theirs


@dataclass(frozen=True)
class Saved:
    document: Node
    nodes: list[Node | None]  # those of the document that the text was written from
    wording: Wording  # the document's. The draft's may have someone else's edits too


def save_wording(user: User, amendment: Amendment, key: str, save: Save) -> Saved:
    """A save that this sitting has made already, or that a later one has overtaken, changes nothing."""
    if save.language not in languages():
        raise Refusal(_("The rulebook is not kept in this language."))
    with drafting(user, amendment):
        comparison = standing(amendment, only=[(PROVISION, key)])
        current = _still_there(comparison, key)
        sitting = _sitting(user, f"{amendment.reference} {key} {save.language}", save, current)
        in_force, theirs = (wording_of(each, save.language) for each in (_in_force(comparison, key), current))
        document = save.document.nodes
        text = written(body_in(document), sitting.body, sitting.lines, save.opened.body, in_force.body)
        ours = Wording(heading=heading_in(document).strip(), body=text.text)
        if save.serial <= sitting.serial:
            return Saved(document, text.nodes, ours)
        merged = _merged(sitting, ours, theirs, save.prefer)
        if merged is None:
            raise SamePassage(_whose(comparison, key), ours, theirs)
        if merged != theirs:
            if amendment.state == State.REVIEW and not save.voids_review:
                raise UnderReview
            values = _edited(comparison, key, save.language, merged, sitting)
            pairs = moved_lines(sitting.body, sitting.lines, text, (in_force.body, save.opened.body))
            is_known = pairs and theirs.body == sitting.body
            save_together(
                user, amendment, {key: values}, {(key, f"body_{save.language}"): pairs} if is_known else {}
            )
            sitting.has_edited = True
        sitting.serial, sitting.at, sitting.lines = save.serial, clock.now(), text.lines
        sitting.heading, sitting.body = ours.heading, ours.body
        sitting.save()
        return Saved(document, text.nodes, ours)


def _in_force(comparison: Comparison, key: str) -> Values | None:
    return comparison.before.get(PROVISION, key)


def _still_there(comparison: Comparison, key: str) -> Values:
    if (current := comparison.after.get(PROVISION, key)) is None:
        raise Refusal(_("This provision was deleted after you opened it."))
    return current


def _sitting(user: User, subject: str, save: Save, current: Values) -> Sitting:
    own = Sitting.objects.filter(user=user, subject=subject).in_bulk([save.sitting, *save.continues])
    known = [own[token] for token in (save.sitting, *save.continues) if token in own]
    sitting = known[0] if known else Sitting(user=user, subject=subject, token=save.sitting)
    if not known:
        sitting.translations = translations.wording(current)
    if not known or sitting.opened_at < save.opened.serial:
        sitting.heading, sitting.body = save.opened.heading, save.opened.body
        sitting.lines, sitting.opened_at = save.opened.lines, save.opened.serial
    if sitting.token != save.sitting:
        sitting.token, sitting.serial = save.sitting, 0
    return sitting


def _whose(comparison: Comparison, key: str) -> str:
    difference = comparison.of(PROVISION).get(key)
    if difference and difference.change:
        return _("%(person)s changed the same passage while you were typing.") % {
            "person": difference.change.edited_by
        }
    return _("The same passage was changed while you were typing.")


def _merged(sitting: Sitting, ours: Wording, theirs: Wording, prefer: str | None) -> Wording | None:
    merged = {}
    for name in ("heading", "body"):
        base, mine, other = (getattr(each, name) for each in (sitting, ours, theirs))
        if mine == base or other in (base, mine):
            merged[name] = other if mine == base else mine
        elif (text := merged_text(base, mine, other)) is not None:
            merged[name] = text
        elif prefer:
            winner, loser = (mine, other) if prefer == "ours" else (other, mine)
            merged[name] = merge_favouring(base, winner, loser)
        else:
            return None
    return Wording(**merged)


def _edited(comparison: Comparison, key: str, language: str, wording: Wording, sitting: Sitting) -> Values:
    """The provision with this wording, checked by its form. No byte of any other field changes."""
    current = _still_there(comparison, key)
    typed = {f"{name}_{language}": text for name, text in wording.model_dump().items()}
    typed = {name: text for name, text in typed.items() if text != current[name]}
    checked = validated(PROVISION, typed, comparison.after, current)
    in_force = _in_force(comparison, key) or {}
    values = current | {
        name: text if text == in_force.get(name) else checked[name] for name, text in typed.items()
    }
    return values | {"outstanding": _outstanding(values, in_force, language, sitting)}


def _outstanding(values: Values, in_force: Values, language: str, sitting: Sitting) -> list[str]:
    """An edit marks the other languages for translation, unless it is itself the awaited translation."""
    now = translations.wording(values)
    for earlier in (translations.wording(in_force) if in_force else None, sitting.translations):
        if earlier and earlier["texts"] == now["texts"]:
            return list(earlier["outstanding"])
    awaited = set(sitting.translations["outstanding"])
    if language not in awaited or awaited >= set(languages()):
        return sorted(set(languages()) - {language})
    # Once its translation has begun, it is marked again only because the original changed again.
    return sorted(set(now["outstanding"]) - ({language} if not sitting.has_edited else set()))
