"""Taking back a change of the outline. The log has all it needs; a receipt says which entries."""

from dataclasses import dataclass, field

from django.contrib.auth.models import User
from django.core import signing
from django.db.models import Max
from django.utils.translation import gettext as _

from amendments.drafting.editing import drafting
from amendments.errors import Refusal
from amendments.models import Amendment, Event
from amendments.redline import formats
from amendments.rulebook.cross_references.saves import SAVES
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.outline import Outline, Place
from amendments.rulebook.rearranging import Rearrangement
from amendments.rulebook.structure import Outcome, begin, finish
from amendments.seals import digest_of
from amendments.timeline.standing import Comparison, standing
from products.attributes import Values


def last_entry(amendment: Amendment) -> int:
    return Event.objects.filter(amendment=amendment).aggregate(last=Max("pk"))["last"] or 0


def receipt_for(amendment: Amendment, document: str, key: str, since: int) -> str:
    """For what was done to `key` after the `last_entry` `since`. Hold the amendment's lock throughout."""
    outline = _digest(Outline.of(standing(amendment).after), document)
    return signing.dumps([document, key, since, last_entry(amendment), outline], salt=_salt(amendment))


@dataclass
class _Reversal:
    places: dict[str, Place]
    added: dict[str, Values] = field(default_factory=dict)
    texts: dict[str, Values] = field(default_factory=dict)


def undo(user: User, amendment: Amendment, receipt: str) -> Outcome:
    """Each provision gets its old place and number. Text written since stays, and its references follow."""
    with drafting(user, amendment):
        try:
            document, key, since, until, digest = signing.loads(receipt, salt=_salt(amendment))
        except signing.BadSignature:
            raise Refusal(_("There is nothing to undo.")) from None
        comparison, work = begin(amendment)
        if _digest(work.outline, document) != digest:
            raise Refusal(_("This can no longer be undone, because the outline has changed since."))
        reversal = _Reversal(dict(work.places))
        entries = Event.objects.filter(amendment=amendment, pk__gt=since, pk__lte=until)
        for entry in entries.filter(action__in=SAVES, kind_name=PROVISION.name):
            _turn_round(entry, comparison, reversal)
        work = Rearrangement(work.outline.with_places(reversal.places))
        return finish(user, amendment, comparison, work, key, added=reversal.added, texts=reversal.texts)


def _turn_round(entry: Event, comparison: Comparison, reversal: _Reversal) -> None:
    fields, key = entry.detail["fields"], entry.key
    old = {name: values[0] for name, values in fields.items()}
    new = {name: values[1] for name, values in fields.items()}
    blank, now = PROVISION.complete({}), comparison.after.get(PROVISION, key)
    if now is None:
        difference = comparison.of(PROVISION).get(key)
        if any(value is not None for value in new.values()) or (difference and difference.conflicts):
            message = _("This can no longer be undone, because %(title)s has changed since.")
            raise Refusal(message % {"title": entry.subject})
        reversal.added[key] = blank | old | {"markup": formats.CURRENT}
        reversal.places[key] = Place.of(reversal.added[key])
    elif all(value is None for value in old.values()):
        if now != blank | new:
            message = _("%(title)s has been written in since. To remove it, delete it.")
            raise Refusal(message % {"title": comparison.after.title(PROVISION, now)})
        del reversal.places[key]
    else:
        reversal.places[key] = Place.of(now | old)
        # Word for word where nobody has typed since: "1 to 3" does not come back as "1, 2 and 3".
        untouched = {name: old[name] for name in old if name not in Place._fields and now[name] == new[name]}
        if untouched:
            reversal.texts[key] = untouched


def _digest(outline: Outline, document: str) -> str:
    return digest_of([(key, outline.places[key]) for key, _depth in outline.order(document)])[:20]


def _salt(amendment: Amendment) -> str:
    return f"undo {amendment.reference}"
