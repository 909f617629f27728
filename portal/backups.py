"""A backup is a ZIP file of each table as JSON lines, and the stored files. It fits either database."""

import base64
import json
import zipfile
import zlib
from itertools import islice
from pathlib import Path
from typing import Any

from django.apps import apps as installed
from django.core.files.storage import default_storage
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor

from amendments.circulars import storage, store
from amendments.circulars.storage import StorageDown
from amendments.errors import Refusal
from portal.storage.kept import kept_hashes
from portal.storage.pruning import note_restore
from products.moments import one_moment

FORMAT = 1
_BATCH = 1000
# Django makes the first two anew, and the others are worth nothing after a restore.
_NOT_KEPT = (
    "contenttypes.contenttype",
    "auth.permission",
    "sessions.session",
    "circulars.rendering",
    "submissions.heldform",
    "submissions.submission",
)


def _tables(apps: Any) -> dict[str, Any]:
    models = apps.get_models(include_auto_created=True)
    return {
        each._meta.label_lower: each
        for each in models
        if not each._meta.proxy and each._meta.label_lower not in _NOT_KEPT
    }


def back_up(path: Path) -> None:
    """Of one moment, while others go on working."""
    if path.exists():
        raise Refusal(f"{path} exists already. Choose another name.")
    if not path.parent.is_dir():
        raise Refusal(f"There is no folder {path.parent}.")
    partial = path.with_name(f"{path.name}.partial")
    partial.touch(0o600)  # it holds password hashes and unpublished amendments
    try:
        with zipfile.ZipFile(partial, "w", zipfile.ZIP_DEFLATED) as archive, one_moment():
            executor = MigrationExecutor(connection)
            if executor.migration_plan(leaves := executor.loader.graph.leaf_nodes()):
                raise Refusal(
                    "The database is older than this release. Run `migrate` first, "
                    "or back up with its own release."
                )
            rows = {label: _dump(archive, label, model) for label, model in _tables(installed).items()}
            kept = kept_hashes()
            lost = _copy_files(archive, kept)
            archive.writestr(
                "manifest.json", json.dumps({"format": FORMAT, "migrations": leaves, "rows": rows})
            )
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
    if lost:  # only now, so that one lost file does not cost the backup of all the rest
        raise Refusal(
            f"{path} is written, but lacks {lost} of {len(kept)} stored files, which are not in "
            f"{default_storage}/{store.FILES} or are damaged. "
            "Check PORTAL_DATA and STORAGE_URL, and run `verify`."
        )


def _copy_files(archive: zipfile.ZipFile, hashes: set[str]) -> int:
    """Returns how many are lost. A damaged one is left out, since `restore` would refuse it."""
    lost = 0
    for sha256 in sorted(hashes):
        try:
            archive.writestr(f"files/{sha256}", store.read(sha256))
        except StorageDown:
            raise
        except Refusal:
            lost += 1
    return lost


def _dump(archive: zipfile.ZipFile, label: str, model: Any) -> int:
    def encode(value: Any) -> str:
        return base64.b64encode(value).decode() if isinstance(value, bytes | memoryview) else str(value)

    count = 0
    with archive.open(f"tables/{label}.jsonl", "w", force_zip64=True) as file:
        # In batches by key: behind a connection pooler there are no server-side cursors.
        rows = model._base_manager.order_by("pk").values()
        batch = list(rows[:_BATCH])
        while batch:
            for row in batch:
                file.write(json.dumps(row, default=encode).encode() + b"\n")
            count += len(batch)
            batch = list(rows.filter(pk__gt=batch[-1][model._meta.pk.attname])[:_BATCH])
    return count


def restore(path: Path) -> None:
    """Into an empty database: migrated to the backup's state, filled, then migrated on to this release."""
    try:
        with zipfile.ZipFile(path) as archive:
            manifest = json.loads(archive.read("manifest.json"))
            if archive.testzip():
                raise zipfile.BadZipFile
            over_files = bool(storage.names_in(store.FILES))
            tables = _tables(_prepare(manifest))
            for name in archive.namelist():
                if name.startswith("files/") and store.keep(archive.read(name)) != name.removeprefix(
                    "files/"
                ):
                    raise Refusal(f"{name} in the backup does not have its SHA-256.")
            with transaction.atomic():
                for model in tables.values():
                    model._base_manager.all()._raw_delete(connection.alias)
                for label in manifest["rows"]:
                    _load(archive, label, tables[label])
                note_restore(over_files=over_files)
                for statement in connection.ops.sequence_reset_sql(no_style(), list(tables.values())):
                    connection.cursor().execute(statement)
    except (zipfile.BadZipFile, zlib.error, KeyError, ValueError):
        raise Refusal(f"{path} is not a backup of this portal, or is damaged.") from None
    call_command("migrate", verbosity=0, skip_checks=True)


def _prepare(manifest: dict[str, Any]) -> Any:
    executor = MigrationExecutor(connection)
    targets = [(app, name) for app, name in manifest["migrations"]]
    if manifest["format"] > FORMAT or not all(target in executor.loader.graph.nodes for target in targets):
        raise Refusal(
            "The backup was made by a later release, or with OpenID Connect configured. "
            "Restore it with the same."
        )
    if (
        "auth_user" in connection.introspection.table_names()
        and installed.get_model("auth.User").objects.exists()
    ):
        raise Refusal("This database holds a portal already. Restore into an empty one.")
    if any(backwards for _migration, backwards in executor.migration_plan(targets)):
        raise Refusal(
            "This database is migrated beyond the backup. Restore into a new one, without running `migrate`."
        )
    executor.migrate(targets)
    return executor.loader.project_state(targets).apps


def _load(archive: zipfile.ZipFile, label: str, model: Any) -> None:
    fields = {field.attname: field for field in model._meta.concrete_fields}
    with archive.open(f"tables/{label}.jsonl") as file:
        while batch := [json.loads(line) for line in islice(file, _BATCH)]:
            for row in batch:
                for name, value in row.items():
                    if value is not None:
                        row[name] = fields[name].to_python(value)
            model._base_manager.bulk_create(model(**row) for row in batch)
