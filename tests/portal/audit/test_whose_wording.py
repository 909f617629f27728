import csv
import io
import json
import zipfile

import pytest

from amendments.drafting.comments import Words, reply_to, start_thread
from amendments.drafting.suggestions import accept_suggestion, wording_taken
from amendments.models import Comment
from amendments.rulebook.declarations import PROVISION
from amendments.workflow.copying import copy_amendment
from amendments.workflow.motions import confirm, propose, propose_taking_back
from portal.audit.answer import texts
from portal.audit.evidence import evidence_pack
from portal.audit.provenance import provenance_answer
from portal.audit.verification.verifying import verify
from tests.exchange import MAY


@pytest.fixture
def amendment(exchange):
    """Approved with the approver's own wording in one sentence, and the publisher's deletion in another."""
    key, draft = exchange.provision("1.6.3"), exchange.draft()
    for person, words, wording in ((exchange.approver, "third", "last"), (exchange.publisher, "in cash", "")):
        comment = start_thread(person, draft, PROVISION, key, "", Words("body_en", words), wording)
        accept_suggestion(exchange.editor, comment)
    reply_to(exchange.editor, comment, "Thank you.")
    return exchange.enact(draft)


def credits(seal):
    return [(each["suggested_by"], each["wording"]) for each in seal.act.get("suggested", [])]


def test_the_log_the_seal_the_pages_and_the_auditor_say_whose_wording_was_taken(
    amendment, exchange, browse, quick_pdfs
):
    assert credits(amendment.seals.get()) == [("approver", "last"), ("publisher", "")]
    logged = amendment.events.filter(action="comment.taken").order_by("pk").first()
    assert logged.detail == {
        "words": "third",
        "wording": "last",
        "suggested_by": "approver",
        "accepted_by": "editor",
    }
    said = "Suggested by approver, accepted by editor"
    assert said in browse(exchange.auditor).get(amendment.get_absolute_url()).text
    assert said not in browse(exchange.reader).get(amendment.get_absolute_url()).text

    standing = provenance_answer(PROVISION, exchange.provision("1.6.3"), MAY).parts[0]
    drafted = [texts(standing.row(each))[4] for each in standing.items if each.field == "Text (English)"]
    assert [each.split("\n")[2:] for each in drafted] == [
        [],
        ["Wording suggested by approver"],
        ["Wording suggested by publisher"],
    ]

    pack = zipfile.ZipFile(io.BytesIO(evidence_pack(amendment.reference)))
    first, _second = csv.DictReader(io.StringIO(pack.read("comments.csv").decode("utf-8-sig")))
    assert [first[name] for name in ("author", "quote", "suggestion", "outcome")] == [
        "approver",
        "third",
        "last",
        "accepted",
    ]
    assert b"Thank you." in pack.read("replies.csv")
    assert json.loads(pack.read("seals.json"))[0]["act"]["suggested"][0]["accepted_by"] == "editor"

    assert verify().differences == []
    Comment.objects.filter(quote="third").update(author=exchange.auditor)
    (problem,) = verify().differences
    assert "suggested wording" in problem and "“auditor”" in problem


def test_a_second_approval_and_a_copy_record_what_is_still_taken(amendment, exchange):
    confirm(exchange.approver, propose_taking_back(exchange.editor, amendment, "Cash after all."))
    amendment.refresh_from_db()
    text = amendment.changes.get().new["body_en"].replace("Settlement is.", "Settlement is in cash.")
    exchange.change(amendment, PROVISION, exchange.provision("1.6.3"), body_en=text)
    assert verify().differences == []
    exchange.enact(amendment)
    assert credits(amendment.seals.last()) == [("approver", "last")]
    confirm(exchange.approver, propose(exchange.editor, amendment, "Not now."))
    assert [each.suggestion for each in wording_taken(copy_amendment(exchange.editor, amendment))] == ["last"]
    assert verify().differences == []
