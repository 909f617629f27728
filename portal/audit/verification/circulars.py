"""Published circulars: their files against their hashes, and their printed seals against the chain."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from amendments.circulars.models import Circular
from amendments.circulars.storage import StorageDown
from amendments.errors import Refusal
from amendments.models import Event, Seal


def check_circulars(seals: list[Seal]) -> Iterator[str]:
    chain = {(seal.act["amendment"], seal.digest) for seal in seals}
    publications = Event.objects.filter(action__in=["circular.published", "circular.recorded"])
    logged = {event.key: event for event in publications}
    for circular in Circular.objects.published().prefetch_related("files", "amendments").order_by("pk"):
        event = logged.pop(str(circular.pk), None)
        problems = [*_check_files(circular, event), *_check_seals(circular, chain)]
        for problem in problems:
            yield _("Circular %(number)s: %(problem)s") % {"number": circular.number, "problem": problem}
    for event in logged.values():
        yield _("The log records the circular %(circular)s, but it is not stored as published.") % {
            "circular": event.subject
        }


def _check_files(circular: Circular, event: Event | None) -> Iterator[str]:
    stored = {file.name: file.sha256 for file in circular.files.all()}
    if event is None:
        yield _("The log has no line for its publication.")
    else:
        files = dict(event.detail["files"])
        if event.action == "circular.recorded":
            for later in Event.objects.filter(action="circular.completed", key=event.key):
                files |= later.detail["files"]
        if not _is_as_recorded(circular, event):
            yield _("Its number, its date or how it was sent is not as the log has it.")
        if [each.number for each in circular.related_circulars] != event.detail.get("related", []):
            yield _("It is linked to other related circulars than it was published with.")
        for name in sorted({name for name, _hash in stored.items() ^ files.items()}):
            yield _("%(file)s is not on record as it was published.") % {"file": name}
    listed = {(each["name"], each["sha256"], each["language"]) for each in circular.enclosures}
    frozen = {(file.filename, file.sha256, file.language) for file in circular.files.all() if file.filename}
    for name in sorted({each[0] for each in listed ^ frozen}):
        yield _("%(file)s is not on record as it was published.") % {"file": name}
    for file in circular.files.all():
        try:
            content = file.read()
        except StorageDown:
            raise  # it is not known to differ
        except Refusal as refusal:
            yield f"{file.name}: {refusal}"
            continue
        if file.ending == "html" and not all(digest.encode() in content for _of, digest in circular.seals):
            yield _("%(file)s does not print the seals on record.") % {"file": file.name}


def _is_as_recorded(circular: Circular, event: Event) -> bool:
    """A past circular's file cannot vouch for these, since the portal printed nothing in it."""
    if event.action != "circular.recorded":
        return not circular.is_past
    logged = (event.detail["number"], event.detail["sent_on"])
    return logged == (circular.number, str(circular.date)) == (circular.sent_as, str(circular.sent_on))


def _check_seals(circular: Circular, chain: set[tuple[str, str]]) -> Iterator[str]:
    for reference, digest in circular.seals:
        if (reference, digest) not in chain:
            yield _("The seal it prints for %(reference)s is not in the chain.") % {"reference": reference}
    if {each.reference for each in circular.amendments.all()} != {each for each, _hash in circular.seals}:
        yield _("It is linked to other amendments than those whose seals it prints.")
