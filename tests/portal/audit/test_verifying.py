from datetime import date, timedelta

import pytest
from django.core.management import CommandError, call_command
from django.db import connection, transaction
from django.urls import reverse

from amendments.circulars import store
from amendments.circulars.models import FrozenFile
from amendments.errors import NotAllowed
from amendments.jobs.running import run_due
from amendments.models import Job, Seal
from amendments.rulebook.declarations import DOCUMENT, PROVISION
from amendments.seals import chained
from amendments.workflow.motions import confirm, propose
from portal.audit.verification import verifying
from portal.audit.verification.running import request_verification
from portal.audit.verification.verifying import verify
from products.declarations import PRODUCT
from tests.exchange import ABBF, ALVF, JULY, JUNE, MAY, TODAY, on

LATER = "made_by <> (SELECT reference FROM amendments_amendment WHERE sequence = 1)"
SECOND = "(SELECT id FROM amendments_amendment WHERE sequence = 2)"
TAMPERING = {
    f"UPDATE products_product SET contract_size = 11 WHERE {LATER}": (
        "ALVF from 2009-06-02: contract_size is stored as “11”, approved as “10”"
    ),
    "UPDATE products_product SET valid_to = '2009-12-01' WHERE product_id = 'BASF'": "valid_to is stored",
    "DELETE FROM products_product WHERE product_id = 'BASF'": "BASF from 2009-01-02, made by",
    """UPDATE rulebook_provision SET body = '{"en": "Void."}' WHERE number = '1.6.2'""": "1.6.2 Term",
    "INSERT INTO rulebook_document (id, key, valid_from, made_by, code, title, mark) VALUES (99, "
    "'x', '2009-01-02', 'A', 'x', '{}', '')": "Document x from 2009-01-02 is stored, but no approved",
    "UPDATE rulebook_provision SET body = '[]'": "Provisions: a stored row cannot be read",
    "UPDATE products_historicalproduct SET name = 'X' WHERE product_id = 'BASF'": "history under seal 1",
    f"UPDATE products_historicalproduct SET history_date = '2009-02-01 10:00' WHERE {LATER}": (
        "no seal accounts for its history of 2009-02-01"
    ),
    "UPDATE products_historicalproduct SET history_user_id = NULL": "history under seal 2",
    "UPDATE products_historicalproduct SET id = 999 WHERE history_type = '~'": "history under seal 2",
    "DELETE FROM products_historicalproduct WHERE history_type = '~'": "history under seal 2",
    "DELETE FROM amendments_seal WHERE number = 1": "Seals are missing between number 0 and number 2",
    "DELETE FROM amendments_seal WHERE number = 2": "is stored as approved but has no seal",
    "UPDATE amendments_seal SET digest = 'f' WHERE number = 1": "Seal 2 does not continue",
    "UPDATE amendments_seal SET act = '{}' WHERE number = 2": "Seal 2 no longer has its hash",
    "UPDATE amendments_seal SET digest = 'f' WHERE number = 2": "Circular 001/09: The seal it prints",
    "UPDATE amendments_amendment SET effective = '2009-06-03' WHERE sequence = 2": (
        "effective date: seal 2 says 2009-06-02, but 2009-06-03 is stored"
    ),
    "UPDATE amendments_amendment SET state = 'withdrawn' WHERE sequence = 2": "state: seal 2 says approved",
    "UPDATE amendments_amendment SET sequence = 7 WHERE sequence = 2": "order of approval",
    "UPDATE amendments_amendment SET approved_at = '2009-03-01 10:00'": "time of approval",
    "UPDATE amendments_amendment SET reason = 'Other' WHERE sequence = 2": "not those under seal 2",
    "DELETE FROM amendments_amendment WHERE sequence = 2": "The amendment under seal 2 is missing",
    f"DELETE FROM amendments_change WHERE amendment_id = {SECOND}": "not those under seal 2",
    f"UPDATE amendments_change SET kind_name = 'x' WHERE amendment_id = {SECOND}": "unknown kind",
    "DELETE FROM amendments_review": "approvers: seal 1 says approver, but nothing is stored",
    "UPDATE amendments_review SET reviewer_id = (SELECT id FROM auth_user WHERE username = 'editor')": (
        "says approver, but editor is stored"
    ),
    "DELETE FROM circulars_frozenfile WHERE ending = 'docx'": "circular-001-09-de.docx is not on record",
    "UPDATE circulars_frozenfile SET sha256 = (SELECT min(sha256) FROM circulars_frozenfile)": (
        "is not on record as it was published"
    ),
    """UPDATE circulars_circular SET seals = '[["A", "no seal"]]'""": "does not print the seals on record",
    "UPDATE circulars_circular SET published_at = NULL": "not stored as published",
    "DELETE FROM circulars_circular_amendments": "linked to other amendments",
    "DELETE FROM amendments_event WHERE action = 'circular.published'": "no line for its publication",
}


