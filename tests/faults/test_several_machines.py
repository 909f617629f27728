"""A web process and a worker, each with a folder of its own, that share PostgreSQL, Redis and a bucket."""

import re

from amendments.imports.models import RULE_TEXT
from amendments.imports.text.reading_job import SHORT_TEXT
from tests.faults.site import Site
from tests.processes import Portal
from tests.services import S3, Postgres, Redis, wait_for

LONG_TEXT = b"9.2 Hours\nOpen from dawn to dusk.\n" + (b" " * 99 + b"\n") * (SHORT_TEXT // 100)
AS_EDITOR = """
    from django.test import Client
    client = Client()
    client.force_login(inside.exchange.editor)
    result = client.cookies["sessionid"].value
"""


def test_from_upload_to_restore_with_no_disk_in_common(tmp_path):
    folders = {name: tmp_path / name for name in ("web", "worker", "restored")}
    for folder in folders.values():
        folder.mkdir()
    with Postgres() as postgres, Redis() as redis, S3() as s3:
        shared = S3.ENVIRONMENT | {"STORAGE_URL": s3.url, "SECRET_KEY": "one for all"}
        with Site(folders["web"], DATABASE_URL=postgres.url, REDIS_URL=redis.url, **shared) as site:
            site.env["PORTAL_DATA"] = str(folders["worker"])
            site.worker()
            site.env["PORTAL_DATA"] = str(folders["web"])
            site.gunicorn(workers=1)

            import_a_long_file(site)
            pdf = preview_and_publish(site)
            assert site.settled()["numbers"] == [1]
            health = site.colleague().get(f"{site.url}/health").json()
            assert (health["files"], health["secret_key"]) == ("ok", "ok")
            site.python(f"""
                from django.core.management import call_command
                call_command("backup", "{tmp_path / "backup.zip"}")
            """)

        another = shared | {"STORAGE_URL": s3.url_of("portal/restored"), "PORTAL_LANGUAGES": "en"}
        with Portal(folders["restored"], DATABASE_URL="", REDIS_URL="", **another).skip_migrating() as copy:
            restored = copy.python(f"""
                from django.core.management import call_command
                from amendments.circulars.models import FrozenFile
                call_command("restore", "{tmp_path / "backup.zip"}")
                call_command("verify")
                result = FrozenFile.objects.get(ending="pdf").read().hex()
            """)
    assert restored == pdf.hex()
    assert [*tmp_path.glob("*/files"), *tmp_path.glob("*/derived"), *tmp_path.glob("*/secret_key")] == []


def import_a_long_file(site):
    editor = site.colleague()
    editor.cookies.update({"sessionid": site.python(AS_EDITOR)})
    fields = {"table": RULE_TEXT, "effective": "2099-01-05"}
    page = editor.post(f"{site.url}/imports/", fields, files={"file": ("long.txt", LONG_TEXT)})
    assert "/imports/text/" in page.url, page.text
    wait_for(lambda: "Open from dawn to dusk." in editor.get(page.url).text, "the worker's reading")
    reads = "from amendments.models import Job; result = Job.objects.get(task='read-text').attempts"
    assert site.python(reads) == 1


def preview_and_publish(site):
    browser = site.colleague()
    reference, revision = site.inside("submitted()")
    site.approve(browser, reference, revision)
    tab = f"{site.url}/amendments/{reference}/circular/"
    waiting = browser.get(f"{tab}pdf/").url
    wait_for(lambda: "The file is ready." in browser.get(waiting).text, "the preview")
    assert browser.get(f"{waiting}download/").content.startswith(b"%PDF")

    site.publish(browser, reference)
    link = wait_for(lambda: re.search(r"/circulars/files/\d+/", browser.get(tab).text), "the circular")[0]
    pdf = browser.get(site.url + link).content
    assert pdf.startswith(b"%PDF")
    return pdf
