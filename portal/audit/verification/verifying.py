"""All the checks, on the database as it stood at one moment."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from django.db import OperationalError, transaction
from django.utils.translation import gettext as _

from amendments.circulars.models import FrozenFile
from amendments.circulars.storage import StorageDown
from amendments.models import Amendment, AttachedFile, Event, Job, LogSeal, Seal
from portal.audit.verification.chain import check_amendment, check_anchors, check_chain
from portal.audit.verification.circulars import check_circulars
from portal.audit.verification.files import check_stored_files
from portal.audit.verification.log import check_lines, check_log_chain, check_sealed_lines
from portal.audit.verification.sealed_rows import check_sealed_rows
from portal.audit.verification.versions import check_history, check_kinds, check_versions, tables_on_record
from products.kinds import kinds
from products.moments import one_moment as one_moment

TASK = "verify"


@dataclass
class Report:
    differences: list[str] = field(default_factory=list)
    seals: int = 0
    versions: int = 0
    files: int = 0
    head: str = ""  # the hash of the last seal
    lines: int = 0  # of the log
    log_head: str = ""  # the hash of the last log seal


def verify(anchors: Iterable[str] = ()) -> Report:
    """`anchors` are hashes of seals that were noted elsewhere, and must still be in the chain."""
    report, seals, log_seals = Report(), [], []

    @contextmanager
    def checking(what: str) -> Iterator[list[str]]:
        """A tampered row may hold anything. That is a finding, and the other checks go on."""
        try:
            with transaction.atomic():
                yield report.differences
        except (OperationalError, StorageDown):
            raise
        except Exception as error:
            words = {"what": what, "cause": f"{type(error).__name__}: {error}"}
            report.differences.append(_("%(what)s: a stored row cannot be read (%(cause)s).") % words)

    with one_moment():
        with checking(_("Seals")) as found:
            seals = list(Seal.objects.prefetch_related("amendment", "former"))
            found += check_chain(seals)
        with checking(_("Log")) as found:
            log_seals = list(LogSeal.objects.all())
            found += check_log_chain(log_seals, seals)
            found += check_sealed_lines(log_seals)
        with checking(_("Log")) as found:
            found += check_lines()
        with checking(_("Seals")) as found:
            found += check_anchors([*seals, *log_seals], [*anchors, *_heads_verified()])
        of_amendment = defaultdict(list)
        for seal in seals:
            of_amendment[seal.amendment_id].append(seal)
        with checking(_("Amendments")) as found:
            for amendment in Amendment.objects.order_by("pk"):
                with checking(amendment.reference):
                    found += check_amendment(amendment, of_amendment.pop(amendment.pk, []))
            for first, *_later in of_amendment.values():
                found.append(_("The amendment under seal %(number)s is missing.") % {"number": first.number})
            found += check_kinds()
        for kind in (*kinds(), *tables_on_record()):
            with checking(kind.plural) as found:
                found += check_versions(kind)
            with checking(kind.plural) as found:
                found += check_history(kind, seals)
            report.versions += kind.versions().count()
        with checking(_("Adjustments")) as found:
            found += check_sealed_rows()
        with checking(_("Circulars")) as found:
            found += check_circulars(seals)
        with checking(_("Attached files")) as found:
            found += check_stored_files()
        report.files = FrozenFile.objects.count() + AttachedFile.objects.count()
        report.lines = Event.objects.count()
    report.log_head = log_seals[-1].digest if log_seals else ""
    report.seals, report.head = len(seals), seals[-1].digest if seals else ""
    report.differences = list(dict.fromkeys(report.differences))
    return report


def _heads_verified() -> list[str]:
    passed = Job.objects.filter(task=TASK, state=Job.State.DONE).order_by("-finished_at", "-pk")
    result = passed.values_list("result", flat=True).first() or {}
    return [result[name] for name in ("head", "log_head") if result.get(name)]