def sql(statement):
    with connection.cursor() as cursor:
        cursor.execute(statement)
        assert cursor.rowcount, statement


def test_each_row_altered_inserted_or_deleted_with_plain_sql_is_named(announced, monkeypatch):
    assert verify().differences == []
    monkeypatch.setattr(verifying, "kinds", lambda: [PRODUCT, PROVISION, DOCUMENT])  # the others cost time
    for statement, named in TAMPERING.items():
        with transaction.atomic():
            sql(statement)
            assert named in "\n".join(verify().differences), statement
            transaction.set_rollback(True)


def test_motions_and_corrections_leave_nothing_to_name_until_a_motion_is_altered(exchange):
    postponed = exchange.enact(exchange.change(exchange.draft(MAY), PRODUCT, ALVF, contract_size="10"))
    withdrawn = exchange.enact(exchange.end(exchange.draft(JUNE), PRODUCT, ABBF))
    with on(TODAY + timedelta(1)):
        confirm(exchange.approver, propose(exchange.editor, postponed, "Not ready.", JULY))
        confirm(exchange.approver, propose(exchange.editor, withdrawn, "Not needed."))
        correction = exchange.draft(date(2009, 2, 2), retroactive_reason="A slip.")
        exchange.change(correction, PROVISION, exchange.provision("1.6.1"), heading_en="A", heading_de="B")
        exchange.enact(exchange.change(correction, PRODUCT, ALVF, name="Allianz"))
    report = verify()
    assert (report.differences, report.seals) == ([], 6)
    sql("UPDATE amendments_motion SET decided_by_id = proposed_by_id WHERE aim = 'withdraw'")
    (difference,) = verify().differences
    assert "seal 5 says 2009-06-02, editor, approver, but 2009-06-02, editor, editor is stored" in difference


def test_a_file_altered_or_deleted_on_disk_is_named(announced):
    english, german = FrozenFile.objects.filter(ending="pdf")
    (store.folder() / english.sha256).write_bytes(b"Something else")
    (store.folder() / german.sha256).unlink()
    altered, missing = verify().differences
    assert "circular-001-09-en.pdf: The stored file no longer has its SHA-256" in altered
    assert "circular-001-09-de.pdf: The stored file is missing" in missing


def test_a_rebuilt_chain_shows_only_against_a_seal_noted_earlier(exchange):
    seal = Seal.objects.get()
    noted = seal.digest
    with transaction.atomic():
        request_verification(exchange.auditor)
        run_due()
        Seal.objects.update(act=(act := seal.act | {"forged": True}), digest=chained("", 1, act))
        assert noted in verify().differences[0]
    Job.objects.filter(task="verify").delete()
    assert verify().differences == []
    with pytest.raises(CommandError):
        call_command("verify", "--seal", noted)


def test_the_command_names_what_differs_and_exits_with_1(exchange, capsys):
    call_command("verify", "--seal", Seal.objects.get().digest)
    assert capsys.readouterr().out.startswith("Nothing differs. Seals: 1,")
    sql("UPDATE products_product SET name = 'Other' WHERE product_id = 'BASF'")
    with pytest.raises(CommandError, match="Differences: 1") as refused:
        call_command("verify")
    assert refused.value.returncode == 1
    assert "BASF from 2009-01-02: name is stored as “Other”" in capsys.readouterr().out


def test_the_button_starts_one_job_and_its_page_shows_the_last_seal(exchange, browse):
    client = browse(exchange.auditor)
    for _ in range(2):
        assert "A worker is verifying" in client.post(reverse("verify"), follow=True).text
    assert Job.objects.filter(task="verify").count() == 1
    run_due()
    page = client.get(reverse("verification")).text
    assert "Nothing differs" in page and Seal.objects.get().digest in page
    with pytest.raises(NotAllowed):
        request_verification(exchange.administrator)


def test_a_nightly_verification_that_fails_shows_on_the_dashboard(exchange, browse):
    run_due()
    sql("DELETE FROM products_product WHERE product_id = 'BASF'")
    with on(TODAY + timedelta(1)):
        run_due()
        jobs = Job.objects.filter(task="verify").order_by("due").values_list("key", "state")
        assert list(jobs) == [("2009-04-02", "failed"), ("2009-04-03", "due")]
        assert "Verify the record" in browse(exchange.auditor).get("/").text
        assert "BASF from 2009-01-02" in browse(exchange.auditor).get(reverse("verification")).text
