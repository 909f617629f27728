"""An amendment's evidence pack: all that was decided, sent and done, with a manifest of hashes."""

import hashlib
import io
import json
import zipfile
from collections.abc import Iterator
from datetime import datetime
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet

from amendments.circulars import store
from amendments.circulars.composing import circular_paper
from amendments.circulars.models import Circular
from amendments.circulars.papers.rendering import render
from amendments.circulars.requesting import request_file, source
from amendments.errors import Refusal
from amendments.imports.tables.writing import to_csv
from amendments.log import log
from amendments.members.models import Delivery
from amendments.models import Amendment, FormerApproval, Job, Reply
from amendments.roles import Role, require
from amendments.seals import corrected_references, file_digests
from portal.audit.answer import stamp
from portal.audit.events import log_answer
from portal.audit.exporting import csv_chunks
from products.languages import languages
from products.matching import in_code_order

Files = Iterator[tuple[str, bytes]]


@transaction.atomic
def request_pack(user: User, amendment: Amendment) -> Job:
    require(user, Role.AUDITOR)
    name = f"evidence-{amendment.reference}.zip"
    event = log(user, "audit.exported", name, amendment=amendment, format="ZIP")
    return request_file(user, "evidence", name, event.pk, reference=amendment.reference)


@source("evidence", Role.AUDITOR)
def evidence_pack(reference: str) -> bytes:
    amendment = Amendment.objects.get(reference=reference)
    files = dict([*_redlines(amendment), *_decisions(amendment), *_circulars(amendment), *_work(amendment)])
    files.update(_attached(amendment))
    # In the form that `sha256sum -c` reads.
    manifest = "".join(f"{hashlib.sha256(content).hexdigest()}  {name}\n" for name, content in files.items())
    with zipfile.ZipFile(pack := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in (files | {"SHA256SUMS": manifest.encode()}).items():
            archive.writestr(name, content)
    return pack.getvalue()


def _redlines(amendment: Amendment) -> Files:
    for language in languages():
        paper = circular_paper(Circular(), [amendment], language)
        paper.cover, paper.enactment, paper.draft = None, None, amendment.sequence is None
        yield f"redline-{language}.pdf", store.read(render(paper, "pdf"))


def _decisions(amendment: Amendment) -> Files:
    original = amendment.copied_from and amendment.copied_from.reference
    present = {"effective": amendment.effective, "state": amendment.state, "copied_from": original}
    yield "amendment.json", _json(present | _content(amendment))
    for count, former in enumerate(amendment.former_approvals.all(), 1):
        seals = list(former.seals.values_list("number", flat=True))
        yield f"taken-back-{count}.json", _json({"seals": seals} | _content(former))
    yield "seals.json", _json(list(amendment.seals.values("number", "previous", "act", "digest")))
    reviews = [
        (stamp(each.at), str(each.reviewer), each.verdict, each.revision, each.is_void, each.reason)
        for each in amendment.reviews.select_related("reviewer")
    ]
    yield "approvals.csv", to_csv(("at", "reviewer", "verdict", "revision", "void", "reason"), reviews)
    proposal = ("proposed_at", "proposed_by__username", "aim", "old_date", "new_date", "reason")
    yield (
        "motions.csv",
        _table(amendment.motions.all(), *proposal, "outcome", "decided_by__username", "decided_at"),
    )
    warnings = amendment.acknowledgements.all()
    yield "acknowledged-warnings.csv", _table(warnings, "at", "by__username", "subject", "message", "remark")
    said = ("at", "author__username", "subject", "text", "id", "field", "quote", "suggests", "suggestion")
    decided = ("outcome", "resolved_by__username", "resolved_at", "taken")
    in_word = ("word_author", "word_at")
    yield "comments.csv", _table(amendment.comments.all(), *said, *decided, *in_word)
    replies = Reply.objects.filter(comment__amendment=amendment)
    yield "replies.csv", _table(replies, "comment", "at", "author__username", "text", *in_word)


def _content(approved: Amendment | FormerApproval) -> dict[str, Any]:
    """What a seal covers."""
    content = {
        name: getattr(approved, name) for name in ("reference", "title", "reason", "retroactive_reason")
    }
    changes = in_code_order(approved.changes.all(), "kind_name", "key").values(
        "kind_name", "key", "base", "new", "reason"
    )
    content["files"] = file_digests(approved)
    return content | {"corrects": corrected_references(approved), "changes": list(changes)}


def _attached(amendment: Amendment) -> Files:
    folders = {"attached": file_digests(amendment)}
    for count, former in enumerate(amendment.former_approvals.all(), 1):
        folders[f"taken-back-{count}"] = file_digests(former)
    for folder, digests in folders.items():
        for name, sha256 in digests.items():
            try:
                yield f"{folder}/{name}", store.read(sha256)
            except Refusal as refusal:
                raise Refusal(f"{name}: {refusal}") from None


def _circulars(amendment: Amendment) -> Files:
    circulars = Circular.objects.published().filter(amendments=amendment)
    for circular in circulars:
        for file in circular.files.all():
            try:
                yield f"circulars/{file.name}", file.read()
            except Refusal as refusal:
                raise Refusal(f"{file.name}: {refusal}") from None
    deliveries = Delivery.objects.filter(circular__in=circulars).select_related("circular", "contact", "job")
    rows = []
    for each in deliveries:
        recipient = (each.contact.name, each.email, each.language)
        sent_at = stamp(each.sent_at) if each.sent_at else None
        rows.append((each.circular.number, *recipient, each.status, sent_at, each.problem))
    yield (
        "deliveries.csv",
        to_csv(("circular", "member", "email", "language", "status", "sent_at", "problem"), rows),
    )


def _work(amendment: Amendment) -> Files:
    columns = ("task", "subject", "due", "state", "attempts", "finished_at", "error", "result")
    yield "jobs.json", _json(list(amendment.jobs.order_by("due", "pk").values(*columns)))
    yield "log.csv", b"".join(csv_chunks(log_answer("", amendment.events.reverse(), [])))


def _table(rows: QuerySet[Any], *columns: str) -> bytes:
    cells = []
    for row in rows.values_list(*columns):
        cells.append([stamp(each) if isinstance(each, datetime) else each for each in row])
    return to_csv([column.removesuffix("__username") for column in columns], cells)


def _json(content: Any) -> bytes:
    return json.dumps(content, default=str, ensure_ascii=False, indent=2).encode()
