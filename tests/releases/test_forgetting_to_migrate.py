"""A new release, started on the database of the one before."""

import pytest
from django.core.management import CommandError, call_command
from django.db.migrations.recorder import MigrationRecorder

from amendments import tasks
from amendments.circulars.publishing import publish
from tests.circulars import information


def test_it_is_named_and_costs_no_job(exchange, quick_pdfs, client, monkeypatch, caplog):
    job = publish(exchange.publisher, information(exchange), [])
    monkeypatch.setattr("products.schema._found_migrated", set())
    last = MigrationRecorder.Migration.objects.filter(app="circulars").latest("name")
    last.delete()

    health = client.get("/health")
    assert (health.status_code, health.json()["database"]) == (503, "not migrated")
    for command in ("verify", "prune_files", "list_amendments"):
        with pytest.raises(CommandError, match="Run `migrate` first"):
            call_command(command)
    tasks.sweep()
    tasks.run_job(job.pk)
    job.refresh_from_db()
    assert job.state == "due" and "No job is run" in caplog.text

    last.save()
    tasks.run_job(job.pk)
    job.refresh_from_db()
    assert job.state == "done"
